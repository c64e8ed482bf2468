//! The abstract machine.

mod error;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use error::{Exception, Outcome};

use crate::term::{Atom, AtomTable, Cell, Functor, Heap};

/// A built-in predicate. It gets its arguments dereferenced, at most 8 of them.
pub(crate) type Builtin = fn(&mut Machine, &[Cell]) -> Outcome;

/// A deterministic predicate backed by a closure, of any arity.
pub(crate) type Foreign = Rc<dyn Fn(&mut Machine, &[Cell]) -> Outcome>;

/// Who defined a predicate, which decides who may change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A program's first clause or declaration for it replaces the definition.
    Library,
    /// Changing it is a permission error.
    System,
    User,
}

/// Bounds on a machine's work.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// Bytes of stacks, clauses and atoms, past which a `resource_error` is raised.
    pub(crate) memory: usize,
    /// Calls that each outermost query may make.
    pub(crate) steps: Option<u64>,
    /// Cells allocated between collections; `None` lets the machine choose.
    pub(crate) gc_threshold: Option<usize>,
}

/// An open query. Queries nest, and are closed innermost first.
pub(crate) struct Query {}

/// One engine's whole state.
pub(crate) struct Machine {
    pub(crate) heap: Heap,
    pub(crate) atoms: AtomTable,
    pub(crate) limits: Limits,
    /// Set from any thread to stop the running query. The machine clears it.
    pub(crate) interrupt: Arc<AtomicBool>,
    pub(crate) host: crate::host::Host,
    pub(crate) checks: crate::assertions::Checks,
}

#[allow(unused_variables)]
impl Machine {
    pub(crate) fn new() -> Box<Machine> {
        todo!()
    }
    pub(crate) fn atom(&mut self, name: &str) -> Cell {
        Cell::atom(self.atoms.intern(name))
    }
    pub(crate) fn functor(&mut self, name: &str, arity: usize) -> Functor {
        Functor::new(self.atoms.intern(name), arity)
    }
    pub(crate) fn compound(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.atoms.intern(name);
        self.heap.compound(name, args)
    }
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        self.heap.compound(
            Atom::SLASH,
            &[functor.name().into(), Cell::index(functor.arity())],
        )
    }
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.heap.unify(left, right)
    }
    /// Raises `resource_error` unless `cells` more cells fit under the memory limit.
    pub(crate) fn reserve(&mut self, cells: usize) -> Outcome<()> {
        todo!()
    }
    pub(crate) fn define_builtins(&mut self, origin: Origin, table: &[(&str, usize, Builtin)]) {
        todo!()
    }
    pub(crate) fn define_foreign(&mut self, functor: Functor, run: Foreign) -> Outcome<()> {
        todo!()
    }
    /// From a built-in, before it binds anything: on backtracking, call `retry` with `state`.
    pub(crate) fn push_retry(&mut self, retry: Builtin, state: &[Cell]) {
        todo!()
    }
    /// From a built-in, as its result: unify `term` with each of `solutions` in turn.
    pub(crate) fn unify_each(&mut self, term: Cell, solutions: &[Cell]) -> Outcome {
        todo!()
    }
    /// Adds a consulted clause at the end of its predicate, and says which that is.
    pub(crate) fn add_clause(&mut self, clause: Cell, origin: Origin) -> Outcome<Functor> {
        todo!()
    }
    pub(crate) fn declare_dynamic(&mut self, functor: Functor) -> Outcome<()> {
        todo!()
    }
    /// Makes a predicate without clauses fail rather than be unknown.
    pub(crate) fn declare_static(&mut self, functor: Functor) -> Outcome<()> {
        todo!()
    }
    /// Removes a user predicate's clauses, to consult it again.
    pub(crate) fn remove_clauses(&mut self, functor: Functor) -> Outcome<()> {
        todo!()
    }
    /// `None` if the predicate is not defined.
    pub(crate) fn origin(&self, functor: Functor) -> Option<Origin> {
        todo!()
    }
    pub(crate) fn is_dynamic(&self, functor: Functor) -> bool {
        todo!()
    }
    /// New instances of a predicate's clauses, as (head, body).
    pub(crate) fn clauses(&mut self, functor: Functor) -> Vec<(Cell, Cell)> {
        todo!()
    }
    /// Sends every call of the predicate through a wrapper, or with `None` stops doing so.
    pub(crate) fn set_wrapper(&mut self, functor: Functor, wrapper: Option<u32>) {
        todo!()
    }
    /// Cells made before this stay where they are until the query is closed.
    pub(crate) fn open_query(&mut self, goal: Cell) -> Query {
        todo!()
    }
    pub(crate) fn next_solution(&mut self, query: &mut Query) -> Outcome {
        todo!()
    }
    pub(crate) fn has_alternatives(&self, query: &Query) -> bool {
        todo!()
    }
    /// Undoes all that the query did to the heap.
    pub(crate) fn close_query(&mut self, query: Query) {
        todo!()
    }
    /// Runs a goal to its first solution and keeps the bindings.
    pub(crate) fn once(&mut self, goal: Cell) -> Outcome {
        todo!()
    }
    /// Whether a goal has a solution that binds no variable made before the call. Undoes it all.
    pub(crate) fn solve_pure(&mut self, goal: Cell) -> Outcome {
        todo!()
    }
    /// Runs `work`, then undoes its bindings and frees the cells that it made.
    pub(crate) fn scoped<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        todo!()
    }
}
