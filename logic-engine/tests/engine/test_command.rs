//! `logic-engine test`.

use crate::cli::run;

/// Runs each test by itself, and looks for the start and the end of its line.
#[track_caller]
fn verdicts(program: &str, tests: &[(&str, &str, &str)]) {
    for (test, verdict, reason) in tests {
        let run = run(&format!(":- test {test}.\n{program}"), "test p.pl");
        let line = run.stdout.lines().rev().nth(1).unwrap_or(&run.stderr);
        assert!(
            line.starts_with(verdict) && line.ends_with(reason),
            "{test}: {line}"
        );
        assert_eq!(run.status, i32::from(*verdict == "FAILED"), "{test}");
    }
}

#[test]
fn test_prints_a_line_for_each_test_and_a_count() {
    let program = r#":- module(p, []).
        :- test half(N, H) : (N = 4) => (H == 2) + det # "an even
            number".
        :- test half(3, H) => (int(H), H > 1).
        :- test half(a, _) + exception(error(type_error(_, _), _)).
        :- test half(a, _).
        :- test half(0, 1) + fails.
        :- test half(0, 1).
        :- test digit(X) => int + is_det.
        :- test digit(X) => (X < 3).
        :- test digit(X) => (X < 3) + try_sols(3).
        :- test digit(X) : fail.
        :- test bind(X) => (X = 1).
        :- check test stop.
        half(N, H) :- H is N // 2.
        digit(X) :- member(X, [1, 2, 3]).
        bind(_). stop :- write(bye), halt.
        :- initialization(main). main :- halt."#;
    let failing = run(program, "test p.pl");
    let lines: Vec<_> = failing.stdout.lines().collect();
    let expected = [
        r#"passed p.pl:2: half/2 "an even number""#,
        "FAILED p.pl:4: half/2: `H > 1` does not hold, H = 1",
        "passed p.pl:5: half/2",
        "FAILED p.pl:6: half/2: a/0 is not an arithmetic function [type_error(evaluable,a/0)]",
        "passed p.pl:7: half/2",
        "FAILED p.pl:8: half/2: it failed",
        "FAILED p.pl:9: digit/1: `is_det` does not hold: it gave a second solution",
        "passed p.pl:10: digit/1",
        "FAILED p.pl:11: digit/1: `X < 3` does not hold, X = 3",
        "FAILED p.pl:12: digit/1: what follows `:` has no solution",
        "FAILED p.pl:13: bind/1: `X = 1` does not hold, X = _",
        "bye",
        "FAILED p.pl:14: stop/0: the program halted with status 0",
        "4 passed, 8 failed",
    ];
    assert_eq!(
        lines.len(),
        expected.len(),
        "{}{}",
        failing.stdout,
        failing.stderr
    );
    for (line, start) in lines.iter().zip(expected) {
        assert!(line.starts_with(start), "{line}");
    }
    assert_eq!(failing.status, 1);

    let passing = run(":- test p(X) => (X == 1). p(1).", "test p.pl");
    assert_eq!(
        (passing.status, &*passing.stdout),
        (0, "passed p.pl:1: p/1\n1 passed, 0 failed\n")
    );
    assert_eq!(run(":- test p. p. :- halt.", "test p.pl").status, 2);
}

#[test]
fn skipped_tests_are_counted_apart() {
    let expected = r#"passed p.pl:4: lit/1
passed p.pl:7: dark/0 "the clean-up above has run"
passed p.pl:10: third/1
FAILED p.pl:13: too_far/1: `near(X, 0.5, 0.001)` does not hold, X = 0.3333333333333333
hello
passed p.pl:16: greet/0
goodbye
FAILED p.pl:19: wrong_text/0: `user_output("hello")` does not hold: it wrote "goodbye"
skipped p.pl:22: needs_more/0: the property `steps_ub` cannot be checked
4 passed, 2 failed, 1 skipped
"#;
    run(include_str!("programs/test_setup.pl"), "test p.pl").expect(1, expected, "");
}

#[test]
fn a_test_that_cannot_be_checked_is_not_run() {
    let unknown = "the property `sourcename/1` is unknown";
    verdicts(
        "p(_) :- halt(9).",
        &[
            (
                "p(_) + (setup(halt(8)), timeout(5))",
                "skipped",
                "`timeout` cannot be checked",
            ),
            ("p(X) :: int(X)", "skipped", "`::` cannot be checked"),
            (
                "p(X) => (int(X), ( atm(X) ; sourcename(X) ))",
                "skipped",
                unknown,
            ),
            ("p/1 => sourcename", "skipped", unknown),
        ],
    );
}

