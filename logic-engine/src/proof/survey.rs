//! What is proved in a whole program, for `expand` and the statistics.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::World;
use super::door::Door;
use super::solver::Knowledge;
use crate::code::{ClauseId, PredId};
use crate::wrapper::{Plan, Proof, Side};

/// What is proved about the calls of one predicate.
#[derive(Default)]
pub(crate) struct Findings {
    /// For a call about which nothing is known.
    outside: Option<Rc<Proof>>,
    /// For each call that a clause makes, in each version of that clause.
    calls: BTreeMap<(ClauseId, usize), Vec<Rc<Proof>>>,
}

impl Findings {
    /// The note on a literal, unless it is always tested.
    pub fn mark(&self, plan: &Plan, side: Side, test: usize) -> Option<String> {
        let spares = |proof: &Rc<Proof>| proof.spares(plan, side, test);
        let proved = self
            .calls
            .values()
            .filter(|it| it.iter().all(spares))
            .count();
        match (
            self.outside.as_ref().is_some_and(spares),
            proved,
            self.calls.len(),
        ) {
            (true, ..) => Some("proved".to_owned()),
            (_, 0, _) => None,
            (_, _, 1) => Some("proved at its 1 call".to_owned()),
            (_, proved, all) => Some(format!("proved at {proved} of {all} calls")),
        }
    }

    /// How many of a wrapper's literals have a note, and how many there are.
    pub fn count(&self, plan: &Plan) -> (usize, usize) {
        let sides = [Side::Entry, Side::Exit].into_iter();
        let literals =
            sides.flat_map(|side| plan.tests_on(side).into_iter().map(move |it| (side, it)));
        let marks: Vec<_> = literals
            .map(|(side, test)| self.mark(plan, side, test))
            .collect();
        (marks.iter().flatten().count(), marks.len())
    }
}

/// Analyses a program as if each predicate that has assertions, or that no other calls, were
/// called from outside.
pub(crate) fn survey(world: World) -> HashMap<PredId, Findings> {
    let (mut knowledge, database) = (Knowledge::default(), world.database);
    let mut findings = HashMap::<_, Findings>::new();
    if !database.wants_proofs() {
        return findings;
    }
    let fronts = database
        .provable()
        .filter_map(|pred| knowledge.front_door(world, pred));
    let mut doors: Vec<Door> = fronts.collect();
    let mut called = HashSet::new();
    for body in doors
        .iter()
        .filter_map(|door| door.body)
        .map(|id| knowledge.body(id))
    {
        let callees = body.doors.iter().flat_map(|(_, doors)| doors).flatten();
        called.extend(
            callees
                .map(|door| door.pred)
                .filter(|&pred| pred != body.pred),
        );
    }
    doors.retain(|door| door.proof.is_some() || !called.contains(&door.pred));
    for door in &doors {
        findings
            .entry(door.pred)
            .or_default()
            .outside
            .clone_from(&door.proof);
    }
    let mut pending: Vec<_> = doors.iter().filter_map(|door| door.body).collect();
    let mut seen: HashSet<_> = pending.iter().copied().collect();
    while let Some(body) = pending.pop() {
        for (clause, doors) in &knowledge.body(body).doors {
            for (site, door) in doors
                .iter()
                .enumerate()
                .filter_map(|(site, it)| Some((site, it.as_ref()?)))
            {
                pending.extend(door.body.filter(|&body| seen.insert(body)));
                if let Some(proof) = &door.proof {
                    let calls = &mut findings.entry(door.pred).or_default().calls;
                    calls
                        .entry((*clause, site))
                        .or_default()
                        .push(Rc::clone(proof));
                }
            }
        }
    }
    findings
}
