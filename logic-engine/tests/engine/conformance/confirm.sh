#!/bin/sh
# Runs case files on SWI-Prolog and GNU Prolog, and prints each case that is marked wrongly.
# The tests do not need it. Usage: ./confirm.sh cases/*.pl
here=$(dirname "$0")

confirm() {
    echo "(next_case(Case, Systems), outcome(Case, Wanted, Got),
           (Wanted == Got -> Agrees = yes ; Agrees = no),
           (memberchk($1, Systems) -> Claimed = yes ; Claimed = no),
           Agrees \\== Claimed, write('$1 '), writeq(Case - Got), nl, fail ; true), halt"
}

swi='assertz((output_of(G, A) :- with_output_to(atom(A), G))),
     assertz((parse(A, T) :- atom_to_term(A, T, _))),
     set_prolog_flag(prefer_rationals, false), prompt(_, "")'
gnu="assertz((output_of(G, A) :- open_output_atom_stream(S), set_output(S),
         catch((G -> R = true ; R = fail), E, R = throw(E)),
         set_output(user_output), close_output_atom_stream(S, A), R)),
     assertz((parse(A, T) :- atom_concat(A, ' .', Text), read_from_atom(Text, T)))"

for cases in "$@"; do
    swipl --traditional -q -g "$swi, $(confirm swi)" "$here/driver.pl" <"$cases"
    gprolog --init-goal "consult('$here/driver.pl'), $gnu, $(confirm gnu)" --init-goal halt <"$cases" |
        grep -v 'compil'
done
