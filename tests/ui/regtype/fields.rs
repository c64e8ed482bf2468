use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(Slip = Node { lfet: None, .. })]
#[regtype(Stranger = Node { colour: _, .. })]
#[regtype(Missing = Node { left: None })]
#[regtype(Twice = Node { key: 1, key: 2, .. })]
#[regtype(Shorthand = Node { key, .. })]
#[regtype(Round = Node(_, _))]
struct Node {
    left: Option<Box<Node>>,
    key: u8,
}

fn main() {}
