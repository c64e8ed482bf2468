litter :- length(L, 200), same(L, _), garbage_collect, same(_, _).

collections(N) :- statistics(garbage_collection, [N|_]).

count_in_place(0, _) :- !.
count_in_place(N, Counter) :- setarg(1, Counter, count(N)), M is N - 1, count_in_place(M, Counter).

bind_in_conditions(0) :- !.
bind_in_conditions(N) :- same(X, _), ( member(X, [a, b]) -> true ; true ), M is N - 1, bind_in_conditions(M).

heap_after_use(Bytes) :- length(L, 20000), same(L, _), litter, statistics(heap, Bytes).

test(collects) :- collections(Before), litter, collections(After), After > Before.
test(terms_survive) :-
    litter, same(T, f(X, 2.5, 4611686018427387904, [X|Y])), litter, X = 1, litter,
    T == f(1, 2.5, 4611686018427387904, [1|Y]).
test(variable_outlives_its_structure) :- functor(T, f, 3), arg(2, T, X), litter, X = a, litter, X == a.
test(variables_keep_their_order) :- same(A, _), litter, same(B, _), compare(O, A, B), litter, compare(O, A, B).
test(bindings_are_undone) :- litter, same(T, f(X)), ( X = g(_), litter, fail ; litter, T = f(Y), var(Y) ).
test(overwritten_values_return) :-
    litter, same(T, f(old(1))), ( setarg(1, T, a(1)), litter, setarg(1, T, b(2)), litter, fail ; T == f(old(1)) ).
test(only_an_alternative_needs_it) :-
    litter, same(T, kept(1.5)), ( litter, fail ; T == kept(1.5) ).
test(catcher_survives) :- litter, same(Ball, b(_)), catch((litter, throw(b(1))), Ball, litter), Ball == b(1).
test(dead_slots_are_not_roots) :- heap_after_use(Bytes), Bytes < 100000.
test(assignments_are_trailed_once) :-
    same(C, c(0)), member(_, [1, 2]), count_in_place(2000, C), litter, statistics(trail, Bytes), Bytes < 1000.
test(cut_entries_leave_the_trail) :- bind_in_conditions(2000), litter, statistics(trail, Bytes), Bytes < 1000.
