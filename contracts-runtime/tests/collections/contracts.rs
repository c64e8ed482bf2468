//! Rules in contracts, and the collections in regtypes.

use crate::support::{panic_text, step, steps};
use contracts_runtime::{
    Memoized, Policy, Regtype, Tracked, TrackedBTreeMap, TrackedHashMap, TrackedVec,
};
use contracts_runtime::{invariant, measure, requires, with_cache};
use std::rc::Rc;

#[derive(Debug)]
struct Order {
    amount: i32,
}

#[test]
fn a_report_shows_the_first_element_that_fails() {
    #[requires(orders.every(|orders, at| orders[at].amount > 0))]
    fn by_index(orders: &TrackedVec<Order>) {}

    #[requires(orders.every_with(least, |orders, least, name| orders[name].amount >= least))]
    fn by_key(orders: &TrackedBTreeMap<&str, Order>, least: i32) {}

    for policy in [Policy::Adaptive, Policy::None] {
        with_cache(policy, || {
            let mut orders: TrackedVec<_> = (1..100).map(|amount| Order { amount }).collect();
            by_index(&orders);
            orders[40].amount = -2;
            orders[70].amount = -1;
            for _ in 0..2 {
                let report = panic_text(|| by_index(&orders));
                assert!(report.contains("[40] = Order { amount: -2 }"), "{report}");
            }

            let mut orders = TrackedBTreeMap::from([("z", Order { amount: 1 })]);
            by_key(&orders, 1);
            orders.extend([
                ("m", Order { amount: 0 }),
                ("b", Order { amount: -7 }),
                ("a", Order { amount: 1 }),
            ]);
            let report = panic_text(|| by_key(&orders, 1));
            assert!(
                report.contains(r#"["b"] = Order { amount: -7 }"#),
                "{report}"
            );
        });
    }
}

#[test]
fn a_report_blames_no_element_for_a_total() {
    fn is_balanced(items: &TrackedVec<i32>) -> bool {
        items.every(|_, _| true) && items.total(|items, at| items[at]) == 0
    }
    #[requires(is_balanced(items))]
    fn close(items: &TrackedVec<i32>) {}

    for policy in [Policy::Adaptive, Policy::None] {
        let report = with_cache(policy, || panic_text(|| close(&[0, 1].into())));
        assert!(!report.contains("element ["), "{report}");
    }
}

struct Shelf<T> {
    items: TrackedVec<T>,
    rows: Vec<Rc<TrackedVec<u8>>>,
}

#[invariant(
    self.items.every(|items, at| (step(), items[at] != T::default()).1)
        && self.items().total_with(1, |_, one, _| (step(), one).1) == self.items.len() as i128
        && self.rows.iter().all(|row| row.every(|row, at| (step(), row[at] > 0).1))
)]
impl<T: Default + PartialEq> Shelf<T> {
    fn new(items: impl Iterator<Item = T>) -> Self {
        Self {
            items: items.collect(),
            rows: vec![Rc::new([1; 10].into())],
        }
    }

    fn push(&mut self, item: T) {
        self.items.push(item);
    }

    fn set(&mut self, at: usize, item: T) {
        self.items[at] = item;
    }
}

impl<T> Shelf<T> {
    fn items(&self) -> &TrackedVec<T> {
        &self.items
    }
}

#[test]
fn the_methods_of_a_block_share_its_rules() {
    let mut shelf = Shelf::new(1..=100);
    assert_eq!(steps(|| shelf.push(1)), 2);
    assert_eq!(steps(|| shelf.set(5, 1)), 2);
    assert!(panic_text(|| shelf.set(5, 0)).contains("[5] = 0"));
}

#[test]
fn rules_that_only_look_alike_are_not_shared() {
    struct Bytes(TrackedVec<u8>);
    trait Limit {
        const LIMIT: u8;
    }
    impl Limit for u8 {
        const LIMIT: u8 = 1;
    }
    impl Limit for u16 {
        const LIMIT: u8 = 9;
    }
    trait ByType<L> {
        fn by_type(&self) {}
    }
    trait ByValue<const LIMIT: u8> {
        fn by_value(&self) {}
    }
    #[invariant(self.0.every(|bytes, at| bytes[at] < L::LIMIT))]
    impl<L: Limit> ByType<L> for Bytes {
        fn by_type(&self) {}
    }
    #[invariant(self.0.every(|bytes, at| bytes[at] < LIMIT))]
    impl<const LIMIT: u8> ByValue<LIMIT> for Bytes {
        fn by_value(&self) {}
    }
    #[invariant(self.0.every(|bytes, at| bytes[at] < L::LIMIT))]
    impl Bytes {
        fn by_method<L: Limit>(&self) {}
    }
    macro_rules! below {
        ($($name:ident $limit:literal),*) => {$(
            const _: () = {
                const LIMIT: u8 = $limit;
                #[invariant(self.0.every(|bytes, at| bytes[at] < LIMIT))]
                impl Bytes {
                    fn $name(&self) {}
                }
            };
        )*};
    }
    below!(below_nine 9, below_one 1);
    macro_rules! below_each {
        ($($limit:literal),*) => {
            #[invariant(true $(& { const LIMIT: u8 = $limit; self.0.every(|bytes, at| bytes[at] < LIMIT) })*)]
            impl Bytes {
                fn below_each(&self) {}
            }
        };
    }
    below_each!(9, 1);

    let bytes = Bytes([5].into());
    ByType::<u16>::by_type(&bytes);
    panic_text(|| ByType::<u8>::by_type(&bytes));
    ByValue::<9>::by_value(&bytes);
    panic_text(|| ByValue::<1>::by_value(&bytes));
    bytes.by_method::<u16>();
    panic_text(|| bytes.by_method::<u8>());
    bytes.below_nine();
    panic_text(|| bytes.below_one());
    panic_text(|| bytes.below_each());
}

