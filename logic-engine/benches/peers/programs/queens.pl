% Search: every way to place nine queens.
rounds(5).

answer(Count-First) :-
    findall(Queens, place([1,2,3,4,5,6,7,8,9], [], Queens), All),
    length(All, Count),
    All = [First|_].

place([], Queens, Queens).
place([Row|Rows], Placed, Queens) :-
    pick(Queen, [Row|Rows], Others),
    safe(Placed, Queen, 1),
    place(Others, [Queen|Placed], Queens).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Next is Distance + 1,
    safe(Others, Queen, Next).
