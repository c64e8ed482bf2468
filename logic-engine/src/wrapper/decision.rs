//! Wrappers made of type tests alone, compiled to decision trees.
//!
//! A tree is a set of straight runs of probes. The usual wrapper, one conjunction, is one run.
//! No path tests a literal twice, so nothing is remembered along the way.

use std::convert::Infallible;
use std::rc::Rc;

use hashbrown::HashMap;

use super::plan::{Case, Plan, Status, Test};
use super::{ExitKey, Proof};
use crate::automaton::{Automaton, Probe, StateId};

/// A wrapper whose trees would have more steps than this is run from its plan.
const MOST_STEPS: usize = 512;

/// Where a run ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    /// Nothing more is to be checked.
    Done,
    /// The call is admitted, and each solution is to be checked.
    Exit(ExitKey),
    /// There is a violation to report, or the wrapper has no tree.
    AskPlan,
}

pub(crate) struct Run {
    pub probes: Box<[Probe]>,
    /// For each probe, the run to go on with if it fails.
    pub otherwise: Box<[u32]>,
    pub end: End,
    /// In the first run of an exit check: the epoch during which it is sure to pass.
    pub settled_in: Option<u64>,

    /// In the first run of an entry check: a probe for each argument, which together are the first
    /// `covered` of `probes`.
    pub by_argument: Box<[Probe]>,
    pub covered: usize,
    /// `end`, if they are all of `probes`.
    pub end_by_argument: End,
}

impl Run {
    fn new(probes: Box<[Probe]>, otherwise: Box<[u32]>, end: End) -> Self {
        Self {
            probes,
            otherwise,
            end,
            settled_in: None,
            end_by_argument: End::AskPlan,
            by_argument: Box::default(),
            covered: 0,
        }
    }

    fn ask_plan() -> Self {
        Self::new(Box::default(), Box::default(), End::AskPlan)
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
        if self.covered == self.probes.len() {
            self.end_by_argument = self.end;
        }
    }
}

/// A plan, as it is run for the calls that take one way into its predicate.
pub(crate) struct Checking {
    pub plan: Rc<Plan>,
    pub proof: Rc<Proof>,
    /// The epoch that the proof belongs to.
    pub epoch: u64,
    /// Whether the tests that are proved are made all the same, and compared.
    pub audits: bool,
}

/// The runs of all wrappers.
#[repr(C)]
pub(crate) struct Decisions {
    /// First, as a wrapper's quick path reads nothing else here.
    pub(crate) runs: Vec<Run>,
    /// The status for which each tree that checks solutions was made, by its first run.
    statuses: HashMap<u32, Status>,
    /// By the first run of their entry check, which is the number that the machine knows a wrapper
    /// by. None is dropped while a call that it let in may be running.
    wrappers: HashMap<u32, Rc<Checking>>,
    /// The runs from here on all belong to proofs.
    first_proved: usize,
    /// Numbers the exit checks that are conjunctions by their states.
    shapes: HashMap<Vec<StateId>, usize>,
}

/// The run that leaves everything to the plan.
const NO_TREE: u32 = 0;

impl Default for Decisions {
    fn default() -> Self {
        Self {
            runs: vec![Run::ask_plan()],
            wrappers: HashMap::new(),
            first_proved: 1,
            shapes: HashMap::new(),
            statuses: HashMap::new(),
        }
    }
}

impl Decisions {
    /// Adds a wrapper, and gives its number.
    pub fn add(&mut self, plan: Plan, automaton: &Automaton) -> u32 {
        let proof = Rc::new(Proof::empty(&plan));
        let wrapper = self.add_proved(Rc::new(plan), proof, 0, false, automaton);
        self.first_proved = self.runs.len();
        wrapper
    }

    /// Adds one that leaves out what is proved.
    pub fn add_proved(
        &mut self,
        plan: Rc<Plan>,
        proof: Rc<Proof>,
        epoch: u64,
        audits: bool,
        automaton: &Automaton,
    ) -> u32 {
        let checking = Checking {
            plan,
            proof,
            epoch,
            audits,
        };
        let mut wrapper = self.compile(&checking, automaton);
        if wrapper == NO_TREE {
            wrapper = self.runs.len() as u32;
            self.runs.push(Run::ask_plan());
        }
        self.runs[wrapper as usize].sort_by_argument(checking.plan.predicate.arity(), automaton);
        self.wrappers.insert(wrapper, Rc::new(checking));
        wrapper
    }

