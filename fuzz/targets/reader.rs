//! Any text is read or refused, and what `writeq/1` makes of a term reads back as that term.

#![no_main]

use std::cell::RefCell;

use libfuzzer_sys::fuzz_target;
use logic_engine::{Engine, Term};

const PROGRAM: &str = r"
    round_trip(Text, Outcome) :-
        catch(atom_to_term(Text, Term, _), error(syntax_error(_), _), fail),
        member(Writer, [writeq, write_canonical]),
        with_output_to(atom(Written), call(Writer, Term)),
        catch(atom_to_term(Written, Read, _), Error, Read = Error),
        Read \=@= Term,
        has_no_numbered_variable(Term),
        Outcome = differs(Writer, Written, Read).

    % writeq/1 writes these as variables, by design.
    has_no_numbered_variable(Term) :- \+ (part(Term, Part), nonvar(Part), Part = '$VAR'(_)).
    part(Term, Term).
    part(Term, Part) :- compound(Term), Term =.. [_|Args], member(Arg, Args), part(Arg, Part).";

const OPERATORS: &str = "
    :- op(200, xf, !).  :- op(500, yf, post).  :- op(500, fy, pre).  :- op(500, xfy, +>).
    :- op(700, xfx, 'Is not').  :- op(100, fx, 'The').  :- op(1100, xfy, '|').  :- op(999, fy, ~).";

/// Atoms are never collected, so the engines are replaced after this many inputs.
const INPUTS_PER_ENGINE: usize = 20_000;

thread_local! {
    static ENGINES: RefCell<(usize, Vec<Engine>)> = RefCell::default();
}

fn engine(operators: &str) -> Engine {
    let mut engine = Engine::new();
    engine.consult_str(PROGRAM).unwrap();
    engine.consult_str(operators).unwrap();
    engine
}

fuzz_target!(|bytes: &[u8]| {
    let text = [("Text", Term::atom(String::from_utf8_lossy(bytes)))];
    ENGINES.with_borrow_mut(|(inputs, engines)| {
        if *inputs % INPUTS_PER_ENGINE == 0 {
            *engines = vec![engine(""), engine(OPERATORS)];
        }
        *inputs += 1;
        for engine in engines {
            let query = engine.query_with("round_trip(Text, Outcome)", &text);
            if let Some(found) = query.unwrap().next() {
                panic!("{}", found.unwrap());
            }
        }
    });
});
