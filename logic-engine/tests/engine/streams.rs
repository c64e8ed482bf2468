use std::io::{self, Write};

use logic_engine::Engine;

use crate::{answers, engine_with, raised};

fn reading(input: &'static str) -> Engine {
    let mut engine = Engine::new();
    engine.set_input(input.as_bytes());
    engine
}

#[test]
fn terms_are_read_across_lines_until_the_end() {
    let mut engine = reading("\u{FEFF}a. f(X,\r\n 'p.\\\nq', /* .\n. */ X). 0'. . % done");
    let found = answers(
        &mut engine,
        "read(A), read(user_input, B), read(C), read(D)",
    );
    assert_eq!(
        found,
        ["A = a, B = f(_0,'p.q',_0), C = 46, D = end_of_file"]
    );
}

#[test]
fn reading_goes_on_after_a_syntax_error() {
    let mut engine = reading("a b. good. unfinished(");
    assert!(raised(&mut engine, "read(_)").starts_with("syntax_error("));
    assert_eq!(answers(&mut engine, "read(X)"), ["X = good"]);
    assert!(raised(&mut engine, "read(_)").starts_with("syntax_error("));
}

#[test]
fn read_term_reports_variables() {
    let goal = "read_term(T, [variables(V), variable_names(N), singletons(S)])";
    let found = answers(&mut reading("f(A, _, B, A)."), goal);
    assert_eq!(
        found,
        ["T = f(_0,_1,_2,_0), V = [_0,_1,_2], N = ['A'=_0,'B'=_2], S = ['B'=_2]"]
    );
}

#[test]
fn characters_and_terms_come_from_one_stream() {
    let goal = "read(T), peek_char(P), get_char(C), get(G), \\+ at_end_of_stream, get0(N), peek_code(E), get_char(F)";
    let found = answers(&mut reading("t.\né  b\n"), goal);
    assert_eq!(
        found,
        ["T = t, P = é, C = é, G = 98, N = 10, E = -1, F = end_of_file"]
    );
}

#[test]
fn output_and_errors_are_kept_apart() {
    let mut engine = Engine::new();
    let (output, errors) = (engine.capture_output(), engine.capture_warnings());
    let goal = "write(a), write(user_error, b), set_output(user_error), write(c), current_output(S), format(user_output, '~w', [S])";
    engine.once(goal).unwrap();
    assert_eq!((&*output.take(), &*errors.take()), ("auser_error", "bc"));
}

#[test]
fn redirection_ends_with_its_goal_even_on_an_error() {
    let mut engine = Engine::new();
    let output = engine.capture_output();
    engine
        .once("catch(with_output_to(atom(_), (write(lost), throw(x))), x, write(seen))")
        .unwrap();
    assert_eq!(output.take(), "seen");
}

#[test]
fn a_failed_write_is_an_error() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::Error::other("disk full"))
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut engine = Engine::new();
    engine.set_output(Full);
    assert_eq!(
        raised(&mut engine, "write(a)"),
        "io_error(write,'disk full')"
    );
}

#[test]
fn listing_prints_source_text() {
    let mut engine = engine_with(":- dynamic p/2.  p(1, _).  p(X, 'Y') :- q(X), \\+ r.");
    let output = engine.capture_output();
    engine.once("listing(p)").unwrap();
    assert_eq!(
        output.take(),
        ":- dynamic p/2.\n\np(1, _).\np(A, 'Y') :-\n    q(A),\n    \\+ r.\n\n"
    );
}
