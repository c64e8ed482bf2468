% An AVL tree. Each node names its taller side, and an insertion says whether the height grew.

:- regtype avl/1.
avl(nil).
avl(node(Tilt, L, Key, R)) :- member(Tilt, [left, even, right]), avl(L), int(Key), avl(R).

:- pred empty(T) : var(T) => avl(T).
empty(nil).

:- pred insert(T0, Key, T) : (avl(T0), int(Key), var(T)) => avl(T).
insert(T0, Key, T) :-
    add(T0, Key, T, _).

:- pred add(T0, Key, T, Grew) : (avl(T0), int(Key), var(T)) => (avl(T), member(Grew, [yes, no])).
add(nil, Key, node(even, nil, Key, nil), yes).
add(node(Tilt, L, X, R), Key, T, Grew) :-
    compare(Order, Key, X),
    descend(Order, Tilt, L, X, R, Key, T, Grew).

:- pred descend(Order, Tilt, L, X, R, Key, T, Grew)
    : (member(Order, [<, =, >]), atm(Tilt), avl(L), int(X), avl(R), int(Key), var(T))
    => (avl(T), atm(Grew)).
descend(<, Tilt, L0, X, R, Key, T, Grew) :-
    add(L0, Key, L, Taller),
    (   Taller == yes
    ->  left_grew(Tilt, L, X, R, T, Grew)
    ;   T = node(Tilt, L, X, R), Grew = no
    ).
descend(=, Tilt, L, X, R, _, node(Tilt, L, X, R), no).
descend(>, Tilt, L, X, R0, Key, T, Grew) :-
    add(R0, Key, R, Taller),
    (   Taller == yes
    ->  right_grew(Tilt, L, X, R, T, Grew)
    ;   T = node(Tilt, L, X, R), Grew = no
    ).

:- pred left_grew(Tilt, L, X, R, T, Grew)
    : (atm(Tilt), avl(L), int(X), avl(R), var(T)) => (avl(T), atm(Grew)).
left_grew(right, L, X, R, node(even, L, X, R), no).
left_grew(even, L, X, R, node(left, L, X, R), yes).
left_grew(left, L, X, R, T, no) :-
    rotate_right(L, X, R, T).

:- pred right_grew(Tilt, L, X, R, T, Grew)
    : (atm(Tilt), avl(L), int(X), avl(R), var(T)) => (avl(T), atm(Grew)).
right_grew(left, L, X, R, node(even, L, X, R), no).
right_grew(even, L, X, R, node(right, L, X, R), yes).
right_grew(right, L, X, R, T, no) :-
    rotate_left(L, X, R, T).

% L is taller than R by two. The rotation is single if L leans outward, else double.
:- pred rotate_right(L, Z, R, T) : (avl(L), int(Z), avl(R), var(T)) => avl(T).
rotate_right(node(Tilt, A, X, Inner), Z, D, T) :-
    (   Tilt == left
    ->  T = node(even, A, X, node(even, Inner, Z, D))
    ;   Inner = node(InnerTilt, B, Y, C),
        tilts(InnerTilt, TiltX, TiltZ),
        T = node(even, node(TiltX, A, X, B), Y, node(TiltZ, C, Z, D))
    ).

:- pred rotate_left(L, X, R, T) : (avl(L), int(X), avl(R), var(T)) => avl(T).
rotate_left(A, X, node(Tilt, Inner, Z, D), T) :-
    (   Tilt == right
    ->  T = node(even, node(even, A, X, Inner), Z, D)
    ;   Inner = node(InnerTilt, B, Y, C),
        tilts(InnerTilt, TiltX, TiltZ),
        T = node(even, node(TiltX, A, X, B), Y, node(TiltZ, C, Z, D))
    ).

% How the two children lean after a double rotation, given how the new root leant before it.
tilts(left, even, right).
tilts(even, even, even).
tilts(right, left, even).
