//! The text of wrappers.

use crate::engine_with;

#[test]
fn the_papers_first_example_has_the_papers_sharing() {
    let engine = engine_with(
        ":- pred p(X,Y) : (int(X), var(Y)) => (int(X), int(Y)).
         :- pred p(X,Y) : (int(X), var(Y)) => (int(X), atm(Y)).
         :- pred p(X,Y) : (atm(X), var(Y)) => (atm(X), atm(Y)).
         p(1,42). p(2,gamma). p(a,alpha).",
    );
    let expected = r"% p/2
p(X,Y) :-
    p_c(X,Y,R3,R4),
    p'(X,Y),
    p_s(X,Y,R3,R4).
p_c(X,Y,R3,R4) :-
    reify_check(atm(X),R0),
    reify_check(int(X),R1),
    reify_check(var(Y),R2),
    R3 is R1/\R2,
    R4 is R0/\R2,
    Rc is R3\/R4,
    error_if_false(Rc).
p_s(X,Y,R3,R4) :-
    reify_check(atm(X),R5),
    reify_check(int(X),R6),
    reify_check(atm(Y),R7),
    reify_check(int(Y),R8),
    Rs is (R3#1\/(R6/\R8))
       /\ (R3#1\/(R6/\R7))
       /\ (R4#1\/(R5/\R7)),
    error_if_false(Rs).
";
    assert_eq!(engine.expand(), expected);
}

#[test]
fn a_trivial_post_leaves_no_exit_wrapper() {
    let text = engine_with(":- pred p/2 : list(int) * term => term * term. p(_, _).").expand();
    assert!(
        text.contains("p(A,B) :-\n    p_c(A,B),\n    p'(A,B).\n"),
        "{text}"
    );
    assert!(
        text.contains("reify_check(list(int,A),R0)") && !text.contains("p_s"),
        "{text}"
    );
}

#[test]
fn a_missing_pre_leaves_no_entry_check() {
    let text = engine_with(":- pred p(R0) => int(R0). p(1).").expand();
    assert!(
        !text.contains("p_c") && text.contains("reify_check(int(R0),R_0)"),
        "{text}"
    );
}

#[test]
fn what_is_not_checked_is_named() {
    let text = engine_with(
        ":- pred p(X) : int(X) + (is_det, sideff(free)).\n:- true pred q(X) : int(X).\np(1). q(1).",
    )
    .expand();
    assert!(
        text.contains(":1: `sideff` is accepted and not checked"),
        "{text}"
    );
    assert!(
        text.contains(":2: marked as proved, so not tested"),
        "{text}"
    );
}
