use contracts_runtime::{Regtype, measure};
use std::rc::Rc;

#[derive(Regtype)]
struct Node(u8);

#[measure]
fn two(node: &Rc<Node>, limit: u8) -> bool {
    node.0 < limit
}

#[measure]
fn none() -> u8 {
    0
}

#[measure]
fn silent(_: &Rc<Node>) {}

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
    assert!(two(&Rc::new(Node(none())), 1));
}
