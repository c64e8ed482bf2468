//! An invariant on a type, the bare form on its blocks, and `#[skip_invariant]`.

use contracts_runtime::{Invariant, Kind, debug_invariant, ensures, invariant};

use crate::support::{block_on, violates};

#[invariant(self.0.is_sorted(), "in order", where T: Ord)]
#[derive(Clone, Debug)]
#[debug_invariant(self.len() < 4)]
struct Sorted<T>(Vec<T>);

impl<T> Sorted<T> {
    fn len(&self) -> usize {
        self.0.len()
    }
}

#[invariant]
#[invariant(self.0.capacity() < 1000)]
impl<T: Ord> Sorted<T> {
    #[skip_invariant]
    pub const fn new() -> Self {
        Sorted(Vec::new())
    }

    pub(crate) fn push(&mut self, item: T) {
        self.0.push(item);
    }

    pub async fn map<U: Ord>(self, change: impl Fn(T) -> U) -> Sorted<U> {
        Sorted(self.0.into_iter().map(change).collect())
    }

    #[ensures(self.0.is_sorted() || !really)]
    #[cfg_attr(all(), skip_invariant)]
    pub fn repair(&mut self, really: bool) {
        if really {
            self.0.sort();
        }
    }

    fn private(&mut self) {
        self.0.reverse();
    }
}

#[invariant]
impl<'a, T: Ord> IntoIterator for &'a Sorted<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

#[test]
fn public_functions_are_bound_and_others_are_not() {
    let mut sorted = Sorted::new();
    (sorted.push(1), sorted.push(2), sorted.private());
    violates(|| sorted.clone().push(3));
    violates(|| sorted.into_iter().count());
    (sorted.repair(false), sorted.repair(true));
    violates(|| sorted.clone().push(0));
    violates(|| block_on(sorted.clone().map(|n| -n)));
    violates(|| Sorted(vec![1, 2, 3]).push(4));
    violates(|| Sorted::<u8>(Vec::with_capacity(1000)).private());
}

#[invariant(match self {
    Tree::Leaf(n) => *n > 0,
    Tree::Fork(children) => children.iter().all(|child| child.check_invariant().is_ok()),
})]
enum Tree {
    Leaf(u8),
    Fork(Vec<Tree>),
}

/// This also runs with the feature `off`.
#[test]
fn asking_always_evaluates() {
    let tree = |n| Tree::Fork(vec![Tree::Leaf(1), Tree::Fork(vec![Tree::Leaf(n)])]);
    assert!(tree(1).check_invariant().is_ok());
    assert!((&tree(0) as &dyn Invariant).check_invariant().is_err());

    let violation = Sorted(vec![2, 1]).check_invariant().unwrap_err();
    assert_eq!(violation.kind, Kind::Invariant);
    assert!(violation.function.ends_with("::Sorted"));
    let text = violation.to_string();
    assert!(text.ends_with("in order\n    failed: self.0.is_sorted()"));
    assert!(!text.contains("blame"));
}
