//! Finds what a predicate's clauses do for one pattern of call.
//!
//! A recursive call is first taken never to succeed. Whenever a summary grows, the clauses that
//! used it are followed again. When nothing grows, each summary holds by induction on the depth of
//! the calls.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::Program;
use super::entry::{EntryPoint, call};
use super::guards::Guard;
use super::pattern::{Pattern, asked_of};
use super::summary::{BodyId, Callees, Summary};
use super::types::{Table, Type, Types};
use super::walk::Walk;
use crate::code::{ClauseId, PredId};
use crate::compile::{Parsed, Source};
use crate::database::{Kind, Name};
use crate::stack::with_stack;
use crate::term::Functor;

/// A predicate with more clauses is not looked into.
const MOST_CLAUSES: usize = 256;
/// With this many patterns, a predicate gets only coarse ones. With twice as many, it gets none.
const MOST_PATTERNS: usize = 24;
/// How often the clauses are followed for one pattern, and with how many steps each time.
const MOST_PASSES: usize = 32;
const FUEL_PER_PASS: usize = 40_000;
/// How far from a call from outside the analysis goes, in nested calls and in steps. What lies
/// further is analysed when it is called.
const MOST_DEPTH: usize = 64;
const FUEL_PER_ROOT: usize = 400_000;

type Clauses = Rc<[(ClauseId, Parsed)]>;

/// A predicate's clauses, for one pattern of call.
pub(super) struct Body {
    pub pred: PredId,
    pattern: Pattern,
    summary: Summary,
    /// For each clause, the entry point of each of its calls.
    pub entries: Vec<(ClauseId, Vec<Option<EntryPoint>>)>,
    readers: Vec<BodyId>,
    passes: usize,
    is_queued: bool,
}

/// All that has been found.
#[derive(Default)]
pub(super) struct Analysis {
    table: Table,
    bodies: Vec<Body>,
    by_pattern: HashMap<(PredId, Pattern), BodyId>,
    pattern_counts: HashMap<PredId, usize>,
    /// The predicates whose clauses are too many or too large.
    opaque: HashSet<PredId>,
    /// The names whose meaning, clauses or wrapper have been relied on since this was last emptied.
    pub assumed: HashSet<Functor>,
}

impl Analysis {
    pub fn body(&self, id: BodyId) -> &Body {
        &self.bodies[id.0]
    }

    /// Whether a body's code differs from its predicate's.
    pub fn is_specialized(&self, id: BodyId) -> bool {
        self.body(id).summary.behaviour.is_specialized
    }

    /// How a call about which nothing is known is to enter a predicate.
    pub fn outside_entry(&mut self, program: Program, pred: PredId) -> Option<EntryPoint> {
        let mut table = std::mem::take(&mut self.table);
        self.assumed.insert(program.database.functor(pred));
        let mut solver = Solver {
            types: Types {
                table: &mut table,
                program,
            },
            known: self,
            parsed: HashMap::new(),
            active: Vec::new(),
            queue: Vec::new(),
            spent: 0,
        };
        let entry = solver.settle(pred);
        self.table = table;
        entry
    }
}

struct Solver<'m> {
    types: Types<'m>,
    known: &'m mut Analysis,
    parsed: HashMap<PredId, Clauses>,
    /// The bodies that are being followed, the innermost last.
    active: Vec<BodyId>,
    /// Those that have used a summary which has grown since.
    queue: Vec<BodyId>,
    spent: usize,
}

impl<'m> Callees<'m> for Solver<'m> {
    fn types(&mut self) -> &mut Types<'m> {
        &mut self.types
    }

    fn resolve(&mut self, name: Name) -> Option<PredId> {
        let database = self.types.program.database;
        let found = database.resolve(name).one();
        let pred = found.filter(|&id| !database.qualifies(name.module, id))?;
        self.known.assumed.insert(name.functor);
        Some(pred)
    }

    fn solve(&mut self, pred: PredId, pattern: Pattern) -> (Option<BodyId>, Summary) {
        let Some(id) = self.body_for(pred, pattern.clone()) else {
            return (None, Summary::unknown(&pattern));
        };
        let body = &mut self.known.bodies[id.0];
        if let Some(&reader) = self.active.last()
            && body.readers.last() != Some(&reader)
        {
            body.readers.push(reader);
        }
        (Some(id), body.summary.clone())
    }
}

