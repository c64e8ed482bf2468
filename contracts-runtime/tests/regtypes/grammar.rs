//! Each form of pattern, on each kind of field.

use crate::support::under_every_policy;
use contracts_runtime::{Prop, Regtype, Tracked};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

/// Declares a one-field type for a pattern, and tries values that it must accept and refuse.
macro_rules! field {
    ($ty:ty: [$($pattern:tt)*] accepts $($good:expr),+ ; refuses $($bad:expr),+) => {{
        #[derive(Regtype)]
        #[regtype(Valid = Holder($($pattern)*))]
        struct Holder($ty);
        under_every_policy(|| {
            $(
                let good = Rc::new(Holder($good));
                assert!(Valid::holds(&good), "{}", stringify!($good));
                assert_eq!(Valid::check(&good), Ok(()));
            )+
            $(
                let bad = Rc::new(Holder($bad));
                assert!(!Valid::holds(&bad), "{}", stringify!($bad));
                assert!(Valid::check(&bad).is_err());
            )+
        });
    }};
}

#[test]
fn literals_and_ranges() {
    const LIMIT: u8 = 10;
    field!(i32: [-3..=-1 | 7] accepts -3, -1, 7; refuses -4, 0);
    field!(i64: [..0] accepts i64::MIN; refuses 0);
    field!(i8: [..=-50 | 100..=i8::MAX] accepts -50, 127; refuses -49);
    field!(u8: [1..LIMIT] accepts 9; refuses 0, 10);
    field!(u8: [b'a'..] accepts b'z'; refuses b'A');
    field!(f64: [0.0..=1.0] accepts 0.5; refuses 1.5, f64::NAN);
    field!(bool: [true] accepts true; refuses false);
    field!(char: ['a'..='z' | '_'] accepts 'q', '_'; refuses 'Q');
    field!(Vec<u8>: [b"ok"] accepts b"ok".to_vec(); refuses b"oka".to_vec());
}

