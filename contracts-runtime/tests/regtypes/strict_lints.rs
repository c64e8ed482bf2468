//! Generated code under the strictest lints that users turn on.
#![forbid(
    unsafe_code,
    unused,
    missing_docs,
    missing_debug_implementations,
    unreachable_patterns
)]
#![deny(
    clippy::pedantic,
    clippy::nursery,
    rust_2018_idioms,
    unused_qualifications,
    unused_results
)]

use contracts_runtime::{Regtype, measure};
use std::rc::Rc;

/// A tree with a bit of everything.
#[derive(Debug, Regtype)]
#[regtype(Each<E> = Node { item: E, flag: true | false, next: None | Some(Each<E>), pairs: [(0.., _)], all: [_] })]
#[regtype(Any = _ | Node { flag: true, .. })]
struct Node<T> {
    item: T,
    flag: bool,
    next: Option<Rc<Self>>,
    pairs: Vec<(u8, u8)>,
    all: Vec<u8>,
}

#[derive(Debug, Regtype)]
#[regtype(Only = Single)]
enum One {
    Single,
}

#[measure]
fn length<T>(node: &Rc<Node<T>>) -> usize {
    node.next.as_ref().map_or(1, |next| 1 + length(next))
}

#[test]
fn it_compiles_and_works() {
    let node = Rc::new(Node {
        item: One::Single,
        flag: true,
        next: None,
        pairs: Vec::new(),
        all: Vec::new(),
    });
    assert!(Each::<Only>::holds(&node) && Any::holds(&node) && length(&node) == 1);
}
