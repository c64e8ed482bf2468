gives(X is 1 + 2 * 3, X, [7]).
gives(X is 7 - 10, X, [-3]).
gives(X is 7 / 2, X, [3.5]).
gnu(gives(X is 6 / 2, X, [3.0])).
gives(X is 7 // 2, X, [3]).
gives(X is -7 // 2, X, [-3]).
gives(X is -7 div 2, X, [-4]).
gives(X is -7 mod 2, X, [1]).
gives(X is 7 mod -2, X, [-1]).
gives(X is -7 rem 2, X, [-1]).
gives(X is 1 + 0.5, X, [1.5]).
gives(X is - (3), X, [-3]).
gives(X is + (3), X, [3]).
gives(X is abs(-3), X, [3]).
gives(X is abs(-2.5), X, [2.5]).
gives(X is sign(-3), X, [-1]).
gives(X is sign(2.5), X, [1.0]).
gives(X is min(1, 2.0), X, [1]).
gives(X is max(1, 2.0), X, [2.0]).
gnu(gives(X is 2 ** 3, X, [8.0])).
gives(X is 2.0 ** 3, X, [8.0]).
gives(X is 2 ** -1, X, [0.5]).
gives(X is 2 ^ 10, X, [1024]).
gives(X is 2.0 ^ -1, X, [0.5]).
gives(X is -1 ^ -3, X, [-1]).
gives(X is 0 ^ 0, X, [1]).
gives(X is 1 << 10, X, [1024]).
gives(X is -16 >> 2, X, [-4]).
gives(X is 12 /\ 10, X, [8]).
gives(X is 12 \/ 10, X, [14]).
gives(X is xor(12, 10), X, [6]).
gives(X is \ 5, X, [-6]).
gives(X is gcd(12, 18), X, [6]).
gives(X is msb(1000), X, [9]).
gives(X is truncate(-2.7), X, [-2]).
swi(gives(X is round(2.5), X, [3])).
swi(gives(X is round(-2.5), X, [-3])).
gives(X is ceiling(2.1), X, [3]).
gives(X is floor(-2.1), X, [-3]).
swi(gives(X is integer(2.5), X, [3])).
gives(X is float(3), X, [3.0]).
gives(X is float_integer_part(-2.5), X, [-2.0]).
gives(X is float_fractional_part(-2.5), X, [-0.5]).
gives(X is sqrt(16), X, [4.0]).
gives(X is exp(0), X, [1.0]).
gives(X is log(1), X, [0.0]).
gives(X is sin(0), X, [0.0]).
gives(X is cos(0), X, [1.0]).
gives(X is tan(0), X, [0.0]).
gives(X is asin(0), X, [0.0]).
gives(X is acos(1), X, [0.0]).
gives(X is atan(0), X, [0.0]).
gives(X is atan2(0, 1), X, [0.0]).
gives(X is pi, X, [3.141592653589793]).
gives(X is e, X, [2.718281828459045]).
gives(X is [65], X, [65]).
gives(X is "a" + 1, X, [98]).
gives(X is 0'a + 0x10 + 0o10 + 0b10, X, [123]).
raises(_ is _ + 1, instantiation_error).
raises(_ is foo + 1, type_error(evaluable, foo/0)).
raises(_ is foo(1), type_error(evaluable, foo/1)).
raises(_ is 1 / 0, evaluation_error(zero_divisor)).
raises(_ is 1 // 0, evaluation_error(zero_divisor)).
raises(_ is 1 mod 0, evaluation_error(zero_divisor)).
raises(_ is 1 rem 0, evaluation_error(zero_divisor)).
raises(_ is 1.0 / 0, evaluation_error(zero_divisor)).
raises(_ is 1.5 mod 2, type_error(integer, 1.5)).
raises(_ is 1 << 1.0, type_error(integer, 1.0)).
raises(_ is \ 1.0, type_error(integer, 1.0)).
own(raises(_ is 2 ^ -1, type_error(float, 2))).
swi(raises(_ is sqrt(-1), evaluation_error(undefined))).
swi(raises(_ is log(-1), evaluation_error(undefined))).
swi(raises(_ is acos(2), evaluation_error(undefined))).
swi(raises(_ is 1.0e308 * 10, evaluation_error(float_overflow))).
swi(raises(_ is exp(1000), evaluation_error(float_overflow))).
holds(1 =:= 1.0).
holds(1 =\= 2).
holds(1 < 1.5).
holds(2 > 1 + 0).
holds(1 =< 1).
holds(1.0 >= 1).
fails(1 is 1.0).
fails(2 < 1).
raises(_ < 1, instantiation_error).
raises(a =:= 1, type_error(evaluable, a/0)).
gives(succ(3, X), X, [4]).
gives(succ(X, 4), X, [3]).
fails(succ(_, 0)).
raises(succ(_, _), instantiation_error).
raises(succ(a, _), type_error(integer, a)).
swi(gives(plus(1, X, 3), X, [2])).
swi(gives(plus(1, 2, X), X, [3])).
holds((random(X), X >= 0, X < 1)).
swi(gives(setof(X, N^(between(1, 200, N), random_between(1, 3, X)), L), L, [[1, 2, 3]])).
swi(fails(random_between(2, 1, _))).
swi(holds((set_random(seed(5)), random(X), set_random(seed(5)), random(X)))).
