% Symbolic terms: repeated differentiation, with simplification.
rounds(40).

answer(Size) :- derivative(5, (x * x + 1) * log(x) / (exp(x) - x), Result), size(Result, Size).

derivative(0, E, E) :- !.
derivative(N, E, Result) :- d(E, x, D), simplify(D, S), M is N - 1, derivative(M, S, Result).

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / (V * V)) :- !, d(U, X, DU), d(V, X, DV).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(log(U), X, DU / U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

simplify(E, E) :- atomic(E), !.
simplify(E, S) :- E =.. [Op|Args], simplify_all(Args, Simple), F =.. [Op|Simple], rewrite(F, S).

simplify_all([], []).
simplify_all([E|Es], [S|Ss]) :- simplify(E, S), simplify_all(Es, Ss).

rewrite(0 + E, E) :- !.
rewrite(E + 0, E) :- !.
rewrite(E - 0, E) :- !.
rewrite(0 * _, 0) :- !.
rewrite(_ * 0, 0) :- !.
rewrite(1 * E, E) :- !.
rewrite(E * 1, E) :- !.
rewrite(0 / _, 0) :- !.
rewrite(E, E).

size(E, Size) :- functor(E, _, Arity), add_sizes(Arity, E, 1, Size).

add_sizes(0, _, Size, Size) :- !.
add_sizes(I, E, Size0, Size) :-
    arg(I, E, Arg), size(Arg, Part), Size1 is Size0 + Part, J is I - 1, add_sizes(J, E, Size1, Size).
