//! Makes doors and bodies into versions of predicates, each when it is first needed.

use std::rc::Rc;

use hashbrown::HashMap;

use super::World;
use super::door::{Door, leaves_nothing};
use super::solver::{BodyId, Knowledge};
use crate::automaton::Automaton;
use crate::code::{ClauseId, PredId};
use crate::database::Database;
use crate::wrapper::Decisions;

/// What has been proved since proofs last ended, and the versions that have been made of it.
#[derive(Default)]
pub(crate) struct Prover {
    epoch: u64,
    knowledge: Knowledge,
    /// The door that [`Self::analyse`] has found.
    found: Option<Door>,
    doors: HashMap<Door, Option<PredId>>,
    versions: HashMap<BodyId, PredId>,
    bodies: HashMap<PredId, BodyId>,
}

/// Where versions go.
pub(crate) struct Site<'m> {
    pub database: &'m mut Database,
    pub decisions: &'m mut Decisions,
    pub automaton: &'m Automaton,
    /// Whether the tests that are proved are to be made all the same, and compared.
    pub audits: bool,
}

impl Prover {
    /// Works out how calls from outside are to enter a predicate, for [`Self::route`].
    pub fn analyse(&mut self, world: World, pred: PredId) {
        let epoch = world.database.epoch();
        if self.epoch != epoch {
            *self = Self {
                epoch,
                ..Self::default()
            };
        }
        self.found = self.knowledge.front_door(world, pred);
    }

    pub fn route(&mut self, site: &mut Site, pred: PredId) {
        site.database.assume(self.knowledge.assumed.drain());
        let version = self
            .found
            .take()
            .and_then(|door| self.version_of(site, &door));
        site.database.route(pred, version);
    }

    /// For the clauses of a version that differ from its predicate's: where each call goes.
    pub fn targets(
        &mut self,
        site: &mut Site,
        version: PredId,
    ) -> HashMap<ClauseId, Vec<Option<PredId>>> {
        let mut targets = HashMap::new();
        for (clause, doors) in self.knowledge.body(self.bodies[&version]).doors.clone() {
            let each: Vec<_> = doors
                .iter()
                .map(|door| self.version_of(site, door.as_ref()?))
                .collect();
            if each.iter().any(Option::is_some) {
                targets.insert(clause, each);
            }
        }
        targets
    }

    /// `None` if the door is the one that any call takes.
    fn version_of(&mut self, site: &mut Site, door: &Door) -> Option<PredId> {
        if let Some(&known) = self.doors.get(door) {
            return known;
        }
        let special = door.body.filter(|&body| self.knowledge.is_special(body));
        let body = special.map(|body| {
            *self.versions.entry(body).or_insert_with(|| {
                let version = site.database.add_version(door.pred);
                self.bodies.insert(version, body);
                version
            })
        });
        let version = match (&door.proof, site.database.wrapper(door.pred)) {
            (Some(proof), Some(whole)) => {
                let plan = Rc::clone(site.decisions.plan(whole));
                let wrapper = (site.audits || !leaves_nothing(&plan, proof)).then(|| {
                    let (proof, epoch) = (Rc::clone(proof), self.epoch);
                    site.decisions
                        .add_proved(plan, proof, epoch, site.audits, site.automaton)
                });
                Some(site.database.add_door(door.pred, wrapper, body))
            }
            _ => body,
        };
        self.doors.insert(door.clone(), version);
        version
    }
}
