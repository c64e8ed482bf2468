use contracts_runtime::{Regtype, measure};
use std::rc::Rc;

#[derive(Regtype)]
struct Node(u8);

#[measure]
fn none() -> u8 {
    0
}

#[measure]
async fn later(node: &Rc<Node>) -> u8 {
    node.0
}

#[measure(size = 10)]
fn configured(node: &Rc<Node>) -> u8 {
    node.0
}

#[measure]
struct NotAFunction;

fn main() {
    assert_eq!(none(), 0);
}