    /// Frees what it can of the proofs' wrappers, when none of them is in use.
    pub fn forget_proofs(&mut self) {
        for run in self.first_proved as u32..self.runs.len() as u32 {
            self.wrappers.remove(&run);
            self.statuses.remove(&run);
        }
        self.runs.truncate(self.first_proved);
    }

    pub fn checking(&self, wrapper: u32) -> &Rc<Checking> {
        &self.wrappers[&wrapper]
    }

    pub fn plan(&self, wrapper: u32) -> &Rc<Plan> {
        &self.checking(wrapper).plan
    }

    /// The first run of the plan's entry check.
    fn compile(&mut self, checking: &Checking, automaton: &Automaton) -> u32 {
        let Checking { plan, proof, .. } = checking;
        let probes = plan.tests.iter().map(|test| match *test {
            // A violation makes the plan test again, which a user's property could notice.
            Test::Type(argument, state)
                if automaton[state].is_cacheable || state == StateId::VAR =>
            {
                Some(automaton.probe(state, argument))
            }
            _ => None,
        });
        let Some(probes) = probes.collect::<Option<_>>().filter(|_| {
            !checking.audits && plan.contracts == 0 && !plan.cases.iter().any(Case::has_comp)
        }) else {
            return NO_TREE;
        };
        let first = self.runs.len();
        let mut compiler = Compiler {
            decisions: self,
            checking,
            probes,
            exits: HashMap::new(),
            room: MOST_STEPS,
        };
        compiler
            .tree(None, &mut proof.entry.clone())
            .unwrap_or_else(|| {
                self.runs.truncate(first);
                NO_TREE
            })
    }

    fn exit_key(&mut self, exit: u32) -> ExitKey {
        let Run {
            probes, otherwise, ..
        } = &self.runs[exit as usize];
        let is_conjunction = otherwise.iter().all(|&run| run == NO_TREE);
        let next = self.shapes.len() + 1;
        let states = probes.iter().map(|probe| probe.state).collect();
        let shape = is_conjunction.then(|| *self.shapes.entry(states).or_insert(next));
        let shape = shape.filter(|&shape| shape <= ExitKey::MOST_SHAPES);
        ExitKey::new(exit, probes[0].argument, probes.len() > 1, shape)
    }

    pub(crate) fn status_of(&self, exit: u32) -> Status {
        self.statuses[&exit].clone()
    }
}

struct Compiler<'a> {
    decisions: &'a mut Decisions,
    checking: &'a Checking,
    probes: Vec<Probe>,
    exits: HashMap<Vec<u32>, End>,
    room: usize,
}

impl Compiler<'_> {
    /// The tree for what is left to decide, given the `known` tests: of the entry check, or of the
    /// exit check for a status. Its first run is the path on which every further test passes.
    fn tree(&mut self, exit: Option<&Status>, known: &mut [Option<bool>]) -> Option<u32> {
        let Checking { plan, proof, .. } = self.checking;
        let mut assumed = Vec::new();
        let mut assume = |test: usize| {
            Ok::<_, Infallible>(*known[test].get_or_insert_with(|| {
                assumed.push(test);
                true
            }))
        };
        let end = match exit {
            None => match plan.enter(proof, &mut assume) {
                Ok((false, _)) => End::AskPlan,
                Ok((true, status)) if status.is_empty() => End::Done,
                Ok((true, status)) => self.exit_tree(status)?,
            },
            Some(status) => {
                let mut due = plan.due(status).filter(|case| !proof.dropped[case.index]);
                let holds = due
                    .all(|case| case.exit_condition().holds(&mut |&test| assume(test)) == Ok(true));
                if holds { End::Done } else { End::AskPlan }
            }
        };
        if assumed.is_empty() && end == End::AskPlan {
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

    fn exit_tree(&mut self, status: Status) -> Option<End> {
        if let Some(&end) = self.exits.get(&status.0) {
            return Some(end);
        }
        let Checking {
            plan, proof, epoch, ..
        } = self.checking;
        // A tree that has to outlast its proof keeps every test.
        let mut known: Vec<_> = proof
            .exit
            .iter()
            .map(|it| it.filter(|&passes| passes && proof.outlasts_proofs))
            .collect();
        let run = self.tree(Some(&status), &mut known)?;
        let first = &mut self.decisions.runs[run as usize];
        let end = if first.probes.is_empty() {
            first.end
        } else {
            first.settled_in = plan
                .due(&status)
                .all(|case| proof.settled[case.index])
                .then_some(*epoch);
            self.decisions.statuses.insert(run, status.clone());
            End::Exit(self.decisions.exit_key(run))
        };
        self.exits.insert(status.0, end);
        Some(end)
    }
}
