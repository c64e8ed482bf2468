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
    (   ( var(A) ; A == [] ; A = [_|_] ) -> '$list_of'(A, B)
    ;   '$list_of'(B, A)
    ).

'$list_of'([], _).
'$list_of'([X|Xs], Type) :- call(Type, X), '$list_of'(Xs, Type).

% A program may define term/1 or character_code/1 for its own ends.
'$term'(_).
'$character_code'(X) :- integer(X), X >= 0, X =< 0x10FFFF.
