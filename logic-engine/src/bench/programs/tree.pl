% A binary search tree, never rebalanced.

:- regtype tree/1.
tree(nil).
tree(node(L, Key, R)) :- tree(L), int(Key), tree(R).

:- pred empty(T) : var(T) => tree(T).
empty(nil).

:- pred insert(T0, Key, T) : (tree(T0), int(Key), var(T)) => tree(T).
insert(nil, Key, node(nil, Key, nil)).
insert(node(L, X, R), Key, T) :-
    (   Key < X
    ->  T = node(L1, X, R),
        insert(L, Key, L1)
    ;   Key > X
    ->  T = node(L, X, R1),
        insert(R, Key, R1)
    ;   T = node(L, X, R)
    ).
