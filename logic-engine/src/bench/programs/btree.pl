% A B-tree of order 2: every page but the root has two to four keys. A page is its first child and
% a list of entries, each a key with the child that follows it. A page that overflows splits.

:- regtype btree/1.
btree(btree(Order, Root)) :- nnegint(Order), page(Root).

:- regtype page/1.
page(nil).
page(page(First, Entries)) :- page(First), entries(Entries).

:- regtype entries/1.
entries([]).
entries([Entry|Entries]) :- entry(Entry), entries(Entries).

:- regtype entry/1.
entry(Key-Child) :- int(Key), page(Child).

:- regtype outcome/1.
outcome(fits(Page)) :- page(Page).
outcome(split(Page, Entry)) :- page(Page), entry(Entry).

:- pred empty(T) : var(T) => btree(T).
empty(btree(2, nil)).

:- pred insert(T0, Key, T) : (btree(T0), int(Key), var(T)) => btree(T).
insert(btree(Order, Root0), Key, btree(Order, Root)) :-
    add(Root0, Key, Order, Outcome),
    root(Outcome, Root).

:- pred root(Outcome, Root) : (outcome(Outcome), var(Root)) => page(Root).
root(fits(Page), Page).
root(split(Page, Entry), page(Page, [Entry])).

:- pred add(Page, Key, Order, Outcome)
    : (page(Page), int(Key), nnegint(Order), var(Outcome)) => outcome(Outcome).
add(nil, Key, _, split(nil, Key-nil)).
add(page(First0, Entries0), Key, Order, Outcome) :-
    add_among(Entries0, First0, Key, Order, First, Entries),
    settle(First, Entries, Order, Outcome).

% Finds the child that Key belongs in: Child0, or one in the entries after it.
:- pred add_among(Entries0, Child0, Key, Order, Child, Entries)
    : (entries(Entries0), page(Child0), int(Key), nnegint(Order))
    => (page(Child), entries(Entries)).
add_among([], Child0, Key, Order, Child, Entries) :-
    add(Child0, Key, Order, Outcome),
    absorb(Outcome, [], Child, Entries).
add_among([Entry|Rest0], Child0, Key, Order, Child, Entries) :-
    Entry = X-Next0,
    (   Key < X
    ->  add(Child0, Key, Order, Outcome),
        absorb(Outcome, [Entry|Rest0], Child, Entries)
    ;   Key > X
    ->  Child = Child0, Entries = [X-Next|Rest],
        add_among(Rest0, Next0, Key, Order, Next, Rest)
    ;   Child = Child0, Entries = [Entry|Rest0]
    ).

:- pred absorb(Outcome, Later, Child, Entries)
    : (outcome(Outcome), entries(Later)) => (page(Child), entries(Entries)).
absorb(fits(Child), Later, Child, Later).
absorb(split(Child, Entry), Later, Child, [Entry|Later]).

:- pred settle(First, Entries, Order, Outcome)
    : (page(First), entries(Entries), nnegint(Order), var(Outcome)) => outcome(Outcome).
settle(First, Entries, Order, Outcome) :-
    count(Entries, 0, Count),
    (   Count =< 2 * Order
    ->  Outcome = fits(page(First, Entries))
    ;   divide(Entries, Order, Lower, Key-Child, Upper),
        Outcome = split(page(First, Lower), Key-page(Child, Upper))
    ).

:- pred count(Entries, Count0, Count) : (entries(Entries), nnegint(Count0)) => nnegint(Count).
count([], Count, Count).
count([_|Entries], Count0, Count) :-
    Count1 is Count0 + 1,
    count(Entries, Count1, Count).

:- pred divide(Entries, Count, Lower, Middle, Upper)
    : (entries(Entries), nnegint(Count)) => (entries(Lower), entry(Middle), entries(Upper)).
divide([Entry|Entries], Count, Lower, Middle, Upper) :-
    (   Count =:= 0
    ->  Lower = [], Middle = Entry, Upper = Entries
    ;   Lower = [Entry|Lower1],
        Left is Count - 1,
        divide(Entries, Left, Lower1, Middle, Upper)
    ).
