gives(findall(X, digit(X), L), L, [[1, 2, 3]]).
gives(findall(X, fail, L), X-L, [_-[]]).
gives(findall(X-Y, (digit(X), X < 3), L), Y-L, [_-[1-_, 2-_]]).
gives(findall(X, (digit(X), !), L), L, [[1]]).
gives(findall(L, (digit(X), findall(Y, between(1, X, Y), L)), Ls), Ls, [[[1], [1, 2], [1, 2, 3]]]).
gives(findall(X, digit(X), L, [end]), L, [[1, 2, 3, end]]).
fails(findall(X, digit(X), [1, 2])).
raises(findall(_, _, _), instantiation_error).
raises(findall(_, 4, _), type_error(callable, 4)).
gnu(raises(findall(X, digit(X), [a|b]), type_error(list, [a|b]))).
gives(bagof(X, digit(X), L), L, [[1, 2, 3]]).
fails(bagof(_, fail, _)).
gives(bagof(N, age(N, A), L), A-L, [7-[bob], 11-[ann, cat]]).
gives(bagof(N, A^age(N, A), L), L, [[ann, bob, cat]]).
gives(bagof(N-A, age(N, A), L), L, [[ann-11, bob-7, cat-11]]).
gives(bagof(X, (X = Y ; X = Z), L), Y-Z-L, [A-B-[A, B]]).
gives(bagof(X, (X = Y ; X = Z ; Y = 1), L), Y-Z-L, [A-B-[A, B], 1-_-[_]]).
gives(bagof(X, member(X-Y, [1-f(_), 2-g, 3-f(a)]), L), Y-L, [g-[2], f(_)-[1], f(a)-[3]]).
gives(bagof(f(X, Y), (X = a ; Y = b), L), L, [[f(a, _), f(_, b)]]).
raises(bagof(_, _, _), instantiation_error).
raises(bagof(_, _^1, _), type_error(callable, 1)).
gnu(raises(bagof(X, digit(X), foo), type_error(list, foo))).
gives(setof(X, member(X, [c, a, b, a]), L), L, [[a, b, c]]).
gives(setof(A, N^age(N, A), L), L, [[7, 11]]).
gives(setof(A-Ns, setof(N, age(N, A), Ns), L), L, [[7-[bob], 11-[ann, cat]]]).
gives(setof(X, member(X-Y, [2-a, 1-b, 1-a]), L), Y-L, [a-[1, 2], b-[1]]).
fails(setof(_, fail, _)).
swi(fails(setof(X, member(X, [2, 1]), [2, 1]))).
swi(gives(aggregate_all(count, digit(_), N), N, [3])).
swi(gives(aggregate_all(sum(X), digit(X), N), N, [6])).
swi(gives(aggregate_all(max(X), digit(X), N), N, [3])).
swi(gives(aggregate_all(min(X), digit(X), N), N, [1])).
swi(gives(aggregate_all(set(A), age(_, A), L), L, [[7, 11]])).
swi(gives(aggregate_all(bag(A), age(_, A), L), L, [[11, 7, 11]])).
