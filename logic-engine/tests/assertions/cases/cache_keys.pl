% An entry is about one term and one type, and ends with any cell that its check read.

:- regtype box/2.
box(T, box(X)) :- T(X).

:- regtype pair/1.
pair(p(X, _)) :- int(X).

:- prop allowed/1.
allowed(X) :- permit(X).
:- dynamic(permit/1).

% The is_ predicates can only give the verdict success, the need_ ones only calls.
:- pred is_ints(L) => list(int, L).
is_ints(_).
:- pred is_nums(L) => list(num, L).
is_nums(_).
:- pred is_list_(L) => list(L).
is_list_(_).
:- pred is_ground(T) => gnd(T).
is_ground(_).
:- pred is_int_box(B) => box(int, B).
is_int_box(_).
:- pred is_pair(P) => pair(P).
is_pair(_).
:- pred is_vars(L) => list(var, L).
is_vars(_).
:- pred is_allowed(L) => list(allowed, L).
is_allowed(_).

:- pred need_ints(L) : list(int, L).
need_ints(_).
:- pred need_ground(T) : gnd(T).
need_ground(_).
:- pred need_atm_box(B) : box(atm, B).
need_atm_box(_).
:- pred need_vars(L) : list(var, L).
need_vars(_).
:- pred need_allowed(L) : list(allowed, L).
need_allowed(_).
:- pred need_second(A, B) : (list(A), list(int, B)).
need_second(_, _).

same(X, X).

wider_type :- same(L, [1.5]), is_nums(L), is_list_(L), is_ground(L), need_ints(L).
other_parameter :- same(B, box(1)), is_int_box(B), need_atm_box(B).
other_argument :- same(L, [a]), need_second(L, L).
unread_part :- same(P, p(1, _)), is_pair(P), need_ground(P).
copy_changed :- same(L, [1]), is_ints(L), copy_term(L, C), setarg(1, C, a), need_ints(C).
variables_bound :- same(L, [X]), is_vars(L), X = 1, need_vars(L).
property_changed :-
    same(L, [a]), assertz(permit(a)), is_allowed(L), retract(permit(a)), need_allowed(L).

% One of two entries for a term is undone.
second_type_undone :-
    same(L, [X]), is_list_(L), ( X = 1, is_ints(L), fail ; is_list_(L), need_ints(L) ).

% The binding that is undone lies outside the list, at the end of a chain of variables.
chain_undone :-
    same(Holder, f(_)), same(L, [Y]), arg(1, Holder, X), X = Y,
    ( X = 1, is_ints(L), fail ; need_ints(L) ).

% The entry outlives a failure that leaves the list alone, but not the next one.
kept_then_undone :-
    same(L, [X]), same(Other, f(_)),
    ( X = 1, ( Other = f(a), is_ints(L), fail ; true ), fail ; need_ints(L) ).

% The list holds a variable that lives in another structure.
changed_through_variable :-
    functor(Holder, f, 1), arg(1, Holder, X), same(L, [X]), X = 1,
    is_ints(L), setarg(1, Holder, a), L = [Now],
    ( Now == a -> need_ints(L) ; need_ints([a]) ).

changed_again :-
    same(L, [1, 2]), setarg(1, L, 3), is_ints(L), L = [_|T], setarg(1, T, a), need_ints(L).

% So many terms are checked under the choice point that the record of them is compacted.
undone_after_many :-
    numlist(1, 5000, Tail), same(L, [X|Tail]), ( X = 0, is_ints(L), fail ; need_ints(L) ).

ground_changed :- same(T, f(g(1))), is_ground(T), T = f(G), setarg(1, G, _), need_ground(T).

case(wider_type_is_not_narrower, wider_type, calls).
case(parameter_is_part_of_the_key, other_parameter, calls).
case(one_term_in_two_arguments, other_argument, calls).
case(unread_part_is_not_vouched_for, unread_part, calls).
case(var_is_not_cached, variables_bound, calls).
case(prop_as_parameter_is_not_cached, property_changed, calls).
case(second_type_undone, second_type_undone, calls).
case(end_of_chain_undone, chain_undone, calls).
case(kept_then_undone, kept_then_undone, calls).
case(undone_after_many, undone_after_many, calls).
% The first setarg/3 of a run is a case apart, and makes the cache keep more records from then on.
case(first_change, ( same(L, [1, 2]), is_ints(L), L = [_|T], setarg(1, T, a), need_ints(L) ), calls).
case(copy_has_no_entries, copy_changed, calls).
case(changed_through_variable, changed_through_variable, calls).
case(changed_again, changed_again, calls).
case(ground_changed, ground_changed, calls).
