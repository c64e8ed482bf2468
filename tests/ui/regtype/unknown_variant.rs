use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(Slip = Leaf | Frok(_, _, _))]
#[regtype(Stranger = Branch(_))]
#[regtype(Bare = Laef | Fork(Bare, _, Bare))]
#[regtype(Bystander = Leaf | Fork(Slip, _, _))]
enum Tree {
    Leaf,
    Fork(Box<Tree>, u8, Box<Tree>),
}

#[derive(Regtype)]
#[regtype(Empty = Pot(Tree::Leaf))]
struct Pot(Box<Tree>);

fn main() {
    assert!(Slip::holds(&Tree::Leaf) && Bystander::check(&Tree::Leaf).is_ok());
}
