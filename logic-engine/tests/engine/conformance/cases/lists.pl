gives(append([a], [b], L), L, [[a, b]]).
gives(append(X, Y, [a]), X-Y, [[]-[a], [a]-[]]).
swi(gives(append([[a], [], [b, c]], L), L, [[a, b, c]])).
gives(prefix(P, [a, b]), P, [[], [a], [a, b]]).
gnu(gives(suffix(S, [a, b]), S, [[a, b], [b], []])).
gives(member(X, [a, b]), X, [a, b]).
gives(memberchk(f(X), [g(1), f(2), f(3)]), X, [2]).
gives(memberchk(a, L), L, [[a|_]]).
gives(reverse([a, b, c], L), L, [[c, b, a]]).
gives(last([a, b], X), X, [b]).
fails(last([], _)).
swi(gives(nextto(X, Y, [1, 2, 3]), X-Y, [1-2, 2-3])).
swi(gives(same_length([a, b], L), L, [[_, _]])).
gives(nth0(1, [a, b], X), X, [b]).
gives(nth1(1, [a, b], X), X, [a]).
gnu(gives(nth(2, [a, b], X), X, [b])).
gives(nth1(I, [a, b, a], a), I, [1, 3]).
fails(nth1(0, [a], _)).
fails(nth0(1, [a], _)).
swi(fails(nth0(_, [], _))).
swi(raises(nth0(a, [a], _), type_error(integer, a))).
swi(gives(nth0(1, [a, b, c], X, R), X-R, [b-[a, c]])).
swi(gives(nth1(2, L, x, [a, b]), L, [[a, x, b]])).
swi(gives(nth1(I, [a, b], X, R), I-X-R, [1-a-[b], 2-b-[a]])).
swi(gives(nth0(I, L, x, [a]), I-L, [0-[x, a], 1-[a, x]])).
gives(select(X, [a, b], R), X-R, [a-[b], b-[a]]).
gives(select(x, L, [a]), L, [[x, a], [a, x]]).
swi(gives(selectchk(a, [a, b, a], R), R, [[b, a]])).
swi(gives(select(b, [a, b], x, L), L, [[a, x]])).
gives(permutation([1, 2, 3], P), P, [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]).
gives(delete([a, b, a], a, L), L, [[b]]).
gives(flatten([a, [b, [], [X]], c], L), X-L, [A-[a, b, A, c]]).
swi(gives(numlist(1, 3, L), L, [[1, 2, 3]])).
gives(sum_list([1, 2.5], S), S, [3.5]).
swi(gives(sumlist([], S), S, [0])).
gives(max_list([1, 3, 2], M), M, [3]).
gives(min_list([2, 1, 3], M), M, [1]).
swi(gives(max_member(M, [a, f(x), 3]), M, [f(x)])).
swi(gives(min_member(M, [a, f(x), 3]), M, [3])).
gives(subtract([a, b, c], [b], L), L, [[a, c]]).
swi(gives(intersection([a, b, c], [c, a], L), L, [[a, c]])).
swi(gives(union([a, b], [b, c], L), L, [[a, b, c]])).
swi(holds(subset([b], [a, b]))).
swi(fails(is_set([a, b, a]))).
swi(gives(list_to_set([b, a, b, c, a], L), L, [[b, a, c]])).
swi(gives(list_to_ord_set([b, a, b], L), L, [[a, b]])).
swi(gives(ord_union([a, c], [b, c], L), L, [[a, b, c]])).
swi(gives(ord_subtract([a, b, d], [b, c], L), L, [[a, d]])).
swi(gives(ord_intersection([a, b, d], [b, c, d], L), L, [[b, d]])).
swi(gives(ord_add_element([a, c], b, L), L, [[a, b, c]])).
swi(gives(ord_del_element([a, b], a, L), L, [[b]])).
swi(holds(ord_subset([b], [a, b]))).
swi(holds(ord_memberchk(b, [a, b]))).
swi(fails(ord_memberchk(b, [a, c]))).
swi(gives(pairs_keys_values(P, [a], [1]), P, [[a-1]])).
swi(gives(pairs_keys([a-1], L), L, [[a]])).
swi(gives(pairs_values([a-1], L), L, [[1]])).
swi(gives(group_pairs_by_key([a-1, a-2, b-3], G), G, [[a-[1, 2], b-[3]]])).
holds(maplist(digit, [1, 3])).
gives(maplist(double, [1, 2], L), L, [[2, 4]]).
gives(maplist(add, [1, 2], [10, 20], L), L, [[11, 22]]).
gives(maplist(digit, [X]), X, [1, 2, 3]).
swi(gives(foldl(add, [1, 2, 3], 0, S), S, [6])).
swi(gives(include(even, [1, 2, 4], L), L, [[2, 4]])).
swi(gives(exclude(even, [1, 2, 4], L), L, [[1]])).
swi(gives(partition(even, [1, 2, 3], I, E), I-E, [[2]-[1, 3]])).
swi(gives(predsort(by_size, [ccc, a, bb, d], L), L, [[a, bb, ccc]])).
swi(gives(maplist([X, Y]>>(Y is X + 1), [1, 2], L), L, [[2, 3]])).
swi(gives(apply(add(1), [2, X]), X, [3])).
swi(gives((list_to_assoc([c-3, a-1, b-2], A), put_assoc(a, A, 0, B), assoc_to_list(B, L)), L, [[a-0, b-2, c-3]])).
swi(gives((list_to_assoc([a-1, c-3, b-2], A), get_assoc(b, A, V), assoc_to_keys(A, K), assoc_to_values(A, Vs)), V-K-Vs, [2-[a, b, c]-[1, 2, 3]])).
swi(fails((empty_assoc(A), get_assoc(a, A, _)))).
swi(raises(must_be(positive_integer, 0), type_error(positive_integer, 0))).
swi(raises(must_be(list, [a|_]), instantiation_error)).
