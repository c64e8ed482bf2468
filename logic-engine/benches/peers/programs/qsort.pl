% List recursion with guards and cuts: quicksort.
rounds(25).

answer(Sum) :- randoms(5000, 1, List), quick(List, Sorted, []), weigh(Sorted, 1, 0, Sum).

randoms(0, _, []) :- !.
randoms(N, Seed, [X|Xs]) :-
    X is (Seed * 75 + 74) mod 65537, M is N - 1, randoms(M, X, Xs).

quick([], Rest, Rest).
quick([Pivot|Xs], Sorted, Rest) :-
    split(Xs, Pivot, Small, Large),
    quick(Small, Sorted, [Pivot|Later]),
    quick(Large, Later, Rest).

split([], _, [], []).
split([X|Xs], Pivot, [X|Small], Large) :- X =< Pivot, !, split(Xs, Pivot, Small, Large).
split([X|Xs], Pivot, Small, [X|Large]) :- split(Xs, Pivot, Small, Large).

weigh([], _, Sum, Sum).
weigh([X|Xs], I, Sum0, Sum) :- Sum1 is Sum0 + I * X, J is I + 1, weigh(Xs, J, Sum1, Sum).
