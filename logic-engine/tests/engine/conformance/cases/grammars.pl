gives(phrase(greeting, L), L, [[hello, world], [hello, you]]).
gives(phrase(ones(N), [1, 1, 2], R), N-R, [2-[2]]).
fails(phrase(ones(_), [1, 1], [1])).
gives(phrase(next(X), [a, b], R), X-R, [a-[a, b]]).
holds(phrase(not_a, [b])).
fails(phrase(not_a, [a])).
holds(phrase(either, [a, b])).
holds(phrase(either, [c])).
fails(phrase(either, [a, c])).
gives(phrase(text, L), L, [[97, 98]]).
holds(phrase(twice(item), [a, a])).
fails(phrase(twice(item), [a, b])).
gives(phrase(([a] ; [b], addressee), L), L, [[a], [b, world], [b, you]]).
gives(phrase(([a] | [b]), L), L, [[a], [b]]).
gives(phrase(({digit(X)}, [X], !), L), L, [[1]]).
gives(phrase(({G = [a]}, G), L), L, [[a]]).
holds(phrase([], [])).
raises(phrase(_, []), instantiation_error).
raises(phrase(1, []), type_error(callable, 1)).
swi(raises(phrase(greeting, a), type_error(list, a))).
gnu(gives(expand_term((a --> b, c), C), C, [(a(S0, S) :- b(S0, S1), c(S1, S))])).
gives(expand_term(fact, C), C, [fact]).