#[test]
fn the_set_up_follows_the_pre_and_shares_its_variables_with_the_clean_up() {
    let program = ":- module(p, []). say(X) :- write(X), nl. throws(X) :- throw(X).
        :- test say(A) : (A = 1, say(pre)) + (cleanup(say(B)), setup((say(A), B = 2)), setup(say(3))).
        :- test throws(x) + (exception(x), cleanup(say(after))).
        :- test say(no) + (setup(fail), cleanup(say(all_the_same))).
        :- test say(no) : fail + (setup(say(no)), cleanup(say(no))).
        :- test say(yes) + cleanup(fail).";
    let expected = "pre\n1\n3\n1\n2\npassed p.pl:2: say/1\nafter\npassed p.pl:3: throws/1
all_the_same\nFAILED p.pl:4: say/1: its set-up has no solution
FAILED p.pl:5: say/1: what follows `:` has no solution
yes\npassed p.pl:6: say/1\n3 passed, 2 failed\n";
    run(program, "test p.pl").expect(1, expected, "p.pl:6:9: the test's clean-up has no solution");
}

#[test]
fn an_exception_in_the_set_up_is_not_the_one_that_is_expected() {
    let run = run(
        ":- test p + (setup(throw(x)), exception(x)). p :- throw(x).",
        "test p.pl",
    );
    assert!(
        run.stdout
            .starts_with("FAILED p.pl:1: p/0: in its set-up: "),
        "{}",
        run.stdout
    );
}

#[test]
fn what_is_written_is_compared_for_each_solution_and_however_the_goal_ends() {
    verdicts(
        "do(Goal) :- call(Goal).",
        &[
            (r#"do(true) + user_output("")"#, "passed", ""),
            (r#"do(true) + user_output("a")"#, "FAILED", r#"it wrote """#),
            (
                r#"do((write(a), nl)) + user_output("a")"#,
                "FAILED",
                r#"it wrote "a\n""#,
            ),
            (
                r#"do(write(a)) : (S = "a") + (user_output(S), setup(write(b)))"#,
                "passed",
                "",
            ),
            (
                r#"do((member(X, [a, a]), write(X))) + user_output("a")"#,
                "passed",
                "",
            ),
            (
                r#"do((member(X, [a, b]), write(X))) + user_output("a")"#,
                "FAILED",
                r#"wrote "b""#,
            ),
            (r#"do((write(a) ; fail)) + user_output("a")"#, "passed", ""),
            (
                r#"do((write(a) ; write(b), fail)) + user_output("a")"#,
                "FAILED",
                r#"wrote "b""#,
            ),
            (
                r#"do((write(a), fail)) + (fails, user_output("a"))"#,
                "passed",
                "",
            ),
            (
                r#"do(fail) + (fails, user_output("a"))"#,
                "FAILED",
                r#"wrote """#,
            ),
            (
                r#"do((write(b), throw(x))) + (exception(x), user_output("a"))"#,
                "FAILED",
                r#""b""#,
            ),
            (
                r#"do(write(user_error, a)) + (user_error("a"), user_output(""))"#,
                "passed",
                "",
            ),
            (r#"do(write(a)) + user_error("a")"#, "FAILED", r#"wrote """#),
        ],
    );
}

#[test]
fn near_and_reified_ports() {
    let goal = "near(1000, 1001.0, 0.001), \\+ near(0.001, 0.002, 0.01), near(0, -0.01, 0.02),
        \\+ near(0.1, 0, 0.02), near(f([1.0], a), f([1.001], a), 0.01), \\+ near(f(1), f(2), 0.01),
        \\+ near(f(1), g(1), 1), \\+ near(f(1), f(1, 1), 1), \\+ near(X, X, 1), \\+ near(1, a, 1),
        findall(Y-P, once_port_reify(own(Y), P), [1-success]), once_port_reify(fail, failure),
        once_port_reify(throw(x), exception(x)), \\+ once_port_reify(throw(x), success),
        port_call(success), \\+ port_call(failure), catch((port_call(exception(x)), fail), x, true)";
    let program = format!(":- module(p, []). own(1). own(2). main :- {goal}.");
    run(&program, "run p.pl").expect(0, "", "");
}

#[test]
fn keep_going_runs_what_has_loaded_and_still_exits_with_2() {
    let program = ":- dynamic ready/0. :- initialization(assertz(ready)).
        bad(a b).
        :- test ready.";
    run(program, "test p.pl").expect(2, "", "p.pl:2:15: syntax error");
    let expected = "passed p.pl:3: ready/0\n1 passed, 0 failed\n";
    run(program, "test --keep-going p.pl").expect(2, expected, "p.pl:2:15: syntax error");
    // Its assertions would not be in effect.
    run(&format!("{program} :- halt."), "test -k p.pl").expect(2, "", "syntax error");
    assert_eq!(run(":- test p. p :- fail.", "test -k p.pl").status, 1);
}
