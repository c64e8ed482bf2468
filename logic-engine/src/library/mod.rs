//! The predicates that are written in Prolog.

use crate::machine::{Machine, Origin};
use crate::syntax::Reader;

const PROGRAMS: &[(Origin, &str)] = &[
    (Origin::System, include_str!("control.pl")),
    (Origin::System, include_str!("solutions.pl")),
    (Origin::Library, include_str!("meta.pl")),
    (Origin::Library, include_str!("lists.pl")),
    (Origin::Library, include_str!("apply.pl")),
    (Origin::Library, include_str!("assoc.pl")),
    (Origin::Library, include_str!("utilities.pl")),
    (Origin::Library, include_str!("properties.pl")),
];

/// Adds them to a new machine. They are plain clauses, so this needs none of the loader.
pub(crate) fn install(machine: &mut Machine) {
    for &(origin, program) in PROGRAMS {
        machine.scoped(|machine| {
            let mut reader = Reader::new(program);
            while let Some(read) = reader.next_term(machine.reading()) {
                let clause = read.expect("the library has no syntax error").term;
                machine
                    .add_clause(clause, origin)
                    .expect("the library redefines no built-in");
            }
        });
    }
}
