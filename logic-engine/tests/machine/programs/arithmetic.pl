% Each operation is evaluated twice: by the code compiled for it, and as a term.
:- dynamic(compiled/2).

value(Expression, Expected) :-
    as_term(Expression, Interpreted), as_code(Expression, Compiled),
    Interpreted == Expected, Compiled == Expected.

as_term(Expression, Value) :- catch(Value is Expression, error(Value, _), true).

as_code(Expression, Value) :-
    Expression =.. [Name|Args], length(Args, N), length(Params, N), Open =.. [Name|Params],
    retractall(compiled(_, _)), assertz((compiled(Params, X) :- X is Open)),
    catch(compiled(Args, Value), error(Value, _), true).

overflows(Expression) :- value(Expression, evaluation_error(int_overflow)).

test(past_a_cell) :-
    value(1152921504606846975 + 1, 1152921504606846976),
    value(-1152921504606846976 - 1, -1152921504606846977),
    value(3037000499 * 3037000499, 9223372030926249001),
    value(-1152921504606846976 // -1, 1152921504606846976).
test(back_into_a_cell) :- value(1152921504606846976 - 1, 1152921504606846975).
test(overflow) :-
    overflows(9223372036854775807 + 1), overflows(-9223372036854775807 - 2),
    overflows(4294967296 * 4294967296), overflows(min_integer // -1), overflows(abs(min_integer)),
    overflows(2 ^ 63), overflows(1 << 63), overflows(1 << 200), overflows(truncate(1.0e19)).
test(division) :-
    value(-7 // 2, -3), value(7 // -2, -3), value(-7 div 2, -4), value(7 / 2, 3.5), value(4 / 2, 2.0).
test(remainders) :-
    value(-7 mod 2, 1), value(7 mod -2, -1), value(-7 rem 2, -1), value(min_integer mod -1, 0).
test(zero_divisor) :-
    forall(member(E, [1 // 0, 1 mod 0, 1 rem 0, 1 div 0, 1 / 0]), value(E, evaluation_error(zero_divisor))).
test(powers) :-
    value(2 ^ 62, 4611686018427387904), value((-1) ^ -3, -1), value(2 ** 3, 8.0),
    value(2 ^ -1, type_error(float, 2)).
test(bits) :- value(-8 >> 1, -4), value(-1 >> 200, -1), value(5 /\ 3, 1), value(xor(5, 3), 6), value(\ 0, -1).
test(floats) :-
    value(1 + 0.5, 1.5), value(0.5 - 2, -1.5), value(1.5 * 1.5, 2.25), value(round(-2.5), -3),
    value(1.0e308 * 10.0, evaluation_error(float_overflow)), value(sqrt(-1), evaluation_error(undefined)).
test(types) :-
    value(1.0 mod 2, type_error(integer, 1.0)), value(a + 1, type_error(evaluable, a/0)),
    value(_ + 1, instantiation_error).
test(nested_operand) :- value((1 + 2) * [3], 9).
test(exact_comparison) :-
    same(Big, 9007199254740993), Big > 9007199254740992.0, 1 =:= 1.0, 0.5 < 1, \+ 1 is 1.0.
