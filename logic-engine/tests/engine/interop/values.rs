use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use contracts_runtime::{Memoized, Tracked, TrackedBTreeMap, TrackedHashMap, TrackedVec};
use logic_engine::{Engine, Term, TermValue};

#[derive(TermValue, Debug, PartialEq)]
enum Shape<T> {
    Point,
    TwoWay(T, Option<Box<Self>>),
    HTTPLink {
        r#type: char,
        term: bool,
    },
    #[term(name = "+")]
    Both(Rc<Shape<T>>, Rc<Shape<T>>),
}

#[derive(TermValue, Debug, PartialEq)]
struct Unit;

#[derive(TermValue)]
enum Never {}

fn parse(text: &str) -> Term {
    Engine::new()
        .once(&format!("T = ({text})"))
        .unwrap()
        .unwrap()["T"]
        .clone()
}

#[track_caller]
fn same<T: TermValue + Debug + PartialEq>(value: T, text: &str) {
    let term = value.to_term().unwrap();
    assert_eq!(term.to_string(), text);
    assert_eq!(T::from_term(&term).unwrap(), value);
}

fn refusal<T: TermValue>(text: &str) -> String {
    T::from_term(&parse(text)).err().unwrap().to_string()
}

#[test]
fn derived_types_convert_both_ways() {
    same(Unit, "unit");
    same(
        Shape::TwoWay(1_u8, Some(Box::new(Shape::Point))),
        "two_way(1,some(point))",
    );
    same(
        Shape::<()>::HTTPLink {
            r#type: 'X',
            term: true,
        },
        "http_link('X',true)",
    );
    same(
        Shape::<()>::Both(Rc::new(Shape::Point), Rc::new(Shape::TwoWay((), None))),
        "point+two_way([],none)",
    );
}

#[test]
fn standard_types_convert_both_ways() {
    same(
        (i64::MIN, 1.5_f32, ("a b".to_owned(), -0.25)),
        "-9223372036854775808-1.5-('a b'- -0.25)",
    );
    same([Arc::new(1_u128), Arc::new(2)], "[1,2]");
    same(VecDeque::from([Tracked::new(3_i8)]), "[3]");
    same(
        BTreeSet::from([Rc::<str>::from("b"), "[]".into()]),
        "[[],b]",
    );
    same(
        BTreeMap::from([((1, 2), Box::<[i16]>::from([3]))]),
        "[1-2-[3]]",
    );
    same(HashMap::from([('k', Term::Var(3))]), "[k-_3]");
    same(TrackedVec::from_iter([Memoized::new(3_i8)]), "[3]");
    same(
        TrackedBTreeMap::from_iter([(1, TrackedHashMap::<_, _>::from_iter([('k', 2)]))]),
        "[1-[k-2]]",
    );
}

#[test]
fn a_refusal_names_the_part_at_fault() {
    assert_eq!(
        refusal::<Shape<u8>>("two_way(1, some(two_way(256, none)))"),
        "expected u8, found 256"
    );
    assert_eq!(
        refusal::<Shape<u8>>("point(1)"),
        "expected shape, found point(1)"
    );
    assert_eq!(refusal::<Never>("a"), "expected never, found a");
    assert_eq!(refusal::<Vec<f64>>("[1.0, 2]"), "expected float, found 2");
    assert_eq!(refusal::<Vec<i64>>("[1|a]"), "expected list, found [1|a]");
    assert_eq!(refusal::<(i64, i64, i64)>("1-2"), "expected pair, found 1");
    assert_eq!(
        refusal::<[i64; 2]>("[1]"),
        "expected list_of_the_right_length, found [1]"
    );
    assert_eq!(
        refusal::<BTreeMap<i64, i64>>("[1-1, 1-2]"),
        "expected unique_key_pairs, found [1-1,1-2]"
    );
    assert_eq!(
        u64::MAX.to_term().unwrap_err().to_string(),
        "Prolog has no number 18446744073709551615"
    );
    assert!(vec![f64::NAN].to_term().is_err());
}

#[test]
fn sharing_survives_in_both_directions() {
    let doubled = (0..100).fold(Rc::new(Shape::<()>::Point), |half, _| {
        Rc::new(Shape::Both(half.clone(), half))
    });
    let Shape::Both(left, right) = Shape::<()>::from_term(&doubled.to_term().unwrap()).unwrap()
    else {
        panic!("the root is a sum");
    };
    assert!(Rc::ptr_eq(&left, &right));
}
