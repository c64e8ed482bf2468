use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(User = Fork(Endless, _))]
#[regtype(Endless = Fork(Endless, _))]
enum Tree {
    Leaf,
    Fork(Box<Tree>, u8),
}

#[derive(Regtype)]
#[regtype(Wrap<E> = Link(Some(E)))]
#[regtype(Hidden = Wrap<Hidden>)]
struct Link(Option<Box<Link>>);

#[derive(Regtype)]
#[regtype(Ping = Pong | Ball(0))]
#[regtype(Pong = Ping)]
struct Ball(u8);

#[derive(Regtype)]
#[regtype(Grow<E> = Nest(None | Some(E) | Some(Grow<Grow<E>>)))]
struct Nest(Option<Box<Nest>>);

fn main() {
    assert!(User::holds(&Tree::Leaf));
}
