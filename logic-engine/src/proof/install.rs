//! Makes entry points and bodies into versions of predicates, each when it is first needed.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Program;
use super::entry::{EntryPoint, leaves_nothing};
use super::solver::Analysis;
use super::summary::BodyId;
use crate::automaton::Automaton;
use crate::code::{ClauseId, PredId};
use crate::database::Database;
use crate::wrapper::Decisions;

/// What has been proved since proofs last ended, and the versions that have been made of it.
#[derive(Default)]
pub(crate) struct Prover {
    epoch: u64,
    analysis: Analysis,
    /// The entry point that [`Self::analyse`] has found.
    found: Option<EntryPoint>,
    entries: HashMap<EntryPoint, Option<PredId>>,
    versions: HashMap<BodyId, PredId>,
    bodies: HashMap<PredId, BodyId>,
}

/// Where versions go.
pub(crate) struct Destination<'m> {
    pub database: &'m mut Database,
    pub decisions: &'m mut Decisions,
    pub automaton: &'m Automaton,
    /// Whether the tests that are proved are to be made all the same, and compared.
    pub audits: bool,
}

impl Prover {
    /// Works out how calls from outside are to enter a predicate, for [`Self::route`].
    pub fn analyse(&mut self, program: Program, pred: PredId) {
        let epoch = program.database.epoch();
        if self.epoch != epoch {
            *self = Self {
                epoch,
                ..Self::default()
            };
        }
        self.found = self.analysis.outside_entry(program, pred);
    }

    pub fn route(&mut self, destination: &mut Destination, pred: PredId) {
        destination.database.assume(self.analysis.assumed.drain());
        let version = self
            .found
            .take()
            .and_then(|entry| self.version_of(destination, &entry));
        destination.database.route(pred, version);
    }

    /// For the clauses of a version that differ from its predicate's: where each call goes.
    pub fn targets(
        &mut self,
        destination: &mut Destination,
        version: PredId,
    ) -> HashMap<ClauseId, Vec<Option<PredId>>> {
        let mut targets = HashMap::new();
        for (clause, entries) in self.analysis.body(self.bodies[&version]).entries.clone() {
            let each: Vec<_> = entries
                .iter()
                .map(|entry| self.version_of(destination, entry.as_ref()?))
                .collect();
            if each.iter().any(Option::is_some) {
                targets.insert(clause, each);
            }
        }
        targets
    }

    /// `None` if the entry point is the one that any call takes.
    fn version_of(&mut self, destination: &mut Destination, entry: &EntryPoint) -> Option<PredId> {
        if let Some(&known) = self.entries.get(entry) {
            return known;
        }
        let special = entry
            .body
            .filter(|&body| self.analysis.is_specialized(body));
        let body = special.map(|body| {
            *self.versions.entry(body).or_insert_with(|| {
                let version = destination.database.add_version(entry.pred);
                self.bodies.insert(version, body);
                version
            })
        });
        let version = match (&entry.proof, destination.database.wrapper(entry.pred)) {
            (Some(proof), Some(whole)) => {
                let plan = Rc::clone(destination.decisions.plan(whole));
                let wrapper = (destination.audits || !leaves_nothing(&plan, proof)).then(|| {
                    let (proof, epoch) = (Rc::clone(proof), self.epoch);
                    destination.decisions.add_proved(
                        plan,
                        proof,
                        epoch,
                        destination.audits,
                        destination.automaton,
                    )
                });
                Some(
                    destination
                        .database
                        .add_entry_point(entry.pred, wrapper, body),
                )
            }
            _ => body,
        };
        self.entries.insert(entry.clone(), version);
        version
    }
}
