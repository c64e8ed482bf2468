holds(var(_)).
fails(var(a)).
holds(nonvar(f(_))).
holds(atom(a)).
holds(atom([])).
fails(atom(1)).
fails(atom("a")).
holds(number(1.5)).
holds(integer(-1)).
fails(integer(1.0)).
holds(float(1.0)).
holds(atomic(1)).
fails(atomic(f(a))).
holds(compound([a])).
holds(compound(-(1))).
fails(compound(-1)).
holds(callable(a)).
fails(callable(3)).
holds(is_list([a])).
fails(is_list([a|_])).
holds(ground(f(a))).
fails(ground(f([_]))).
holds(acyclic_term(f(_))).
fails((X = f(X), acyclic_term(X))).
gives(f(X, b) = f(a, Y), X-Y, [a-b]).
fails(1 = 1.0).
holds(a \= b).
fails(f(_) \= f(1)).
gives(f(X, a) \= f(1, b), X, [_]).
fails(unify_with_occurs_check(X, f(X))).
fails(unify_with_occurs_check(f(X, Y), f(Y, g(X)))).
gives(unify_with_occurs_check(f(X, a), f(b, Y)), X-Y, [b-a]).
holds(subsumes_term(f(_), f(a))).
fails(subsumes_term(f(a), f(_))).
fails(subsumes_term(f(X, X), f(_, _))).
holds(f(X) == f(X)).
holds(f(_) \== f(_)).
holds(1 \== 1.0).
swi(holds(=@=(f(_, _), f(_, _)))).
swi(fails(=@=(f(X, X), f(_, _)))).
holds(_ @< 1).
holds(1.0 @< 1).
swi(holds(1 @< 1.5)).
holds(9 @< a).
holds(z @< a(a)).
holds(z(a) @< a(a, a)).
holds(f(a, z) @< f(b, a)).
holds(b @> a).
holds(a @=< a).
holds(a @>= a).
gives(compare(O, 1, 2), O, [<]).
gives(compare(O, f(a), f(a)), O, [=]).
raises(compare(less, 1, 2), domain_error(order, less)).
raises(compare(1, 1, 2), type_error(atom, 1)).
gives(functor(f(a, b), N, A), N/A, [f/2]).
gives(functor(1.5, N, A), N/A, [1.5/0]).
gives(functor([a], N, A), N/A, ['.'/2]).
gives(functor(T, f, 2), T, [f(_, _)]).
gives(functor(T, 1, 0), T, [1]).
raises(functor(_, _, 1), instantiation_error).
raises(functor(_, f, _), instantiation_error).
raises(functor(_, f, a), type_error(integer, a)).
raises(functor(_, f(a), 1), type_error(atomic, f(a))).
raises(functor(_, 1.5, 1), type_error(atom, 1.5)).
raises(functor(_, f, -1), domain_error(not_less_than_zero, -1)).
gives(arg(2, f(a, b), X), X, [b]).
fails(arg(0, f(a), _)).
fails(arg(2, f(a), _)).
raises(arg(1, _, _), instantiation_error).
raises(arg(1, a, _), type_error(compound, a)).
raises(arg(a, f(a), _), type_error(integer, a)).
gives(f(a, b) =.. L, L, [[f, a, b]]).
gives(T =.. [f, X, X], T, [f(A, A)]).
gives(T =.. [1], T, [1]).
raises(_ =.. [f|_], instantiation_error).
raises(_ =.. [_, a], instantiation_error).
raises(_ =.. [f|a], type_error(list, [f|a])).
raises(_ =.. [1, a], type_error(atom, 1)).
raises(_ =.. [f(a)], type_error(atomic, f(a))).
raises(_ =.. [], domain_error(non_empty_list, [])).
gives(copy_term(f(X, Y, X), T), X-Y-T, [_-_-f(A, _, A)]).
gives(term_variables(f(X, g(Y, X)), L), X-Y-L, [A-B-[A, B]]).
gives((T = f(a), setarg(1, T, b)), T, [f(b)]).
gives((T = f(a), (setarg(1, T, b) ; true)), T, [f(b), f(a)]).
gnu(raises(setarg(1, a, b), type_error(compound, a))).
gives((T = f(X, _, X), numbervars(T, 3, End)), T-End, [f('$VAR'(3), '$VAR'(4), '$VAR'(3))-5]).
swi(gives(sort([c, 1, f(a), b, 1, 2.0], L), L, [[1, 2.0, b, c, f(a)]])).
gives(msort([b, a, b], L), L, [[a, b, b]]).
gives(keysort([b-1, a-2, b-0, a-1], L), L, [[a-2, a-1, b-1, b-0]]).
swi(gives(sort(0, @>=, [1, 3, 2, 3], L), L, [[3, 3, 2, 1]])).
swi(gives(sort(1, @<, [f(2, a), f(1, b), f(2, c)], L), L, [[f(1, b), f(2, a)]])).
raises(sort([a|_], _), instantiation_error).
raises(sort(a, _), type_error(list, a)).
raises(keysort([a], _), type_error(pair, a)).
raises(keysort([_], _), instantiation_error).
gives(length([a, b], N), N, [2]).
gives(length(L, 2), L, [[_, _]]).
gives((length([a|T], N), N >= 3, !), T, [[_, _]]).
fails(length([a], 2)).
raises(length(_, a), type_error(integer, a)).
raises(length(_, -1), domain_error(not_less_than_zero, -1)).
swi(raises(length([a|b], _), type_error(list, [a|b]))).
