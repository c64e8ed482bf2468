% Okasaki's red-black insertion as it is usually written, which is not one of the paper's programs.
% The recursion may give a red root with a red child, and only the cuts in the balancing show that
% the rest of the tree keeps the colour rule.

:- regtype black_tree/1.
black_tree(nil).
black_tree(t(black, L, Key, R)) :- rb_tree(L), int(Key), rb_tree(R).

:- regtype rb_tree/1.
rb_tree(T) :- black_tree(T).
rb_tree(t(red, L, Key, R)) :- black_tree(L), int(Key), black_tree(R).

:- regtype nearly_rb_tree/1.
nearly_rb_tree(T) :- black_tree(T).
nearly_rb_tree(t(red, L, Key, R)) :- rb_tree(L), int(Key), black_tree(R).
nearly_rb_tree(t(red, L, Key, R)) :- black_tree(L), int(Key), rb_tree(R).

empty(nil).

:- pred insert(T0, Key, T) : (black_tree(T0), int(Key)) => black_tree(T).
insert(T0, Key, t(black, L, X, R)) :-
    add(T0, Key, T),
    T = t(_, L, X, R).

:- pred add(T0, Key, T) : (rb_tree(T0), int(Key)) => nearly_rb_tree(T).
add(nil, Key, t(red, nil, Key, nil)).
add(t(Colour, L, X, R), Key, T) :-
    (   Key < X
    ->  add(L, Key, L1),
        balance_left(Colour, L1, X, R, T)
    ;   Key > X
    ->  add(R, Key, R1),
        balance_right(Colour, L, X, R1, T)
    ;   T = t(Colour, L, X, R)
    ).

balance_left(black, t(red, t(red, A, X, B), Y, C), Z, D, T) :- !, rotated(A, X, B, Y, C, Z, D, T).
balance_left(black, t(red, A, X, t(red, B, Y, C)), Z, D, T) :- !, rotated(A, X, B, Y, C, Z, D, T).
balance_left(Colour, L, X, R, t(Colour, L, X, R)).

balance_right(black, A, X, t(red, t(red, B, Y, C), Z, D), T) :- !, rotated(A, X, B, Y, C, Z, D, T).
balance_right(black, A, X, t(red, B, Y, t(red, C, Z, D)), T) :- !, rotated(A, X, B, Y, C, Z, D, T).
balance_right(Colour, L, X, R, t(Colour, L, X, R)).

rotated(A, X, B, Y, C, Z, D, t(red, t(black, A, X, B), Y, t(black, C, Z, D))).
