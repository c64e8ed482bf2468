% What the random programs call.

:- prop small/1.
small(N) :- integer(N), N < 2.

keep(_).

choice_point.
choice_point :- fail.

repeated(0, _, List, List) :- !.
repeated(N, Item, Tail, [Item|Rest]) :- M is N - 1, repeated(M, Item, Tail, Rest).

bind(Hole, Value) :- ( var(Hole) -> Hole = Value ; true ).

overwrite(N, Term, Value) :- ( compound(Term), arg(N, Term, _) -> setarg(N, Term, Value) ; true ).

:- dynamic(kept/1).
by_findall(Term, Copy) :- findall(Term, true, [Copy]).
by_global(Term, Copy) :- nb_setval(kept, Term), nb_getval(kept, Copy).
by_throw(Term, Copy) :- catch(throw(kept(Term)), kept(Copy), true).
by_assert(Term, Copy) :- ( cyclic_term(Term) -> Copy = Term ; assertz(kept(Term)), kept(Copy), retractall(kept(_)) ).
by_univ(Term, Copy) :- ( var(Term) -> Copy = Term ; Term =.. Parts, Copy =.. Parts ).
by_functor(Term, Copy) :- ( var(Term) -> Copy = Term ; functor(Term, Name, Arity), functor(Copy, Name, Arity) ).

% Hands the plain checker the term that was just checked, and the count that tells how that went.
judge(Check, Name, Term) :-
    check_statistics(violations, Count),
    (   acyclic_term(Term)
    ->  compare_verdicts(Check, Name, Count, Term, [])
    ;   structures([Term], [], Structures),
        maplist(flattened(Structures), Structures, Nodes),
        reference(Structures, Term, Root),
        compare_verdicts(Check, Name, Count, Root, Nodes)
    ).

structures([], Found, Found).
structures([Term|Terms], Seen, Found) :-
    (   compound(Term), \+ position(Seen, Term, _)
    ->  Term =.. [_|Args], append(Args, Terms, Next), structures(Next, [Term|Seen], Found)
    ;   structures(Terms, Seen, Found)
    ).

flattened(Structures, Term, Node) :-
    Term =.. [Name|Args], maplist(reference(Structures), Args, References), Node =.. [Name|References].

reference(Structures, Term, Reference) :-
    ( compound(Term) -> position(Structures, Term, N), Reference = node(N) ; Reference = Term ).

position(Terms, Term, N) :- nth0(N, Terms, Other), Other == Term, !.
