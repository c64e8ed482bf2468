% Lists. A program may redefine any of these, so none calls another: they share only
% helpers whose names start with a dollar sign.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append(Lists, List) :- '$must_be'(list, Lists, append/2), '$concat'(Lists, List).

'$concat'([], []).
'$concat'([Xs|Lists], List) :- '$append'(Xs, Rest, List), '$concat'(Lists, Rest).

prefix(Prefix, List) :- '$append'(Prefix, _, List).
suffix(Suffix, List) :- '$append'(_, Suffix, List).

member(X, [Y|Ys]) :- '$member'(Ys, X, Y).

reverse(Xs, Ys) :- '$reverse'(Xs, Ys, [], Ys).

% The second argument bounds the length, so that reverse(-, +) ends.
'$reverse'([], [], Ys, Ys).
'$reverse'([X|Xs], [_|Bound], Done, Ys) :- '$reverse'(Xs, Bound, [X|Done], Ys).

last([X|Xs], Last) :- '$must_be'(finite_list, Xs, last/2), '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

same_length(Xs, Ys) :- '$same_length'(Xs, Ys).

'$same_length'([], []).
'$same_length'([_|Xs], [_|Ys]) :- '$same_length'(Xs, Ys).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X, nth0/3).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X, nth1/3).
nth(Index, List, X) :- '$nth'(Index, 1, List, X, nth/3).

'$nth'(Index, Base, List, X, _) :- var(Index), !, List = [Y|Ys], '$nth_search'(Ys, Y, X, Base, Index).
'$nth'(Index, Base, List, X, Caller) :-
    '$must_be'(nonneg, Index, Caller),
    Skip is Index - Base,
    '$nth_skip'(Skip, List, X).

'$nth_skip'(N, [Y|Ys], X) :- ( N > 0 -> M is N - 1, '$nth_skip'(M, Ys, X) ; N =:= 0, X = Y ).

'$nth_search'(_, X, X, Index, Index).
'$nth_search'([Y|Ys], _, X, N, Index) :- M is N + 1, '$nth_search'(Ys, Y, X, M, Index).

nth0(Index, List, X, Rest) :- '$nth_rest'(Index, 0, List, X, Rest, nth0/4).
nth1(Index, List, X, Rest) :- '$nth_rest'(Index, 1, List, X, Rest, nth1/4).

'$nth_rest'(Index, Base, List, X, Rest, Caller) :-
    (   var(Index)
    ->  '$insertion'(Before, X, After, List, Rest),
        '$length'(Before, Skip),
        Index is Skip + Base
    ;   '$must_be'(nonneg, Index, Caller),
        Skip is Index - Base,
        Skip >= 0,
        '$length'(Before, Skip),
        '$insertion'(Before, X, After, List, Rest)
    ).

'$insertion'([], X, After, [X|After], After).
'$insertion'([Y|Ys], X, After, [Y|List], [Y|Rest]) :- '$insertion'(Ys, X, After, List, Rest).

select(X, [Y|Ys], Rest) :- '$select'(Ys, Y, X, Rest).

'$select'(Ys, X, X, Ys).
'$select'([Z|Zs], Y, X, [Y|Rest]) :- '$select'(Zs, Z, X, Rest).

selectchk(X, [Y|Ys], Rest) :- '$select'(Ys, Y, X, Rest0), !, Rest = Rest0.

