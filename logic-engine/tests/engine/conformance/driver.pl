% Runs the cases that come on standard input. It is plain ISO Prolog, so that confirm.sh can run
% the same cases on other systems.
%
%   holds(Goal)                       fails(Goal)
%   gives(Goal, Template, Solutions)  raises(Goal, Formal)
%   prints(Goal, Text)                reads(Text, Term)
%   refuses(Text)                     a syntax error
%
% SWI-Prolog and GNU Prolog both agree with a bare case. Where they differ, or one lacks the
% predicate, swi(Case) or gnu(Case) names the one that agrees. With own(Case), neither does.

next_case(Case, Systems) :-
    repeat,
    read(Term),
    ( Term == end_of_file -> !, fail ; systems(Term, Case, Systems) ).

systems(swi(Case), Case, [swi]) :- !.
systems(gnu(Case), Case, [gnu]) :- !.
systems(own(Case), Case, []) :- !.
systems(Case, Case, [swi, gnu]).

% Wanted and Got are ground, and equal if the case passes.
outcome(Case, Wanted, Got) :-
    copy_term(Case, Copy),
    plan(Copy, Goal, Template, Expected),
    catch(findall(Template, Goal, Found), Ball, caught(Ball, Found)),
    frozen(Expected, Wanted),
    frozen(Found, Got).

plan(holds(Goal), once(Goal), yes, [yes]).
plan(fails(Goal), once(Goal), yes, []).
plan(gives(Goal, Template, Solutions), Goal, Template, Solutions).
plan(raises(Goal, Formal), Goal, yes, error(Formal)).
plan(prints(Goal, Text), output_of(Goal, Output), Output, [Text]).
plan(reads(Text, Term), parse(Text, Read), Read, [Term]).
plan(refuses(Text), parse(Text, Read), Read, error(syntax_error)).

caught(error(syntax_error(_), _), error(syntax_error)) :- !.
caught(error(Formal, _), error(Formal)) :- !.
caught(Ball, thrown(Ball)).

frozen(Term, Ground) :- copy_term(Term, Ground), numbervars(Ground, 0, _).

% Predicates that the cases call.

digit(1).
digit(2).
digit(3).

age(ann, 11).
age(bob, 7).
age(cat, 11).

double(X, Y) :- Y is 2 * X.
add(X, Y, Z) :- Z is X + Y.
even(X) :- X mod 2 =:= 0.
by_size(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).

greeting --> [hello], addressee.
addressee --> [world].
addressee --> [you].
ones(N) --> [1], !, ones(M), { N is M + 1 }.
ones(0) --> [].
next(X), [X] --> [X].
not_a --> \+ [a], [_].
either --> ( [a] -> [b] ; [c] ).
text --> "ab".
item(X, [X|Rest], Rest).
twice(G) --> call(G, X), call(G, X).
