//! Wrappers made of type tests alone, compiled to decision trees.
//!
//! A tree is a set of straight runs of probes. The usual wrapper, one conjunction, is one run.
//! No path tests a literal twice, so nothing is remembered along the way.

use std::convert::Infallible;
use std::rc::Rc;

use hashbrown::HashMap;

use super::plan::{Plan, Status, Test};
use crate::assertions::automaton::{Automaton, Probe, StateId};
use crate::term::Cell;

/// A wrapper whose trees would have more steps than this is run from its plan.
const MOST_STEPS: usize = 512;

/// Where a run ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct End(u32);

impl End {
    /// Nothing more is to be checked.
    pub const DONE: Self = Self(0);
    /// The plan must be asked: there is a violation to report, or the wrapper has no tree.
    pub const ASK_PLAN: Self = Self(u32::MAX);

    /// Any other end is the run that checks each solution, and this is how a call keeps it.
    #[inline(always)]
    pub fn status(self) -> Cell {
        Cell::index(self.0 as usize)
    }
}

pub(super) struct Run {
    pub probes: Box<[Probe]>,
    /// For each probe, the run to go on with if it fails.
    pub otherwise: Box<[u32]>,
    pub end: End,
    /// Whether a failure of any probe is a violation.
    pub is_conjunction: bool,
    /// In the first run of an entry check: a probe for each argument, which together are the first
    /// `covered` of `probes`.
    pub by_argument: Box<[Probe]>,
    pub covered: usize,
}

impl Run {
    fn new(probes: Box<[Probe]>, otherwise: Box<[u32]>, end: End) -> Self {
        let is_conjunction = otherwise.iter().all(|&run| run == NO_TREE);
        Self {
            probes,
            otherwise,
            end,
            is_conjunction,
            by_argument: Box::default(),
            covered: 0,
        }
    }

    fn ask_plan() -> Self {
        Self::new(Box::default(), Box::default(), End::ASK_PLAN)
    }

    fn sort_by_argument(&mut self, arity: usize, automaton: &Automaton) {
        let any = |argument| automaton.probe(StateId::ANY, argument);
        self.by_argument = (0..arity).map(any).collect();
        for probe in &self.probes {
            let place = &mut self.by_argument[probe.argument as usize];
            if place.state != StateId::ANY {
                break;
            }
            *place = *probe;
            self.covered += 1;
        }
    }
}

/// The runs of all wrappers.
pub(in crate::assertions) struct Decisions {
    pub(super) runs: Vec<Run>,
    /// The status for which each tree that checks solutions was made, by its first run.
    statuses: HashMap<u32, Status>,
    /// By the first run of their entry check, which is the number that the machine knows a wrapper
    /// by. None is ever dropped, since a call that it let in may still be running.
    plans: HashMap<u32, Rc<Plan>>,
}

/// The run that leaves everything to the plan.
const NO_TREE: u32 = 0;

impl Default for Decisions {
    fn default() -> Self {
        Self {
            runs: vec![Run::ask_plan()],
            plans: HashMap::new(),
            statuses: HashMap::new(),
        }
    }
}

impl Decisions {
    /// Adds a wrapper, and gives its number.
    pub fn add(&mut self, plan: Plan, automaton: &Automaton) -> u32 {
        let mut wrapper = self.compile(&plan, automaton);
        if wrapper == NO_TREE {
            wrapper = self.runs.len() as u32;
            self.runs.push(Run::ask_plan());
        }
        self.runs[wrapper as usize].sort_by_argument(plan.predicate.arity(), automaton);
        self.plans.insert(wrapper, Rc::new(plan));
        wrapper
    }

    pub fn plan(&self, wrapper: u32) -> &Rc<Plan> {
        &self.plans[&wrapper]
    }

    /// The first run of the plan's entry check.
    fn compile(&mut self, plan: &Plan, automaton: &Automaton) -> u32 {
        let probes = plan.tests.iter().map(|test| match *test {
            // A violation makes the plan test again, which a user's property could notice.
            Test::Type(argument, state)
                if automaton[state].is_cacheable || state == StateId::VAR =>
            {
                Some(automaton.probe(state, argument))
            }
            _ => None,
        });
        let Some(probes) = probes
            .collect::<Option<_>>()
            .filter(|_| plan.contracts.is_empty())
        else {
            return NO_TREE;
        };
        let first = self.runs.len();
        let mut compiler = Compiler {
            decisions: self,
            plan,
            probes,
            exits: HashMap::new(),
            room: MOST_STEPS,
        };
        compiler
            .tree(None, &mut vec![None; plan.tests.len()])
            .unwrap_or_else(|| {
                self.runs.truncate(first);
                NO_TREE
            })
    }

    pub(super) fn status_of(&self, exit: u32) -> Status {
        self.statuses[&exit].clone()
    }
}

struct Compiler<'a> {
    decisions: &'a mut Decisions,
    plan: &'a Plan,
    probes: Vec<Probe>,
    exits: HashMap<Vec<u32>, u32>,
    room: usize,
}

impl Compiler<'_> {
    /// The tree for what is left to decide, given the `known` tests: of the entry check, or of the
    /// exit check for a status. Its first run is the path on which every further test passes.
    fn tree(&mut self, exit: Option<&Status>, known: &mut [Option<bool>]) -> Option<u32> {
        let mut assumed = Vec::new();
        let mut assume = |test: usize| {
            Ok::<_, Infallible>(*known[test].get_or_insert_with(|| {
                assumed.push(test);
                true
            }))
        };
        let end = match exit {
            None => match self.plan.enter(&mut assume) {
                Ok((false, _)) => End::ASK_PLAN,
                Ok((true, status)) if status.is_empty() => End::DONE,
                Ok((true, status)) => End(self.exit_tree(status)?),
            },
            Some(status) => {
                let mut due = self.plan.due(status);
                let holds =
                    due.all(|case| case.post.holds(&mut |&(test, _)| assume(test)) == Ok(true));
                if holds { End::DONE } else { End::ASK_PLAN }
            }
        };
        if assumed.is_empty() && end == End::ASK_PLAN {
            return Some(NO_TREE);
        }
        self.room = self.room.checked_sub(assumed.len())?;
        let mut otherwise = vec![NO_TREE; assumed.len()];
        for (position, &test) in assumed.iter().enumerate().rev() {
            known[test] = Some(false);
            otherwise[position] = self.tree(exit, known)?;
            known[test] = None;
        }
        let probes = assumed.iter().map(|&test| self.probes[test]).collect();
        self.decisions
            .runs
            .push(Run::new(probes, otherwise.into(), end));
        Some(self.decisions.runs.len() as u32 - 1)
    }

    fn exit_tree(&mut self, status: Status) -> Option<u32> {
        if let Some(&run) = self.exits.get(&status.0) {
            return Some(run);
        }
        let run = self.tree(Some(&status), &mut vec![None; self.probes.len()])?;
        self.exits.insert(status.0.clone(), run);
        self.decisions.statuses.insert(run, status);
        Some(run)
    }
}
