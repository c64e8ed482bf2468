% The collector moves checked terms, and puts other terms where they were.

:- pred accept(L) => list(int, L).
accept(_).

:- pred probe(L) : list(int, L).
probe(_).

% A bad list mistaken for a good one enables an impossible Post.
:- pred reject(L) : list(int, L) => var(L).
:- pred reject(L) : nonvar(L).
reject(_).

:- pred grow(N, L0, L) : (int(N), list(int, L0)) => list(int, L).
grow(0, L, L) :- !.
grow(N, L0, L) :- M is N - 1, litter(3), grow(M, [N|L0], L).

:- pred spoil(L, R) : list(int, L) => list(int, R).
spoil(L, [bad|L]) :- litter(500), collect, litter(500).

:- prop collects/1.
collects(L) :- litter(500), collect, L = [_|_].
:- pred under_prop(L, R) : (collects(L), list(int, L)) => (collects(R), list(int, R)).
under_prop(L, R) :- litter(500), collect, same(L, R).

same(X, X).

% The collection takes place at the next call.
collect :- garbage_collect, same(_, _).

litter(0) :- !.
litter(N) :- same(f(N, N), _), M is N - 1, litter(M).

good_lists(0) :- !.
good_lists(N) :- accept([N]), M is N - 1, good_lists(M).

bad_lists(0, _) :- !.
bad_lists(N, X) :- reject([X]), M is N - 1, bad_lists(M, X).

addresses_reused :- good_lists(300), collect, bad_lists(600, b).

% The list moves between its check and the undoing of its binding.
moved_then_undone :-
    litter(200), same(L, [1, X]),
    ( X = 2, accept(L), collect, fail ; probe(L) ).

% The collector shortens the trail below the point at which the list was checked.
trail_shortened :-
    same(L, [1, X]), bind_and_cut(100),
    ( X = 2, accept(L), collect, fail ; probe(L) ).

bind_and_cut(0) :- !.
bind_and_cut(N) :- same(T, f(_)), once(( either, T = f(N) )), M is N - 1, bind_and_cut(M).

either.
either.

moved_then_changed :-
    same(Counter, count(0)), setarg(1, Counter, 1),
    litter(200), same(L, [1, 2]), accept(L), collect,
    L = [_|T], setarg(1, T, b), probe(L).

heap_grown :- grow(400, [], L), length(_Big, 50000), probe(L), probe([a|L]).

case(addresses_reused, addresses_reused, ok).
case(moved_then_undone, moved_then_undone, calls).
case(trail_shortened, trail_shortened, calls).
case(arguments_kept_for_the_exit, grow(400, [], _), ok).
case(bad_answer_after_collection, spoil([1, 2], _), success).
case(collection_inside_property, under_prop([1, 2], _), ok).
case(heap_grown, heap_grown, calls).
case(moved_then_changed, moved_then_changed, calls).
