% Prints a line for each clause of test/1 that fails or raises an exception.
run_tests :-
    findall(Name, clause(test(Name), _), Names),
    Names = [_|_],
    (   member(Name, Names),
        catch(( test(Name) -> fail ; Why = failed ), Why, true),
        writeq(Name-Why), nl,
        fail
    ;   true
    ).

solutions(Template, Goal, Expected) :- findall(Template, Goal, Found), Found == Expected.

raises(Goal, Expected) :-
    catch(( Goal, Raised = none ), error(Raised, _), true), !,
    subsumes_term(Expected, Raised).

leaves_no_choice(Goal) :-
    statistics(choice_points, Before), call(Goal), statistics(choice_points, After), !,
    Before == After.

% Hides a value from the compiler, and forces a frame on the caller.
same(X, X).

% Nests Depth structures around Leaf, in their first argument.
left_nested(0, Leaf, Leaf) :- !.
left_nested(Depth, Leaf, f(Inner, x)) :- Next is Depth - 1, left_nested(Next, Leaf, Inner).
