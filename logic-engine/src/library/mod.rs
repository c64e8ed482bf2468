//! The predicates that are written in Prolog.

use crate::database::{Meta, Module, Name};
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

/// The predicates whose first argument is looked up in the caller's module, with their arities.
#[rustfmt::skip]
const TAKE_A_GOAL_FIRST: &[(&str, &[usize])] = &[
    ("call", &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]), ("\\+", &[1]), ("once", &[1]),
    ("not", &[1]), ("ignore", &[1]), ("time", &[1]), ("assertion", &[1]), ("apply", &[2]),
    ("once_port_reify", &[2]),
    ("maplist", &[2, 3, 4, 5]), ("foldl", &[4, 5]), ("include", &[3]), ("exclude", &[3]),
    ("partition", &[4]), ("predsort", &[3]), ("phrase", &[2, 3]), ("strip_module", &[3]),
    ("assert", &[1]), ("asserta", &[1]), ("assertz", &[1]), ("retract", &[1]),
    ("retractall", &[1]), ("abolish", &[1, 2]), ("clause", &[2]), ("dynamic", &[1]),
    ("current_predicate", &[1]), ("predicate_property", &[2]), ("listing", &[1]),
    ("asserta_fact", &[1]), ("assertz_fact", &[1]), ("retract_fact", &[1]),
    ("retractall_fact", &[1]), ("current_fact", &[1]), ("set_fact", &[1]),
    ("consult", &[1]), ("ensure_loaded", &[1]), ("use_module", &[1, 2]), ("set_checks", &[2]),
];

/// The other meta-predicates, with the arguments that are looked up so.
#[rustfmt::skip]
const META_PREDICATES: &[(&str, usize, &[usize])] = &[
    ("catch", 3, &[0, 2]), ("forall", 2, &[0, 1]), ("findall", 3, &[1]), ("findall", 4, &[1]),
    ("bagof", 3, &[1]), ("setof", 3, &[1]), ("^", 2, &[1]), ("aggregate_all", 3, &[1]),
    (">>", 3, &[1]), (">>", 4, &[1]), (">>", 5, &[1]), (">>", 6, &[1]),
    ("with_output_to", 2, &[1]), ("compat", 2, &[1]), ("inst", 2, &[1]),
    // Either argument of these may be the type.
    ("list", 2, &[0, 1]), ("nlist", 2, &[0]), ("sequence", 2, &[0]), ("sequence_or_list", 2, &[0]),
];

/// Adds them to a new machine. They are plain clauses, so this needs none of the loader.
pub(crate) fn install(machine: &mut Machine) {
    for &(origin, program) in PROGRAMS {
        machine.scoped(|machine| {
            let mut reader = Reader::new(program);
            while let Some(read) = reader.next_term(machine.reading()) {
                let clause = read.expect("the library has no syntax error").term;
                let added = machine
                    .checked_clause(Module::LIBRARY, clause)
                    .and_then(|clause| {
                        let id = machine.database.intern(clause.name);
                        machine.add_clause(id, &clause, origin)
                    });
                added.expect("the library redefines no built-in");
            }
        });
    }
    for &(name, arity, goals) in META_PREDICATES {
        declare_meta(machine, name, arity, goals);
    }
    for &(name, arities) in TAKE_A_GOAL_FIRST {
        arities
            .iter()
            .for_each(|&arity| declare_meta(machine, name, arity, &[0]));
    }
}

fn declare_meta(machine: &mut Machine, name: &str, arity: usize, goals: &[usize]) {
    let name = Name::new(Module::LIBRARY, machine.functor(name, arity));
    let id = machine
        .database
        .defined(name)
        .expect("the library defines it");
    let meta = |index| {
        if goals.contains(&index) {
            Meta::Goal
        } else {
            Meta::Plain
        }
    };
    machine
        .database
        .set_meta(id, (0..arity).map(meta).collect());
}
