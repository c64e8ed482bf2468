% bagof/3 and setof/3, and the list helpers that the rest of the library shares.

bagof(Template, Goal, Bag) :-
    '$must_be'(partial_list, Bag, bagof/3),
    '$bagof'(Template, Goal, Bag).

setof(Template, Goal, Set) :-
    '$must_be'(partial_list, Set, setof/3),
    '$bagof'(Template, Goal, Bag),
    '$sort'(Bag, Set).

'$bagof'(Template, Quantified, Bag) :-
    '$must_be'(acyclic, Quantified, bagof/3),
    '$strip_quantifiers'(Quantified, Goal, Template, Bound),
    '$term_variables'(Bound, BoundVars),
    '$term_variables'(BoundVars-Goal, AllVars),
    '$append'(BoundVars, Witness, AllVars),
    (   Witness == []
    ->  findall(Template, Goal, Bag), Bag \== []
    ;   findall(Witness-Template, Goal, Pairs),
        '$share_variables'(Pairs, _),
        keysort(Pairs, Sorted),
        '$each_group'(Sorted, Witness, Bag)
    ).

'$strip_quantifiers'(Goal, Goal, Bound, Bound) :- var(Goal), !.
'$strip_quantifiers'(V^Inner, Goal, Bound0, Bound) :- !, '$strip_quantifiers'(Inner, Goal, V-Bound0, Bound).
'$strip_quantifiers'(M:Inner, M:Goal, Bound0, Bound) :- !, '$strip_quantifiers'(Inner, Goal, Bound0, Bound).
'$strip_quantifiers'(Goal, Goal, Bound, Bound).

% Gives every witness the same variables in the same order, so that variants become identical.
'$share_variables'([], _).
'$share_variables'([Witness-_|Pairs], Shared) :-
    '$term_variables'(Witness, Vars),
    '$append'(Vars, _, Shared),
    '$share_variables'(Pairs, Shared).

'$each_group'([Key-X|Pairs], Witness, Bag) :-
    '$same_key'(Pairs, Key, Xs, Rest),
    (   Rest == []
    ->  Witness = Key, Bag = [X|Xs]
    ;   ( Witness = Key, Bag = [X|Xs] ; '$each_group'(Rest, Witness, Bag) )
    ).

'$same_key'([K-V|Pairs], Key, Values, Rest) :-
    K == Key,
    !,
    Values = [V|Vs],
    '$same_key'(Pairs, Key, Vs, Rest).
'$same_key'(Rest, _, [], Rest).

'$append'([], Ys, Ys).
'$append'([X|Xs], Ys, [X|Zs]) :- '$append'(Xs, Ys, Zs).

'$member'(X, [Y|Ys]) :- '$member'(Ys, X, Y).

% Looks one element ahead, so that the last leaves no choice point.
'$member'(_, X, X).
'$member'([Y|Ys], X, _) :- '$member'(Ys, X, Y).