#[test]
fn strings_of_every_kind() {
    field!(String: ["x" | ""] accepts "x".into(), "".into(); refuses "y".into());
    field!(&'static str: ["x"] accepts "x"; refuses "xx");
    field!(Rc<str>: ["x"] accepts "x".into(); refuses "y".into());
    field!(Cow<'static, str>: ["x"] accepts "x".into(); refuses "y".into());
}

#[test]
fn options_and_tuples() {
    field!(Option<u8>: [None] accepts None; refuses Some(0));
    field!(Option<u8>: [Some(_)] accepts Some(0); refuses None);
    field!(Option<Option<u8>>: [Some(None) | Some(Some(1))] accepts Some(None), Some(Some(1)); refuses None, Some(Some(2)));
    field!((u8, bool): [(0, true) | (1.., false)] accepts (0, true), (5, false); refuses (0, false), (1, true));
    field!((u8,): [(1,)] accepts (1,); refuses (2,));
    field!(((), u8, u8): [((), _, (1 | 2))] accepts ((), 0, 2); refuses ((), 0, 3));
}

#[test]
fn sequences_sets_and_maps() {
    field!(Vec<u8>: [[1..]] accepts vec![], vec![1, 2]; refuses vec![1, 0]);
    field!(Vec<u8>: [[0] | [1]] accepts vec![0, 0], vec![1]; refuses vec![0, 1]);
    field!([u8; 2]: [[1..]] accepts [1, 2]; refuses [1, 0]);
    field!(Rc<[u8]>: [[1..]] accepts [1].into(); refuses [0].into());
    field!(VecDeque<u8>: [[1..]] accepts [1].into(); refuses [1, 0].into());
    field!(LinkedList<u8>: [[1..]] accepts [1].into(); refuses [1, 0].into());
    field!(BinaryHeap<u8>: [[1..]] accepts [1].into(); refuses [1, 0].into());
    field!(BTreeSet<u8>: [[1..]] accepts [1].into(); refuses [1, 0].into());
    field!(HashSet<u8>: [[1..]] accepts [1].into(); refuses [1, 0].into());
    field!(BTreeMap<u8, bool>: [[(1.., true)]] accepts [(1, true)].into(); refuses [(0, true)].into(), [(1, false)].into());
    field!(HashMap<u8, Vec<u8>>: [[(_, [1])]] accepts [(0, vec![1])].into(); refuses [(0, vec![2])].into());
    field!(Vec<Rc<(u8, u8)>>: [[(1, 2)]] accepts vec![Rc::new((1, 2))]; refuses vec![Rc::new((2, 1))]);
}

#[test]
fn pointers_are_looked_through_in_any_mix() {
    field!(Box<Rc<Arc<Tracked<&'static u8>>>>: [1]
        accepts Box::new(Rc::new(Arc::new(Tracked::new(&1))));
        refuses Box::new(Rc::new(Arc::new(Tracked::new(&2)))));
    field!(Arc<Option<Tracked<Vec<Box<u8>>>>>: [Some([1])]
        accepts Arc::new(Some(Tracked::new(vec![Box::new(1)])));
        refuses Arc::new(None), Arc::new(Some(Tracked::new(vec![Box::new(0)]))));
}

struct Short;
impl Prop<str> for Short {
    fn holds(text: &str) -> bool {
        text.len() < 3
    }
}

struct Below<const N: u8>;
impl<const N: u8> Prop<u8> for Below<N> {
    fn holds(n: &u8) -> bool {
        *n < N
    }
}

struct NotDefault;
impl<T: Default + PartialEq> Prop<T> for NotDefault {
    fn holds(value: &T) -> bool {
        *value != T::default()
    }
}

#[test]
fn props() {
    field!(Rc<str>: [Short] accepts "ab".into(); refuses "abc".into());
    field!(&'static Box<u8>: [Below<3> | 9] accepts Box::leak(Box::new(Box::new(9))); refuses Box::leak(Box::new(Box::new(3))));
    field!(Box<u8>: [self::NotDefault] accepts Box::new(1); refuses Box::new(0));
}

#[derive(Regtype)]
#[regtype(Simple = Self::None | Expr::Some(None | Some(None)) | Call { arguments: [Simple], .. })]
#[regtype(Edges = Wide(1, .., 4) | Wide(.., 0) | Wide { 1: 9, .. })]
#[regtype(Call = Call { name: "f", arguments: [Call | None] })]
enum Expr {
    None,
    Some(Option<Box<Self>>),
    Call { name: String, arguments: Vec<Self> },
    Wide(u8, u8, u8, u8),
}

#[test]
fn constructors_whose_names_are_also_something_else() {
    let call = |arguments| Expr::Call {
        name: "f".into(),
        arguments,
    };
    assert!(Simple::holds(&call(vec![Expr::None, Expr::Some(None)])));
    assert!(Simple::holds(&Expr::Some(Some(Box::new(Expr::None)))));
    assert!(!Simple::holds(&Expr::Some(Some(Box::new(call(vec![]))))));
    assert!(Call::holds(&call(vec![call(vec![Expr::None])])));
    assert!(!Call::holds(&call(vec![Expr::Some(None)])));
}

#[test]
fn dots_stand_for_the_other_fields() {
    let holds = |[a, b, c, d]: [u8; 4]| Edges::holds(&Expr::Wide(a, b, c, d));
    assert!(holds([1, 0, 0, 4]) && holds([7, 7, 7, 0]) && holds([7, 9, 7, 7]));
    assert!(!holds([1, 4, 4, 5]) && !holds([9, 7, 9, 4]));
}

#[derive(Regtype)]
#[regtype(Pure = Number(_) | Block([Quiet], Pure))]
enum Value {
    Number(u8),
    Block(Vec<Statement>, Rc<Value>),
    Input,
}

#[derive(Regtype)]
#[regtype(Quiet = Let(Pure))]
enum Statement {
    Let(Value),
    Print,
}

#[test]
fn types_refer_to_each_other() {
    let block = |statement| Value::Block(vec![statement], Rc::new(Value::Number(1)));
    assert!(Pure::holds(&block(Statement::Let(block(Statement::Let(
        Value::Number(2)
    ))))));
    assert!(!Pure::holds(&block(Statement::Let(block(
        Statement::Print
    )))));
    assert!(!Quiet::holds(&Statement::Let(Value::Input)));
}

#[test]
fn an_opaque_field_may_change() {
    #[derive(Regtype)]
    #[regtype(Named = Counted { name: Short, .. })]
    struct Counted {
        name: Box<str>,
        #[regtype(opaque)]
        reads: Cell<u32>,
    }
    let counted = Rc::new(Counted {
        name: "ab".into(),
        reads: Cell::new(0),
    });
    assert!(Named::holds(&counted));
    counted.reads.set(1);
    assert!(Named::holds(&counted));
}

#[test]
fn odd_types_derive() {
    use contracts_runtime as renamed;
    #[derive(Regtype)]
    enum Never {}
    #[derive(Regtype)]
    #[regtype(crate = renamed)]
    #[regtype(Keyword = Raw { r#type: 1, never: None })]
    struct Raw {
        r#type: u8,
        never: Option<Never>,
    }
    #[derive(Regtype)]
    #[regtype(Anything = _)]
    #[repr(C, packed)]
    struct Packed(u8, u64);

    assert!(Keyword::holds(&Raw {
        r#type: 1,
        never: None
    }));
    assert!(!Keyword::holds(&&mut Raw {
        r#type: 2,
        never: None
    }));
    assert!(Anything::holds(&Packed(1, 2)));
}
