% The dynamic database: a memo table, a counter and a queue.
rounds(3).

:- dynamic(known/2).
:- dynamic(counter/1).
:- dynamic(queued/1).

answer(Total-Count) :-
    retractall(known(_, _)), retractall(counter(_)),
    assertz(known(1, 0)), assertz(counter(0)),
    ( between(1, 15000, N), assertz(queued(N)), fail ; true ),
    drain(0, Total),
    counter(Count).

drain(Total0, Total) :-
    retract(queued(N)), !,
    collatz(N, Steps),
    Total1 is Total0 + Steps,
    drain(Total1, Total).
drain(Total, Total).

collatz(N, Steps) :- known(N, Steps), !.
collatz(N, Steps) :-
    ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ),
    collatz(M, Before),
    Steps is Before + 1,
    assertz(known(N, Steps)),
    retract(counter(Count)), !, Next is Count + 1, assertz(counter(Next)).
