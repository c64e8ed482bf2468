//! Generic types, lifetimes and regtype parameters, and the bounds that the derive works out.

use crate::support::under_every_policy;
use contracts_runtime::{Prop, Regtype};
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::rc::Rc;

struct Even;
impl Prop<i64> for Even {
    fn holds(n: &i64) -> bool {
        n % 2 == 0
    }
}

struct Odd;
impl Prop<i64> for Odd {
    fn holds(n: &i64) -> bool {
        n % 2 != 0
    }
}

#[derive(Regtype)]
#[regtype(Each<T> = Nil | Cons(T, Each<T>))]
#[regtype(Alternating<A, B> = Nil | Cons(A, Alternating<B, A>))]
#[regtype(Evens = Each<Even>)]
#[regtype(NonEmpty<E> = Cons(E, Each<E>))]
enum List<T> {
    Nil,
    Cons(T, Rc<List<T>>),
}

fn list<T>(items: impl IntoIterator<Item = T, IntoIter: DoubleEndedIterator>) -> Rc<List<T>> {
    let cons = |tail, head| Rc::new(List::Cons(head, tail));
    items.into_iter().rev().fold(Rc::new(List::Nil), cons)
}

#[test]
fn each_argument_has_entries_of_its_own() {
    under_every_policy(|| {
        let evens = list((0..40).map(|n| 2 * n));
        assert!(Each::<Even>::holds(&evens) && Evens::holds(&evens));
        assert!(!Each::<Odd>::holds(&evens));
        assert!(NonEmpty::<Even>::holds(&evens) && !NonEmpty::<Even>::holds(&list::<i64>([])));

        let counting = list(0..40_i64);
        assert!(Alternating::<Even, Odd>::holds(&counting));
        assert!(!Alternating::<Odd, Even>::holds(&counting));
    });
}

#[test]
fn arguments_nest_and_look_through_pointers() {
    assert!(Each::<Each<Even>>::holds(&list([list([2]), list([4, 6])])));
    assert!(!Each::<Each<Even>>::holds(&list([list([2]), list([4, 7])])));
    assert!(Each::<Even>::holds(&list([Box::new(&2_i64)])));
    assert!(!Each::<Even>::holds(&list([Box::new(&3_i64)])));
}

#[test]
fn generic_code_needs_only_the_prop() {
    fn all<P: Prop<T>, T>(items: &Rc<List<T>>) -> bool {
        Each::<P>::holds(items)
    }
    assert!(all::<Odd, _>(&list([1, 3])) && !all::<Odd, _>(&list([1, 2])));
}

#[derive(Regtype)]
#[regtype(Labels<E> = Rose { label: E, children: AllLabels<E> })]
#[regtype(Thin = Rose { children: ThinForest, .. })]
struct Rose<T> {
    label: T,
    children: Forest<T>,
}

#[derive(Regtype)]
#[regtype(AllLabels<E> = Bare | One(Labels<E>) | Many([Labels<E>]))]
#[regtype(ThinForest = Bare | One(Thin))]
enum Forest<T> {
    Bare,
    One(Rc<Rose<T>>),
    Many(Vec<Rose<T>>),
}

#[test]
fn generic_types_refer_to_each_other() {
    let rose = |label: i64, children| Rose { label, children };
    let tree = |last| {
        rose(
            2,
            Forest::One(Rc::new(rose(
                4,
                Forest::Many(vec![rose(last, Forest::Bare)]),
            ))),
        )
    };
    assert!(Labels::<Even>::holds(&tree(6)) && !Labels::<Even>::holds(&tree(7)));
    assert!(AllLabels::<Even>::holds(&tree(6).children));
    assert!(!Thin::holds(&tree(6)) && Thin::holds(&rose(1, Forest::Bare)));
}

struct Sorted;
impl<T: Ord> Prop<Vec<T>> for Sorted {
    fn holds(items: &Vec<T>) -> bool {
        items.is_sorted()
    }
}

type Slot<T> = Option<Box<T>>;
type Row<T> = Vec<T>;

#[derive(Regtype)]
#[regtype(Ordered = Table { keys: Sorted, .. })]
#[regtype(Spare<E> = Table { spare: None | Some(E), .. })]
#[regtype(Values<E> = Table { spare: Some(E), map: [(_, E)], list: Each<E>, .. })]
#[regtype(OrderedRow = Table { row: Sorted, .. } where K: Ord)]
#[regtype(Both = OrderedRow | Table { name: "any", list: Evens, .. } where Even: Prop<V>)]
struct Table<'a, K, V = i64, const N: usize = 1>
where
    K: Clone,
{
    name: &'a str,
    keys: Vec<K>,
    row: Row<K>,
    spare: Slot<V>,
    map: BTreeMap<K, V>,
    list: Rc<List<V>>,
    _padding: [u8; N],
}

#[test]
fn bounds_are_found_through_containers_and_aliases() {
    let name = String::from("borrowed");
    let mut table = Table {
        name: &name,
        keys: vec!["a", "b"],
        row: vec!["b", "a"],
        spare: Some(Box::new(2)),
        map: [("a", 4)].into(),
        list: list([6]),
        _padding: [0],
    };
    assert!(Ordered::holds(&table) && !OrderedRow::holds(&table) && !Both::holds(&table));
    assert!(Spare::<Even>::holds(&table) && !Spare::<Odd>::holds(&table));
    assert!(Values::<Even>::holds(&table));
    table.map.insert("b", 5);
    table.name = "any";
    assert!(!Values::<Even>::holds(&table) && Both::holds(&table));
}

#[test]
fn associated_types_and_markers_need_no_derive() {
    struct Unit;
    #[derive(Regtype)]
    #[regtype(First<E> = Peeked(E, _))]
    struct Peeked<I: Iterator, M>(I::Item, PhantomData<(I, M)>);
    #[derive(Regtype)]
    #[regtype(StartsEven = Outer(First<Even>))]
    struct Outer(Peeked<std::vec::IntoIter<i64>, Unit>);

    assert!(StartsEven::holds(&Outer(Peeked(2, PhantomData))));
    assert!(!StartsEven::holds(&Outer(Peeked(3, PhantomData))));
}

#[test]
fn an_entry_may_outlive_what_its_value_borrowed() {
    under_every_policy(|| {
        for round in 0..200 {
            let numbers = vec![2 * round, round];
            assert_eq!(Each::<Even>::holds(&list(&numbers)), round % 2 == 0);
        }
    });
}
