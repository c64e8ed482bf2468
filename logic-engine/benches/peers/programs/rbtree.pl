% Persistent structures: insertion into a red-black tree.
rounds(3).

answer(Height) :- fill(20000, 1, nil, Tree), height(Tree, Height).

fill(0, _, Tree, Tree) :- !.
fill(N, Seed, Tree0, Tree) :-
    Key is (Seed * 75 + 74) mod 65537,
    ins(Tree0, Key, t(_, L, K, R)),
    M is N - 1,
    fill(M, Key, t(black, L, K, R), Tree).

ins(nil, Key, t(red, nil, Key, nil)).
ins(t(Colour, L, K, R), Key, Tree) :- compare(Order, Key, K), ins(Order, Colour, L, K, R, Key, Tree).

ins(=, Colour, L, K, R, _, t(Colour, L, K, R)).
ins(<, Colour, L, K, R, Key, Tree) :- ins(L, Key, L1), balance(Colour, L1, K, R, Tree).
ins(>, Colour, L, K, R, Key, Tree) :- ins(R, Key, R1), balance(Colour, L, K, R1, Tree).

balance(black, t(red, t(red, A, X, B), Y, C), Z, D, Tree) :- !, rotated(A, X, B, Y, C, Z, D, Tree).
balance(black, t(red, A, X, t(red, B, Y, C)), Z, D, Tree) :- !, rotated(A, X, B, Y, C, Z, D, Tree).
balance(black, A, X, t(red, t(red, B, Y, C), Z, D), Tree) :- !, rotated(A, X, B, Y, C, Z, D, Tree).
balance(black, A, X, t(red, B, Y, t(red, C, Z, D)), Tree) :- !, rotated(A, X, B, Y, C, Z, D, Tree).
balance(Colour, L, K, R, t(Colour, L, K, R)).

rotated(A, X, B, Y, C, Z, D, t(red, t(black, A, X, B), Y, t(black, C, Z, D))).

height(nil, 0).
height(t(_, L, _, R), Height) :- height(L, HL), height(R, HR), Height is max(HL, HR) + 1.
