% Control constructs as predicates, for goals that are built while a program runs.
% In a clause body the compiler turns most of these into instructions.

(A, B) :- call((A, B)).
(A ; B) :- call((A ; B)).
(A -> B) :- call((A -> B)).
(A *-> B) :- call((A *-> B)).

Module:Goal :- call(Module:Goal).

\+ Goal :- ( call(Goal) -> fail ; true ).

once(Goal) :- call(Goal), !.

findall(Template, Goal, Solutions) :-
    '$bag_open'(Solutions),
    (   call(Goal), '$bag_add'(Template), fail
    ;   '$bag_close'(Solutions, [])
    ).

% '$interpret'(+Body, +Level): runs a body, whose cuts keep Level choice points.
'$interpret'((A, B), Level) :- !, '$interpret'(A, Level), '$interpret'(B, Level).
'$interpret'((A ; B), Level) :- !, '$either'(A, B, Level).
'$interpret'((If -> Then), Level) :- !, ( call(If) -> '$interpret'(Then, Level) ).
'$interpret'((If *-> Then), Level) :- !, call(If), '$interpret'(Then, Level).
'$interpret'(!, Level) :- !, '$cut'(Level).
'$interpret'(Goal, _) :- call(Goal).

'$either'((If -> Then), Else, Level) :- !,
    ( call(If) -> '$interpret'(Then, Level) ; '$interpret'(Else, Level) ).
'$either'((If *-> Then), Else, Level) :- !,
    ( call(If) *-> '$interpret'(Then, Level) ; '$interpret'(Else, Level) ).
'$either'(A, B, Level) :-
    ( '$interpret'(A, Level) ; '$interpret'(B, Level) ).
