use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(Few = Leaf | Fork(_, _))]
#[regtype(Many = Leaf(_))]
#[regtype(Bare = Fork)]
#[regtype(Each<E> = Leaf | Fork(Each, E, Each<E>))]
#[regtype(Extra = Leaf | Fork(Extra<Few>, _, _))]
enum Tree {
    Leaf,
    Fork(Box<Tree>, u8, Box<Tree>),
}

fn main() {}
