% Garbage: many short-lived trees beside one that stays live, with no backtracking.
rounds(1).

answer(Churned-Kept) :- grow(16, Old), churn(1200, 0, Churned), count(Old, 0, Kept).

churn(0, Total, Total) :- !.
churn(N, Total0, Total) :-
    grow(9, Tree), mirror(Tree, Mirrored), count(Mirrored, Total0, Total1),
    M is N - 1,
    churn(M, Total1, Total).

grow(0, leaf) :- !.
grow(Depth, node(L, Depth, R)) :- Below is Depth - 1, grow(Below, L), grow(Below, R).

mirror(leaf, leaf).
mirror(node(L, X, R), node(R1, X, L1)) :- mirror(L, L1), mirror(R, R1).

count(leaf, Sum, Sum).
count(node(L, X, R), Sum0, Sum) :- Sum1 is Sum0 + X, count(L, Sum1, Sum2), count(R, Sum2, Sum).
