//! Runs the automaton over a term, by way of the runtime's RegCheck.

use std::marker::PhantomData;
use std::rc::Rc;

use contracts_runtime::__private::regcheck::{Link, Memory, Walk, reg_check_spine};
use hashbrown::HashMap;

use super::{property, violation};
use crate::automaton::{Automaton, Constructor, Probe, Rule, State, StateId};
use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Cell, Exporter, Tag, Term, View};

/// Cycles are looked for from this depth on.
const CYCLE_DEPTH: u32 = 32;
/// An alternative that fails within this many nodes is cheaper to redo than to note.
const CHEAP_FAILURE: u64 = 4;

/// What one check needs besides the cache, if it meets alternatives, a cycle or an error.
#[derive(Default)]
pub(crate) struct Search {
    /// Verdicts on nodes where an alternative failed late. They keep the check polynomial.
    settled: HashMap<(usize, StateId), bool>,
    /// The node at each depth on the present path that is a power of two.
    landmarks: [Option<(usize, StateId)>; 32],
    met_cycle: bool,
    error: Option<Exception>,
    /// Whether any of the above but `landmarks` is set.
    is_used: bool,
}

/// Whether a dereferenced term is in a state of the sealed automaton.
pub(crate) fn decide(machine: &mut Machine, term: Cell, state: StateId) -> Outcome {
    let automaton = Rc::clone(&machine.checks.automaton);
    let probe = &automaton[state].probe;
    let mut run = Run {
        machine,
        automaton: &automaton,
    };
    match run.machine.checks.cache.trusts_marks {
        true => run.decide::<Adaptive>(probe, term),
        false => run.decide::<General>(probe, term),
    }
}

struct Run<'a> {
    machine: &'a mut Machine,
    automaton: &'a Automaton,
}

/// Compiles the walk once for each way of using the cache.
trait Mode: Copy {
    /// Whether a mark alone is a hit.
    const TRUSTS_MARKS: bool;
}

#[derive(Clone, Copy)]
struct Adaptive;
/// `lru`, `direct`, `none`, and any policy under audit.
#[derive(Clone, Copy)]
struct General;

impl Mode for Adaptive {
    const TRUSTS_MARKS: bool = true;
}
impl Mode for General {
    const TRUSTS_MARKS: bool = false;
}

/// A structure and a state to check it against.
#[derive(Clone, Copy)]
struct Node<'a, M> {
    address: usize,
    state: &'a State,
    mode: PhantomData<M>,
}

impl<M: Mode> Node<'_, M> {
    fn key(self) -> (usize, StateId) {
        (self.address, self.state.probe.state)
    }

    fn term(self) -> Cell {
        Cell::pointer(Tag::Struct, self.address)
    }
}

/// A mark is one store into a header that was just read, so `adaptive` gives every node one. The
/// ledger counts on that to know each cell that a verdict depends on.
impl<'a, M: Mode> Memory<Run<'a>> for Node<'a, M> {
    #[inline(always)]
    fn walk<'r>(run: &'r Run<'a>) -> &'r Walk {
        &run.machine.checks.cache.walk
    }

    #[inline(always)]
    fn recall(self, run: &mut Run<'a>) -> bool {
        let Machine { heap, checks, .. } = run.machine;
        match M::TRUSTS_MARKS {
            true => checks
                .cache
                .is_marked(heap, self.address, self.state.probe.mark),
            false => checks
                .cache
                .look_up(heap, self.address, self.state.probe.mark),
        }
    }

    #[inline(always)]
    fn remember(self, run: &mut Run<'a>) {
        let Machine { heap, checks, .. } = run.machine;
        match M::TRUSTS_MARKS {
            true => checks.cache.mark(heap, self.address, self.state),
            false => checks.cache.insert(heap, self.address, self.state),
        }
    }

    fn audit_failed(self, run: &mut Run<'a>) {
        // Once a cycle has been met, a failure may be provisional.
        if !run.search().met_cycle {
            let error = violation::audit_failure(run.machine, self.term(), &self.state.name);
            run.stop(error);
        }
    }
}

impl<'a> Run<'a> {
    #[inline(always)]
    fn decide<M: Mode>(&mut self, probe: &Probe, term: Cell) -> Outcome {
        let mut verdict = self.accepts::<M>(probe, term);
        if self.search().is_used {
            verdict = self.conclude::<M>(probe, term, verdict)?;
        }
        let Machine { heap, checks, .. } = self.machine;
        checks.cache.after_check(heap);
        Ok(verdict)
    }

