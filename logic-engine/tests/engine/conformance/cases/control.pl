holds(true).
fails(fail).
fails(false).
gives((digit(X), !), X, [1]).
gives((digit(X), call(!)), X, [1, 2, 3]).
gives((call((digit(X), !)) ; X = 9), X, [1, 9]).
gives((X = 1, ! ; X = 2), X, [1]).
gives((G = !, digit(X), G), X, [1, 2, 3]).
gives((digit(X) -> Y = then ; Y = else), X-Y, [1-then]).
gives((fail -> Y = then ; Y = else), Y, [else]).
gives((true -> digit(X) ; X = 0), X, [1, 2, 3]).
gives(((digit(X), !, X > 1) -> Y = then ; Y = else), Y, [else]).
gives((digit(X), (X > 1 -> ! ; true)), X, [1, 2]).
fails((fail -> true)).
gives((digit(X) *-> true ; X = 0), X, [1, 2, 3]).
gives((fail *-> true ; X = 0), X, [0]).
holds(\+ digit(4)).
gives(\+ \+ X = 1, X, [_]).
holds(\+ (!, fail)).
gives(once(digit(X)), X, [1]).
swi(gives(ignore(digit(X)), X, [1])).
swi(holds(ignore(fail))).
swi(holds(not(fail))).
gives((repeat, !), x, [x]).
gives(call(digit, X), X, [1, 2, 3]).
gives(call(add(1), 2, X), X, [3]).
gives(call(call, call, add, 1, 2, X), X, [3]).
gives(call(;, X = 1, X = 2), X, [1, 2]).
gives(call(',', digit(X), X > 2), X, [3]).
raises(call(_), instantiation_error).
raises(call(1), type_error(callable, 1)).
raises(call((fail, 1)), type_error(callable, (fail, 1))).
raises(call((true, _)), instantiation_error).
raises(call(1, a), type_error(callable, 1)).
raises(no_such_predicate(1), existence_error(procedure, no_such_predicate/1)).
gives(catch(throw(ball(1)), ball(X), true), X, [1]).
gives(catch(digit(X), _, true), X, [1, 2, 3]).
gives(catch((X = 1, throw(b)), b, true), X, [_]).
gives(catch(catch(throw(a), b, X = inner), a, X = outer), X, [outer]).
gives(catch((digit(X), X > 1, throw(found(X))), found(Y), true), Y, [2]).
gives(catch(throw(a), a, digit(X)), X, [1, 2, 3]).
gives((catch(digit(X), _, true), throw(late(X))), X, thrown(late(1))).
gives(catch(catch(throw(a), a, throw(b)), b, X = b), X, [b]).
gives((catch(!, _, true), X = 1 ; X = 2), X, [1, 2]).
raises(throw(_), instantiation_error).
raises(halt(a), type_error(integer, a)).
raises(halt(_), instantiation_error).
holds(forall(digit(X), X > 0)).
fails(forall(digit(X), X > 1)).
holds(forall(fail, fail)).
gives(between(1, 3, X), X, [1, 2, 3]).
gives(between(3, 1, X), X, []).
holds(between(1, 3, 3)).
fails(between(1, 3, 4)).
swi(gives((between(1, inf, X), X > 2, !), X, [3])).
raises(between(_, 3, _), instantiation_error).
raises(between(1, a, _), type_error(integer, a)).
raises(between(1, 3, a), type_error(integer, a)).
swi(gives(user:digit(X), X, [1, 2, 3])).
holds((statistics(runtime, [T, D]), integer(T), integer(D))).
swi(holds((statistics(cputime, T), number(T)))).
