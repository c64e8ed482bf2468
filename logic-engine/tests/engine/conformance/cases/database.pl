gives((assertz(a(1)), assertz(a(2)), asserta(a(0)), a(X)), X, [0, 1, 2]).
gives((a(X), assertz(a(9))), X, [0, 1, 2]).
gives(a(X), X, [0, 1, 2, 9, 9, 9]).
gives(retract(a(9)), x, [x, x, x]).
gives((a(X), retractall(a(_))), X, [0, 1, 2]).
fails(a(_)).
gives((assertz((b(X) :- digit(X), X > 1)), b(Y)), Y, [2, 3]).
gives(clause(b(X), Body), X-Body, [A-(digit(A), A > 1)]).
fails(retract(b(_))).
gives(retract((b(_) :- digit(_), Test)), Test, [_ > 1]).
gives((assertz((c(G) :- G)), clause(c(X), Body)), X-Body, [A-call(A)]).
gives((assertz((d(X) :- digit(X), !)), assertz(d(9)), d(Y)), Y, [1]).
gives((assertz(e(X, X, _)), e(P, Q, R)), P-Q-R, [A-A-_]).
gives((assertz(k(1, a)), assertz(k(_, b)), assertz(k(1.0, c)), assertz(k(1, d)), k(1, X)), X, [a, b, d]).
gives(k(1.0, X), X, [b, c]).
gives(k(f(1), X), X, [b]).
gives((assertz(n(1)), assertz(n(2)), retract(n(X)), Y is X + 10, assertz(n(Y))), X, [1, 2]).
swi(gives((assert(m(1)), m(X)), X, [1])).
swi(holds((retractall(fresh(_)), \+ fresh(_)))).
swi(holds((dynamic(declared/1), \+ declared(_)))).
raises((assertz(gone(1)), abolish(gone/1), gone(_)), existence_error(procedure, gone/1)).
fails(clause(undefined_here, _)).
fails(retract(undefined_here)).
raises(assertz(_), instantiation_error).
raises(assertz((_ :- true)), instantiation_error).
raises(assertz(3), type_error(callable, 3)).
raises(assertz((z :- 4)), type_error(callable, 4)).
raises(assertz(atom(_)), permission_error(modify, static_procedure, atom/1)).
raises(assertz((a, b)), permission_error(modify, static_procedure, (',')/2)).
raises(assertz(digit(4)), permission_error(modify, static_procedure, digit/1)).
raises(retract((_ :- true)), instantiation_error).
raises(retract(atom(_)), permission_error(modify, static_procedure, atom/1)).
raises(retractall(3), type_error(callable, 3)).
raises(clause(_, _), instantiation_error).
raises(clause(4, _), type_error(callable, 4)).
raises(clause(atom(_), _), permission_error(access, private_procedure, atom/1)).
raises(abolish(foo/_), instantiation_error).
raises(abolish(foo/a), type_error(integer, a)).
raises(abolish(foo), type_error(predicate_indicator, foo)).
raises(abolish(atom/1), permission_error(modify, static_procedure, atom/1)).
gives(current_predicate(age/N), N, [2]).
fails(current_predicate(undefined_here/_)).
raises(current_predicate(4), type_error(predicate_indicator, 4)).
swi(gives((nb_setval(v, f(1)), fail ; nb_getval(v, X)), X, [f(1)])).
swi(raises(nb_getval(unset, _), existence_error(variable, unset))).
swi(gives((flag(f, A, A + 2), flag(f, B, B)), A-B, [0-2])).
swi(gives((gensym(g, A), gensym(g, B)), A-B, [g1-g2])).
holds(predicate_property(atom(_), built_in)).
holds(predicate_property(a(_), dynamic)).
fails(predicate_property(digit(_), built_in)).
fails(predicate_property(undefined_here, _)).
swi(raises((assertz(old(1)), abolish(old, 1), old(_)), existence_error(procedure, old/1))).
