:- dynamic(kept/1).

ends(Goal) :- catch(( Goal -> true ; true ), error(_, _), true).

test(unify) :- X = f(X, a), Y = f(f(Y, a), a), X = Y, Z = f(Z, b), X \= Z.
test(compare) :- X = [a|X], Y = [a, a|Y], X == Y, Z = [a, b|Z], X @< Z.
test(copy) :- X = f(X, V), copy_term(X, Y), Y = f(Z, W), Z == Y, W \== V.
test(ground) :- X = f(X), ground(X), Y = f(Y, V), term_variables(Y, [W]), W == V.
test(detected) :- X = f(g(X)), cyclic_term(h(X)), Y = g(a), acyclic_term(f(Y, Y)).
test(findall_and_throw) :- X = f(X), findall(X, true, [Y]), catch(throw(Y), Z, true), Z == X.
test(collected) :- X = f(X, Y), Y = [X|Y], garbage_collect, same(X, f(Z, [_, W|_])), Z == W.
test(lists) :-
    L = [a, b, c|L], \+ is_list([x|L]),
    forall(member(G, [length(L, _), msort(L, _), _ =.. L, sort(L, _)]), raises(G, type_error(_, _))).
test(arithmetic) :- X = X + X, raises(_ is X, type_error(_, _)).
test(goal) :- G = (G, G), raises(G, representation_error(_)), raises(assertz((kept(1) :- G)), _).
test(meta_call) :- G = call(m:G), raises(G, representation_error(_)).
test(fact) :- X = f(X), assertz(kept(X)), kept(Y), Y == X.
test(rule) :- X = f(X), assertz((kept(r(Y)) :- Y = X)), kept(r(Z)), Z == X.
test(sorting) :-
    A = f(A, 1), B = f(f(B, 2), 1), C = f(B, 0), D = f(f(D, 0), 3),
    findall(T, (between(1, 20, _), member(T, [A, B, C, D])), Ts), msort(Ts, S), length(S, 80).
test(others) :-
    X = f(X), M = m:M,
    forall(member(G, [X =@= X, subsumes_term(X, X), unify_with_occurs_check(X, X), dynamic(M), assertz(M)]), ends(G)).
