//! `--allow-unknown-properties`.

use crate::cli::{Run, run};

const PROGRAM: &str = ":- use_module(engine(stream_basic), [sourcename/1]).
    :- pred one(F, N, M) : (sourcename(F), int(N)) => (int(M), related(F, M)).
    one(_, N, M) :- M is N / 1.
    :- pred many(Fs, J) : (list(sourcename, Fs), job(J)).
    many(_, _).
    :- pred either(X, Y) : job(X) => int(Y) + fails.
    :- pred either(X, Y) : struct(X) => atm(Y).
    either(job(_, Y), Y).
    :- regtype job/1.
    job(job(F, _)) :- sourcename(F).";

fn allowing(program: &str, command: &str) -> Run {
    let flags = "--allow-unknown-properties --checks on --on-violation throw";
    run(program, &format!("{command} p.pl {flags}"))
}

#[test]
fn without_the_flag_they_are_errors() {
    run(PROGRAM, "run p.pl -g true").expect(2, "", "unknown property `sourcename/1`");
}

#[test]
fn each_has_one_warning_and_the_rest_is_checked() {
    let warnings = allowing(PROGRAM, "run -g true").stderr;
    let counts = [
        "warning",
        "`sourcename/1` is unchecked",
        "`related/2` is unchecked",
    ];
    assert_eq!(counts.map(|it| warnings.matches(it).count()), [2, 1, 1]);
    for (goal, status, report) in [
        ("one(1,a,_)", 3, "calls violation in `one/3`"),
        ("one(1,1,_)", 3, "success violation in `one/3`"),
        ("many([1,_],job(1,2))", 0, "warning"),
        ("many(1,job(1,2))", 3, "failed: list(sourcename, Fs)"),
        ("many([],1)", 3, "failed: job(J)"),
        // The first assertion may not speak of this call, so it cannot be blamed.
        ("either(job(1,a),_)", 0, "warning"),
        ("either(job(1,2),_)", 3, "failed: atm(Y)"),
    ] {
        allowing(PROGRAM, &format!("run -g {goal}")).expect(status, "", report);
    }
}

#[test]
fn expand_marks_each_assertion_that_has_one() {
    let text = allowing(PROGRAM, "expand").stdout;
    let marks: Vec<_> = text.lines().filter(|it| it.starts_with("% p.pl")).collect();
    let expected = [
        "% p.pl:2: `related/2` is unknown, and left unchecked",
        "% p.pl:2: `sourcename/1` is unknown, and left unchecked",
        "% p.pl:4: `sourcename/1` is unknown, and left unchecked",
        "% p.pl:6: `sourcename/1` is unknown, and left unchecked",
        "% p.pl:6: its Pre cannot be decided, so what follows is not checked",
    ];
    assert_eq!(marks, expected);
}

#[test]
fn a_property_that_is_defined_after_a_directive_is_not_unknown() {
    let start = ":- pred p(X) : late(X). p(_). :- write(a). late(1).";
    let declared = allowing(&format!("{start} :- prop late/1."), "run -g p(2)");
    declared.expect(3, "a", "failed: late(X)");
    assert!(!declared.stderr.contains("warning"));
    allowing(start, "run -g p(2)").expect(2, "a", "`late/1` is not a property");
}
