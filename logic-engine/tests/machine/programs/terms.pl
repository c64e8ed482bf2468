test(standard_order) :-
    msort([f(a), b, 2, 1.0, g(a, a), 1, V, a, f(1), 4611686018427387904], Sorted),
    Sorted == [V, 1.0, 1, 2, 4611686018427387904, a, b, f(1), f(a), g(a, a)].
test(sort_removes_duplicates) :- sort([c, 1.5, a, c, 1.5, f(X), f(X)], S), S == [1.5, a, c, f(X)].
test(keysort_is_stable) :-
    keysort([b-1, a-2, b-0, a-1], [a-2, a-1, b-1, b-0]), keysort([2-a, -1-c, 2-0], [-1-c, 2-a, 2-0]).
test(sort_on_argument) :-
    sort(1, @>=, [f(1, a), f(2, b), f(1, c)], [f(2, b), f(1, a), f(1, c)]),
    sort(1, @>, [f(1, a), f(2, b), f(1, c)], [f(2, b), f(1, a)]).
test(functor) :- functor(T, f, 2), T = f(A, B), A \== B, functor(1.5, 1.5, 0), functor([a], _, 2).
test(arg) :- same(T, f(a, b)), arg(2, T, b), \+ arg(0, T, _), \+ arg(3, T, _),
    catch(arg(-1, T, _), error(domain_error(not_less_than_zero, -1), _), true).
test(univ) :- f(X, 1) =.. L, L == [f, X, 1], T =.. [g, X], T == g(X), 1 =.. [1].
test(copy_term) :- copy_term(f(X, X, _, 2.5), f(A, B, C, D)), A == B, A \== C, A \== X, D == 2.5.
test(term_variables) :- term_variables(f(X, g(Y, X), Z), Vs), Vs == [X, Y, Z].
test(occurs_check) :- \+ unify_with_occurs_check(f(X, Y), f(Y, g(X))), unify_with_occurs_check(X, g(Y)).
test(subsumes) :- subsumes_term(f(_, _), f(X, X)), \+ subsumes_term(f(X, X), f(_, _)), \+ subsumes_term(X, f(X)).
test(variant) :- f(X, Y) =@= f(Y, X), f(X, X) \=@= f(X, Y), f(X, a) \=@= f(a, X).
test(not_unifiable_binds_nothing) :- same(T, f(X, a)), T \= f(1, b), var(X).
test(setarg_is_undone) :- same(T, f(1)), ( setarg(1, T, 2), T == f(2), fail ; T == f(1) ).
test(length) :- length([a|T], 3), T = [A, B], A \== B, length([a|_], N), N > 2, !, N == 3.
test(shared_subterms_take_linear_time) :-
    doubled(200, X, A), doubled(200, X, B), A == B, A = B, copy_term(A, C), C =@= A, \+ ground(C).

doubled(0, T, T) :- !.
doubled(N, T, f(D, D)) :- M is N - 1, doubled(M, T, D).
