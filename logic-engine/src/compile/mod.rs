//! From a clause to its instructions.
//!
//! `goals` reads the body into a tree of goals, `clause` walks that tree, `terms` emits matching,
//! building and arithmetic, and `registers` keeps track of where each variable is.
//!
//! Paths through a clause never join: a control construct either ends its clause, takes a copy of
//! what follows it into each branch, or becomes a subroutine.

mod clause;
mod goals;
mod registers;
mod terms;

pub(crate) use goals::{Branch, Goal, Selector, Test, TestKind};

use crate::arithmetic::Evaluables;
use crate::code::{Instr, PredId, Registers};
use crate::database::{Clause, Database, Module};
use crate::term::{AtomTable, Cell, Heap, Tag};

/// Clauses with more subterms, or deeper ones, are run from their stored term instead. That
/// bounds the compiler's recursion, its time and its need for registers.
const MAX_SUBTERMS: usize = 4096;
const MAX_DEPTH: usize = 400;

/// Native stack for a clause of the greatest depth.
const STACK_RESERVE: usize = 2 << 20;

/// What the compiler keeps from clause to clause.
pub(crate) struct Compiler {
    inlined: goals::InlinedGoals,
    constants: registers::ConstantPool,
}

impl Compiler {
    pub(crate) fn new(atoms: &mut AtomTable) -> Compiler {
        Compiler {
            inlined: goals::InlinedGoals::new(atoms),
            constants: Default::default(),
        }
    }
}

/// A clause that is small enough to compile, on a heap of its own.
pub(crate) struct Source {
    heap: Heap,
    head: Cell,
    body: Option<Cell>,
    module: Module,
}

impl Source {
    pub(crate) fn new(clause: &Clause) -> Option<Source> {
        let (cells, is_rule, module) = (clause.term.cells(), clause.is_rule, clause.module);
        let mut pending = vec![(cells[0], 0)];
        let mut subterms = 0;
        while let Some((term, depth)) = pending.pop() {
            subterms += 1;
            if subterms > MAX_SUBTERMS || depth > MAX_DEPTH {
                return None;
            }
            if term.is(Tag::Struct) {
                let args = &cells[term.address() + 1..][..cells[term.address()].functor().arity()];
                pending.extend(args.iter().take(MAX_SUBTERMS).map(|&arg| (arg, depth + 1)));
            }
        }
        let mut heap = Heap::default();
        let clause = heap.load(&clause.term);
        let part = |index: usize| heap.at(clause.address() + 1 + index);
        let (head, body) = if is_rule {
            (part(0), Some(part(1)))
        } else {
            (clause, None)
        };
        Some(Source {
            heap,
            head,
            body,
            module,
        })
    }

    pub(crate) fn parse(self, compiler: &Compiler, database: &Database) -> Parsed {
        let Source {
            mut heap,
            head,
            body,
            module,
        } = self;
        let read = |body| {
            with_room_for(heap.len(), || {
                goals::read(&mut heap, body, &compiler.inlined, database)
            })
        };
        let (goals, calls) = body.map(read).unwrap_or_default();
        Parsed {
            heap,
            head,
            goals,
            calls,
            module,
        }
    }
}

/// A clause with its body as the code generator sees it.
pub(crate) struct Parsed {
    pub heap: Heap,
    head: Cell,
    pub goals: Vec<Goal>,
    /// How many of the goals are calls.
    pub calls: usize,
    pub module: Module,
}

impl Parsed {
    pub(crate) fn arguments(&self) -> &[Cell] {
        self.heap.callable(self.head).map_or(&[], |(_, args)| args)
    }
}

/// What compiling a clause reads, and adds to: the predicates that it calls, and its constants.
pub(crate) struct Context<'m> {
    pub compiler: &'m mut Compiler,
    pub database: &'m mut Database,
    pub evaluables: &'m Evaluables,
    pub registers: &'m mut Registers,
    /// By their number, the calls that go to a version of their predicate.
    pub targets: &'m [Option<PredId>],
}

impl Context<'_> {
    pub(crate) fn compile(self, source: Source) -> Vec<Instr> {
        let is_rule = source.body.is_some();
        let Parsed {
            heap,
            head,
            goals,
            module,
            ..
        } = source.parse(self.compiler, self.database);
        with_room_for(heap.len(), || {
            clause::Generator::new(&heap, self, module, is_rule).generate(head, &goals)
        })
    }
}

/// A fact or a short rule needs little stack, and should not pay for a new segment.
fn with_room_for<T>(cells: usize, work: impl FnOnce() -> T) -> T {
    crate::stack::with_room(STACK_RESERVE.min(cells * 4096), work)
}
