gives(atom_length(hello, N), N, [5]).
gives(atom_length('', N), N, [0]).
gives(atom_length('\xE9\\xF1\', N), N, [2]).
swi(gives(atom_length(123, N), N, [3])).
fails(atom_length(abc, 2)).
raises(atom_length(_, _), instantiation_error).
gnu(raises(atom_length(f(a), _), type_error(atom, f(a)))).
raises(atom_length(a, b), type_error(integer, b)).
gnu(raises(atom_length(a, -1), domain_error(not_less_than_zero, -1))).
gives(atom_chars(abc, L), L, [[a, b, c]]).
gives(atom_chars([], L), L, [['[', ']']]).
gives(atom_chars(A, ['1', '2']), A, ['12']).
gives(atom_chars(A, []), A, ['']).
gives(atom_chars(abc, [a|T]), T, [[b, c]]).
raises(atom_chars(_, [a|_]), instantiation_error).
raises(atom_chars(_, [a, _]), instantiation_error).
raises(atom_chars(_, [a|b]), type_error(list, [a|b])).
raises(atom_chars(_, [a, bc]), type_error(character, bc)).
raises(atom_chars(f(a), _), type_error(atom, f(a))).
gives(atom_codes(abc, L), L, [[97, 98, 99]]).
gives(atom_codes(A, "abc"), A, [abc]).
swi(gives(atom_codes(12, L), L, ["12"])).
raises(atom_codes(_, _), instantiation_error).
gnu(raises(atom_codes(_, [-1]), representation_error(character_code))).
gives(char_code(a, C), C, [97]).
gives(char_code(C, 97), C, [a]).
raises(char_code(_, _), instantiation_error).
raises(char_code(ab, _), type_error(character, ab)).
raises(char_code(_, a), type_error(integer, a)).
gnu(raises(char_code(_, -1), representation_error(character_code))).
gives(number_codes(N, "42"), N, [42]).
gives(number_codes(N, " 42"), N, [42]).
gives(number_codes(N, "-4.5e1"), N, [-45.0]).
gives(number_codes(N, "0x1f"), N, [31]).
gives(number_codes(N, "0'a"), N, [97]).
gives(number_codes(-1.5, L), L, ["-1.5"]).
holds(number_codes(1, "01")).
raises(number_codes(_, "42 "), syntax_error).
raises(number_codes(_, "4a"), syntax_error).
raises(number_codes(_, "1."), syntax_error).
raises(number_codes(_, []), syntax_error).
raises(number_codes(_, _), instantiation_error).
raises(number_codes(a, _), type_error(number, a)).
gives(number_chars(N, ['1', '.', '5']), N, [1.5]).
gives(number_chars(12, [X, Y]), X-Y, ['1'-'2']).
raises(number_chars(_, ['1', f(a)]), type_error(character, f(a))).
gives(name(X, "12"), X, [12]).
gives(name(X, "12a"), X, ['12a']).
gives(name(ab, L), L, ["ab"]).
swi(gives(atom_number('1.5', N), N, [1.5])).
swi(fails(atom_number(abc, _))).
swi(raises(atom_number(_, _), instantiation_error)).
gives(atom_concat(ab, cd, X), X, [abcd]).
swi(gives(atom_concat(a, 1, X), X, [a1])).
gives(atom_concat(X, cd, abcd), X, [ab]).
gives(atom_concat(ab, X, abcd), X, [cd]).
gives(atom_concat(X, Y, ab), X-Y, [''-ab, a-b, ab-'']).
gives(atom_concat(X, X, abab), X, [ab]).
gives(atom_concat(X, _, '\xE9\b'), X, ['', '\xE9\', '\xE9\b']).
fails(atom_concat(x, _, abc)).
raises(atom_concat(_, a, _), instantiation_error).
gnu(raises(atom_concat(f(a), a, _), type_error(atom, f(a)))).
gives(sub_atom(hello, 1, 3, A, S), A-S, [1-ell]).
gives(sub_atom(hello, B, 2, 0, S), B-S, [3-lo]).
gives(sub_atom(hello, 1, L, 1, S), L-S, [3-ell]).
gives(sub_atom(abc, _, 2, _, S), S, [ab, bc]).
gives(sub_atom(abc, 1, _, _, S), S, ['', b, bc]).
gives(sub_atom(abc, _, _, 1, S), S, [ab, b, '']).
gives(sub_atom(ab, B, L, A, S), [B, L, A, S], [[0, 0, 2, ''], [0, 1, 1, a], [0, 2, 0, ab], [1, 0, 1, ''], [1, 1, 0, b], [2, 0, 0, '']]).
gives(sub_atom(aaaa, B, _, A, aa), B-A, [0-2, 1-1, 2-0]).
gives(sub_atom(ab, B, _, _, ''), B, [0, 1, 2]).
gives(sub_atom(abab, B, _, 0, ab), B, [2]).
gives(sub_atom(abc, X, X, _, S), S, ['', b]).
gives(sub_atom('\xE9\b\xE9\b', B, _, A, b), B-A, [1-2, 3-0]).
gives(sub_atom('\xE9\b\xF1\', _, 1, _, S), S, ['\xE9\', b, '\xF1\']).
fails(sub_atom(abc, 4, _, _, _)).
fails(sub_atom(abc, _, 2, 2, _)).
fails(sub_atom(abc, 1, 1, 0, _)).
fails(sub_atom(abc, _, 1, _, ab)).
fails(sub_atom(abc, 0, _, _, bc)).
raises(sub_atom(_, _, _, _, _), instantiation_error).
raises(sub_atom(f(a), _, _, _, _), type_error(atom, f(a))).
raises(sub_atom(abc, a, _, _, _), type_error(integer, a)).
raises(sub_atom(abc, _, _, _, f(a)), type_error(atom, f(a))).
swi(gives(upcase_atom('a b', X), X, ['A B'])).
swi(gives(downcase_atom('A b', X), X, ['a b'])).
swi(gives(atomic_list_concat([a, 1, 2.5], X), X, ['a12.5'])).
swi(gives(atomic_list_concat([a, b], ', ', X), X, ['a, b'])).
swi(gives(atomic_list_concat(L, ',', 'a,,1'), L, [[a, '', '1']])).
swi(raises(atomic_list_concat([a, _], _), instantiation_error)).
swi(holds(char_type(a, alpha))).
swi(fails(char_type(a, digit(_)))).
swi(gives(char_type('7', digit(W)), W, [7])).
swi(gives(char_type(C, digit(7)), C, ['7'])).
swi(gives(char_type('A', upper(L)), L, [a])).
swi(gives(code_type(0'a, lower(U)), U, [65])).
swi(holds(code_type(32, space))).
swi(gives(term_to_atom(f('A', [1]), X), X, ['f(\'A\',[1])'])).
swi(gives(term_to_atom(T, 'p(X, Y, X)'), T, [p(A, _, A)])).
swi(gives(atom_to_term('X + Y', T, B), T-B, [(P + Q)-['X' = P, 'Y' = Q]])).
