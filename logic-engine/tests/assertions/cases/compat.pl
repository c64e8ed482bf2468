% What follows `::`, and the rest of Ciao's notation.
:- module(_, _, [assertions]).
:- push_prolog_flag(single_var_warnings, off).
:- new_declaration(mine/1).
:- mine(anything).
:- decl mine(X) : atm(X) # "A directive of our own.".
:- compilation_fact(fast).

:- regtype tree/1.
tree(nil).
tree(node(L, K, R)) :- tree(L), int(K), tree(R).

:- prop positive/1.
positive(X) :- integer(X), X > 0.

:- pred bind(T, To) :: tree(T).
bind(T, T).

:- pred both(X, Y) :: list(int) * atm : nonvar * term => list * term.
both([_|T], _) :- ( T = [] -> true ; true ).

:- pred either(X) :: int(X).
:- pred either(X) :: atm(X).
either(_).

:- pred props(X, L) :: (positive(X), list(positive, L)).
props(_, _).

:- pred inside(X, Y) : (compat(X, list(int)), inst(Y, list(int))).
inside(_, _).

:- pred modes(++list, in(int), out(atm), go).
modes(_, _, a, f(b)).

:- pred basics/5 : gndstr * predname * atm_or_atm_list * bytelist * operator_specifier.
basics(_, _, _, _, _).

:- doc(keyed/2, "Unlike \+, it has a backslash that starts no escape.").
:- pred keyed/2 : keylist * stream # "Nor does \= start one.".
keyed(_, _).

:- pred nested/3 : nlist(int) * sequence(atm) * sequence_or_list(atm).
nested(_, _, _).

:- success shares(X, Y) => (mshare([[X], [Y]]), indep(X, Y)).
shares(_, _).

:- if((defined(fast), \+ defined(slow))).
speed(fast).
:- else.
speed(slow).
:- endif.
:- pop_prolog_flag(single_var_warnings).

case(unbound, bind(_, _), ok).
case(partial, bind(node(_, 1, node(nil, _, _)), _), ok).
case(wrong_deep_inside, bind(node(_, 1, node(nil, a, _)), _), compat).
case(made_wrong_by_the_predicate, bind(_, leaf), compat).
case(not_remembered, ( T = node(_, K, _), bind(T, _), K = a, bind(T, _) ), compat).
case(with_pre_and_post, both([1|_], _), ok).
case(pre_fails_beside_it, both(_, a), calls).
case(second_argument, both([1], 1), compat).
case(one_of_two, either(a), ok).
case(neither, either(f(_)), compat).
case(prop_put_off, props(_, [1, _|_]), ok).
case(prop_of_a_ground_term, props(0, []), compat).
case(prop_of_a_ground_element, props(1, [0|_]), compat).
case(as_properties, inside([1|_], [1]), ok).
case(inst_needs_more, inside([1|_], [1|_]), calls).
case(modes, modes([a], 1, _, _), ok).
case(not_ground, modes([_], 1, _, _), calls).
case(basics, basics(f(a), p/1, [a], [255], xfx), ok).
case(not_a_byte, basics(f(a), p/1, a, [256], xfx), calls).
case(not_a_ground_structure, basics(f(_), p/1, a, [], xfx), calls).
case(keyed, ( keylist([a-1]), keyed([a-_], user_error) ), ok).
case(not_a_pair, keyed([a-1, b], user_error), calls).
case(not_a_stream, keyed([], file), calls).
case(nested, nested([1, [2, []]], (a, b), [a]), ok).
case(nested_wrong, nested([1, [a]], a, a), calls).
case(basics_as_goals, ( nlist(int, [1, [2]]), sequence(atm, (a, b)), predname(p/0), cgoal(a) ), ok).
case(independent, shares(f(_), _), ok).
case(dependent, shares(f(X), X), success).
case(condition, findall(S, speed(S), [fast]), ok).
