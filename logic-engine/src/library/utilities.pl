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
listing(Qualified) :-
    strip_module(Qualified, Module, Spec),
    '$must_be'(nonvar, Spec, listing/1),
    ( atom(Spec) -> '$listing'(Module:(Spec/_)) ; '$listing'(Module:Spec) ).

'$listing'(Indicator) :- current_predicate(Indicator), '$list_predicate'(Indicator), fail.
'$listing'(_).

assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

% Ciao's names for the changes to a `data` predicate.
asserta_fact(Fact) :- asserta(Fact).
assertz_fact(Fact) :- assertz(Fact).
retract_fact(Fact) :- retract(Fact).
retractall_fact(Fact) :- retractall(Fact).
current_fact(Fact) :- clause(Fact, true).
set_fact(Qualified) :-
    strip_module(Qualified, Module, Fact),
    functor(Fact, Name, Arity),
    functor(Any, Name, Arity),
    retractall(Module:Any),
    assertz(Qualified).

prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).
prolog_flag(Flag, Old, New) :- current_prolog_flag(Flag, Old), set_prolog_flag(Flag, New).

push_prolog_flag(Flag, New) :-
    '$must_be'(atom, Flag, push_prolog_flag/2),
    prolog_flag(Flag, Old, New),
    ( '$global'(pushed, Flag, Older) -> true ; Older = [] ),
    '$set_global'(pushed, Flag, [Old|Older]).

pop_prolog_flag(Flag) :-
    '$must_be'(atom, Flag, pop_prolog_flag/1),
    '$global'(pushed, Flag, [Old|Older]),
    '$set_global'(pushed, Flag, Older),
    set_prolog_flag(Flag, Old).

abolish(Name, Arity) :- abolish(Name/Arity).

numbervars(Term) :- numbervars(Term, 0, _).

predicate_property(Head, Property) :- '$properties'(Head, Properties), '$member'(Property, Properties).
