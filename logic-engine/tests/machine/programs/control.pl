n(1). n(2). n(3).

cut_in_then(X) :- n(X), ( X > 1 -> ! ; true ).
cut_in_then(9).
cut_in_or(X) :- ( X = 0 ; n(X), ! ; X = 8 ).
cut_in_or(9).
cut_in_condition(X) :- ( n(X), !, X > 1 -> true ; X = else ).
cut_in_condition(9).
cut_in_negation(X) :- n(X), \+ ( n(Y), !, Y > 1 ).
cut_after_failed_branch(X) :- ( n(_), fail ; n(X) ), !.
cut_after_failed_branch(9).
cut_as_variable(X) :- same(Cut, !), n(X), Cut.
rotate(A, B, C, D, E, F, R) :- gather(F, A, B, C, E, D, R).
gather(A, B, C, D, E, F, [A, B, C, D, E, F]).
wide(w(A, B, _, f(A), 5, 2.5, [B|T], T)).

test(cut_in_then) :- solutions(X, cut_in_then(X), [1, 2]).
test(cut_in_or) :- solutions(X, cut_in_or(X), [0, 1]).
test(cut_in_condition) :- solutions(X, cut_in_condition(X), [else, 9]).
test(cut_in_negation) :- solutions(X, cut_in_negation(X), [1, 2, 3]).
test(cut_after_failed_branch) :- solutions(X, cut_after_failed_branch(X), [1]).
test(cut_as_variable) :- solutions(X, cut_as_variable(X), [1, 2, 3]).
test(cut_in_call) :- solutions(X-Y, (n(X), call((n(Y), !))), [1-1, 2-1, 3-1]).
test(cut_in_findall) :- n(X), findall(Y, (n(Y), !), [1]), X == 3.
test(cut_in_once) :- n(X), once((n(Y), !)), X == 3, Y == 1.
test(cut_bound_late) :- solutions(X, call((C = !, n(X), C)), [1, 2, 3]).
test(soft_cut) :- solutions(X, (n(X) *-> true ; X = none), [1, 2, 3]).
test(soft_cut_else) :- ( fail *-> X = some ; X = none ), X == none.
test(soft_cut_compiled) :- findall(X, (n(X) *-> true ; X = none), [1, 2, 3]).
test(permuted_arguments) :- rotate(1, 2, 3, 4, 5, 6, [6, 1, 2, 3, 5, 4]).
test(wide_structure_built) :- wide(W), W = w(1, 2, 3, F, _, _, L, []), F-L == f(1)-[2].
test(wide_structure_matched) :- \+ wide(w(1, 2, 3, f(2), _, _, _, _)).
test(call_adds_arguments) :- call(gather(1, 2), 3, 4, 5, 6, [1, 2, 3, 4, 5, 6]).
test(call_builds_control) :- solutions(X, call(;, X = 1, X = 2), [1, 2]).
test(call_ignores_module) :- call(user:n, 2).
test(call_checks_first) :- raises(call((fail, 1)), type_error(callable, (fail, 1))).
test(call_variable) :- raises(call(_), instantiation_error).
test(unknown) :- raises(no_such(1), existence_error(procedure, no_such/1)).
test(catch_undoes) :- catch((X = 1, throw(ball(X))), ball(Y), true), var(X), Y == 1.
test(catch_passes_on) :- catch(catch(throw(a), b, R = inner), a, R = outer), R == outer.
test(catch_is_transparent) :- solutions(X, catch(n(X), _, true), [1, 2, 3]).
test(catch_ends_on_exit) :-
    catch((catch(n(_), _, R = inner), throw(late)), late, R = outer), R == outer.
test(catch_resumes_on_redo) :-
    solutions(X, catch((n(X), ( X == 2 -> throw(two) ; true )), two, X = caught), [1, caught]).
test(recovery_may_throw) :- catch(catch(throw(a), a, throw(b)), b, true).
test(throw_leaves_findall) :-
    findall(X, (n(X), catch(findall(Y, (n(Y), Y > 1, throw(stop)), _), stop, true)), [1, 2, 3]).
test(findall_copies) :- findall(X-X-_, n(_), [A-B-C, D-_-_|_]), A == B, A \== C, A \== D.
test(findall_tail) :- findall(X, n(X), L, [end]), L == [1, 2, 3, end].
test(forall) :- forall(n(X), X > 0), \+ forall(n(X), X > 1).
test(between) :- solutions(X, between(1, 3, X), [1, 2, 3]), \+ between(2, 1, _).
test(between_to_the_limit) :-
    solutions(X, between(9223372036854775806, inf, X), [9223372036854775806, 9223372036854775807]).
