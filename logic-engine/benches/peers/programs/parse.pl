% Parsing: a grammar tokenizes and parses an expression, which is then evaluated.
rounds(60).

answer(Value) :-
    text(300, Codes, []),
    phrase(tokens(Tokens), Codes),
    phrase(expression(Tree), Tokens),
    value(Tree, Value).

text(0) --> !, "1".
text(N) --> "(12 + width * (345 - 6)) * 7 - height + ", { M is N - 1 }, text(M).

tokens(Tokens) --> " ", !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(D), !, digits(D, N).
token(name(Name)) --> letter(C), !, letters(Cs), { atom_codes(Name, [C|Cs]) }.
token(Symbol) --> [C], { char_code(Symbol, C) }.

digits(N0, N) --> digit(D), !, { N1 is N0 * 10 + D }, digits(N1, N).
digits(N, N) --> [].

digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

letters([C|Cs]) --> letter(C), !, letters(Cs).
letters([]) --> [].

letter(C) --> [C], { C >= 0'a, C =< 0'z }.

expression(Tree) --> product(Left), sum_rest(Left, Tree).

sum_rest(Left, Tree) --> [+], !, product(Right), sum_rest(Left + Right, Tree).
sum_rest(Left, Tree) --> [-], !, product(Right), sum_rest(Left - Right, Tree).
sum_rest(Tree, Tree) --> [].

product(Tree) --> factor(Left), ( [*] -> product(Right), { Tree = Left * Right } ; { Tree = Left } ).

factor(number(N)) --> [number(N)].
factor(name(Name)) --> [name(Name)].
factor(Tree) --> ['('], expression(Tree), [')'].

value(number(N), N).
value(name(Name), N) :- atom_length(Name, N).
value(A + B, N) :- value(A, X), value(B, Y), N is X + Y.
value(A - B, N) :- value(A, X), value(B, Y), N is X - Y.
value(A * B, N) :- value(A, X), value(B, Y), N is X * Y.
