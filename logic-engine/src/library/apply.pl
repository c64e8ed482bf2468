% Predicates that take a goal. A program may redefine any of them.

maplist(G, Xs) :- '$maplist'(Xs, G).
maplist(G, Xs, Ys) :- '$maplist'(Xs, Ys, G).
maplist(G, Xs, Ys, Zs) :- '$maplist'(Xs, Ys, Zs, G).
maplist(G, Xs, Ys, Zs, Ws) :- '$maplist'(Xs, Ys, Zs, Ws, G).

'$maplist'([], _).
'$maplist'([X|Xs], G) :- call(G, X), '$maplist'(Xs, G).

'$maplist'([], [], _).
'$maplist'([X|Xs], [Y|Ys], G) :- call(G, X, Y), '$maplist'(Xs, Ys, G).

'$maplist'([], [], [], _).
'$maplist'([X|Xs], [Y|Ys], [Z|Zs], G) :- call(G, X, Y, Z), '$maplist'(Xs, Ys, Zs, G).

'$maplist'([], [], [], [], _).
'$maplist'([X|Xs], [Y|Ys], [Z|Zs], [W|Ws], G) :- call(G, X, Y, Z, W), '$maplist'(Xs, Ys, Zs, Ws, G).

foldl(G, Xs, V0, V) :- '$foldl'(Xs, G, V0, V).
foldl(G, Xs, Ys, V0, V) :- '$foldl'(Xs, Ys, G, V0, V).

'$foldl'([], _, V, V).
'$foldl'([X|Xs], G, V0, V) :- call(G, X, V0, V1), '$foldl'(Xs, G, V1, V).

'$foldl'([], [], _, V, V).
'$foldl'([X|Xs], [Y|Ys], G, V0, V) :- call(G, X, Y, V0, V1), '$foldl'(Xs, Ys, G, V1, V).

include(G, Xs, Kept) :- '$partition'(Xs, G, Kept, _).
exclude(G, Xs, Kept) :- '$partition'(Xs, G, _, Kept).
partition(G, Xs, In, Out) :- '$partition'(Xs, G, In, Out).

'$partition'([], _, [], []).
'$partition'([X|Xs], G, In, Out) :-
    ( call(G, X) -> In = [X|In1], Out = Out1 ; In = In1, Out = [X|Out1] ),
    '$partition'(Xs, G, In1, Out1).

predsort(G, List, Sorted) :-
    '$must_be'(list, List, predsort/3),
    '$predsort'(List, G, Result),
    !,
    Sorted = Result.

'$predsort'([X,Y|Zs], G, Sorted) :-
    !,
    '$halve'([X,Y|Zs], [X,Y|Zs], Front, Back),
    '$predsort'(Front, G, Left),
    '$predsort'(Back, G, Right),
    '$predmerge'(Left, Right, G, Sorted).
'$predsort'(Short, _, Short).

'$halve'([_,_|Fast], [X|Xs], [X|Front], Back) :- !, '$halve'(Fast, Xs, Front, Back).
'$halve'(_, Back, [], Back).

'$predmerge'([], Ys, _, Ys) :- !.
'$predmerge'(Xs, [], _, Xs) :- !.
'$predmerge'([X|Xs], [Y|Ys], G, Zs) :-
    call(G, Order, X, Y),
    !,
    (   Order == (<) -> Zs = [X|Rest], '$predmerge'(Xs, [Y|Ys], G, Rest)
    ;   Order == (>) -> Zs = [Y|Rest], '$predmerge'([X|Xs], Ys, G, Rest)
    ;   Order == (=), '$predmerge'([X|Xs], Ys, G, Zs)
    ).

aggregate_all(Spec, _, _) :- var(Spec), !, throw(error(instantiation_error, aggregate_all/3)).
aggregate_all(count, G, Count) :- !, findall(x, G, Xs), '$length'(Xs, Count).
aggregate_all(sum(E), G, Sum) :- !, findall(E, G, Es), '$sum'(Es, 0, Sum).
aggregate_all(max(E), G, Max) :- !, findall(X, (G, X is E), [X0|Xs]), '$max'(Xs, X0, Max).
aggregate_all(min(E), G, Min) :- !, findall(X, (G, X is E), [X0|Xs]), '$min'(Xs, X0, Min).
aggregate_all(bag(X), G, Bag) :- !, findall(X, G, Bag).
aggregate_all(set(X), G, Set) :- !, findall(X, G, Bag), '$sort'(Bag, Set).
aggregate_all(Spec, _, _) :- throw(error(domain_error(aggregate_spec, Spec), aggregate_all/3)).

apply(G, Args) :- Goal =.. [call,G|Args], call(Goal).

:(M, G, A) :- call(M:G, A).
:(M, G, A, B) :- call(M:G, A, B).
:(M, G, A, B, C) :- call(M:G, A, B, C).

_^G :- call(G).

time(G) :-
    statistics(runtime, [Start|_]),
    ( call(G) -> Outcome = true ; Outcome = fail ),
    statistics(runtime, [End|_]),
    Elapsed is End - Start,
    format(user_error, "% ~3d seconds~n", [Elapsed]),
    Outcome == true.

% Lambdas: [X, Y]>>Goal, and Free/[X, Y]>>Goal to share the variables of Free between calls.
>>(Params, G, A) :- '$lambda'(Params, G, [A]).
>>(Params, G, A, B) :- '$lambda'(Params, G, [A,B]).
>>(Params, G, A, B, C) :- '$lambda'(Params, G, [A,B,C]).
>>(Params, G, A, B, C, D) :- '$lambda'(Params, G, [A,B,C,D]).

'$lambda'(Params0, G0, Args) :-
    '$must_be'(nonvar, Params0, (>>)/2),
    (   Params0 = Free/_
    ->  copy_term(Params0-G0, Free/Params-G)
    ;   copy_term(Params0-G0, Params-G)
    ),
    '$append'(Params, Extra, Args),
    !,
    ( Extra == [] -> call(G) ; Goal =.. [call,G|Extra], call(Goal) ).
