//! What `check` says about a value that fails.

use contracts_runtime::{Prop, Regtype};
use std::rc::Rc;

#[derive(Regtype)]
#[regtype(Nnf = Var(0..26 | 99) | Not(Var(0..26)) | Any([Nnf]))]
#[regtype(Pairs = Pair((None, Some(true))))]
enum Formula {
    Var(u32),
    Not(Box<Formula>),
    Any(Vec<Formula>),
    Pair((Option<u8>, Option<bool>)),
}
use Formula::{Any, Not, Pair, Var};

#[test]
fn names_the_path_and_both_sides() {
    let mismatch = Nnf::check(&Any(vec![Var(1), Not(Box::new(Var(26)))])).unwrap_err();
    assert_eq!(mismatch.regtype(), "Nnf");
    assert_eq!(
        mismatch.path().collect::<Vec<_>>(),
        ["Any.0", "[1]", "Not.0", "Var.0"]
    );
    assert_eq!((mismatch.expected(), mismatch.found()), ("0..26", "26"));
    assert_eq!(
        mismatch.to_string(),
        "not Nnf at Any.0[1].Not.0.Var.0: expected 0..26, found 26"
    );
}

#[test]
fn shows_each_kind_of_pattern() {
    let nnf = |formula| Nnf::check(&formula).unwrap_err().to_string();
    assert_eq!(
        nnf(Var(30)),
        "not Nnf at Var.0: expected 0..26 | 99, found 30"
    );
    assert_eq!(
        nnf(Not(Box::new(Any(vec![])))),
        "not Nnf at Not.0: expected Var(0..26), found Any(..)"
    );
    assert_eq!(
        nnf(Pair((None, None))),
        "not Nnf: expected Var(0..26 | 99) | Not(Var(0..26)) | Any([Nnf]), found Pair(..)"
    );
    let pairs = |pair| Pairs::check(&Pair(pair)).unwrap_err().to_string();
    assert_eq!(
        pairs((Some(1), None)),
        "not Pairs at Pair.0.0: expected None, found Some(..)"
    );
    assert_eq!(
        pairs((None, None)),
        "not Pairs at Pair.0.1: expected Some(true), found None"
    );
}

#[derive(Regtype)]
#[regtype(Black = Node { is_red: false, next: None | Some(Valid) })]
#[regtype(Valid = Black | Node { is_red: true, next: None | Some(Black) })]
struct Node {
    is_red: bool,
    next: Option<Rc<Node>>,
}

#[test]
fn follows_the_alternative_that_got_furthest() {
    let chain = [true, true, false, true].into_iter();
    let chain = chain.fold(None, |next, is_red| Some(Rc::new(Node { is_red, next })));
    assert_eq!(
        Valid::check(&chain.unwrap()).unwrap_err().to_string(),
        "not Valid at next.next.next.is_red: expected false, found true"
    );
}

#[test]
fn of_two_failures_equally_deep_follows_the_one_that_matched_more() {
    #[derive(Regtype)]
    #[regtype(Good = Slot { count: _, value: Some(_) } | Slot { count: Never, value: None })]
    #[regtype(Uniform = Slot { value: Some([0] | [1]), .. })]
    struct Slot {
        count: u8,
        value: Option<Vec<u8>>,
    }
    let slot = |value| Slot { count: 1, value };
    let mismatch = Good::check(&slot(None)).unwrap_err();
    assert_eq!(
        mismatch.to_string(),
        "not Good at count: expected Never, found 1"
    );
    let mismatch = Uniform::check(&slot(Some(vec![1, 1, 0]))).unwrap_err();
    assert_eq!(
        mismatch.to_string(),
        "not Uniform at value[2]: expected 1, found 0"
    );
}

struct Never;
impl<T> Prop<T> for Never {
    fn holds(_: &T) -> bool {
        false
    }
}

#[derive(Regtype)]
#[regtype(Generic<E> = Holder { generic: E, .. })]
#[regtype(Concrete = Holder { concrete: Never | [0], .. })]
struct Holder<T> {
    generic: T,
    concrete: [u8; 200],
}

#[test]
fn shows_what_a_prop_refused_as_far_as_it_can() {
    struct Secret;
    fn holder<T>(generic: T) -> Holder<T> {
        let concrete = [0; 200];
        Holder { generic, concrete }
    }
    #[derive(Regtype)]
    #[regtype(Refused = Long(Never))]
    struct Long(Vec<u8>);

    let text = |result: Result<(), contracts_runtime::Mismatch>| result.unwrap_err().to_string();
    assert_eq!(
        text(Generic::<Never>::check(&holder(3_u8))),
        "not Generic<Never> at generic: expected Never, found 3"
    );
    assert!(text(Generic::<Never>::check(&holder(Secret))).ends_with("found a `Secret`"));
    assert!(Concrete::holds(&holder(Secret)));
    let long = text(Refused::check(&Long(vec![7; 1_000_000])));
    assert!(long.contains("found [7, 7, ") && long.len() < 200, "{long}");
}
