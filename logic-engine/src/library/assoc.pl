% Association lists, as AVL trees: t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

get_assoc(Key, t(K,V,_,L,R), Value) :-
    (   Key @< K -> get_assoc(Key, L, Value)
    ;   Key == K -> Value = V
    ;   get_assoc(Key, R, Value)
    ).

put_assoc(Key, Old, Value, New) :- '$must_be'(nonvar, Old, put_assoc/4), '$avl_put'(Old, Key, Value, New).

list_to_assoc(Pairs, Assoc) :- '$must_be'(list, Pairs, list_to_assoc/2), '$avl_put_all'(Pairs, t, Assoc).

assoc_to_list(Assoc, Pairs) :- '$avl_pairs'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- '$avl_pairs'(Assoc, Pairs, []), '$pairs'(Pairs, Keys, _).
assoc_to_values(Assoc, Values) :- '$avl_pairs'(Assoc, Pairs, []), '$pairs'(Pairs, _, Values).

'$avl_pairs'(t, Rest, Rest).
'$avl_pairs'(t(K,V,_,L,R), Pairs, Rest) :- '$avl_pairs'(L, Pairs, [K-V|Later]), '$avl_pairs'(R, Later, Rest).

'$avl_put_all'([], Tree, Tree).
'$avl_put_all'([K-V|Pairs], Old, New) :- '$avl_put'(Old, K, V, Tree), '$avl_put_all'(Pairs, Tree, New).

'$avl_put'(t, Key, Value, t(Key,Value,1,t,t)).
'$avl_put'(t(K,V,H,L,R), Key, Value, Tree) :-
    (   Key @< K -> '$avl_put'(L, Key, Value, L1), '$avl_balance'(K, V, L1, R, Tree)
    ;   Key == K -> Tree = t(K,Value,H,L,R)
    ;   '$avl_put'(R, Key, Value, R1), '$avl_balance'(K, V, L, R1, Tree)
    ).

'$avl_balance'(K, V, L, R, Tree) :-
    '$avl_tilt'(L, R, Tilt),
    (   Tilt < -1
    ->  L = t(_,_,_,LL,LR), '$avl_tilt'(LL, LR, Inner),
        ( Inner > 0 -> '$avl_rotate_left'(L, L1) ; L1 = L ),
        '$avl_rotate_right'(t(K,V,_,L1,R), Tree)
    ;   Tilt > 1
    ->  R = t(_,_,_,RL,RR), '$avl_tilt'(RL, RR, Inner),
        ( Inner < 0 -> '$avl_rotate_right'(R, R1) ; R1 = R ),
        '$avl_rotate_left'(t(K,V,_,L,R1), Tree)
    ;   '$avl_node'(K, V, L, R, Tree)
    ).

'$avl_rotate_left'(t(K,V,_,A,t(RK,RV,_,B,C)), Tree) :-
    '$avl_node'(K, V, A, B, L), '$avl_node'(RK, RV, L, C, Tree).

'$avl_rotate_right'(t(K,V,_,t(LK,LV,_,A,B),C), Tree) :-
    '$avl_node'(K, V, B, C, R), '$avl_node'(LK, LV, A, R, Tree).

'$avl_node'(K, V, L, R, t(K,V,H,L,R)) :- '$avl_height'(L, HL), '$avl_height'(R, HR), H is max(HL, HR) + 1.

'$avl_tilt'(L, R, Tilt) :- '$avl_height'(L, HL), '$avl_height'(R, HR), Tilt is HR - HL.

'$avl_height'(t, 0).
'$avl_height'(t(_,_,H,_,_), H).
