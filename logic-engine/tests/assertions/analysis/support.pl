:- module(cases, _).

:- regtype pair/1, tagged/1, black/1, rb/1, bit/1, half/1, either/1, both/1, box/1, wrapped/1.
pair(X-Y) :- int(X), atm(Y).
pair(X-Y) :- atm(X), int(Y).
tagged(t(i, X)) :- int(X).
tagged(t(a, X)) :- atm(X).
black(nil).
black(t(black, L, R)) :- rb(L), rb(R).
rb(T) :- black(T).
rb(t(red, L, R)) :- black(L), black(R).
bit(0).
bit(1).
half(0.5).
either(e(X)) :- int(X).
either(e(X)) :- atm(X).
either(e(X)) :- struct(X).
both(X) :- list(X), gnd(X).
box(box(_)).
wrapped(w(X)) :- int(X).

:- prop small/1.
small(X) :- X < 3.

:- dynamic unknown/1.
unknown(_).

same(X, X).
nothing(_).
