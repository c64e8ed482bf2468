use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(Empty =)]
#[regtype(Comma = Leaf, Other = Leaf)]
#[regtype(Argument = Fork(Each<0..10>, _, _))]
#[regtype(Array = Fork(_, [1, 2], _))]
#[regtype(Tree = Leaf)]
#[regtype(Comma = Leaf)]
enum Tree {
    Leaf,
    Fork(Box<Tree>, u8, Box<Tree>),
}

#[derive(Regtype)]
union Either {
    left: u8,
    right: i8,
}

fn main() {}