#[test]
fn another_types_every_is_left_alone() {
    trait Pairwise: Iterator<Item = u8> + Sized {
        fn every(self, test: impl Fn(usize, u8) -> bool) -> bool {
            self.enumerate().all(|(at, item)| test(at, item))
        }
    }
    impl<I: Iterator<Item = u8>> Pairwise for I {}
    struct Row(Vec<u8>, u8);
    impl Row {
        fn total(&self, add: fn(u8, u8) -> u8) -> u8 {
            self.0.iter().copied().fold(0, add)
        }
    }
    #[invariant(self.0.iter().copied().every(|_, item| item < self.1) && self.total(|a, b| a + b) < 9)]
    impl Row {
        fn push(&mut self, item: u8) {
            self.0.push(item);
        }
    }
    let mut row = Row(vec![], 5);
    row.push(4);
    panic_text(|| row.push(5));
}

#[derive(Clone, Regtype)]
#[regtype(Sound = Node { digits: [0..10], names: [(_, 1..)], children: [(0..5, Sound)] })]
struct Node {
    digits: TrackedVec<u8>,
    names: TrackedHashMap<String, u8>,
    children: TrackedBTreeMap<u8, Tracked<Node>>,
}

fn node(digits: &[u8]) -> Node {
    Node {
        digits: digits.into(),
        names: [("one".to_owned(), 1)].into(),
        children: TrackedBTreeMap::new(),
    }
}

#[test]
fn regtypes_see_into_them() {
    let mut root = node(&[1, 2]);
    root.children.insert(0, Tracked::new(node(&[3])));
    assert!(Sound::holds(&root));
    root.children.get_mut(&0).unwrap().digits.push(10);
    let mismatch = Sound::check(&root).unwrap_err().to_string();
    assert!(
        mismatch.contains("digits[1]: expected 0..10, found 10"),
        "{mismatch}"
    );
    root.children.clear();
    root.names.insert("none".into(), 0);
    assert!(!Sound::holds(&root));
}

#[test]
fn they_may_be_inside_a_type_parameter_or_a_model() {
    #[derive(Regtype)]
    #[regtype(Each<E> = Rows([E], [(_, E)]))]
    struct Rows<T>(TrackedVec<T>, TrackedHashMap<u8, T>);

    #[derive(Regtype)]
    #[regtype(Small = Nested([[0..5]], [[(_, 0..5)]]))]
    struct Nested(
        #[regtype(like = Vec<TrackedVec<u8>>)] Vec<TrackedVec<u8>>,
        #[regtype(like = Vec<TrackedBTreeMap<u8, u8>>)] Vec<TrackedBTreeMap<u8, u8>>,
    );

    assert!(Each::<Sound>::holds(&Rows(
        [node(&[1])].into(),
        [(0, node(&[]))].into()
    )));
    assert!(!Each::<Sound>::holds(&Rows(
        [node(&[10])].into(),
        [].into()
    )));
    assert!(Small::holds(&Nested(
        vec![[4].into()],
        vec![[(9, 4)].into()]
    )));
    assert!(!Small::holds(&Nested(vec![[5].into()], vec![])));
}

#[test]
fn a_measure_of_a_node_may_use_rules_on_its_fields() {
    #[measure]
    fn of_memoized(node: &Memoized<Node>) -> i128 {
        let below = node
            .children
            .total(|children, at| (step(), of_tracked(&children[at])).1);
        node.digits.total(|digits, at| (step(), digits[at]).1) + below
    }
    #[measure]
    fn of_tracked(node: &Tracked<Node>) -> i64 {
        node.digits.total(|digits, at| (step(), digits[at]).1) as i64
    }
    let mut root = Memoized::new(node(&[1; 50]));
    root.children
        .extend((0..10).map(|at| (at, Tracked::new(node(&[2; 50])))));
    assert_eq!(of_memoized(&root), 1050);
    root.children.get_mut(&2).unwrap().digits[7] = 9;
    assert_eq!(steps(|| assert_eq!(of_memoized(&root), 1057)), 2);
}
