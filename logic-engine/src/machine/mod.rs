//! The abstract machine: a WAM whose variables all live on the heap.
//!
//! Garbage is collected only as a predicate is entered, never inside a built-in.

mod bags;
mod calls;
mod catch;
pub(crate) mod code;
mod endless;
mod error;
mod gc;
mod hooks;
mod limits;
mod query;
mod run;
mod stacks;
mod steps;
mod window;
mod wrappers;

use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use code::Code;
pub(crate) use error::{Exception, Outcome};
pub(crate) use gc::Relocation;
pub(crate) use limits::Limits;
pub(crate) use query::Query;
pub(crate) use run::order_atom;

use crate::arithmetic::Evaluables;
use crate::assertions::Checks;
use crate::compile::Compiler;
use crate::database::Database;
pub(crate) use crate::database::Origin;
use crate::term::{Atom, AtomTable, Cell, Functor, Heap};

/// A built-in predicate. It gets its arguments dereferenced.
pub(crate) type Builtin = fn(&mut Machine, &[Cell]) -> Outcome;

/// A deterministic predicate backed by a closure, of any arity.
pub(crate) type Foreign = Rc<dyn Fn(&mut Machine, &[Cell]) -> Outcome>;

pub(crate) const MAX_BUILTIN_ARITY: usize = 8;
pub(crate) const MAX_PREDICATE_ARITY: usize = 1024;

/// Every value of a `Reg` is an index, so the interpreter needs no bounds check.
pub(crate) type Registers = [Cell; 1 << code::Reg::BITS];

/// One engine's whole state.
///
/// The fields that the interpreter loop uses come first, within [`HOT_BYTES`].
#[repr(C)]
pub(crate) struct Machine {
    pub(crate) heap: Heap,
    pub(crate) registers: Box<Registers>,
    /// Frames, and the registers that choice points have saved.
    pub(crate) stack: Vec<Cell>,
    pub(crate) choices: Vec<stacks::Choice>,
    frame: usize,
    /// Where the running predicate returns to.
    pub(crate) continuation: Code,
    /// The end of the stack at the newest choice point.
    protected: usize,
    /// How many choice points there were when the running predicate was called.
    clause_level: usize,
    /// Calls left until the next poll.
    fuel: u64,
    pub(crate) database: Database,
    pub(crate) stubs: code::Stubs,
    pub(crate) checks: Checks,

    pub(crate) atoms: AtomTable,
    pub(crate) compiler: Compiler,
    pub(crate) evaluables: Evaluables,
    pub(crate) bags: bags::Bags,
    /// The functions given to `push_retry`. A choice point holds an index into this.
    retries: Vec<Builtin>,
    pub(crate) queries: Vec<query::OpenQuery>,
    queries_opened: u64,

    pub(crate) limits: Limits,
    pub(crate) meter: limits::Meter,
    pub(crate) clocks: crate::builtins::Clocks,
    /// Set from any thread to stop the running query. The machine clears it.
    pub(crate) interrupt: Arc<AtomicBool>,
    pub(crate) host: crate::host::Host,
}

/// On AMD Zen 4, a load stalls after a store to a field that lies a multiple of this away. When
/// `fuel` and `continuation` lay so from the database's tables, checked runs took half as long again.
const HOT_BYTES: usize = 1024;
const _: () = assert!(std::mem::offset_of!(Machine, checks) + Checks::HOT_BYTES <= HOT_BYTES);

impl Machine {
    /// A machine with the built-ins written in Rust. Those in `library/` are still to be loaded.
    pub(crate) fn new() -> Box<Machine> {
        let mut atoms = AtomTable::new();
        let stubs = code::Stubs::new();
        let registers = vec![Cell::default(); size_of::<Registers>() / size_of::<Cell>()];
        let mut machine = Box::new(Machine {
            heap: Heap::default(),
            registers: registers
                .try_into()
                .expect("the length is that of the array"),
            stack: Vec::new(),
            choices: Vec::new(),
            frame: 0,
            continuation: stubs.solved(),
            protected: 0,
            clause_level: 0,
            fuel: 0,
            database: Database::default(),
            compiler: Compiler::new(&mut atoms),
            evaluables: Evaluables::new(&mut atoms),
            atoms,
            stubs,
            bags: bags::Bags::default(),
            retries: Vec::new(),
            queries: Vec::new(),
            queries_opened: 0,
            limits: Limits::default(),
            meter: limits::Meter::default(),
            clocks: crate::builtins::Clocks::new(),
            interrupt: Arc::default(),
            host: Default::default(),
            checks: Default::default(),
        });
        machine.restart_step_count();
        crate::builtins::install(&mut machine);
        machine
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

    /// The term `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        self.heap.compound(
            Atom::SLASH,
            &[functor.name().into(), Cell::index(functor.arity())],
        )
    }

    #[inline]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.heap.unify(left, right)
    }

    /// Compares in the standard order.
    #[inline(always)]
    pub(crate) fn compare(&mut self, left: Cell, right: Cell) -> Ordering {
        self.heap.compare(&self.atoms, left, right)
    }
}
