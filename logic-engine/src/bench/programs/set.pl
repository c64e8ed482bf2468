% A set as an ordered list. An insertion copies the part before the new key.

:- regtype set/1.
set([]).
set([Key|Keys]) :- int(Key), set(Keys).

:- pred empty(S) : var(S) => set(S).
empty([]).

% Builds the larger set, or tests a given one.
:- pred insert(S0, Key, S) : (set(S0), int(Key), var(S)) => set(S).
:- pred insert(S0, Key, S) : (set(S0), int(Key), set(S)).
insert([], Key, [Key]).
insert([First|Rest], Key, S) :-
    compare(Order, Key, First),
    place(Order, First, Rest, Key, S).

:- pred place(Order, First, Rest, Key, S)
    : (member(Order, [<, =, >]), int(First), set(Rest), int(Key)) => set(S).
place(<, First, Rest, Key, [Key, First|Rest]).
place(=, First, Rest, _, [First|Rest]).
place(>, First, Rest0, Key, [First|Rest]) :-
    insert(Rest0, Key, Rest).
