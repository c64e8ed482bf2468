//! Frozen borrows: what a `&` parameter reaches is remembered until the call ends, and no longer.

use crate::support::{adaptive, panic_text, under_every_policy, work};
use contracts_runtime::{Prop, Regtype, pred, requires};
use std::cell::RefCell;

#[derive(Clone, Regtype)]
#[regtype(Positives = Nil | Cons(1.., Positives))]
enum List {
    Nil,
    Cons(i64, Box<List>),
}

fn list(length: usize) -> List {
    (0..length).fold(List::Nil, |tail, _| List::Cons(1, Box::new(tail)))
}

fn spoil_last(mut list: &mut List) {
    while let List::Cons(head, tail) = list {
        if matches!(**tail, List::Nil) {
            *head = -1;
        }
        list = tail;
    }
}

#[pred(calls = Positives::holds(list), success = Positives::holds(list))]
fn length(list: &List) -> usize {
    match list {
        List::Nil => 0,
        List::Cons(_, tail) => 1 + length(tail),
    }
}

#[derive(Regtype)]
#[regtype(Good = Node { next: None | Some(Good), children: [Good], .. })]
struct Node<T> {
    item: T,
    next: Option<Box<Node<T>>>,
    children: Vec<Node<T>>,
}

#[requires(link.as_ref().is_none_or(Good::holds))]
fn by_link<T>(link: &Option<Box<Node<T>>>) -> usize {
    link.as_ref().map_or(0, |node| 1 + by_link(&node.next))
}

#[requires(node.is_none_or(Good::holds))]
fn by_option<T>(node: Option<&Node<T>>) -> usize {
    node.map_or(0, |node| 1 + by_option(node.next.as_deref()))
}

#[requires(nodes.iter().all(Good::holds))]
fn by_slice<T>(nodes: &[Node<T>]) -> usize {
    nodes.iter().map(|node| 1 + by_slice(&node.children)).sum()
}

impl<T> Node<T> {
    #[requires(self.next.as_deref().is_none_or(Good::holds))]
    fn by_field(&self) -> usize {
        1 + self.next.as_deref().map_or(0, Self::by_field)
    }
}

#[test]
fn recursion_over_a_borrow_is_linear() {
    const N: usize = 1000;
    let linear = |count: &dyn Fn() -> usize| {
        let counted = adaptive(|| work(|| assert_eq!(count(), N)));
        assert!(counted.nodes_visited < 12 * N as u64, "{counted}");
    };
    let list = list(N);
    linear(&|| length(&list));

    let node = |next, children| Node {
        item: "",
        next,
        children,
    };
    let link = (0..N).fold(None, |next, _| Some(Box::new(node(next, vec![]))));
    linear(&|| by_link(&link));
    linear(&|| by_option(link.as_deref()));
    linear(&|| {
        link.as_ref()
            .map_or(0, |first| first.by_field() + first.item.len())
    });
    let nested = (0..N).fold(vec![], |children, _| vec![node(None, children)]);
    linear(&|| by_slice(&nested));
}

#[test]
fn entries_end_when_the_call_returns_or_unwinds() {
    #[requires(Positives::holds(list))]
    fn give_up(list: &List) {
        panic!("gave up after {}", length(list));
    }
    under_every_policy(|| {
        let (mut returned, mut unwound) = (list(50), list(50));
        assert_eq!(length(&returned), 50);
        assert_eq!(panic_text(|| give_up(&unwound)), "gave up after 50");
        for list in [&mut returned, &mut unwound] {
            spoil_last(list);
            assert!(panic_text(|| assert_eq!(length(list), 50)).contains("Positives"));
        }
    });
}

#[test]
fn a_loan_covers_nothing_else_that_the_call_checks() {
    #[requires(Positives::holds(lent))]
    fn meanwhile(lent: &List) {
        let mut own = lent.clone();
        assert!(Positives::holds(&own) && length(&own) == 50);
        spoil_last(&mut own);
        assert!(!Positives::holds(&own));
        assert!(panic_text(|| assert_eq!(length(&own), 50)).contains("Positives"));
    }
    under_every_policy(|| meanwhile(&list(50)));
}

#[derive(Regtype)]
#[regtype(Anyone = _)]
struct Owner<T> {
    boxed: Box<List>,
    trusted: T,
    #[regtype(opaque)]
    scratch: RefCell<List>,
}

#[test]
fn a_loan_does_not_reach_into_a_cell() {
    #[requires(Anyone::holds(owner) && Positives::holds(&*owner.scratch.borrow()))]
    #[requires(Positives::holds(&*owner.trusted.borrow()) && Positives::holds(&owner.boxed))]
    fn spoil(owner: &Owner<RefCell<List>>) {
        for cell in [&owner.scratch, &owner.trusted] {
            spoil_last(&mut cell.borrow_mut());
            assert!(!Positives::holds(&*cell.borrow()));
        }
    }
    under_every_policy(|| {
        spoil(&Owner {
            boxed: Box::new(list(50)),
            trusted: list(50).into(),
            scratch: list(50).into(),
        });
    });
}

