% Cyclic and deep terms, overlapping clauses, intersections, and numbers as constructors.

:- regtype tree/1.
tree(leaf).
tree(t(L, R)) :- tree(L), tree(R).

% Each level is checked before its clause is found wanting.
:- regtype late/1.
late(end).
late(n(X, Y)) :- late(X), list(int, Y).
late(n(X, Y)) :- late(X), list(atm, Y).

% A cycle is in this type if the second clause can stop the descent.
:- regtype stops/1.
stops(s(X)) :- stops(X).
stops(s(s(_))).

:- regtype small/1.
small(X) :- int(X), member(X, [1, 2, a]).

:- regtype odd_one/1.
odd_one(0).
odd_one(-7).
odd_one(2.5).
odd_one(9223372036854775807).

:- regtype ping/1, pong/1.
ping(X) :- pong(X).
ping(a).
pong(X) :- ping(X).
pong(b).

:- regtype rows/2.
rows(X, T) :- cells(X, list(T)).
:- regtype cells/2.
cells(none, _).
cells(some(X, Xs), T) :- T(X), cells(Xs, T).

:- prop even/1.
even(X) :- 0 =:= X mod 2.

:- pred a_tree(X) : tree(X).
a_tree(_).
:- pred a_list(X) : list(X).
a_list(_).
:- pred a_ground(X) : gnd(X).
a_ground(_).
:- pred a_late(X) : late(X).
a_late(_).
:- pred a_stops(X) : stops(X).
a_stops(_).
:- pred a_small(X) : small(X).
a_small(_).
:- pred an_odd_one(X) : odd_one(X).
an_odd_one(_).
:- pred a_ping(X) : ping(X).
a_ping(_).
:- pred some_rows(X) : rows(X, int).
some_rows(_).
:- pred some_evens(X) : cells(X, even).
some_evens(_).
:- pred a_natural(X) : nnegint(X).
a_natural(_).

lean(0, T, T) :- !.
lean(N, T0, T) :- M is N - 1, lean(M, t(T0, leaf), T).

levels(0, T, T) :- !.
levels(N, T0, T) :- M is N - 1, levels(M, n(T0, [a]), T).

% When one cycle fails, the next clause leads into another.
:- regtype either/1.
either(end).
either(fork(X, _)) :- either(X).
either(fork(_, X)) :- either(X).
either(both(X, Y)) :- either(X), either(Y).
:- pred an_either(X) : either(X).
an_either(_).

:- regtype loose/1.
loose(f(X, _)) :- int(X).
loose(X) :- gnd(X).
:- pred a_loose(X) : loose(X).
a_loose(_).

case(cycles_behind_every_clause, ( A = fork(A, B), B = fork(B, A), an_either(A) ), calls).
case(one_way_out_of_the_cycles, ( A = fork(A, B), B = fork(B, fork(A, end)), an_either(A) ), ok).
case(failed_for_a_cycle_that_was_left_later,
     ( C = fork(C, end), A = fork(B, end), B = fork(A, oops), an_either(both(C, both(A, B))) ), ok).
case(constructor_fails_but_ground, a_loose(f(a, b)), ok).
case(constructor_holds_of_open_term, a_loose(f(1, _)), ok).
case(neither_constructor_nor_ground, a_loose(f(a, _)), calls).
case(cyclic_list, ( X = [a, b|X], a_list(X) ), calls).
case(cyclic_on_the_left, ( X = t(X, leaf), a_tree(X) ), calls).
case(long_cycle_entered_late, ( lean(300, X, X), lean(100, X, T), a_tree(T) ), calls).
case(cyclic_is_not_ground, ( X = f(X, a), a_ground(X) ), calls).
case(cycle_in_unread_part, ( X = f(X), a_list([X]) ), ok).
case(cycle_under_alternatives, ( levels(5, X, X), a_late(X) ), calls).
case(cycle_left_by_another_clause, ( X = s(X), a_stops(X) ), ok).
case(overlap_member, ( levels(100, end, T), a_late(T) ), ok).
case(overlap_bad_at_the_bottom, ( levels(100, oops, T), a_late(T) ), calls).
case(intersection_member, a_small(2), ok).
case(intersection_one_side, a_small(a), calls).
case(number_constructors, maplist(an_odd_one, [0, -7, 2.5, 9223372036854775807]), ok).
case(float_is_not_its_integer, an_odd_one(0.0), calls).
case(other_wide_integer, an_odd_one(9223372036854775806), calls).
case(wide_natural, a_natural(9223372036854775807), ok).
case(wide_negative, a_natural(-9223372036854775807), calls).
case(unions_in_a_circle, ( a_ping(a), a_ping(b) ), ok).
case(unions_in_a_circle_reject, a_ping(c), calls).
case(order_inferred_from_body, some_rows(some([1], none)), ok).
case(order_inferred_rejects, some_rows(some([a], none)), calls).
case(prop_as_parameter, some_evens(some(2, some(4, none))), ok).
case(prop_as_parameter_broken, some_evens(some(2, some(3, none))), calls).
case(prop_as_parameter_raises, some_evens(some(a, none)), throws).
