reads('a :- b, c ; d -> e', :-(a, ;(','(b, c), ->(d, e)))).
reads('1 - 2 - 3', -(-(1, 2), 3)).
reads('1 ^ 2 ^ 3', ^(1, ^(2, 3))).
reads('1 + 2 * 3', +(1, *(2, 3))).
reads('- a * b', *(-(a), b)).
reads('- - a', -(-(a))).
reads('-1', -1).
swi(reads('- 1', -(1))).
reads('-(1)', -(1)).
reads('-(-1)', -(-1)).
reads('a-1', -(a, 1)).
reads('a - -1', -(a, -1)).
reads('-1 ^ 2', ^(-1, 2)).
reads('2 ** -1', **(2, -1)).
reads('\\+ (a, b)', \+(','(a, b))).
reads('\\+(a, b)', \+(a, b)).
reads('\\+ a = b', \+(=(a, b))).
own(reads('X = \\+ a', =(_, \+(a)))).
reads('- (a) + b', +(-(a), b)).
reads('a =(b)', =(a, b)).
reads('f(-, +)', f((-), (+))).
reads('[-]', [(-)]).
swi(reads('- = x', =((-), x))).
reads('\\+ mod(1, 2)', \+(mod(1, 2))).
swi(reads('f(a :- b, c)', f((a :- b), c))).
reads('f((a, b))', f(','(a, b))).
reads('[a, b | T]', '.'(a, '.'(b, _))).
reads('[ ]', []).
reads('{a, b}', '{}'(','(a, b))).
reads('{}(a)', {a}).
reads('f(X, _, X, _)', f(A, _, A, _)).
reads('"ab"', [97, 98]).
reads('"a""b"', [97, 34, 98]).
reads('""', []).
own(reads('`ab`', [97, 98])).
reads('''a''''b''', 'a\'b').
reads('''\\x41\\\\101\\\\n''', 'AA\n').
reads('''a\\\nb''', ab).
swi(reads('''\\u0041''', 'A')).
reads('0''a', 97).
reads('0''\\n', 10).
reads('0''''''', 39).
reads('0'' ', 32).
reads('0xFF + 0o17 + 0b11', 255 + 15 + 3).
swi(reads('16''ff', 255)).
swi(reads('1_000_000', 1000000)).
reads('1.5e3', 1500.0).
reads('1.0E-2', 0.01).
swi(reads('1e3', 1000.0)).
reads('a /* b. */ + % c.\n d', a + d).
reads('a =.. b', =..(a, b)).
reads('a:b:c', :(a, :(b, c))).
swi(reads('dynamic a/1, b/2', dynamic(','(a/1, b/2)))).
reads('pred - prop', -(pred, prop)).
refuses('a b').
refuses('a = b = c').
refuses('f(a').
gnu(refuses('f()')).
refuses('f (a)').
refuses('f(a,)').
refuses('[a,]').
refuses('[a|b,c]').
refuses('[a|b|c]').
refuses('(a]').
refuses('a +').
refuses('1.e').
refuses('''abc').
refuses('''\\q''').
refuses('/* a').
refuses('pred p').
refuses('a # b').
holds(op(700, xfx, ===>)).
reads('a ===> b', ===>(a, b)).
gives(current_op(P, T, ===>), P-T, [700-xfx]).
holds(op(0, xfx, ===>)).
refuses('a ===> b').
holds((op(200, yf, [fact, prime]), op(9, fx, the))).
reads('the a fact prime', prime(fact(the(a)))).
gives(setof(P-T, current_op(P, T, -), L), L, [[200-fy, 500-yfx]]).
raises(op(_, xfx, a), instantiation_error).
raises(op(1, xfx, [a|_]), instantiation_error).
raises(op(a, xfx, a), type_error(integer, a)).
raises(op(1201, xfx, a), domain_error(operator_priority, 1201)).
raises(op(1, yfy, a), domain_error(operator_specifier, yfy)).
raises(op(1, xfx, f(a)), type_error(list, f(a))).
raises(op(1, xfx, [1]), type_error(atom, 1)).
raises(op(1, xfx, ','), permission_error(modify, operator, ',')).
raises(op(1, xfx, '|'), permission_error(create, operator, '|')).
gnu(raises(op(1, xf, +), permission_error(create, operator, +))).
raises(current_op(1201, _, _), domain_error(operator_priority, 1201)).
raises(current_op(_, yfy, _), domain_error(operator_specifier, yfy)).
raises(current_op(_, _, 1), type_error(atom, 1)).
gives(current_prolog_flag(double_quotes, V), V, [codes]).
gnu(gives(current_prolog_flag(bounded, V), V, [true])).
holds(set_prolog_flag(double_quotes, chars)).
reads('"ab"', [a, b]).
holds(set_prolog_flag(double_quotes, atom)).
reads('"ab"', ab).
holds(set_prolog_flag(double_quotes, codes)).
holds(set_prolog_flag(unknown, fail)).
fails(no_such_predicate).
holds(set_prolog_flag(unknown, error)).
raises(set_prolog_flag(_, a), instantiation_error).
raises(set_prolog_flag(1, a), type_error(atom, 1)).
gnu(raises(set_prolog_flag(colour, red), domain_error(prolog_flag, colour))).
gnu(raises(set_prolog_flag(unknown, maybe), domain_error(flag_value, unknown + maybe))).
raises(set_prolog_flag(bounded, false), permission_error(modify, flag, bounded)).
