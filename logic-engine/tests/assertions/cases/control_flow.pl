% Checks hold through every way of calling a predicate and of leaving it.

:- pred pick(X) => int(X).
pick(1).
pick(2).
pick(three).

:- pred need_int(X) : int(X).
need_int(_).

:- pred add(X, Y, Z) : (int(X), int(Y)) => int(Z).
add(X, Y, Z) :- Z is X + Y.

% A cut in the body cuts the clauses, and not the exit check.
:- pred first(X) => atm(X).
first(1) :- !.
first(a).

:- pred raises(X) => int(X).
raises(_) :- throw(mine).

:- pred recovers(X) => int(X).
recovers(X) :- catch(raises(X), mine, X = none).

% The assertion follows the clauses.
late(_).
:- pred late(X) : atm(X).

% Only the innermost call gives a bad answer, and its callers would hide it.
:- pred countdown(N, R) : nnegint(N) => int(R).
countdown(0, zero) :- !.
countdown(N, 0) :- M is N - 1, countdown(M, _).

:- pred descend(N) : nnegint(N).
descend(N) :- M is N - 1, descend(M).

% The same variable is passed on, but each call has a Post of its own.
:- pred relay(N, R) : member(N, [0]) => atm(R).
:- pred relay(N, R) : member(N, [1]) => int(R).
relay(0, a).
relay(1, R) :- relay(0, R).

:- pred digits(Ds, S0, S) : string(S0) => (string(Ds), string(S)).
digits([D|Ds]) --> [D], { D >= 0'0, D =< 0'9 }, !, digits(Ds).
digits([]) --> [].

% A last call whose Post says as much as its caller's takes over the caller's check. These say less.
:- pred via_either(X) => int(X).
via_either(X) :- int_or_atm(X).
:- pred int_or_atm(X) => (int(X) ; atm(X)).
int_or_atm(a).

:- pred via_other(X, Y) => int(X).
via_other(X, Y) :- second_int(X, Y).
:- pred second_int(X, Y) => int(Y).
second_int(a, 1).

:- pred via_half(X, Y) => (int(X), int(Y)).
via_half(X, Y) :- second_int(Y, X).

:- pred via_first(X, Y) => (int(X), int(Y)).
via_first(X, a) :- two_ints(X, _).
:- pred two_ints(X, Y) => (int(X), int(Y)).
two_ints(1, 2).

:- pred via_same(X) => int(X).
via_same(X) :- pick(X).
via_same(four).

:- pred nothing.
nothing.

:- pred wide/9 : int * int * int * int * int * int * int * int * var
              => int * int * int * int * int * int * int * int * atm.
wide(_, _, _, _, _, _, _, X, X).

% The second literal would raise an error if it ran on an atom.
:- prop positive/1.
positive(X) :- X > 0.
:- pred guarded(X) : (int(X), positive(X)).
guarded(_).

% A property runs without checks, or this one would never end.
:- prop fine/1.
fine(X) :- mirror(X).
:- pred mirror(X) : fine(X).
mirror(ok).

% Every solution on a partial list binds its tail, and there is no last one.
:- prop own_list/1.
own_list([]).
own_list([_|T]) :- own_list(T).
:- pred closed(L) : own_list(L).
closed(_).

:- pred has_length(L) : length(L, _).
has_length(_).

:- pred ordered(X, Y) : (num(X), num(Y), (X < Y)).
ordered(_, _).

:- pred mixed(X) : atm(X).
:- true pred mixed(X) : int(X) => atm(X).
mixed(_).

switched_off :- set_checks(need_int/1, off), need_int(a), set_checks(need_int/1, default).
switched_back :- switched_off, need_int(a).
others_stay_on :-
    set_checks(need_int/1, off),
    catch(late(1), Ball, ( set_checks(need_int/1, default), throw(Ball) )).

case(first_solutions_good, once(pick(_)), ok).
case(later_solution_bad, ( pick(_), fail ), success).
case(later_solution_in_findall, findall(X, pick(X), _), success).
case(later_solution_in_forall, forall(pick(_), true), success).
case(bad_solution_cut_away, ( pick(X), X == 2 ), ok).
case(through_call, call(need_int, a), calls).
case(through_partial_goal, call(add(1), a, _), calls).
case(through_maplist, maplist(need_int, [1, a]), calls).
case(under_negation, \+ need_int(a), calls).
case(in_condition, ( need_int(a) -> true ; true ), calls).
case(exit_after_cut, first(_), success).
case(exception_skips_post, catch(raises(_), mine, true), ok).
case(post_after_recovery, recovers(_), success).
case(violation_is_catchable, catch(need_int(a), error(assertion_violation(calls, need_int/1), _), true), ok).
case(assertion_after_clauses, late(1), calls).
case(inner_exit, countdown(50, _), success).
case(inner_last_call, descend(50), calls).
case(outer_post_differs, relay(1, _), success).
case(last_call_with_alternatives, via_either(_), success).
case(last_call_on_other_argument, via_other(_, _), success).
case(last_call_with_fewer_literals, via_half(_, _), success).
case(last_call_sharing_one_argument, via_first(_, _), success).
case(clause_after_merged_last_call, ( via_same(four), fail ), success).
case(grammar_rule, phrase(digits(_), "12a", _), ok).
case(grammar_rule_bad_input, phrase(digits(_), [a], _), calls).
case(no_arguments, nothing, ok).
case(many_arguments_pre, wide(1, 2, 3, 4, 5, 6, 7, a, _), calls).
case(many_arguments_post, wide(1, 2, 3, 4, 5, 6, 7, 8, _), success).
case(conjunction_short_circuits, guarded(a), calls).
case(property_calls_its_own_predicate, mirror(ok), ok).
case(property_with_endless_solutions, closed([a|_]), calls).
case(local_variable_may_be_bound, has_length([a, b]), ok).
case(argument_may_not_be_bound, has_length([a|_]), calls).
case(comparison_as_property, ordered(1, 2), ok).
case(comparison_broken, ordered(2, 1), calls).
case(proved_assertion_admits_calls, mixed(1), ok).
case(proved_assertion_admits_no_more, mixed(1.5), calls).
case(switch_off, switched_off, ok).
case(switch_back, switched_back, calls).
case(switch_is_per_predicate, others_stay_on, calls).