    fn search(&mut self) -> &mut Search {
        &mut self.machine.checks.search
    }

    fn stop(&mut self, error: Exception) {
        let search = self.search();
        search.error.get_or_insert(error);
        search.is_used = true;
    }

    #[inline(always)]
    fn accepts<M: Mode>(&mut self, probe: &Probe, term: Cell) -> bool {
        match self.link::<M>(probe, term) {
            Link::End(verdict) => verdict,
            Link::Next(node) => self.check(node),
        }
    }

    /// The verdict on a dereferenced term, or the structure to descend into for it.
    #[inline(always)]
    fn link<M: Mode>(&mut self, probe: &Probe, term: Cell) -> Link<Node<'a, M>> {
        if !term.is(Tag::Struct) {
            let verdict = probe.verdict_on_top(term);
            return Link::End(verdict.unwrap_or_else(|| self.accepts_leaf(probe.state, term)));
        }
        if probe.accepted.has(term) {
            return Link::End(true);
        }
        let address = term.address();
        if M::TRUSTS_MARKS && probe.mark.shows_in(self.machine.heap.at(address).marks()) {
            self.machine.checks.cache.glances.count_hit();
            return Link::End(true);
        }
        Link::Next(Node {
            address,
            state: &self.automaton[probe.state],
            mode: PhantomData,
        })
    }

    #[inline(never)]
    fn check<M: Mode>(&mut self, node: Node<'a, M>) -> bool {
        reg_check_spine(self, node, Self::step)
    }

    #[inline(always)]
    fn step<M: Mode>(&mut self, node: Node<'a, M>) -> Link<Node<'a, M>> {
        if self.machine.checks.cache.walk.depth() >= CYCLE_DEPTH && self.closes_cycle(node.key()) {
            return Link::End(false);
        }
        let functor = self.machine.heap.at(node.address).functor();
        let constructors = node
            .state
            .constructors
            .get(functor)
            .map_or(&[][..], |all| all);
        match constructors {
            [only] if !node.state.has_other_structures => self.arguments(node.address, only),
            _ => self.choose(node, constructors),
        }
    }

    #[inline(always)]
    fn argument(&self, address: usize, index: usize) -> Cell {
        let heap = &self.machine.heap;
        heap.deref(heap.at(address + 1 + index))
    }

    /// Checks all but the last argument.
    #[inline(always)]
    fn arguments<M: Mode>(&mut self, address: usize, probes: &[Probe]) -> Link<Node<'a, M>> {
        let Some((last, others)) = probes.split_last() else {
            return Link::End(true);
        };
        for probe in others {
            if !self.accepts::<M>(probe, self.argument(address, probe.argument as usize)) {
                return Link::End(false);
            }
        }
        self.link(last, self.argument(address, last.argument as usize))
    }

    /// A step in a state that has no constructor for the node, or more than one way to accept it.
    #[inline(never)]
    fn choose<M: Mode>(
        &mut self,
        node: Node<'a, M>,
        constructors: &[Constructor],
    ) -> Link<Node<'a, M>> {
        if let ([], [Rule::EachArgument(state)]) = (constructors, &*node.state.others) {
            return self.each_argument(node.address, *state);
        }
        if self.search().is_used
            && let Some(verdict) = self.settled(node.key())
        {
            return Link::End(verdict);
        }
        // Landmarks find one cycle. With alternatives to fall back on, there is always another.
        if self.search().met_cycle {
            self.search().settled.insert(node.key(), false);
        }
        let (mut verdict, mut failed_late) = (false, false);
        let others = node.state.others.len();
        for alternative in 0..constructors.len() + others {
            let before = self.nodes_visited();
            verdict = match constructors.get(alternative) {
                Some(probes) => match self.arguments::<M>(node.address, probes) {
                    Link::End(verdict) => verdict,
                    Link::Next(last) => self.check(last),
                },
                None => {
                    let rule = &node.state.others[alternative - constructors.len()];
                    self.follows::<M>(rule, node.term())
                }
            };
            if verdict {
                break;
            }
            failed_late |= self.nodes_visited() - before > CHEAP_FAILURE;
        }
        let search = self.search();
        if failed_late || search.met_cycle {
            let settled = search.settled.entry(node.key()).or_default();
            *settled |= verdict;
            verdict = *settled;
            search.is_used = true;
        }
        Link::End(verdict)
    }

    fn settled(&mut self, key: (usize, StateId)) -> Option<bool> {
        let search = self.search();
        search
            .error
            .as_ref()
            .map(|_| false)
            .or_else(|| search.settled.get(&key).copied())
    }

    fn nodes_visited(&self) -> u64 {
        self.machine.checks.cache.walk.stats().nodes_visited
    }

    fn each_argument<M: Mode>(&mut self, address: usize, state: StateId) -> Link<Node<'a, M>> {
        let probe = &self.automaton[state].probe;
        let last = self.machine.heap.at(address).functor().arity() - 1;
        if (0..last).all(|index| self.accepts::<M>(probe, self.argument(address, index))) {
            self.link(probe, self.argument(address, last))
        } else {
            Link::End(false)
        }
    }

    #[inline(never)]
    fn accepts_leaf(&mut self, state: StateId, term: Cell) -> bool {
        let state = &self.automaton[state];
        state.constants.get(term).is_some()
            || state
                .others
                .iter()
                .any(|rule| self.follows::<General>(rule, term))
    }

    /// Whether a term satisfies one of a state's `others`.
    fn follows<M: Mode>(&mut self, rule: &Rule, term: Cell) -> bool {
        let automaton = self.automaton;
        match (rule, self.machine.heap.view(term)) {
            (Rule::UpTo(most), View::Int(value)) => (0..=*most).contains(&value),
            (Rule::Constant(Term::Int(wanted)), View::Int(value)) => value == *wanted,
            (Rule::Constant(Term::Float(wanted)), View::Float(value)) => {
                value.to_bits() == wanted.to_bits()
            }
            (Rule::EachArgument(state), View::Compound(compound)) => {
                match self.each_argument::<M>(compound.address, *state) {
                    Link::End(verdict) => verdict,
                    Link::Next(last) => self.check(last),
                }
            }
            (Rule::All(states), _) => states
                .iter()
                .all(|&state| self.accepts::<M>(&automaton[state].probe, term)),
            // The walk for groundness also tells the cache which cells the test may read.
            (Rule::Test(test), _) => {
                self.accepts::<M>(&automaton[StateId::GROUND].probe, term)
                    && self.run_user_test(|machine| {
                        let exporter = Exporter::by_address(&machine.heap, &machine.atoms);
                        Ok(test(exporter, term, machine.limits.memory))
                    })
            }
            (Rule::Goal(goal), _) => {
                self.run_user_test(|machine| property::prove(machine, goal, &[term]))
            }
            _ => false,
        }
    }

    /// Runs a user's test, which may start checks of its own.
    fn run_user_test(&mut self, test: impl FnOnce(&mut Machine) -> Outcome) -> bool {
        if self.search().error.is_some() {
            return false;
        }
        let search = std::mem::take(self.search());
        let outcome = test(self.machine);
        *self.search() = search;
        outcome.unwrap_or_else(|error| {
            self.stop(error);
            false
        })
    }

    /// Brent's method. A walk that never ends goes round one cycle, so it comes back to a landmark
    /// once they are further apart than the cycle is long.
    #[inline]
    fn closes_cycle(&mut self, key: (usize, StateId)) -> bool {
        let depth = self.machine.checks.cache.walk.depth();
        let (search, level) = (self.search(), depth.ilog2() as usize);
        if depth.is_power_of_two() {
            search.landmarks[level] = Some(key);
            return false;
        }
        let closes = search.landmarks[level] == Some(key);
        search.met_cycle |= closes;
        search.is_used |= closes;
        closes
    }

    /// Ends a check that used its [`Search`].
    #[cold]
    fn conclude<M: Mode>(&mut self, probe: &Probe, term: Cell, mut verdict: bool) -> Outcome {
        // A cycle counts as a failure, but another alternative may have accepted one of its nodes
        // since. What failed on that account is tried again until nothing more is accepted.
        let mut accepted = 0;
        while !verdict && self.search().met_cycle {
            let settled = &mut self.search().settled;
            settled.retain(|_, verdict| *verdict);
            if std::mem::replace(&mut accepted, settled.len()) == settled.len() {
                break;
            }
            verdict = self.accepts::<M>(probe, term);
        }
        std::mem::take(self.search()).error.map_or(Ok(verdict), Err)
    }
}
