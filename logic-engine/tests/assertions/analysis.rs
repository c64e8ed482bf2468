//! What the analysis concludes of small programs, and what it must not. The cases are in `analysis/`.

use contracts_runtime::{Policy, pred};
use logic_engine::{Engine, OnViolation, prolog};

use crate::{answer, change, engine, violation};

/// Compares the first field of each case with what `outcome` makes of the others.
fn run_cases(text: &str, outcome: impl Fn(&[&str]) -> String) {
    let text = text.replace("\n    ", " ");
    let cases = text
        .lines()
        .filter(|it| !it.is_empty() && !it.starts_with('%'));
    for case in cases {
        let fields: Vec<_> = case.split(" | ").map(str::trim).chain([""]).collect();
        assert_eq!(outcome(&fields[1..]), fields[0], "{case}");
    }
}

fn proving(program: &str) -> Engine {
    let mut engine = engine(Policy::Adaptive);
    change(&mut engine, |it| {
        (it.prove, it.cache.audit) = (None, false);
        if program.contains("warns.") {
            it.on_violation = OnViolation::Warn;
        }
    });
    engine.capture_warnings();
    let loaded = engine.consult_str(&[include_str!("analysis/support.pl"), program].concat());
    loaded.unwrap_or_else(|error| panic!("{error}"));
    engine
}

#[test]
fn what_is_known_at_a_point_of_a_clause() {
    run_cases(include_str!("analysis/knowledge.txt"), |fields| {
        let [pre, body, literal, clauses, ..] = fields else {
            panic!("{fields:?}");
        };
        let subject = literal.matches(char::is_uppercase).next().unwrap();
        let engine = proving(&format!(
            ":- pred before(N) : int(N). before(_).
             :- pred use({subject}) : {literal}. use(_).
             :- pred after(N) : int(N). after(_).
             :- pred go(X, Y, Z) : ({pre}).
             go(X, Y, Z) :- {body}, before(1), use({subject}), after(1). {clauses}"
        ));
        let text = engine.expand();
        let has_proof = |name: &str| {
            let mut wrappers = text.split("\n\n");
            wrappers.any(|it| it.starts_with(&format!("% {name}/1")) && it.contains("proved"))
        };
        match (has_proof("before"), has_proof("use"), has_proof("after")) {
            (false, ..) => "unreached",
            (_, _, false) => "refuted",
            (_, false, _) => "tested",
            _ => "proved",
        }
        .into()
    });
}

#[test]
fn which_calls_keep_a_frame_for_a_post_that_is_proved() {
    run_cases(include_str!("analysis/frames.txt"), |fields| {
        let [pre, args, clauses, ..] = fields else {
            panic!("{fields:?}");
        };
        let mut engine = proving(&format!(
            ":- pred p(X, Y, R) : ({pre}, var(R)) => int(R). {clauses}
             start(X, Y) :- p(X, Y, _).
             depth(1) :- statistics(stack, Bytes), '$set_global'(value, depth, Bytes)."
        ));
        let goal = format!("once(start({args})), nb_getval(depth, X)");
        let checked = answer(&mut engine, &goal);
        change(&mut engine, |it| it.checks = false);
        match checked == answer(&mut engine, &goal) {
            true => "dropped",
            false => "kept",
        }
        .into()
    });
}

#[test]
fn which_literals_are_left() {
    run_cases(include_str!("analysis/literals.txt"), |fields| {
        let text = proving(fields[0]).expand();
        let wrapper = text
            .split("\n\n")
            .find(|it| it.starts_with("% p/"))
            .unwrap();
        let left = wrapper
            .lines()
            .filter(|it| !it.contains("proved */") && !it.contains("its 1 call"));
        let left =
            left.filter_map(|it| Some(it.split_once("reify_check(")?.1.rsplit_once(",R")?.0));
        Some(left.collect::<Vec<_>>().join(" "))
            .filter(|it| !it.is_empty())
            .unwrap_or("none".into())
    });
}

#[test]
fn a_rust_contract_is_run_and_may_end_the_proofs() {
    #[prolog]
    #[pred(calls = number > 0)]
    fn positive(number: i64);

    let mut engine = proving(
        ":- pred p(N, R) : var(R) => int(R).
         p(N, R) :- positive(N), statistics(stack, Bytes), integer(Bytes), R = Bytes.
         positive(_). start(N, R) :- p(N, R0), R = R0.",
    );
    let dropped = answer(&mut engine, "start(1, X)");
    engine.add_contract(positive()).unwrap();
    assert_ne!(answer(&mut engine, "start(1, X)"), dropped);
    assert_eq!(violation(&mut engine, "start(0, _)").function, "positive/1");
}

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn calls_past_the_bound_on_patterns_get_coarse_ones_and_then_none() {
    let call = |n: usize| {
        let others = joined(6, |bit| format!(", {}", ["a", "Y"][n >> bit & 1]));
        format!("go(Y) :- first(R, a{others}), use(R).\n")
    };
    let engine = proving(&format!(
        "{} {} first(X, X, _, _, _, _, _, _). :- pred use(X) : (gnd(X), atm(X)). use(_).",
        joined(60, call),
        call(0)
    ));
    let text = engine.expand();
    assert!(
        text.contains("(gnd(X),R1) /* proved at 49 of 61 calls"),
        "{text}"
    );
    assert!(
        text.contains("(atm(X),R0) /* proved at 25 of 61 calls"),
        "{text}"
    );
}

#[test]
fn the_analysis_gives_up_past_each_bound_and_not_before() {
    let chain = |length| {
        let links = joined(length, |n| format!("q{n}(X) :- q{}(X). ", n + 1));
        format!("p(X) :- q0(X). {links} q{length}(1).")
    };
    let assertions = |count| {
        let each = joined(count, |n| {
            format!(":- success q(X) : member(X, [a{n}]) => atm(X). ")
        });
        format!("p(X) :- q(X). {each} q(1).")
    };
    let alternatives = |count| {
        let each = joined(count, |n| format!("wide(f{n}(X)) :- int(X). "));
        format!(
            "p(X) :- q(Y), Y = f0(X). :- regtype wide/1. {each} :- pred q(X) => wide(X). q(X) :- unknown(X)."
        )
    };
    // Each level doubles the paths through the term.
    let shared = |depth| {
        format!(
            "A0 = a{}",
            joined(depth, |n| format!(", A{} = f(A{n}, A{n})", n + 1))
        )
    };
    let doubling = |depth| format!("p(1) :- {}, nothing(A{depth}).", shared(depth));
    let costly_calls = |count| {
        let calls = joined(count, |n| format!("q{n}, "));
        let each = joined(count, |n| format!("q{n} :- {}, nothing(A40). ", shared(40)));
        format!("p(X) :- {calls} one(Y), X = Y. {each} one(1).")
    };
    let programs: [(&dyn Fn(usize) -> String, _); 5] = [
        (&chain, [50, 100]),
        (&assertions, [20, 100]),
        (&alternatives, [200, 300]),
        (&doubling, [5, 60]),
        (&costly_calls, [5, 12]),
    ];
    for (program, sizes) in programs {
        let is_proved = sizes.map(|size| {
            let text = proving(&format!(":- pred p(X) => int(X). {}", program(size))).expand();
            text.contains("reify_check(int(X),R0) /* proved */")
        });
        assert_eq!(is_proved, [true, false], "{}", program(1));
    }
}
