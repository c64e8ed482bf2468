//! Adding a source clause, with the warnings that go with it.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::{Loader, UnitId, translate_rule};
use crate::assertions;
use crate::code::PredId;
use crate::machine::{Origin, Outcome};
use crate::syntax::{Diagnostic, Location, ReadTerm, Source};
use crate::term::Cell;

/// Where each consulted predicate came from.
#[derive(Default)]
pub(super) struct Definitions {
    by_predicate: HashMap<PredId, Definition>,
    /// Predicates whose clauses may be apart without a warning.
    pub discontiguous: HashSet<PredId>,
}

struct Definition {
    first_clause: Location,
    units: Vec<UnitId>,
}

impl Loader<'_> {
    pub(super) fn clause(&mut self, term: Cell, at: &Location, unit: UnitId) -> Outcome<()> {
        let clause = translate_rule(self.machine, term)?;
        let module = self.module(unit);
        let clause = self.machine.checked_clause(module, clause)?;
        let predicate = self.machine.pred_to_define(clause.name)?;
        self.note_definition(predicate, at, unit);
        self.machine.add_clause(predicate, &clause, Origin::User)?;
        self.last_predicate = Some(predicate);
        let definition = self.state().definitions.by_predicate.entry(predicate);
        let definition = definition.or_insert_with(|| Definition {
            first_clause: at.clone(),
            units: Vec::new(),
        });
        if !definition.units.contains(&unit) {
            definition.units.push(unit);
        }
        assertions::note_clause(self.machine, predicate, at);
        Ok(())
    }

    /// Drops another file's definition of the predicate, or notes that its clauses are apart.
    fn note_definition(&mut self, predicate: PredId, at: &Location, unit: UnitId) {
        if self.machine.is_dynamic(predicate) || self.machine.database.is_multifile(predicate) {
            return;
        }
        let Some(earlier) = self.state().definitions.by_predicate.get(&predicate) else {
            return;
        };
        let first = earlier.first_clause.clone();
        if !earlier.units.contains(&unit) {
            let name = self.name_of(predicate);
            let message = format!("this replaces the definition of {name} at {first}");
            self.report(Diagnostic::warning(at, message));
            self.state().definitions.by_predicate.remove(&predicate);
            self.machine.remove_clauses(predicate);
        } else if self.last_predicate != Some(predicate)
            && self.machine.host.flags.ciao.warns_of_clauses_apart()
            && self.state().definitions.discontiguous.insert(predicate)
        {
            let name = self.name_of(predicate);
            let message = format!(
                "the clauses of {name} are not together (the first is at {first}): \
                 add `:- discontiguous {name}.` if that is meant"
            );
            self.report(Diagnostic::warning(at, message));
        }
    }

    fn name_of(&self, predicate: PredId) -> String {
        self.machine
            .predicate_name(self.machine.database.functor(predicate))
    }

    /// Empties the predicates to which `unit` gave clauses.
    pub(super) fn remove_definitions(&mut self, unit: UnitId) {
        let definitions = &mut self.state().definitions.by_predicate;
        let removed: Vec<_> = definitions
            .extract_if(|_, it| it.units.contains(&unit))
            .collect();
        for (predicate, definition) in removed {
            if definition.units.len() > 1 {
                let name = self.name_of(predicate);
                let message =
                    format!("reloading drops the clauses that other files gave to {name}");
                self.report(Diagnostic::warning(&definition.first_clause, message));
            }
            self.machine.remove_clauses(predicate);
        }
    }

    pub(super) fn warn_of_singletons(&mut self, read: &ReadTerm, source: &Arc<Source>) {
        if !self.machine.host.flags.ciao.warns_of_singletons() {
            return;
        }
        let singletons: Vec<_> = (read.variables.iter())
            .filter(|variable| variable.is_singleton && !variable.name.starts_with('_'))
            .collect();
        let Some(first) = singletons.first() else {
            return;
        };
        let names: Vec<_> = singletons.iter().map(|variable| &*variable.name).collect();
        let plural = if names.len() > 1 { "s" } else { "" };
        let message = format!("singleton variable{plural} {}", names.join(", "));
        let warning = Diagnostic::warning(&source.locate(first.offset), message);
        self.report(warning.underlining(first.name.len()));
    }
}
