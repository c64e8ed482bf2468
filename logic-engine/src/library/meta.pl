% Control predicates outside ISO, which a program may redefine.

not(Goal) :- \+ call(Goal).

ignore(Goal) :- ( call(Goal) -> true ; true ).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

findall(Template, Goal, Solutions, Tail) :-
    '$bag_open'(_),
    (   call(Goal), '$bag_add'(Template), fail
    ;   '$bag_close'(Solutions, Tail)
    ).
