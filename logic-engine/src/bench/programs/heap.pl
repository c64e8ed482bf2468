% A binary heap as a tree with its size. The bits of a position, lowest first, spell the path to
% it, so the tree fills level by level. A new key sifts down the path to the next free position.

:- regtype heap/1.
heap(heap(Size, Tree)) :- nnegint(Size), tree(Tree).

:- regtype tree/1.
tree(nil).
tree(node(Key, L, R)) :- int(Key), tree(L), tree(R).

:- pred empty(H) : var(H) => heap(H).
empty(heap(0, nil)).

:- pred insert(H0, Key, H) : (heap(H0), int(Key), var(H)) => heap(H).
insert(heap(Size0, T0), Key, heap(Size, T)) :-
    Size is Size0 + 1,
    sift(T0, Size, Key, T).

:- pred sift(T0, Position, Key, T) : (tree(T0), nnegint(Position), int(Key), var(T)) => tree(T).
sift(nil, 1, Key, T) :-
    singleton(Key, T).
sift(node(X, L, R), Position, Key, T) :-
    order(Key, X, Least, Other),
    step(Position, Side, Below),
    branch(Side, Least, L, R, Below, Other, T).

:- pred branch(Side, X, L, R, Position, Key, T)
    : (member(Side, [0, 1]), int(X), tree(L), tree(R), nnegint(Position), int(Key), var(T))
    => tree(T).
branch(0, X, L0, R, Position, Key, node(X, L, R)) :-
    sift(L0, Position, Key, L).
branch(1, X, L, R0, Position, Key, node(X, L, R)) :-
    sift(R0, Position, Key, R).

:- pred singleton(Key, T) : (int(Key), var(T)) => tree(T).
singleton(Key, node(Key, nil, nil)).

:- pred order(A, B, Least, Other) : (int(A), int(B)) => (int(Least), int(Other)).
order(A, B, Least, Other) :-
    (   A < B
    ->  Least = A, Other = B
    ;   Least = B, Other = A
    ).

:- pred step(Position, Side, Below) : nnegint(Position) => (member(Side, [0, 1]), nnegint(Below)).
step(Position, Side, Below) :-
    Side is Position /\ 1,
    Below is Position >> 1.
