//! The types that well-known data structures are made of.

use crate::support::{adaptive, under_every_policy, work};
use contracts_runtime::{Regtype, Tracked, measure};
use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::mem::MaybeUninit;
use std::rc::Rc;

#[test]
fn a_wide_node_is_measured_at_its_row_of_children() {
    #[derive(Clone, Regtype)]
    enum Hamt {
        Entry(u32),
        Sparse(Rc<[Hamt]>),
        Full(Rc<[Hamt; 2]>),
        Collisions(Tracked<Vec<Hamt>>),
    }
    fn total(node: &Hamt) -> u32 {
        match node {
            Hamt::Entry(value) => *value,
            Hamt::Sparse(row) => sparse(row),
            Hamt::Full(row) => full(row),
            Hamt::Collisions(row) => collisions(row),
        }
    }
    #[measure]
    fn sparse(row: &Rc<[Hamt]>) -> u32 {
        row.iter().map(total).sum()
    }
    #[measure]
    fn full(row: &Rc<[Hamt; 2]>) -> u32 {
        row.iter().map(total).sum()
    }
    #[measure]
    fn collisions(row: &Tracked<Vec<Hamt>>) -> u32 {
        row.iter().map(total).sum()
    }

    let bucket = Hamt::Collisions(Tracked::new(vec![Hamt::Entry(1), Hamt::Entry(2)]));
    let mut root: Rc<[Hamt]> = Rc::new([Hamt::Full(Rc::new([bucket, Hamt::Entry(4)]))]);
    adaptive(|| {
        assert_eq!(sparse(&root), 7);
        assert_eq!(work(|| assert_eq!(sparse(&root), 7)).misses, 0);
        Rc::make_mut(&mut root)[0] = Hamt::Sparse(Rc::new([Hamt::Entry(9)]));
        assert_eq!(sparse(&root), 9);
    });
}

#[test]
fn a_chunk_may_hold_a_comparator_and_spare_room() {
    #[derive(Regtype)]
    #[regtype(HalfFull = Chunk { length: 2..=4, .. })]
    struct Chunk<K> {
        length: u8,
        _keys: [MaybeUninit<K>; 4],
        _compare: fn(&K, &K) -> Ordering,
        _hash: Option<fn(&K) -> u64>,
    }
    let chunk = |length| Chunk {
        length,
        _keys: [MaybeUninit::new(0); 4],
        _compare: u8::cmp,
        _hash: None,
    };
    assert!(HalfFull::holds(&chunk(2)) && !HalfFull::holds(&chunk(1)));
}

#[test]
fn a_trie_is_checked_through_its_map_of_children() {
    #[derive(Default, Regtype)]
    #[regtype(Lowercase = Trie([('a'..='z', Lowercase)]))]
    struct Trie(HashMap<char, Tracked<Self>>);
    fn insert(trie: &mut Trie, word: &str) {
        (word.chars()).fold(trie, |node, letter| node.0.entry(letter).or_default());
    }
    under_every_policy(|| {
        let mut trie = Trie::default();
        insert(&mut trie, "tree");
        assert!(Lowercase::holds(&trie));
        insert(&mut trie, "treE");
        assert!(!Lowercase::holds(&trie));
    });
}

#[test]
fn borrowed_rows_may_be_shared_or_form_a_ring() {
    #[derive(Clone, Regtype)]
    #[regtype(Finite = Rose([Finite]))]
    struct Rose(Cow<'static, [Rose]>);
    static RING: [Rose; 1] = [Rose(Cow::Borrowed(&RING))];
    static TWINS: [Rose; 2] = [const { Rose(Cow::Borrowed(&[])) }; 2];
    adaptive(|| assert!(!Finite::holds(&RING[0]) && Finite::holds(&Rose(Cow::Borrowed(&TWINS)))));
}

#[test]
fn a_summary_may_write_to_itself_when_it_is_cloned() {
    #[derive(Regtype)]
    struct Number(u8);
    #[measure]
    fn in_a_cell(number: &Rc<Number>) -> RefCell<u8> {
        RefCell::new(number.0)
    }
    under_every_policy(|| {
        let number = Rc::new(Number(1));
        *in_a_cell(&number).borrow_mut() = 2;
        assert_eq!(in_a_cell(&number).into_inner(), 1);
    });
}
