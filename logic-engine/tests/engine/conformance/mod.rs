//! Results and errors of the built-ins, against what SWI-Prolog and GNU Prolog give.
//!
//! `driver.pl` explains the cases, and `confirm.sh` runs them on those systems.

use crate::engine_with;

const ADAPTERS: &str = "
    output_of(Goal, Text) :- with_output_to(atom(Text), Goal).
    parse(Text, Term) :- atom_to_term(Text, Term, _).";

fn check(cases: &'static str) {
    let mut engine = engine_with(include_str!("driver.pl"));
    engine.consult_str(ADAPTERS).unwrap();
    engine.set_input(cases.as_bytes());
    let results = engine
        .query("next_case(Case, _), outcome(Case, Wanted, Got)")
        .unwrap();
    let results: Vec<_> = results.map(Result::unwrap).collect();
    assert_eq!(results.len(), cases.lines().count(), "each line is a case");
    let wrong: Vec<_> = (results.iter())
        .filter(|result| result["Wanted"] != result["Got"])
        .map(|result| format!("{} gave {}", result["Case"], result["Got"]))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

macro_rules! families {
    ($($family:ident),*) => {$(
        #[test]
        fn $family() {
            check(include_str!(concat!("cases/", stringify!($family), ".pl")));
        }
    )*};
}

families!(
    arithmetic, atoms, control, database, grammars, lists, reading, solutions, terms, writing
);
