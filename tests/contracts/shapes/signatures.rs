//! The remaining kinds of signature, parameter and receiver.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;

use contracts_runtime::{ensures, pred, requires};

use crate::support::violates;

#[test]
fn patterns_as_parameters() {
    struct Point {
        x: i32,
        y: i32,
    }
    #[pred(calls = x < y && a != b, success = ret > n)]
    fn sum(Point { x, y }: Point, (a, b): (i32, i32), &n: &i32, [_, ref c]: [i32; 2]) -> i32 {
        x + y + a + b + c + n
    }
    assert_eq!(sum(Point { x: 1, y: 2 }, (3, 4), &5, [0, 6]), 21);
    violates(|| sum(Point { x: 2, y: 2 }, (3, 4), &5, [0, 6]));
    violates(|| sum(Point { x: 1, y: 2 }, (3, 4), &5, [0, -10]));
}

#[test]
fn typed_receivers() {
    struct Count(u8);
    impl Count {
        #[pred(calls = self.0 > 0, success = ret == old(self.0))]
        fn boxed(self: Box<Self>) -> u8 {
            self.0
        }
        #[pred(calls = self.0 > 0, success = Rc::ptr_eq(self, &ret))]
        fn shared(self: &Rc<Self>) -> Rc<Self> {
            Rc::clone(self)
        }
        #[ensures(self.0 > old(self.0))]
        fn pinned(mut self: Pin<&mut Self>) {
            self.0 = self.0.wrapping_add(1);
        }
    }
    assert_eq!(Box::new(Count(2)).boxed() + Rc::new(Count(1)).shared().0, 3);
    Pin::new(&mut Count(1)).pinned();
    violates(|| Box::new(Count(0)).boxed());
    violates(|| Rc::new(Count(0)).shared());
    violates(|| Pin::new(&mut Count(255)).pinned());
}

#[test]
fn const_generics_impl_arguments_and_abis() {
    #[pred(calls = N > 0, success = ret.len() == N)]
    fn filled<const N: usize>(value: impl Into<u8>) -> [u8; N] {
        [value.into(); N]
    }
    #[pred(calls = r#type > 0, success = ret > r#type)]
    pub(crate) extern "C-unwind" fn r#next(r#type: u8, #[cfg(any())] _absent: u8) -> u8 {
        r#type + 1
    }
    let pointer: extern "C-unwind" fn(u8) -> u8 = r#next;
    assert_eq!((filled::<2>(true), pointer(1)), ([1, 1], 2));
    violates(|| filled::<0>(true));
    violates(|| pointer(0));
}

#[test]
fn an_opaque_result_still_gives_a_closure_its_signature() {
    #[ensures(ret(" a") == "a")]
    fn trimmer(trim: bool) -> impl Fn(&str) -> &str {
        move |text| if trim { text.trim() } else { text }
    }
    #[ensures(ret.1.is_some())]
    fn mixed(n: u8) -> (Box<dyn ToString>, Option<impl Copy + Into<u8>>) {
        if n == 0 {
            return (Box::new('0'), None);
        }
        (Box::new(n), Some(n))
    }
    #[ensures(ret(&limit, None))]
    fn at_most<T: Ord + Copy>(limit: T) -> impl Fn(&T, Option<&[T]>) -> bool + Copy {
        move |item, others| item.le(&limit) && others.is_none()
    }
    #[ensures(ret.len() == 1)]
    fn inferred() -> impl ExactSizeIterator<Item = u64> {
        [1].into_iter()
    }
    assert!(at_most(2)(&1, None) && inferred().eq([1]));
    assert_eq!(trimmer(true)("b "), "b");
    assert_eq!(mixed(1).0.to_string(), "1");
    violates(|| trimmer(false));
    violates(|| mixed(0));
}

#[test]
fn results_coerce() {
    #[ensures(!ret.is_empty())]
    fn view<'a>(owned: &'a Vec<u8>, fixed: bool) -> &'a [u8] {
        if fixed {
            return &[1, 2];
        }
        owned
    }
    #[ensures(ret(1) > 1)]
    fn step(up: bool) -> fn(u8) -> u8 {
        if up { |n| n + 1 } else { |n| n }
    }
    assert_eq!((view(&vec![], true).len(), step(true)(2)), (2, 3));
    violates(|| view(&vec![], false).len());
    violates(|| step(false));
}

thread_local!(static DROPS: RefCell<String> = const { RefCell::new(String::new()) });

struct Noisy(char);

impl Drop for Noisy {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops.push(self.0));
    }
}

#[test]
fn temporaries_drop_as_the_edition_says() {
    fn plain(_p: Noisy) -> u32 {
        let _local = Noisy('l');
        Noisy('t').0.into()
    }
    #[requires(_p.0 == 'p')]
    fn unwrapped(_p: Noisy) -> u32 {
        let _local = Noisy('l');
        Noisy('t').0.into()
    }
    #[ensures(ret > 0)]
    fn wrapped(_p: Noisy) -> u32 {
        let _local = Noisy('l');
        Noisy('t').0.into()
    }
    #[ensures(ret > 0)]
    fn rewritten(_p: Noisy) -> u32 {
        let _local = Noisy('l');
        if _p.0 == '?' {
            return 0;
        }
        Noisy('t').0.into()
    }
    #[ensures(ret > 0)]
    fn enclosed(_p: Noisy) -> u32 {
        let _local = Noisy(std::convert::identity(self::letter!()));
        Noisy('t').0.into()
    }
    let order = |function: fn(Noisy) -> u32| (function(Noisy('p')), DROPS.take());
    for function in [unwrapped, wrapped, rewritten, enclosed] {
        assert_eq!(order(function), order(plain));
    }
}