impl Solver<'_> {
    fn settle(&mut self, pred: PredId) -> Option<EntryPoint> {
        let arity = self.types.program.database.functor(pred).arity();
        loop {
            self.types.table.fuel = FUEL_PER_PASS;
            let (entry, _) = call(self, pred, Pattern::unknown(arity));
            if self.queue.is_empty() {
                return entry;
            }
            while let Some(id) = self.queue.pop() {
                self.known.bodies[id.0].is_queued = false;
                self.follow(id);
            }
        }
    }

    fn body_for(&mut self, pred: PredId, pattern: Pattern) -> Option<BodyId> {
        let mut key = (pred, pattern);
        let count = self.known.pattern_counts.get(&pred).copied().unwrap_or(0);
        if count >= MOST_PATTERNS && !self.known.by_pattern.contains_key(&key) {
            key.1 = key
                .1
                .coarsen(self.types.program.plan(pred), &mut self.types);
        }
        if count >= 2 * MOST_PATTERNS && !self.known.by_pattern.contains_key(&key) {
            key.1 = Pattern::unknown(key.1.0.len());
        }
        if let Some(&id) = self.known.by_pattern.get(&key) {
            return Some(id);
        }
        if self.active.len() >= MOST_DEPTH || self.spent > FUEL_PER_ROOT {
            return None;
        }
        self.clauses(pred)?;
        let id = BodyId(self.known.bodies.len());
        self.known.bodies.push(Body {
            pred,
            pattern: key.1.clone(),
            summary: Summary::default(),
            entries: Vec::new(),
            readers: Vec::new(),
            passes: 0,
            is_queued: false,
        });
        self.known.by_pattern.insert(key, id);
        self.known.pattern_counts.insert(pred, count + 1);
        with_stack(|| self.follow(id));
        Some(id)
    }

    fn clauses(&mut self, pred: PredId) -> Option<Clauses> {
        let Program {
            database, compiler, ..
        } = self.types.program;
        if database.kind(pred) != Kind::Static || self.known.opaque.contains(&pred) {
            return None;
        }
        if let Some(clauses) = self.parsed.get(&pred) {
            return Some(Rc::clone(clauses));
        }
        let ids = Some(database.clauses_of(pred)).filter(|ids| ids.len() <= MOST_CLAUSES);
        let parse = |id| {
            Some((
                id,
                Source::new(database.clause(id))?.parse(compiler, database),
            ))
        };
        let Some(clauses) =
            ids.and_then(|ids| ids.into_iter().map(parse).collect::<Option<Clauses>>())
        else {
            self.known.opaque.insert(pred);
            return None;
        };
        self.spent += clauses.iter().map(|it| it.1.heap.len()).sum::<usize>();
        self.parsed.insert(pred, Rc::clone(&clauses));
        Some(clauses)
    }

    /// Follows a body's clauses once, and queues its readers if its summary grows.
    fn follow(&mut self, id: BodyId) {
        let body = &mut self.known.bodies[id.0];
        body.passes += 1;
        let (pred, pattern, old) = (body.pred, body.pattern.clone(), body.summary.clone());
        // Passes that finish what has been begun may go on for as long again.
        let may_go_on = body.passes <= MOST_PASSES && self.spent <= 2 * FUEL_PER_ROOT;
        let clauses = self.clauses(pred).filter(|_| may_go_on);

        let outer_fuel = std::mem::replace(&mut self.types.table.fuel, FUEL_PER_PASS);
        self.active.push(id);
        let mut entries = Vec::new();
        let found =
            clauses.map(|it| self.pass(pred, &it, pattern.clone(), old.clone(), &mut entries));
        self.active.pop();
        let found = found.filter(|_| !self.types.is_exhausted());
        self.spent += FUEL_PER_PASS - std::mem::replace(&mut self.types.table.fuel, outer_fuel);

        let body = &mut self.known.bodies[id.0];
        (body.summary, body.entries) = match found {
            Some(summary) => (summary, entries),
            None => {
                body.passes = MOST_PASSES;
                (Summary::unknown(&pattern), Vec::new())
            }
        };
        if body.summary != old {
            for reader in std::mem::take(&mut body.readers) {
                if !std::mem::replace(&mut self.known.bodies[reader.0].is_queued, true) {
                    self.queue.push(reader);
                }
            }
        }
    }

    /// Adds what each clause does to `summary`.
    fn pass(
        &mut self,
        pred: PredId,
        clauses: &[(ClauseId, Parsed)],
        mut pattern: Pattern,
        mut summary: Summary,
        entries: &mut Vec<(ClauseId, Vec<Option<EntryPoint>>)>,
    ) -> Summary {
        // The guards of the clauses that may succeed and leave the later ones to be tried.
        let mut uncut: Vec<Guard> = Vec::new();
        for (id, clause) in clauses {
            let mut walk = Walk::new(self, clause);
            let Some(exits) = walk.run(&pattern) else {
                continue;
            };
            summary.behaviour = summary.behaviour.or(walk.behaviour);
            entries.push((*id, walk.entries));
            let guard = Guard::of(clause, &pattern, &mut self.types);
            summary.behaviour.leaves_choices = summary.behaviour.leaves_choices
                || exits.iter().any(|(path, _)| path.has_choices)
                || !uncut
                    .iter()
                    .all(|earlier| earlier.excludes(&guard, &mut self.types));
            let goes_on = guard.narrow(clause, &mut pattern, &mut self.types);
            uncut.extend(
                exits
                    .iter()
                    .any(|(path, _)| !path.is_committed)
                    .then_some(guard),
            );
            for (_, found) in exits {
                summary.exit = Some(self.joined(pred, summary.exit, found));
            }
            if goes_on.is_none() {
                break;
            }
        }
        summary
    }

    fn joined(
        &mut self,
        pred: PredId,
        known: Option<Vec<Type>>,
        mut found: Vec<Type>,
    ) -> Vec<Type> {
        for (index, found) in found.iter_mut().enumerate() {
            let (asked, types) = (
                asked_of(self.types.program.plan(pred), index),
                &mut self.types,
            );
            *found = types.widen(*found, &asked);
            if let Some(known) = known
                .as_ref()
                .map(|known| known[index])
                .filter(|it| it != found)
            {
                let either = types.join(known, *found);
                *found = types.widen(either, &asked);
            }
        }
        found
    }
}
