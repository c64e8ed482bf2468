:- dynamic((p/1, q/2, self/1, queue/1)).

static(1).

reset :- retractall(p(_)), assertz(p(1)), assertz(p(2)), assertz(p(3)).

% Erases enough clauses for the machine to reclaim those that it can.
churn :- forall(between(1, 400, N), ( assertz((q(N, X) :- same(N, X))), q(N, _), retract((q(N, _) :- _)) )).

test(additions_are_not_seen) :- reset, solutions(X, (p(X), assertz(p(9)), asserta(p(0))), [1, 2, 3]).
test(erased_clauses_are_seen) :- reset, solutions(X, (p(X), retractall(p(_)), churn), [1, 2, 3]).
test(nested_views) :-
    reset, solutions(X-Y, (p(X), retract(p(X)), churn, p(Y)), [1-2, 1-3, 2-3]).
test(asserta_after_retract) :-
    reset, retract(p(1)), asserta(p(0)), retract(p(3)), assertz(p(4)), churn,
    solutions(X, p(X), [0, 2, 4]).
test(retract_backtracks) :- reset, solutions(X, retract(p(X)), [1, 2, 3]), \+ p(_).
test(running_clause_is_erased) :-
    assertz((self(X) :- retract((self(_) :- _)), ( churn, X = first ; churn, same(X, second) ))),
    solutions(X, self(X), [first, second]), \+ self(_).
test(cut_in_dynamic_rule) :-
    retractall(p(_)), assertz((p(X) :- member(X, [1, 2]), !)), assertz(p(3)), solutions(X, p(X), [1]).
test(variable_goal) :- retractall(p(_)), assertz((p(X) :- X)), clause(p(Y), Body), Body == call(Y).
test(shared_variables) :- retractall(q(_, _)), assertz(q(X, X)), q(1, Y), Y == 1, \+ q(1, 2), retractall(q(_, _)).
test(retractall_unifies) :-
    assertz(q(f(1), a)), assertz(q(f(2), a)), retractall(q(f(1), _)), solutions(X, retract(q(X, _)), [f(2)]).
test(abolish) :- assertz(gone(1)), abolish(gone/1), raises(gone(_), existence_error(procedure, _)).
test(static_is_protected) :- raises(assertz(static(2)), permission_error(modify, static_procedure, _)).
test(system_is_protected) :- raises(assertz((atom(_) :- true)), permission_error(modify, _, _)).
test(bad_body) :- raises(assertz((p(1) :- a, 1)), type_error(_, _)).
test(current_predicate) :- current_predicate(static/N), N == 1, \+ current_predicate(no_such/_).
test(erased_clauses_are_freed) :-
    churn, statistics(program, Before), churn, churn, churn, churn, statistics(program, After),
    After < Before + 60000.