select(X, [X|Zs], Y, [Y|Zs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

permutation(Xs, Ys) :-
    ( '$is_list'(Ys) -> '$same_length'(Ys, Xs) ; '$same_length'(Xs, Ys) ),
    '$permutation'(Xs, Ys).

'$permutation'([], []).
'$permutation'([X|Xs], [Y|Ys]) :- '$select'(Xs, X, Y, Rest), '$permutation'(Rest, Ys).

delete([], _, []).
delete([X|Xs], Y, Rest) :- ( X \= Y -> Rest = [X|Rest1] ; Rest = Rest1 ), delete(Xs, Y, Rest1).

flatten(Tree, List) :- '$must_be'(acyclic, Tree, flatten/2), '$flatten'(Tree, Flat, []), List = Flat.

'$flatten'(X, [X|Rest], Rest) :- var(X), !.
'$flatten'([], Rest, Rest) :- !.
'$flatten'([X|Xs], List, Rest) :- !, '$flatten'(X, List, Middle), '$flatten'(Xs, Middle, Rest).
'$flatten'(X, [X|Rest], Rest).

numlist(Low, High, List) :-
    '$must_be'(integer, Low, numlist/3),
    '$must_be'(integer, High, numlist/3),
    Low =< High,
    '$numlist'(Low, High, List).

'$numlist'(N, High, [N|Ns]) :- ( N < High -> M is N + 1, '$numlist'(M, High, Ns) ; Ns = [] ).

sum_list(Xs, Sum) :- '$must_be'(finite_list, Xs, sum_list/2), '$sum'(Xs, 0, Sum).
sumlist(Xs, Sum) :- '$must_be'(finite_list, Xs, sumlist/2), '$sum'(Xs, 0, Sum).
max_list([X|Xs], Max) :- '$must_be'(finite_list, Xs, max_list/2), '$max'(Xs, X, Max).
min_list([X|Xs], Min) :- '$must_be'(finite_list, Xs, min_list/2), '$min'(Xs, X, Min).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).

'$max'([], Max, Max).
'$max'([X|Xs], Max0, Max) :- Max1 is max(Max0, X), '$max'(Xs, Max1, Max).

'$min'([], Min, Min).
'$min'([X|Xs], Min0, Min) :- Min1 is min(Min0, X), '$min'(Xs, Min1, Min).

max_member(Max, [X|Xs]) :- '$must_be'(finite_list, Xs, max_member/2), '$extreme'(Xs, >, X, Max).
min_member(Min, [X|Xs]) :- '$must_be'(finite_list, Xs, min_member/2), '$extreme'(Xs, <, X, Min).

'$extreme'([], _, Best, Best).
'$extreme'([X|Xs], Order, Best0, Best) :-
    ( compare(Order, X, Best0) -> Best1 = X ; Best1 = Best0 ),
    '$extreme'(Xs, Order, Best1, Best).

% Lists as sets

subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- ( '$memberchk'(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Zs) :-
    ( '$memberchk'(X, Ys) -> Zs = [X|Rest] ; Zs = Rest ),
    intersection(Xs, Ys, Rest).

union([], Ys, Ys).
union([X|Xs], Ys, Zs) :- ( '$memberchk'(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ), union(Xs, Ys, Rest).

subset([], _).
subset([X|Xs], Ys) :- '$memberchk'(X, Ys), subset(Xs, Ys).

is_set(List) :- '$is_list'(List), '$sort'(List, Sorted), '$same_length'(List, Sorted).

list_to_set(List, Set) :-
    '$must_be'(list, List, list_to_set/2),
    '$numbered'(List, 0, Numbered),
    keysort(Numbered, ByValue),
    '$first_positions'(ByValue, Firsts),
    keysort(Firsts, InOrder),
    '$pairs'(InOrder, _, Set).

'$numbered'([], _, []).
'$numbered'([X|Xs], N, [X-N|Pairs]) :- M is N + 1, '$numbered'(Xs, M, Pairs).

'$first_positions'([], []).
'$first_positions'([X-N|Pairs], [N-X|Firsts]) :-
    '$same_key'(Pairs, X, _, Rest),
    '$first_positions'(Rest, Firsts).

% Ordered sets

list_to_ord_set(List, Set) :- '$sort'(List, Set).
ord_union(Xs, Ys, Set) :- '$append'(Xs, Ys, Both), '$sort'(Both, Set).
ord_add_element(Xs, X, Set) :- '$sort'([X|Xs], Set).
ord_insert(Xs, X, Set) :- '$sort'([X|Xs], Set).
ord_del_element(Xs, X, Set) :- '$ord_split'(Xs, [X], _, Set).
ord_subtract(Xs, Ys, Set) :- '$ord_split'(Xs, Ys, _, Set).
ord_intersection(Xs, Ys, Set) :- '$ord_split'(Xs, Ys, Set, _).
ord_subset(Xs, Ys) :- '$ord_split'(Xs, Ys, _, []).
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

% '$ord_split'(+Xs, +Ys, -Shared, -Own): the elements of Xs that are in Ys, and the others.
'$ord_split'([], _, [], []).
'$ord_split'([X|Xs], Ys, Shared, Own) :-
    (   Ys = [Y|Ys1], Y @=< X
    ->  (   X == Y
        ->  Shared = [X|Shared1], '$ord_split'(Xs, Ys1, Shared1, Own)
        ;   '$ord_split'([X|Xs], Ys1, Shared, Own)
        )
    ;   Own = [X|Own1], '$ord_split'(Xs, Ys, Shared, Own1)
    ).

% Pairs

pairs_keys_values(Pairs, Keys, Values) :- '$pairs'(Pairs, Keys, Values).
pairs_keys(Pairs, Keys) :- '$pairs'(Pairs, Keys, _).
pairs_values(Pairs, Values) :- '$pairs'(Pairs, _, Values).

'$pairs'([], [], []).
'$pairs'([K-V|Pairs], [K|Ks], [V|Vs]) :- '$pairs'(Pairs, Ks, Vs).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :-
    '$same_key'(Pairs, K, Vs, Rest),
    group_pairs_by_key(Rest, Groups).
