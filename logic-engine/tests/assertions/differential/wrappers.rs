//! Random assertions on predicates that call one another, against wrappers written out in Prolog.

use std::fmt::Write;

use contracts_runtime::Policy;
use fastrand::Rng;

use super::types::pick;
use super::{Running, setting};
use crate::{answer, change, engine};

/// Each property, and the plain goal that means the same.
const PROPERTIES: &[(&str, &str)] = &[
    ("int(@)", "integer(@)"),
    ("var(@)", "var(@)"),
    ("nonvar(@)", "nonvar(@)"),
    ("gnd(@)", "ground(@)"),
    ("list(int, @)", "integers(@)"),
    ("list(int, @)", "integers(@)"),
    ("term(@)", "true"),
];
const VALUES: &[&str] = &["1", "a", "[]", "[1, 2]", "[1, 2]", "[1|_]", "[a]", "_", "_"];
const PREDICATES: usize = 4;
const CALLS_PER_PROGRAM: usize = 40;

const SUPPORT: &str = "
    integers(List) :- is_list(List), forall(member(X, List), integer(X)).
    bind(X, Value) :- ( X = Value -> true ; true ).
    broken(Kind, Name) :- throw(error(assertion_violation(Kind, Name/_), _)).
    outcome(Goal, Outcome) :-
        catch(( forall(Goal, true), Outcome = ok ),
              error(assertion_violation(Kind, Name/_), _),
              Outcome = Kind-Name).
";

/// Written twice: for the engine's wrappers, and for the plain ones.
type Twice = [String; 2];

fn condition(rng: &mut Rng, arity: usize, depth: usize) -> Twice {
    if depth == 0 || rng.bool() {
        let (property, plain) = pick(rng, PROPERTIES);
        let argument = format!("A{}", rng.usize(..arity));
        return [property, plain].map(|it| it.replace('@', &argument));
    }
    let joint = pick(rng, &[",", ";"]);
    let [left, right] = [(); 2].map(|()| condition(rng, arity, depth - 1));
    [0, 1].map(|side| format!("({} {joint} {})", left[side], right[side]))
}

fn arguments(arity: usize, argument: impl FnMut(usize) -> String) -> String {
    (0..arity).map(argument).collect::<Vec<_>>().join(", ")
}

/// `p0` calls `p1` and so on. `plain_p0` and its kin do the same under plain wrappers.
fn program(rng: &mut Rng, arity: usize) -> String {
    let mut text = SUPPORT.to_owned();
    let args = arguments(arity, |n| format!("A{n}"));
    // Where a last call has its caller's Post, the engine checks only one of them.
    let usual_post = condition(rng, arity, 1);
    for p in 0..PREDICATES {
        let (mut entry, mut admitted, mut exit) = (String::new(), String::new(), String::new());
        for case in 0..pick(rng, &[1, 1, 1, 2, 3]) {
            let pre = match rng.u8(..3) {
                0 => condition(rng, arity, 2),
                _ if case > 0 => condition(rng, arity, 1),
                _ => ["term(A0)", "true"].map(String::from),
            };
            let other_post = condition(rng, arity, 2);
            let post = pick(rng, &[&usual_post, &usual_post, &other_post]);
            writeln!(text, ":- pred p{p}({args}) : {} => {}.", pre[0], post[0]).unwrap();
            write!(entry, "( {} -> S{case} = yes ; S{case} = no ), ", pre[1]).unwrap();
            write!(admitted, "S{case} == yes ; ").unwrap();
            write!(exit, ", ( ( S{case} == no ; {} ) -> true", post[1]).unwrap();
            write!(exit, " ; broken(success, p{p}) )").unwrap();
        }
        let entry = format!("{entry}( ( {admitted}fail ) -> true ; broken(calls, p{p}) )");
        writeln!(
            text,
            "plain_p{p}({args}) :- {entry}, bare_p{p}({args}){exit}."
        )
        .unwrap();
        for _ in 0..pick(rng, &[1, 1, 2]) {
            let bind = format!("bind(A{}, {})", rng.usize(..arity), pick(rng, VALUES));
            let first = pick(rng, &[&bind, &bind, "true", "garbage_collect"]);
            let passed = arguments(arity, |n| match rng.u8(..6) {
                0 => pick(rng, VALUES).to_owned(),
                1 => format!("A{}", rng.usize(..arity)),
                _ => format!("A{n}"),
            });
            let last = pick(rng, &["", "", "", &format!(", {bind}")]).to_owned();
            for (head, callee) in [("p", "p"), ("bare_p", "plain_p")] {
                let call = match p + 1 {
                    PREDICATES => "true".to_owned(),
                    next => format!("{callee}{next}({passed})"),
                };
                writeln!(text, "{head}{p}({args}) :- {first}, {call}{last}.").unwrap();
            }
        }
    }
    text
}

#[test]
fn wrappers_give_the_verdicts_of_plain_ones() {
    let programs = setting("CONTRACTS_TEST_OPERATIONS", 1_200).div_ceil(CALLS_PER_PROGRAM as u64);
    let first_seed = setting("CONTRACTS_TEST_SEED", 1);
    let mut counts = [("ok", 0), ("calls", 0), ("success", 0)];
    for seed in (0..programs).map(|n| first_seed.wrapping_add(n)) {
        let (_running, rng) = (Running(seed), &mut Rng::with_seed(seed));
        let arity = pick(rng, &[1, 2, 2, 3, 5, 9]);
        let program = program(rng, arity);
        let (adaptive, others) = (
            Policy::Adaptive,
            [Policy::Lru, Policy::Direct, Policy::None],
        );
        let other = pick(rng, &others);
        let mut engine = engine(pick(rng, &[adaptive, adaptive, other]));
        change(&mut engine, |it| it.prove = Some(rng.bool()));
        let _warnings = engine.capture_warnings();
        engine.consult_str(&program).unwrap();
        for _ in 0..CALLS_PER_PROGRAM {
            let args = arguments(arity, |_| pick(rng, VALUES).to_owned());
            let goal = format!("p{}({args})", rng.usize(..PREDICATES));
            let [found, wanted] = ["", "plain_"]
                .map(|kind| answer(&mut engine, &format!("outcome({kind}{goal}, X)")).to_string());
            assert_eq!(found, wanted, "{goal} in\n{program}");
            for (kind, count) in &mut counts {
                *count += u64::from(found.starts_with(*kind));
            }
        }
    }
    println!("{counts:?}");
    assert!(
        counts.iter().all(|&(_, count)| count > programs),
        "{counts:?}"
    );
}
