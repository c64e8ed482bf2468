use logic_engine::Engine;

use crate::random::Random;
use crate::{answers, diagnostics, engine_with};

fn errors(program: &str) -> Vec<(usize, usize, String)> {
    let found = diagnostics(Engine::new().consult_str(program));
    found
        .iter()
        .map(|it| {
            (
                it.line().unwrap(),
                it.column().unwrap(),
                it.message().to_owned(),
            )
        })
        .collect()
}

#[test]
fn every_error_is_found_in_one_run_and_good_clauses_are_kept() {
    let program = "\
ok(1).
bad(a b).
ok(2).
bad('open).
ok(3).
bad(é, \"\\q\").
bad(1)
ok(4).
bad(X) :- X = 1 = 2.
bad(9223372036854775808).
bad(“a”).
ok(5).
/* never closed";
    let wanted = [
        (2, 7, "expected `,` or `)`, found `b`"),
        (4, 5, "quote is not closed"),
        (6, 8, "unknown escape `\\q`"),
        (8, 1, "a full stop or a comma is missing"),
        (9, 17, "priority clash"),
        (10, 5, "does not fit in 64 bits"),
        (11, 5, "typographic quote"),
        (13, 1, "comment is never closed"),
    ];
    let found = errors(program);
    assert_eq!(found.len(), wanted.len(), "{found:#?}");
    for ((line, column, message), wanted) in found.iter().zip(wanted) {
        assert_eq!((*line, *column), (wanted.0, wanted.1), "{message}");
        assert!(message.contains(wanted.2), "{message}");
    }
    let mut engine = Engine::new();
    engine.consult_str(program).unwrap_err();
    assert_eq!(
        answers(&mut engine, "findall(_N, ok(_N), L)"),
        ["L = [1,2,3,4,5]"]
    );
}

#[test]
fn an_error_shows_its_place_and_its_line() {
    let error = Engine::new().consult_str("ok.\nbad(a bcd).\n").unwrap_err();
    let wanted = "\
error: <text>:2:7: syntax error: expected `,` or `)`, found `bcd`
  |
2 | bad(a bcd).
  |       ^^^";
    assert_eq!(error.to_string(), wanted);
}

#[test]
fn an_error_at_the_end_points_at_the_last_line_with_text() {
    let found = errors("a.\nb :- a\n\n");
    assert_eq!((found[0].0, found[0].1), (2, 7));
}

#[test]
fn an_error_in_a_very_long_line_shows_only_its_surroundings() {
    let filler = "é,".repeat(50_000);
    let report = Engine::new()
        .consult_str(&format!("a([{filler}x y,{filler}z])."))
        .unwrap_err()
        .to_string();
    assert!(
        report.contains(":1:100006:") && report.contains("x y") && report.len() < 1_000,
        "{report}"
    );
}

#[test]
fn nesting_is_accepted_up_to_the_limit_and_refused_past_it() {
    for (open, close) in [("f(", ")"), ("[", "]"), ("(", ")"), ("{", "}")] {
        let nested = |depth| format!("_ = {}a{}", open.repeat(depth), close.repeat(depth));
        let mut engine = Engine::new();
        assert_eq!(answers(&mut engine, &nested(10_000)), ["true"]);
        let error = engine.query(&nested(10_001)).unwrap_err().to_string();
        assert!(error.contains("nest more than 10000 deep"), "{error}");
    }
}

#[test]
fn long_lists_bodies_and_operator_chains_are_not_nesting() {
    const LENGTH: usize = 30_000;
    let chain = |item: &str, separator| vec![item; LENGTH].join(separator);
    let program = format!(
        "list([{}]).  p.  body :- {}.  choice :- {}.  sum(X) :- X is {}.  words --> {}.  signs({} a).",
        chain("a", ","),
        chain("p", ","),
        chain("p", ";"),
        chain("1", "+"),
        chain("[w]", ","),
        chain("-", " "),
    );
    let goal = "list(_L), length(_L, A), body, findall(x, choice, _C), length(_C, B), sum(C), phrase(words, _W), length(_W, D)";
    assert_eq!(
        answers(&mut engine_with(&program), goal),
        ["A = 30000, B = 30000, C = 30000, D = 30000"]
    );
}

#[test]
fn a_variable_with_arguments_is_a_call() {
    let mut engine = engine_with("apply_to(T, X, Y) :- T(X, Y).");
    assert_eq!(
        answers(&mut engine, "apply_to(succ, 1, Y), Z = Y(a)"),
        ["Y = 2, Z = call(2,a)"]
    );
}

#[test]
fn directive_operators_do_not_reach_plain_clauses() {
    let mut engine = engine_with(
        ":- pred p(X) : int(X) => int(X) # \"A comment that runs
            over two lines.\".
         :- mode p(?list), q(+, -).
         :- dynamic mod/2, pred/1.
         p(1).
         words([pred - prop, mode = calls, ? + success]).",
    );
    let output = engine.capture_output();
    engine
        .once("words(W), writeq(W), writeq([pred(a), =>(a, b), #(a, b), --(a), ?(a)])")
        .unwrap();
    assert_eq!(
        output.take(),
        "[pred-prop,mode=calls,? +success][pred(a),=>(a,b),#(a,b),--(a),?(a)]"
    );
}

#[test]
fn the_extreme_integers_and_other_alphabets_are_read() {
    let found = answers(
        &mut Engine::new(),
        "X = [-9223372036854775808, 9223372036854775807], Ü = 日本(é, →)",
    );
    assert_eq!(
        found,
        ["X = [-9223372036854775808,9223372036854775807], Ü = 日本(é,→)"]
    );
}

#[test]
fn any_text_loads_or_is_refused_with_a_place() {
    const PIECES: &[&str] = &[
        "a", "é", "X", "_", "0", "0'", "0x", "1.5e", "36'", "'", "\"", "`", "\\", "\\x", "\\u",
        "(", ")", "[", "]", "{", "}", ",", "|", ".", ". ", ".\n", "\n", "\r", "\t", " ", "%", "/*",
        "*/", ":-", "-->", "-", "=", "\\+", ";", "pred", "dynamic", "’", "\u{301}", "\0",
    ];
    let mut engine = Engine::new();
    let _warnings = engine.capture_warnings();
    engine.set_step_limit(Some(10_000));
    let mut random = Random(5);
    let mut refused = 0;
    for _ in 0..2_000 {
        let text: String = (0..random.below(12))
            .map(|_| PIECES[random.below(PIECES.len())])
            .collect();
        if let Err(error) = engine.consult_str(&text) {
            assert!(
                error.to_string().starts_with("error: <text>:"),
                "{text:?} gave {error}"
            );
            refused += 1;
        }
    }
    assert!(refused > 1_000);
}

#[test]
fn columns_count_characters_along_a_long_line() {
    let program = format!("'é漢'.\n{}", "é漢 b. ".repeat(500));
    let found = crate::diagnostics(Engine::new().consult_str(&program));
    let columns: Vec<_> = found.iter().map(|it| it.column().unwrap()).collect();
    assert_eq!(columns, (0..500).map(|n| 6 * n + 4).collect::<Vec<_>>());
}
