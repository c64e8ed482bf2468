% An amortized queue: a front list, and a rear list that is reversed when the front runs out.

:- regtype queue/1.
queue(queue(Front, Rear)) :- list(int, Front), list(int, Rear).

:- pred empty(Q) : var(Q) => queue(Q).
empty(queue([], [])).

:- pred insert(Q0, Key, Q) : (queue(Q0), int(Key), var(Q)) => queue(Q).
insert(queue(Front, Rear), Key, Q) :-
    settle(Front, [Key|Rear], Q).

% The front is empty only if the whole queue is.
:- pred settle(Front, Rear, Q) : (list(int, Front), list(int, Rear), var(Q)) => queue(Q).
settle([], Rear, queue(Front, [])) :-
    reverse_onto(Rear, [], Front).
settle([Key|Front], Rear, queue([Key|Front], Rear)).

:- pred reverse_onto(Keys, Tail, All) : (list(int, Keys), list(int, Tail), var(All)) => list(int, All).
reverse_onto([], All, All).
reverse_onto([Key|Keys], Tail, All) :-
    reverse_onto(Keys, [Key|Tail], All).
