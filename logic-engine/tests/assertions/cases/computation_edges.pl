% Properties of the computation, where cuts, exceptions and other assertions meet them.

:- pred one(N, X) + det.
:- pred at_most(N, X) + semidet.
:- pred at_least(N, X) + multi.
:- pred any(N, X) + nondet.
:- pred clean(N, X) + no_choicepoints.
one(N, X) :- between(1, N, X).
at_most(N, X) :- between(1, N, X).
at_least(N, X) :- between(1, N, X).
any(N, X) :- between(1, N, X).
clean(N, X) :- between(1, N, X).

:- comp throws(G) + exception.
:- comp throws_type(G) + exception(error(type_error(_, _), _)).
:- comp throws_this(E, G) + exception(E).
:- comp never_oops(G) + no_exception(oops).
:- comp quiet(G) + no_exception.
throws(G) :- call(G).
throws_type(G) :- call(G).
throws_this(_, G) :- call(G).
never_oops(G) :- call(G).
quiet(G) :- call(G).

% Its cut must not remove what watches it.
:- comp cuts(X) + not_fails.
cuts(X) :- !, X > 0.
cuts(_).

:- pred count(N) : int(N) + (is_det, not_fails, no_choicepoints).
count(0) :- !.
count(N) :- garbage_collect, M is N - 1, count(M).

:- true comp trusted(X) + fails.
trusted(_).

:- pred typed(X) : int(X).
typed(_).

caught(Goal, Ball) :- catch(Goal, Caught, true), Caught == Ball.

case(det, forall(one(1, _), true), ok).
case(det_with_none, one(0, _), comp).
case(det_with_two, forall(one(2, _), true), comp).
case(semidet_with_none, at_most(0, _), fails).
case(semidet_with_two, forall(at_most(2, _), true), comp).
case(multi_with_two, forall(at_least(2, _), true), ok).
case(multi_with_none, at_least(0, _), comp).
case(nondet, ( \+ any(0, _), forall(any(3, _), true) ), ok).
case(no_choice_left, clean(1, _), ok).
case(choice_left, clean(2, _), comp).
case(later_failure_is_not_its_own, ( at_least(2, _), fail ), fails).
case(two_calls_count_apart, ( at_most(2, _), at_most(2, _) ), ok).
case(throws, caught(throws(throw(x)), x), ok).
case(succeeds_instead, throws(true), comp).
case(fails_instead, throws(fail), comp).
case(throws_the_right_one, throws_type(_ is a), throws).
case(throws_another, throws_type(throw(x)), comp).
case(pattern_is_an_argument, throws_this(a, throw(b)), comp).
case(another_is_allowed, never_oops(throw(x)), throws).
case(this_one_is_not, never_oops(throw(oops)), comp).
case(caught_inside, quiet(catch(throw(x), x, true)), ok).
case(thrown_after_its_exit, ( quiet(member(_, [1, 2])), throw(x) ), throws).
case(thrown_on_the_way_to_a_second, ( quiet(( true ; throw(x) )), fail ), comp).
case(violation_keeps_its_kind, quiet(typed(a)), calls).
case(cut_inside, cuts(0), comp).
case(deep, count(200), ok).
case(marked_as_proved, trusted(1), ok).
