% Float arithmetic: escape times on a grid.
rounds(3).

answer(Total) :- rows(0, 0, Total).

rows(100, Total, Total) :- !.
rows(Row, Total0, Total) :-
    Y is Row / 40.0 - 1.25,
    columns(0, Y, Total0, Total1),
    Next is Row + 1,
    rows(Next, Total1, Total).

columns(100, _, Total, Total) :- !.
columns(Column, Y, Total0, Total) :-
    X is Column / 40.0 - 2.0,
    escape(0, 0.0, 0.0, X, Y, Steps),
    Total1 is Total0 + Steps,
    Next is Column + 1,
    columns(Next, Y, Total1, Total).

escape(N, Re, Im, X, Y, Steps) :-
    (   N < 100, Re * Re + Im * Im =< 4.0
    ->  Re1 is Re * Re - Im * Im + X,
        Im1 is 2.0 * Re * Im + Y,
        M is N + 1,
        escape(M, Re1, Im1, X, Y, Steps)
    ;   Steps = N
    ).
