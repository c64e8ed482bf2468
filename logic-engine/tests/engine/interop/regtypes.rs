use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use contracts_runtime::{Memoized, Prop, Regtype, Tracked, TrackedVec};
use logic_engine::{ConversionError, Engine, Term, TermValue};

use super::broken;
use crate::answers;
use crate::random::Random;

struct Even;
impl Prop<i64> for Even {
    fn holds(n: &i64) -> bool {
        n % 2 == 0
    }
}

struct Short;
impl Prop<String> for Short {
    fn holds(text: &String) -> bool {
        text.len() < 2
    }
}

struct NotEmpty;
impl Prop<Doc> for NotEmpty {
    fn holds(doc: &Doc) -> bool {
        !matches!(doc, Doc::Empty)
    }
}

#[derive(Regtype, TermValue)]
#[regtype(Each<E> = Nil | Cons(E, Each<E>))]
enum List<T> {
    Nil,
    Cons(T, Rc<List<T>>),
}

#[derive(Regtype, TermValue)]
#[regtype(Valid = Empty | Number(0 | 2..=4) | Text("abc" | Short) | Flag(true, 'a'..='b' | 'd') | Ratio(0.0..1.5)
    | Both(Valid, Number(Even)) | Both(NotEmpty, Valid) | Maybe(None | Some(Valid)) | Many([Valid])
    | Table([(1.., Valid)]) | Record { pair: (_, Even, _), set: [..3], .. } | Numbers(Each<Even>) | Fixed([Even]))]
enum Doc {
    Empty,
    Number(i64),
    Text(String),
    Flag(bool, char),
    Ratio(f64),
    Both(Rc<Doc>, Box<Doc>),
    Maybe(Option<Tracked<Doc>>),
    Many(TrackedVec<Memoized<Doc>>),
    Table(BTreeMap<u8, Doc>),
    Record {
        pair: (i8, Box<i64>, ()),
        set: BTreeSet<u32>,
        rest: Option<Box<Doc>>,
    },
    Numbers(List<i64>),
    Fixed([i64; 2]),
}

fn random_doc(random: &mut Random, depth: usize) -> Doc {
    let (kind, n, m) = (
        random.below(if depth == 0 { 7 } else { 14 }),
        random.below(6),
        random.below(4),
    );
    let mut part = || random_doc(random, depth - 1);
    match kind {
        0 => Doc::Empty,
        1 => Doc::Number(n as i64),
        2 => Doc::Text("abcde"[..n].to_owned()),
        3 => Doc::Flag(n > 0, char::from(b'a' + m as u8)),
        4 => Doc::Ratio(n as f64 / 2.0),
        5 => Doc::Numbers((0..m).fold(List::Nil, |tail, at| {
            List::Cons((n * at) as i64, Rc::new(tail))
        })),
        6 => Doc::Fixed([n as i64, 2 * m as i64]),
        7 => Doc::Maybe((n > 0).then(|| Tracked::new(part()))),
        8 => Doc::Many((0..m).map(|_| Memoized::new(part())).collect()),
        9 => Doc::Table((0..m).map(|at| ((n + at) as u8, part())).collect()),
        10 => Doc::Record {
            pair: (-1, Box::new(n as i64), ()),
            set: (0..=m as u32).collect(),
            rest: Some(Box::new(part())),
        },
        _ => Doc::Both(Rc::new(part()), Box::new(part())),
    }
}

fn with_valid() -> Engine {
    let mut engine = Engine::new();
    engine.register_regtype::<Valid, Doc, _>("valid").unwrap();
    engine
}

#[test]
fn a_value_and_its_term_get_the_same_verdict() {
    let mut engine = with_valid();
    engine
        .consult_str(":- pred needs(D) : valid(D).  needs(_).")
        .unwrap();
    let mut random = Random(6);
    let mut counts = [0; 2];
    for _ in 0..2_000 {
        let doc = random_doc(&mut random, 3);
        let bindings = [("D", doc.to_term().unwrap())];
        let passed = engine
            .query_with("needs(D), needs(D)", &bindings)
            .unwrap()
            .next()
            .unwrap()
            .is_ok();
        assert_eq!(passed, Valid::holds(&doc), "{}", bindings[0].1);
        counts[usize::from(passed)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn a_wildcard_still_asks_for_a_term_of_the_type() {
    let mut engine = with_valid();
    assert_eq!(
        answers(&mut engine, "valid(record(-1-2-[], [], some(number(9))))"),
        ["true"]
    );
    for term in [
        "record(-129-2-[], [], none)",
        "record(1-2-a, [], none)",
        "record(1-2-[], [-1], none)",
        "record(1-2-[], [], some(number(a)))",
        "record(1-2-[], [], _)",
        "fixed([2])",
        "fixed([2, 2, 2])",
        "many([empty|_])",
        "number(_)",
        "number(2.0)",
    ] {
        assert!(
            answers(&mut engine, &format!("valid({term})")).is_empty(),
            "{term}"
        );
    }
    assert!(answers(&mut engine, "_X = both(_X, number(1)), valid(_X)").is_empty());
}

#[test]
fn it_serves_in_prolog_regtypes_and_reports_the_bad_part() {
    let mut engine = Engine::new();
    engine
        .register_regtype::<Each<Even>, List<i64>, _>("evens")
        .unwrap();
    let program = "
        :- regtype labelled/1.
        labelled(Name-List) :- atm(Name), evens(List).
        :- pred keep(Rows) : list(labelled, Rows).
        keep(_).";
    engine.consult_str(program).unwrap();
    assert_eq!(
        answers(&mut engine, "keep([a-nil, b-cons(2, nil)])"),
        ["true"]
    );
    assert_eq!(
        broken(&mut engine, "keep([a-cons(2, cons(37, nil))])"),
        "calls keep/1"
    );
    let report = engine
        .once("keep([a-cons(2, cons(37, nil))])")
        .unwrap_err()
        .to_string();
    assert!(
        report.contains("Even") && report.contains("found 37"),
        "{report}"
    );
}

#[test]
fn its_verdicts_are_cached() {
    let mut engine = with_valid();
    let program = "
        :- pred grow(N, D) : (int(N), valid(D)).
        grow(0, _) :- !.
        grow(N, D) :- M is N - 1, grow(M, many([D, number(2)])).";
    engine.consult_str(program).unwrap();
    engine.once("grow(1000, empty)").unwrap().unwrap();
    assert!(engine.stats().nodes_visited < 20_000, "{}", engine.stats());
}

#[derive(Regtype)]
#[regtype(Warm = Celsius(20..))]
struct Celsius(i64);

impl TermValue for Celsius {
    fn to_term(&self) -> Result<Term, ConversionError> {
        self.0.to_term()
    }

    fn from_term(term: &Term) -> Result<Self, ConversionError> {
        i64::from_term(term).map(Self)
    }
}

#[derive(Regtype, TermValue)]
#[regtype(Known = Reading(_))]
#[regtype(Summer = Reading(Warm))]
struct Reading(Celsius);

#[test]
fn a_pattern_cannot_look_inside_a_hand_written_conversion() {
    let mut engine = Engine::new();
    engine
        .register_regtype::<Known, Reading, _>("known")
        .unwrap();
    assert_eq!(
        answers(&mut engine, "known(reading(3)), \\+ known(reading(a))"),
        ["true"]
    );
    let error = engine
        .register_regtype::<Summer, Reading, _>("summer")
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("derived term value") && error.contains("Celsius"),
        "{error}"
    );
}
