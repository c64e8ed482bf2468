% A red-black tree, with Okasaki's four rebalancing cases. The regtypes state the colour rule: no
% red node has a red child. A black node looks two levels down, so no term ever breaks the rule.

:- regtype black_tree/1.
black_tree(nil).
black_tree(black(L, Key, R)) :- rb_tree(L), int(Key), rb_tree(R).

:- regtype rb_tree/1.
rb_tree(nil).
rb_tree(black(L, Key, R)) :- rb_tree(L), int(Key), rb_tree(R).
rb_tree(red(L, Key, R)) :- black_tree(L), int(Key), black_tree(R).

:- pred empty(T) : var(T) => black_tree(T).
empty(nil).

:- pred insert(T0, Key, T) : (black_tree(T0), int(Key), var(T)) => black_tree(T).
insert(T0, Key, T) :-
    add(T0, Key, T1),
    blacken(T1, T).

:- pred blacken(T0, T) : (rb_tree(T0), var(T)) => black_tree(T).
blacken(black(L, X, R), black(L, X, R)).
blacken(red(L, X, R), black(L, X, R)).

:- pred add(T0, Key, T) : (black_tree(T0), int(Key), var(T)) => rb_tree(T).
add(nil, Key, red(nil, Key, nil)).
add(black(L, X, R), Key, T) :-
    compare(Order, Key, X),
    descend(Order, L, X, R, Key, T).

:- pred descend(Order, L, X, R, Key, T)
    : (member(Order, [<, =, >]), rb_tree(L), int(X), rb_tree(R), int(Key), var(T)) => rb_tree(T).
descend(<, L, X, R, Key, T) :- add_left(L, X, R, Key, T).
descend(=, L, X, R, _, black(L, X, R)).
descend(>, L, X, R, Key, T) :- add_right(L, X, R, Key, T).

% Adds under one child of black(L, X, R). Only a red child can make that node turn red.
:- pred add_left(L, X, R, Key, T) : (rb_tree(L), int(X), rb_tree(R), int(Key)) => rb_tree(T).
:- pred add_left(L, X, R, Key, T) : (black_tree(L), int(X), rb_tree(R), int(Key)) => black_tree(T).
add_left(L0, Z, D, Key, T) :-
    (   L0 = red(A, X, B)
    ->  compare(Order, Key, X),
        under_left(Order, A, X, B, Z, D, Key, T)
    ;   T = black(L, Z, D),
        add(L0, Key, L)
    ).

:- pred add_right(L, X, R, Key, T) : (rb_tree(L), int(X), rb_tree(R), int(Key)) => rb_tree(T).
:- pred add_right(L, X, R, Key, T) : (rb_tree(L), int(X), black_tree(R), int(Key)) => black_tree(T).
add_right(A, X, R0, Key, T) :-
    (   R0 = red(C, Z, D)
    ->  compare(Order, Key, Z),
        under_right(Order, A, X, C, Z, D, Key, T)
    ;   T = black(A, X, R),
        add(R0, Key, R)
    ).

% Adds to black(red(A, X, B), Y, C).
:- pred under_left(Order, A, X, B, Y, C, Key, T)
    : (atm(Order), black_tree(A), int(X), black_tree(B), int(Y), rb_tree(C), int(Key)) => rb_tree(T).
under_left(<, A0, X, B, Y, C, Key, T) :- add(A0, Key, A), balance_ll(A, X, B, Y, C, T).
under_left(=, A, X, B, Y, C, _, black(red(A, X, B), Y, C)).
under_left(>, A, X, B0, Y, C, Key, T) :- add(B0, Key, B), balance_lr(A, X, B, Y, C, T).

% Adds to black(A, X, red(B, Y, C)).
:- pred under_right(Order, A, X, B, Y, C, Key, T)
    : (atm(Order), rb_tree(A), int(X), black_tree(B), int(Y), black_tree(C), int(Key)) => rb_tree(T).
under_right(<, A, X, B0, Y, C, Key, T) :- add(B0, Key, B), balance_rl(A, X, B, Y, C, T).
under_right(=, A, X, B, Y, C, _, black(A, X, red(B, Y, C))).
under_right(>, A, X, B, Y, C0, Key, T) :- add(C0, Key, C), balance_rr(A, X, B, Y, C, T).

% Each puts the two nodes together again, and rotates if the grandchild that changed is now red.
:- pred balance_ll(A, X, B, Y, C, T)
    : (rb_tree(A), int(X), black_tree(B), int(Y), rb_tree(C)) => rb_tree(T).
balance_ll(A, X, B, Y, C, T) :-
    (   A = red(A1, W, A2)
    ->  T = red(black(A1, W, A2), X, black(B, Y, C))
    ;   T = black(red(A, X, B), Y, C)
    ).

:- pred balance_lr(A, X, B, Y, C, T)
    : (black_tree(A), int(X), rb_tree(B), int(Y), rb_tree(C)) => rb_tree(T).
balance_lr(A, X, B, Y, C, T) :-
    (   B = red(B1, W, B2)
    ->  T = red(black(A, X, B1), W, black(B2, Y, C))
    ;   T = black(red(A, X, B), Y, C)
    ).

:- pred balance_rl(A, X, B, Y, C, T)
    : (rb_tree(A), int(X), rb_tree(B), int(Y), black_tree(C)) => rb_tree(T).
balance_rl(A, X, B, Y, C, T) :-
    (   B = red(B1, W, B2)
    ->  T = red(black(A, X, B1), W, black(B2, Y, C))
    ;   T = black(A, X, red(B, Y, C))
    ).

:- pred balance_rr(A, X, B, Y, C, T)
    : (rb_tree(A), int(X), black_tree(B), int(Y), rb_tree(C)) => rb_tree(T).
balance_rr(A, X, B, Y, C, T) :-
    (   C = red(C1, W, C2)
    ->  T = red(black(A, X, B), Y, black(C1, W, C2))
    ;   T = black(A, X, red(B, Y, C))
    ).