#[test]
fn a_slice_does_not_vouch_for_a_longer_one_at_its_address() {
    #[derive(Regtype)]
    #[regtype(Views = View([1..], None | Some(Views)))]
    struct View<'a>(&'a [u8], Option<Box<View<'a>>>);
    #[requires(Views::holds(view))]
    fn look(view: &View<'_>) {}

    let mut bytes = [1; 100];
    bytes[99] = 0;
    let view = View(&bytes[..99], Some(Box::new(View(&bytes, None))));
    under_every_policy(|| assert!(panic_text(|| look(&view)).contains("[99]")));
}

#[test]
fn nor_does_an_empty_slice_of_nothing() {
    struct Never;
    impl Prop<()> for Never {
        fn holds((): &()) -> bool {
            false
        }
    }
    #[derive(Regtype)]
    #[regtype(Empties = Units([Never], None | Some(Empties)))]
    struct Units<'a>(&'a [()], Option<Box<Units<'a>>>);
    #[requires(Empties::holds(units))]
    fn look(units: &Units<'_>) {}

    let three = [(); 3];
    let units = Units(&three[..0], Some(Box::new(Units(&three, None))));
    under_every_policy(|| assert!(panic_text(|| look(&units)).contains("Never")));
}

fn is_covered(list: &List) -> bool {
    Positives::holds(list) && work(|| assert!(Positives::holds(list))).misses == 0
}

#[derive(Regtype)]
#[regtype(Held = _)]
struct Holder {
    optional: Option<Box<List>>,
    labelled: (char, Box<List>),
    row: Vec<List>,
    pairs: Vec<(char, List)>,
    rows: Vec<Vec<Vec<List>>>,
}

#[test]
fn a_loan_covers_what_is_at_most_two_pointers_below_it() {
    #[requires(Held::holds(holder))]
    fn inspect(holder: &Holder) {
        let Some(List::Cons(_, two_below)) = holder.optional.as_deref() else {
            panic!("the list is too short");
        };
        assert!(is_covered(two_below) && holder.optional.as_deref().is_some_and(is_covered));
        assert!(is_covered(&holder.labelled.1) && holder.row.iter().all(is_covered));
        assert!(holder.pairs.iter().all(|(_, list)| is_covered(list)));
        assert!(!is_covered(&holder.rows[0][0][0]) && !is_covered(&list(3)));
    }
    adaptive(|| {
        inspect(&Holder {
            optional: Some(Box::new(list(3))),
            labelled: ('a', Box::new(list(3))),
            row: vec![list(3); 10],
            pairs: vec![('a', list(3)); 10],
            rows: vec![vec![vec![list(3)]]],
        });
    });
}

#[test]
fn what_a_loan_has_verified_serves_a_check_that_starts_anywhere() {
    #[requires(Positives::holds(list))]
    fn misses_far_below(list: &List) -> u64 {
        let tails = std::iter::successors(Some(list), |list| match list {
            List::Cons(_, tail) => Some(tail),
            List::Nil => None,
        });
        work(|| assert!(tails.skip(10).take(1).all(Positives::holds))).misses
    }
    assert!(adaptive(|| misses_far_below(&list(100))) <= 3);
}

/// The same offset in another element may hold a cell.
#[test]
fn a_variant_in_one_element_does_not_stand_for_the_others() {
    #[derive(Regtype)]
    #[regtype(AnySlot = _)]
    #[repr(u64)]
    enum Slot {
        Fixed(List),
        Loose(#[regtype(opaque)] std::cell::Cell<List>),
    }
    #[requires(slots.iter().all(AnySlot::holds))]
    fn spoil(slots: &[Slot]) {
        let [Slot::Fixed(fixed), Slot::Loose(cell)] = slots else {
            panic!("other slots were given");
        };
        assert!(is_covered(fixed));
        // SAFETY: nothing writes to the cell while this reference is in use.
        let holds = || Positives::holds(unsafe { &*cell.as_ptr() });
        assert!(holds());
        cell.set(List::Cons(-1, Box::new(List::Nil)));
        assert!(!holds());
    }
    adaptive(|| spoil(&[Slot::Fixed(list(3)), Slot::Loose(list(3).into())]));
}

/// Generated code always drops it, but the call is a safe one. Valgrind would see a bad read here.
#[test]
fn a_forgotten_loan_keeps_no_reference() {
    let forget = || {
        let lent = Box::new(list(3));
        std::mem::forget(contracts_runtime::__private::Lend(&*lent).freeze());
        let other = List::Cons(0, Box::new(List::Nil));
        drop(lent);
        assert!(!Positives::holds(&other));
    };
    std::thread::spawn(forget).join().unwrap();
}