macro_rules! letter {
    () => {
        'l'
    };
}
use letter;

#[test]
fn a_conditions_borrows_end_before_the_body() {
    #[pred(calls = cell.borrow().len() < 2, success = cell.borrow().len() == old(cell.borrow().len()) + 1)]
    fn push(cell: &RefCell<Vec<u8>>) {
        cell.borrow_mut().push(0);
    }
    let cell = RefCell::new(vec![0]);
    push(&cell);
    violates(|| push(&cell));
}

#[test]
fn inner_attributes_and_items_stay_with_the_body() {
    fn limit() -> u8 {
        5
    }
    #[pred(calls = n < limit(), success = ret > limit())]
    fn shadowing(n: u8, spare: u8) -> u8 {
        //! Inner documentation.
        #![allow(unused_variables)]
        fn limit() -> u8 {
            100
        }
        n + limit()
    }
    assert_eq!(shadowing(1, 0), 101);
    violates(|| shadowing(6, 0));
}

#[test]
fn conditions_may_consume_what_is_no_longer_needed() {
    #[ensures(ret.iter().copied().eq(old(items.clone()).into_iter().rev()))]
    #[ensures(ret.len() == tag.into_bytes().len())]
    fn reversed(mut items: Vec<u8>, tag: String) -> Vec<u8> {
        items.reverse();
        items
    }
    struct Pair {
        count: usize,
        items: Vec<u8>,
    }
    #[ensures(ret.len() == pair.count)]
    fn items(pair: Pair) -> Vec<u8> {
        pair.items
    }
    let pair = |count| Pair {
        count,
        items: vec![1],
    };
    assert_eq!(reversed(vec![1, 2], "ab".into()), [2, 1]);
    assert_eq!(items(pair(1)), [1]);
    violates(|| reversed(vec![1, 2], "a".into()));
    violates(|| items(pair(2)));
}

#[test]
fn a_parameter_that_only_seems_moved_may_be_read() {
    #[ensures(ret <= name.len())]
    fn put_back(mut name: String) -> usize {
        name = std::convert::identity(name);
        if name.is_empty() {
            drop(name);
            panic!("no name");
        }
        let name = name.trim();
        str::len(name)
    }
    assert_eq!(put_back(" a".into()), 1);
}

#[test]
fn conditions_are_plain_rust() {
    #[requires(!flags.first().unwrap() && 9 > *flags.iter().map(|_| &1_u8).max().unwrap())]
    #[requires(text.bytes().all(|text| text.is_ascii()) && u8::MAX != text.parse::<u8>().unwrap())]
    #[ensures(format!("{ret}") == text && matches!(ret, n if n > old(text.len() as u8)))]
    #[ensures((0..old(2)).all(|i| ret > i + old(flags.len() as u8)) && ret != Default::default())]
    fn parse(text: &str, flags: &[bool]) -> u8 {
        text.parse().unwrap()
    }
    assert_eq!(parse("7", &[false]), 7);
    violates(|| parse("7", &[true]));
    violates(|| parse("07", &[false]));
    violates(|| parse("2", &[false]));
}

#[test]
fn const_methods_with_cases_and_old_values() {
    struct Counter(u8);
    impl Counter {
        #[pred(calls = self.0 < 9, success = self.0 == old(self.0) + 1)]
        #[pred(calls = !(self.0 < 9) && self.0 == 9, success = self.0 == 0)]
        const fn tick(&mut self) {
            self.0 = (self.0 + 1) % 10;
        }
    }
    let ticked = const {
        let mut counter = Counter(8);
        counter.tick();
        counter.tick();
        counter.0
    };
    assert_eq!(ticked, 0);
    violates(|| Counter(10).tick());
}

#[test]
fn fields_that_cannot_be_borrowed() {
    #[repr(C, packed)]
    struct Header {
        tag: u8,
        length: u32,
    }
    union Word {
        bits: u32,
    }
    #[requires(header.tag > 0 && { header.length } > 0 && unsafe { word.bits } > 0)]
    #[ensures(format!("{}", pair.0) == ret)]
    fn read(header: Header, word: &Word, pair: (u8, String)) -> String {
        pair.1
    }
    let header = |length| Header { tag: 1, length };
    assert_eq!(read(header(1), &Word { bits: 1 }, (1, "1".into())), "1");
    violates(|| read(header(0), &Word { bits: 1 }, (1, "1".into())));
    violates(|| read(header(1), &Word { bits: 0 }, (1, "1".into())));
    violates(|| read(header(1), &Word { bits: 1 }, (2, "1".into())));
}

#[test]
fn comparisons_infer_and_coerce_as_usual() {
    #[derive(Default, PartialEq)]
    struct Secret(u8);
    fn sum<T: std::iter::Sum>(items: impl Iterator<Item = T>) -> T {
        items.sum()
    }
    #[requires(items.as_ptr() != items.as_mut_ptr().wrapping_add(1))]
    #[ensures(ret != Default::default() && ret.0 == items.iter().sum())]
    #[ensures(sum(items.iter().copied()) == ret.0 && items.to_vec() == items.clone())]
    fn total(items: &mut Vec<u8>) -> Secret {
        Secret(items.iter().sum())
    }
    assert!(total(&mut vec![1, 2]) == Secret(3));
    violates(|| total(&mut vec![]));
}
