% The built-in properties as predicates, for the bodies of props and for programs that call a
% regtype. An assertion that names one of them uses the automaton instead.

term(_).
int(X) :- integer(X).
nnegint(X) :- integer(X), X >= 0.
flt(X) :- float(X).
num(X) :- number(X).
atm(X) :- atom(X).
struct(X) :- compound(X).
gnd(X) :- ground(X).
constant(X) :- atomic(X).
character_code(X) :- '$character_code'(X).
string(X) :- '$list_of'(X, '$character_code').
list(X) :- '$list_of'(X, '$term').

% The type of the elements may come first or last.
list(A, B) :-
    '$unqualified'(A, First),
    (   ( var(First) ; First == [] ; First = [_|_] ) -> '$list_of'(First, B)
    ;   '$unqualified'(B, Second), '$list_of'(Second, A)
    ).

'$unqualified'(Term, Plain) :- ( nonvar(Term), Term = _:Inner -> Plain = Inner ; Plain = Term ).

nlist(Type, X) :- call(Type, X).
nlist(Type, Xs) :- nonvar(Xs), '$list_of'(Xs, system:nlist(Type)).

sequence(Type, X) :- call(Type, X).
sequence(Type, Pair) :- nonvar(Pair), Pair = (X, Rest), call(Type, X), sequence(Type, Rest).

sequence_or_list(Type, Xs) :- '$list_of'(Xs, Type).
sequence_or_list(Type, Xs) :- sequence(Type, Xs).

cgoal(X) :- callable(X).
gndstr(X) :- compound(X), ground(X).
predname(Name/Arity) :- atom(Name), nnegint(Arity).
operator_specifier(X) :- '$member'(X, [fx, fy, xfx, xfy, yfx, xf, yf]).
keypair(_-_).
keylist(X) :- '$list_of'(X, system:keypair).
bytelist(X) :- '$list_of'(X, '$byte').
atm_or_atm_list(X) :- ( atom(X) -> true ; '$list_of'(X, atom) ).

% These are no regular types, so assertions run them too.
compat(X, Property) :- \+ \+ call(Property, X).
inst(X, Property) :- copy_term(X, Copy), call(Property, Copy), subsumes_term(Copy, X).
instance(Specific, General) :- subsumes_term(General, Specific).
nonground(X) :- \+ ground(X).
'$nonground'(X) :- \+ ground(X).
indep(X, Y) :- term_variables(X, Xs), \+ \+ ( term_variables(Y, Ys), '$list_of'(Ys, =([])), '$list_of'(Xs, var) ).
indep(Pairs) :- \+ ( '$member'([X, Y], Pairs), \+ indep(X, Y) ).

% Alike but for numbers, whose difference is small beside their sizes, or small if one is zero.
near(A, B, Tolerance) :-
    (   number(A), number(B)
    ->  ( ( A =:= 0 ; B =:= 0 ) -> Scale = 1 ; Scale is abs(float(A)) + abs(B) ),
        abs(float(A) - B) / Scale =< Tolerance
    ;   nonvar(A), nonvar(B), A =.. [Name|As], B =.. [Name|Bs], '$all_near'(As, Bs, Tolerance)
    ).

'$all_near'([], [], _).
'$all_near'([A|As], [B|Bs], Tolerance) :- near(A, B, Tolerance), '$all_near'(As, Bs, Tolerance).

'$list_of'([], _).
'$list_of'([X|Xs], Type) :- call(Type, X), '$list_of'(Xs, Type).

% A program may define term/1 or character_code/1 for its own ends.
'$term'(_).
'$byte'(X) :- integer(X), X >= 0, X =< 255.
'$character_code'(X) :- integer(X), X >= 0, X =< 0x10FFFF.
