% What a proof has counted on changes, before a call or while it is under way. Each case first
% makes sure that the proof is in use.

:- regtype tree/1.
tree(nil).
tree(node(L, K, R)) :- tree(L), int(K), tree(R).

:- pred visit(T) : tree(T).
visit(_).

% The term changes between the check and the call that it would prove.
:- pred spoil_then_visit(T, G) : tree(T).
spoil_then_visit(T, G) :- call(G), visit(T).

% It changes below a call whose Post is otherwise settled.
:- pred wrap(T, G, U) : (tree(T), var(U)) => tree(U).
wrap(T, G, node(T, 0, nil)) :- below(G).
below(G) :- call(G).

% A helper is redefined between two solutions.
:- pred two_keys(K) => int(K).
two_keys(K) :- ( true ; true ), key(K).
key(1).

% What follows a check is proved only while that check is on.
:- dynamic stored/1.
:- pred stored(T) => tree(T).
stored(nil).
stored(leaf).
:- pred fetch(T) => tree(T).
fetch(T) :- stored(T).

% The second argument has the first variable in it.
:- pred fresh(X) : var(X).
fresh(_).
:- pred inside(A, B) : var(A).
inside(A, f(1)) :- fresh(A).

% A term of the right shape all the way round is still no tree.
:- pred knot(T) : var(T) => tree(T).
knot(T) :- T = node(T, 1, nil).

% Zero is let in, and one less is not a natural.
:- pred before(N, M) : nnegint(N) => nnegint(M).
before(N, M) :- N >= 0, M is N - 1.

% The first clause does not always cut, so `nil` reaches the second.
:- pred top(T, K) : tree(T) => struct(K).
top(nil, K) :- K == go(on), !.
top(T, T).

% A Pre that is marked as proved is not tested, so nothing follows from it.
:- true pred taken_as_read(T) : tree(T).
taken_as_read(T) :- visit(T).

% Each of the two clauses of `mixed` allows a part, and neither allows both.
:- regtype mixed/1.
mixed(X-Y) :- int(X), atm(Y).
mixed(X-Y) :- atm(X), int(Y).
:- pred cross(A, B, C) : (mixed(A), mixed(B)) => mixed(C).
cross(X-_, _-Y, X-Y).

case(redefined_between_solutions,
     ( two_keys(_), dynamic(key/1), asserta(key(a)), fail ), success).
case(switched_off_between_solutions,
     ( fetch(_), set_checks(stored/1, off), fail ), success).
case(setarg_before_a_proved_call,
     ( T = node(nil, 1, nil), spoil_then_visit(T, true), spoil_then_visit(T, setarg(2, T, a)) ), calls).
case(setarg_below_a_settled_post,
     ( T = node(nil, 1, nil), wrap(T, true, _), wrap(T, setarg(2, T, a), _) ), success).
case(not_inside, inside(_, f(_)), ok).
case(inside, inside(X, f(X)), calls).
case(cyclic, knot(_), success).
case(one_less, before(1, _), ok).
case(one_less_than_zero, before(0, _), success).
case(past_a_cut_that_was_not_reached, top(nil, _), success).
case(marked_as_proved, taken_as_read(leaf), calls).
case(parts_of_two_clauses, cross(1-a, b-2, _), success).
