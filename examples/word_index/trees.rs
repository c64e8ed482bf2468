//! One red-black tree in two forms.
#![allow(clippy::duplicate_mod, reason = "that is the point")]

/// Whether to rebalance as the textbook does, or with a planted bug.
#[derive(Clone, Copy, PartialEq)]
pub enum Balancing {
    /// All four cases.
    Correct,
    /// The case of a red right child with a red left child is left out.
    MissingACase,
    /// On the way to the left, a red leaf on the right is lost. What remains is a good tree.
    DroppingALeaf,
}

/// The data as it would be without contracts.
#[path = "."]
pub mod plain {
    use super::Balancing;
    use std::rc::Rc;

    type Held<T> = T;

    fn hold<T>(node: T) -> Rc<T> {
        Rc::new(node)
    }

    pub mod red_black;
}

/// Each node keeps what was verified about it.
#[path = "."]
pub mod memoized {
    use super::Balancing;
    use contracts_runtime::Memoized as Held;
    use std::rc::Rc;

    fn hold<T>(node: T) -> Rc<Held<T>> {
        Rc::new(node.into())
    }

    #[allow(dead_code, reason = "the plain form serves for the rest")]
    pub mod red_black;
}
