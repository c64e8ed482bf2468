//! Nodes and summaries that could be taken for one another: their types differ only in lifetimes, or
//! they have no size and so share an address.
#![forbid(unsafe_code)]

use crate::support::{adaptive, under_every_policy, work};
use contracts_runtime::{Memoized, Regtype, measure, requires};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Regtype)]
#[regtype(Yes = Word("yes"))]
struct Word<'a>(&'a str);

#[derive(Regtype)]
#[regtype(AllYes = Text([Yes]))]
struct Text<'a>(#[regtype(like = Vec<Rc<Word<'a>>>)] Vec<Rc<Word<'a>>>);

#[measure]
fn copied(word: &Rc<Word<'_>>) -> String {
    word.0.to_owned()
}

/// One table serves all these lifetimes, and outlives each.
#[test]
fn nodes_that_borrow_for_different_times_keep_their_own_verdicts() {
    under_every_policy(|| {
        let lasting = Rc::new(Word("yes"));
        for text in ["yes", "no"].repeat(100) {
            let brief = text.to_owned();
            let word = Rc::new(Word(&brief));
            assert_eq!([copied(&word), copied(&lasting)], [text, "yes"]);
            assert_eq!(
                AllYes::holds(&Text(vec![lasting.clone(), word])),
                text == "yes"
            );
        }
    });
}

/// A summary is `'static`, so it can differ only in a lifetime that it binds itself.
#[test]
fn summaries_that_differ_in_a_bound_lifetime_are_two_properties() {
    type Any = for<'a> fn(&'a str) -> &'a str;
    type Static = fn(&'static str) -> &'static str;
    #[measure]
    fn in_node<F: Clone + Send + Sync + 'static>(_: &Memoized<Word<'_>>) -> Option<F> {
        None
    }
    #[measure]
    fn in_table<F: Clone + 'static>(_: &Rc<Word<'_>>) -> Option<F> {
        None
    }
    let (node, pointer) = (Memoized::new(Word("")), Rc::new(Word("")));
    let ask = || {
        _ = (in_node::<Static>(&node), in_node::<Any>(&node));
        _ = (in_table::<Static>(&pointer), in_table::<Any>(&pointer));
    };
    adaptive(|| assert_eq!([work(ask).misses, work(ask).misses], [4, 0]));
}

#[derive(Clone, Regtype)]
#[regtype(Never = Unit(Lacking))]
#[regtype(Always = Unit(_))]
struct Unit(());

struct Lacking;

impl contracts_runtime::Prop<()> for Lacking {
    fn holds((): &()) -> bool {
        false
    }
}

#[derive(Regtype)]
#[regtype(Empty = Units([Never]))]
struct Units<'a>(&'a [Unit]);

#[test]
fn rows_of_elements_with_no_size_are_told_apart_by_their_length() {
    #[measure]
    fn counted(row: &Arc<[Unit]>) -> usize {
        row.len()
    }
    #[measure]
    fn held(row: &Memoized<Vec<Unit>>) -> usize {
        row.len()
    }
    #[requires(Empty::holds(empty) && Always::holds(unit))]
    fn while_lent(empty: &Units<'_>, unit: &Unit, row: &[Unit]) -> [bool; 2] {
        [Empty::holds(&Units(row)), Never::holds(unit)]
    }
    under_every_policy(|| {
        let mut row = Memoized::new(Vec::new());
        for length in 0..40 {
            assert_eq!([held(&row), counted(&row[..].into())], [length; 2]);
            assert_eq!(
                while_lent(&Units(&row[..0]), &Unit(()), &row),
                [length == 0, false]
            );
            row.push(Unit(()));
        }
    });
}

/// It would be in read-only memory, if the compiler did not see the memo's cell.
#[test]
fn a_static_node_remembers() {
    static NODE: Memoized<Word<'_>> = Memoized::new(Word("yes"));
    let misses = || work(|| assert!(Yes::holds(&NODE))).misses;
    adaptive(|| assert_eq!([misses(), misses()], [1, 0]));
}
