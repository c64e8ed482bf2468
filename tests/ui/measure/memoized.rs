use contracts_runtime::{Memoized, Regtype, measure};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Regtype)]
struct Node(u8);

#[measure]
fn foreign_pointer(node: &triomphe::Arc<Memoized<Node>>) -> u8 {
    node.0
}

#[measure]
fn not_send(node: &Memoized<Node>) -> Rc<u8> {
    Rc::new(node.0)
}

#[measure]
fn underived(node: &Memoized<u8>) -> u8 {
    **node
}

#[derive(Regtype)]
struct Changing(Memoized<Cell<u8>>);

fn main() {}
