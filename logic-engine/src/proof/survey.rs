//! What is proved in a whole program, for `expand` and the statistics.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::Program;
use super::entry::EntryPoint;
use super::solver::Analysis;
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
pub(crate) fn survey(program: Program) -> HashMap<PredId, Findings> {
    let (mut analysis, database) = (Analysis::default(), program.database);
    let mut findings = HashMap::<_, Findings>::new();
    if !database.wants_proofs() {
        return findings;
    }
    let outside = database
        .provable()
        .filter_map(|pred| analysis.outside_entry(program, pred));
    let mut entries: Vec<EntryPoint> = outside.collect();
    let mut called = HashSet::new();
    for body in entries
        .iter()
        .filter_map(|entry| entry.body)
        .map(|id| analysis.body(id))
    {
        let callees = body
            .entries
            .iter()
            .flat_map(|(_, entries)| entries)
            .flatten();
        called.extend(
            callees
                .map(|entry| entry.pred)
                .filter(|&pred| pred != body.pred),
        );
    }
    entries.retain(|entry| entry.proof.is_some() || !called.contains(&entry.pred));
    for entry in &entries {
        findings
            .entry(entry.pred)
            .or_default()
            .outside
            .clone_from(&entry.proof);
    }
    let mut pending: Vec<_> = entries.iter().filter_map(|entry| entry.body).collect();
    let mut seen: HashSet<_> = pending.iter().copied().collect();
    while let Some(body) = pending.pop() {
        for (clause, entries) in &analysis.body(body).entries {
            for (site, entry) in entries
                .iter()
                .enumerate()
                .filter_map(|(site, it)| Some((site, it.as_ref()?)))
            {
                pending.extend(entry.body.filter(|&body| seen.insert(body)));
                if let Some(proof) = &entry.proof {
                    let calls = &mut findings.entry(entry.pred).or_default().calls;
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
