kind([], nil).
kind([_|_], pair).
kind(a, atom).
kind(7, integer).
kind(1.5, float).
kind(2.5, other_float).
kind(4611686018427387904, wide).
kind(f(_), f1).
kind(f(_, _), f2).
kind(g(_), g1).

mixed(a, 1).
mixed(_, 2).
mixed(b, 3).
mixed(a, 4).

second(_, [], empty).
second(_, [_|_], full).

zip([], _, []).
zip([X|Xs], [Y|Ys], [X-Y|Zs]) :- zip(Xs, Ys, Zs).
zip([_|_], [], []).

:- dynamic(stored/2).
stored(a, 1).
stored(_, 2).
stored(b, 3).
stored(a, 4).

test(each_kind_of_key) :-
    forall(clause(kind(Key, Kind), true), ( leaves_no_choice(kind(Key, Found)), Found == Kind )).
test(missing_key) :- \+ kind(b, _), \+ kind(3.5, _), \+ kind(7.0, _), \+ kind(g(_, _), _).
test(unbound_key) :- findall(K, kind(_, K), Kinds), length(Kinds, 10).
test(order_is_kept) :- solutions(X, mixed(a, X), [1, 2, 4]), solutions(X, mixed(c, X), [2]).
test(a_real_choice_is_seen) :- \+ leaves_no_choice(mixed(a, _)).
test(later_argument) :- leaves_no_choice(second(x, [], _)), leaves_no_choice(kind(_, atom)).
test(second_argument) :- leaves_no_choice(zip([a, b], [1, 2, 3], _)), findall(x, zip([a], _, _), [x, x]).
test(dynamic_order) :- solutions(X, stored(a, X), [1, 2, 4]), solutions(X, stored(b, X), [2, 3]).
test(dynamic_last_match) :- leaves_no_choice(stored(c, _)), leaves_no_choice(stored(_, 1)).
test(control_leaves_none) :-
    leaves_no_choice(catch(true, _, true)),
    leaves_no_choice(between(1, 1, _)),
    leaves_no_choice(( mixed(a, _) -> true ; true )).
