% Meta-calls: an interpreter over clause/2, call/N, catch/throw, findall/3 and sorting.
rounds(25).

:- dynamic(times/3).
:- dynamic(add/3).

add(z, N, N).
add(s(M), N, s(Sum)) :- add(M, N, Sum).

times(z, _, z).
times(s(M), N, Product) :- times(M, N, Partial), add(N, Partial, Product).

answer(Product-Sum-Distinct) :-
    peano(60, N), prove(times(N, N, P)), depth(P, 0, Product),
    findall(Key-X, ( between(1, 5000, X), Key is X * X mod 1009 ), Pairs),
    keysort(Pairs, Sorted),
    fold(Sorted, guarded(add_key), 0, Sum),
    findall(k(Key), member(Key-_, Pairs), Keys), sort(Keys, Set), length(Set, Distinct).

prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(Goal) :- clause(Goal, Body), prove(Body).

peano(0, z) :- !.
peano(N, s(P)) :- M is N - 1, peano(M, P).

depth(z, N, N).
depth(s(P), N0, N) :- N1 is N0 + 1, depth(P, N1, N).

fold([], _, Value, Value).
fold([X|Xs], Step, Value0, Value) :- call(Step, X, Value0, Value1), fold(Xs, Step, Value1, Value).

guarded(Step, X, Value0, Value) :- catch(call(Step, X, Value0, Value), skip(_), Value = Value0).

add_key(Key-X, Sum0, Sum) :- ( X mod 5 =:= 0 -> throw(skip(X)) ; Sum is Sum0 + Key ).
