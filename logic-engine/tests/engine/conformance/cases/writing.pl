prints(writeq(abc), 'abc').
prints(writeq('A b'), '\'A b\'').
prints(writeq(''), '\'\'').
prints(writeq([]), '[]').
prints(writeq({}), '{}').
prints(writeq(','), '\',\'').
prints(writeq('|'), '\'|\'').
prints(writeq('.'), '\'.\'').
prints(writeq('/*'), '\'/*\'').
prints(writeq(f(;, !)), 'f(;,!)').
prints(writeq('a\nb\\'), '\'a\\nb\\\\\'').
swi(prints(writeq('don''t'), '\'don\\\'t\'')).
prints(writeq([a, 'B'|c]), '[a,\'B\'|c]').
prints(writeq("ab"), '[97,98]').
prints(writeq({a, b}), '{a,b}').
prints(writeq(1 + 2 * 3), '1+2*3').
prints(writeq((1 + 2) * 3), '(1+2)*3').
prints(writeq(1 - (2 - 3)), '1-(2-3)').
prints(writeq((1 ^ 2) ^ 3), '(1^2)^3').
prints(writeq(1 - -1), '1- -1').
swi(prints(writeq(-(1)), '- 1')).
prints(writeq(-(-1)), '- -1').
prints(writeq(-(a)), '-a').
prints(writeq(-(-(a))), '- -a').
prints(writeq(-(a + b)), '- (a+b)').
swi(prints(writeq(-(1 ^ 2)), '- 1^2')).
prints(writeq(-(-)), '- (-)').
prints(writeq((\+ a)), '\\+a').
prints(writeq((\+ (a, b))), '\\+ (a,b)').
prints(writeq(a = (\)), 'a=(\\)').
prints(writeq([-, +]), '[-,+]').
prints(writeq(a mod b), 'a mod b').
prints(writeq(1 rem -1), '1 rem -1').
prints(writeq(f((a, b))), 'f((a,b))').
prints(writeq(f((a :- b))), 'f((a:-b))').
prints(writeq([(a, b)]), '[(a,b)]').
prints(writeq((a :- b, c ; d -> e)), 'a:-b,c;d->e').
prints(writeq((:- a)), ':-a').
prints(writeq(a:b:c), 'a:b:c').
prints(writeq(+(1, 2, 3)), '+(1,2,3)').
prints(writeq('$VAR'(1) + '$VAR'(27)), 'B+B1').
prints(writeq('$VAR'(x)), '\'$VAR\'(x)').
prints(writeq(pred(a) - #(a, b)), 'pred(a)- #(a,b)').
prints(writeq(1.0), '1.0').
swi(prints(writeq(0.1), '0.1')).
prints(writeq(-2.5), '-2.5').
prints(writeq(1.0e10), '10000000000.0').
prints(writeq(1.0e22), '1.0e+22').
swi(prints(writeq(1.0e-7), '1.0e-7')).
prints(write('A b' - 'C'), 'A b-C').
prints(write(['$VAR'(0), 'x y']), '[A,x y]').
swi(prints(print('A' + 1), '\'A\'+1')).
swi(prints(write_canonical(['A', 1 + 2, '$VAR'(0)]), '[\'A\',+(1,2),\'$VAR\'(0)]')).
prints(write_term('A' + '$VAR'(0), []), 'A+ $VAR(0)').
prints(write_term('A' + '$VAR'(0), [quoted(true), numbervars(true)]), '\'A\'+A').
prints(write_term(1 + 2, [ignore_ops(true)]), '+(1,2)').
prints(write_term(f(g(h(i(j)))), [max_depth(3)]), 'f(g(h(...)))').
swi(prints(write_term([1, 2, 3, 4, 5], [max_depth(3)]), '[1,2|...]')).
prints(write_term(f(X), [variable_names(['Foo' = X])]), 'f(Foo)').
prints(write_term(a = b, [priority(100)]), '(a=b)').
swi(prints(writeln(a), 'a\n')).
prints((put_char(a), put_code(98), nl), 'ab\n').
prints((tab(1 + 1), write(a)), '  a').
prints(portray_clause(f(X, _, 'A', X)), 'f(A, _, \'A\', A).\n').
swi(prints(portray_clause((a :- b, (c -> d ; e))), 'a :-\n    b,\n    (   c\n    ->  d\n    ;   e\n    ).\n')).
swi(prints(format(hello), 'hello')).
prints(format("~w and ~q~n", ['A', 'A']), 'A and \'A\'\n').
swi(prints(format('~w', one), 'one')).
prints(format('~a~a', [a, 'B']), 'aB').
prints(format('~p ~k', [1 + 2, 1 + 2]), '1+2 +(1,2)').
prints(format('~d ~2d ~2d', [-12, 1234, -5]), '-12 12.34 -0.05').
prints(format('~D ~2D', [1234567, 123456]), '1,234,567 1,234.56').
prints(format('~2f ~f', [3.14159, 0.5]), '3.14 0.500000').
prints(format('~0f ~1f', [2.7, 3]), '3 3.0').
prints(format('~1f', [1 / 4 + 1 / 4]), '0.5').
prints(format('~3e', [1234.56]), '1.235e+03').
prints(format('~g ~g', [0.5, 1.0e10]), '0.5 1e+10').
prints(format('~8r ~16r ~16R', [8, 255, 255]), '10 ff FF').
prints(format('~s', ["abc"]), 'abc').
prints(format('~c~3c', [97, 98]), 'abbb').
prints(format('~*c', [2, 97]), 'aa').
prints(format('~i~w~~', [a, b]), 'b~').
prints(format('a~2nb', []), 'a\n\nb').
prints(format('a~N~Nb', []), 'a\nb').
swi(prints(format('~w~6|~w', [ab, c]), 'ab    c')).
swi(prints(format('~t~w~6|', [ab]), '    ab')).
swi(prints(format('~t~w~t~7|.', [ab]), '  ab   .')).
swi(prints(format('~w~`.t~w~8|', [a, b]), 'a......b')).
swi(prints(format('~w~t~4+~w~t~4+~w', [a, b, c]), 'a   b   c')).
swi(prints(format('~w~2|~w', [long, b]), 'longb')).
swi(prints((write(ab), format('~tc~5|', [])), 'ab  c')).
swi(gives(format(atom(A), '~w-~w', [a, b]), A, ['a-b'])).
swi(gives(format(codes(C), '~w', [a]), C, [[97]])).
swi(gives(with_output_to(chars(C), write(ab)), C, [[a, b]])).
swi(raises(format('~w', []), format('not enough arguments'))).
swi(raises(format('', [a]), format('too many arguments'))).
gnu(raises(format('~d', [1.5]), type_error(integer, 1.5))).
raises(format(_, []), instantiation_error).
raises(write_term(a, _), instantiation_error).
gnu(raises(write_term(a, [quoted(maybe)]), domain_error(write_option, quoted(maybe)))).
gnu(raises(write_term(a, [loud]), domain_error(write_option, loud))).
raises(write(_, a), instantiation_error).
raises(write(nowhere, a), existence_error(stream, nowhere)).
raises(write(f(1), a), domain_error(stream_or_alias, f(1))).
raises(write(user_input, a), permission_error(output, stream, user_input)).
raises(get_char(user_output, _), permission_error(input, stream, user_output)).
raises(put_char(_), instantiation_error).
gnu(raises(put_char(1), type_error(character, 1))).
gnu(raises(get_char(1), type_error(in_character, 1))).
gnu(raises(get_code(a), type_error(integer, a))).
gnu(raises(read_term(_, [loud]), domain_error(read_option, loud))).
