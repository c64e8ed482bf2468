% Integer arithmetic and deep recursion: the Takeuchi function.
rounds(1).

answer(Value) :- tak(24, 16, 8, Value).

tak(X, Y, Z, Value) :-
    (   X =< Y
    ->  Value = Z
    ;   X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
        tak(X1, Y, Z, A), tak(Y1, Z, X, B), tak(Z1, X, Y, C),
        tak(A, B, C, Value)
    ).
