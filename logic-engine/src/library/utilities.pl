% Grammars, global values, and odds and ends. A program may redefine any of them.

phrase(Body, List) :- '$grammar_goal'(Body, List, [], Goal), call(Goal).
phrase(Body, List, Rest) :- '$grammar_goal'(Body, List, Rest, Goal), call(Goal).

'C'([X|Rest], X, Rest).

must_be(Type, Term) :- '$must_be'(Type, Term, _).

gensym(Base, Atom) :-
    ( '$global'(gensym, Base, Last) -> N is Last + 1 ; N = 1 ),
    '$set_global'(gensym, Base, N),
    atom_concat(Base, N, Atom).

nb_setval(Key, Value) :- '$must_be'(atom, Key, nb_setval/2), '$set_global'(value, Key, Value).

nb_getval(Key, Value) :-
    (   '$global'(value, Key, Stored)
    ->  Value = Stored
    ;   throw(error(existence_error(variable, Key), context(nb_getval/2, _)))
    ).

flag(Key, Old, New) :-
    ( '$global'(flag, Key, Stored) -> Old = Stored ; Old = 0 ),
    Value is New,
    '$set_global'(flag, Key, Value).

% Edinburgh input and output.
get0(Code) :- get_code(Code).
get(Code) :- get_code(Next), ( Next >= 0, Next =< 32 -> get(Code) ; Code = Next ).
put(Char) :- ( atom(Char) -> put_char(Char) ; Code is Char, put_code(Code) ).
display(Term) :- write_term(Term, [ignore_ops(true)]).
ttyflush :- flush_output.

tab(Width) :- current_output(Stream), Count is Width, '$spaces'(Stream, Count).
tab(Stream, Width) :- Count is Width, '$spaces'(Stream, Count).

listing :- '$listing'(_/_).
listing(Spec) :- '$must_be'(nonvar, Spec, listing/1), ( atom(Spec) -> '$listing'(Spec/_) ; '$listing'(Spec) ).

'$listing'(Indicator) :- current_predicate(Indicator), '$list_predicate'(Indicator), fail.
'$listing'(_).

assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

abolish(Name, Arity) :- abolish(Name/Arity).

numbervars(Term) :- numbervars(Term, 0, _).

predicate_property(Head, Property) :- '$properties'(Head, Properties), '$member'(Property, Properties).
