% List recursion: naive reversal.
rounds(120).

answer(First-Second) :- count_up(1, 400, List), rev(List, [First, Second|_]).

count_up(N, N, [N]) :- !.
count_up(I, N, [I|Rest]) :- J is I + 1, count_up(J, N, Rest).

rev([], []).
rev([X|Xs], Reversed) :- rev(Xs, Rest), concatenate(Rest, [X], Reversed).

concatenate([], Ys, Ys).
concatenate([X|Xs], Ys, [X|Zs]) :- concatenate(Xs, Ys, Zs).
