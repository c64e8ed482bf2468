use contracts_runtime::{Regtype, Tracked, measure};
use std::rc::Rc;

#[derive(Regtype)]
struct Node(u8);

struct Underived(u8);

#[measure]
fn plain_reference(node: &Node) -> u8 {
    node.0
}

#[measure]
fn boxed(node: &Option<Box<Node>>) -> bool {
    node.is_some()
}

#[measure]
fn by_value(node: Rc<Node>) -> u8 {
    node.0
}

#[measure]
fn underived(node: &Rc<Underived>) -> u8 {
    node.0
}

#[measure]
fn not_send(node: &Tracked<Node>) -> Rc<u8> {
    Rc::new(node.0)
}

fn main() {}
