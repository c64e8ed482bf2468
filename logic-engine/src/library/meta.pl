% Control predicates outside ISO, which a program may redefine.

not(Goal) :- \+ call(Goal).

ignore(Goal) :- ( call(Goal) -> true ; true ).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

findall(Template, Goal, Solutions, Tail) :-
    '$bag_open'(_),
    (   call(Goal), '$bag_add'(Template), fail
    ;   '$bag_close'(Solutions, Tail)
    ).

% Ciao's way to run a clean-up between the end of a goal and going on as it did.
once_port_reify(Goal, Port) :-
    catch(( call(Goal) -> Ended = success ; Ended = failure ), Ball, Ended = exception(Ball)),
    Port = Ended.

port_call(success).
port_call(exception(Ball)) :- throw(Ball).
