% What each benchmark's structure must be, written apart from the benchmarks and their regtypes.
% holds(Name, Structure, Keys): Structure is well formed, and is the result of inserting Keys.

holds(amqueue, queue(Front, Rear), Keys) :-
    ( Front == [] -> Rear == [] ; true ),
    reverse(Rear, Back),
    append(Front, Back, Keys).
holds(set, Set, Keys) :- sort(Keys, Set).
holds(tree, Tree, Keys) :- phrase(in_order(Tree), Found), sort(Keys, Found).
holds(avl, Tree, Keys) :- phrase(avl_keys(Tree, _), Found), sort(Keys, Found).
holds(rbtree, Tree, Keys) :- phrase(rb_keys(Tree, black, _), Found), sort(Keys, Found).
holds(btree, btree(2, Root), Keys) :- phrase(page_keys(Root, 1, _), Found), sort(Keys, Found).
holds(heap, heap(Size, Tree), Keys) :-
    length(Keys, Size),
    phrase(heap_keys(Tree, 0, Size), Found),
    msort(Found, Sorted),
    msort(Keys, Sorted).

in_order(nil) --> [].
in_order(node(L, Key, R)) --> in_order(L), [Key], in_order(R).

avl_keys(nil, 0) --> [].
avl_keys(node(Tilt, L, Key, R), Height) -->
    avl_keys(L, HL), [Key], avl_keys(R, HR),
    { Difference is HR - HL,
      memberchk(Difference-Tilt, [-1-left, 0-even, 1-right]),
      Height is max(HL, HR) + 1 }.

rb_keys(nil, black, 0) --> [].
rb_keys(red(L, Key, R), red, Blacks) --> rb_keys(L, black, Blacks), [Key], rb_keys(R, black, Blacks).
rb_keys(black(L, Key, R), black, Blacks) -->
    rb_keys(L, _, Below), [Key], rb_keys(R, _, Below),
    { Blacks is Below + 1 }.

page_keys(nil, _, 0) --> [].
page_keys(page(First, Entries), Fewest, Height) -->
    { length(Entries, Count), between(Fewest, 4, Count) },
    page_keys(First, 2, Below), entry_keys(Entries, Below),
    { Height is Below + 1 }.

entry_keys([], _) --> [].
entry_keys([Key-Child|Entries], Height) --> [Key], page_keys(Child, 2, Height), entry_keys(Entries, Height).

% The left subtree has as many keys as the right one, or one more.
heap_keys(nil, _, 0) --> [].
heap_keys(node(Key, L, R), Above, Size) -->
    { Size > 0, Key >= Above, Left is Size // 2, Right is Size - 1 - Left },
    [Key], heap_keys(L, Key, Left), heap_keys(R, Key, Right).

input(empty, []).
input(random, Keys) :- keys(150, Keys).
input(rising, Keys) :- numlist(1, 40, Keys).
input(falling, Keys) :- numlist(1, 40, Rising), reverse(Rising, Keys).
input(repeated, Keys) :- keys(40, Once), append(Once, Once, Keys).
