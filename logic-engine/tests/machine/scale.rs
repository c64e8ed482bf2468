//! Terms, clauses and programs too large for anything recursive or quadratic.

use std::fmt::Write;

use crate::{engine_with, prove};

#[test]
fn terms_a_million_deep() {
    let mut engine = engine_with(
        "deep :- left_nested(1000000, X, A), copy_term(A, B), garbage_collect,
                 A @< B, \\+ ground(A), X = leaf, A = B, A == B.",
    );
    prove(&mut engine, "deep");
}

#[test]
fn deep_terms_are_stored_evaluated_and_called() {
    let mut engine = engine_with(
        "sum(0, 0) :- !.
         sum(N, S + 1) :- M is N - 1, sum(M, S).
         goals(0, true) :- !.
         goals(N, (G, same(_, N))) :- M is N - 1, goals(M, G).
         stored :- left_nested(50000, x, T), assertz(big(T)), big(U), findall(U, true, [T]).
         evaluated :- sum(50000, S), 50000 is S.
         called :- goals(50000, G), call(G), assertz((long :- G)), long.",
    );
    prove(&mut engine, "stored, evaluated, called");
}

#[test]
fn clauses_of_every_length_keep_their_meaning() {
    // The lengths lie on both sides of the size past which a clause is not compiled.
    for length in [30, 100, 390, 410, 5000] {
        let goals: String = (0..length)
            .map(|n| format!("same(s(X{n}), X{}), ", n + 1))
            .collect();
        let variables = (0..=length)
            .map(|n| format!("X{n}"))
            .collect::<Vec<_>>()
            .join(", ");
        let mut engine = engine_with(&format!(
            "p(Y, v({variables})) :- member(Y, [1, 2, 3]), {goals} garbage_collect, Y > 1, !, X0 = z.
             p(9, _)."
        ));
        prove(
            &mut engine,
            "findall(Y-V, p(Y, V), [2-V]), arg(3, V, A), A == s(s(z))",
        );
    }
}

#[test]
fn a_file_of_a_hundred_thousand_clauses() {
    let mut program = String::new();
    for n in 0..100_000 {
        writeln!(program, "e({n},{}).", n + 1).unwrap();
    }
    program.push_str("walk(N, End) :- ( e(N, M) -> walk(M, End) ; End = N ).");
    prove(
        &mut engine_with(&program),
        "walk(0, 100000), leaves_no_choice(e(7, _))",
    );
}

#[test]
fn many_keys_among_many_variables_keep_the_index_small() {
    let program: String = (0..2000)
        .map(|n| format!("p({n}, key). p(_, {n}).\n"))
        .collect();
    let mut engine = engine_with(&program);
    prove(
        &mut engine,
        "findall(X, p(1, X), [0, key, 1, 2|Rest]), length(Rest, 1997)",
    );
    prove(&mut engine, "statistics(program, Bytes), Bytes < 4000000");
}
