//! The abstract machine: a WAM whose variables all live on the heap.
//!
//! Garbage is collected only as a predicate is entered, never inside a built-in.

mod bags;
mod body;
mod calls;
mod catch;
pub(crate) mod checks;
mod define;
mod endless;
mod errors;
mod gc;
mod hooks;
mod io;
mod limits;
mod modules;
mod numbers;
mod owned;
mod prepare;
mod proofs;
mod query;
mod reclaim;
mod run;
mod search;
mod stacks;
mod steps;
mod text;
mod window;
mod wrappers;

use std::any::Any;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hashbrown::HashMap;

pub(crate) use gc::Relocation;
pub(crate) use limits::Limits;
pub(crate) use query::Query;
pub(crate) use run::order_atom;

use crate::arithmetic::Evaluables;
use crate::clock::Clocks;
use crate::code::{Code, PredId, Registers, Stubs};
use crate::compile::Compiler;
use crate::database::Database;
pub(crate) use crate::database::Origin;
pub(crate) use crate::exception::{Exception, Outcome};
use crate::term::{AtomTable, Cell, Functor, Heap};
use checks::Checks;

/// A built-in predicate. It gets its arguments dereferenced.
pub(crate) type Builtin = fn(&mut Machine, &[Cell]) -> Outcome;

/// A deterministic predicate backed by a closure, of any arity.
pub(crate) type Foreign = Rc<dyn Fn(&mut Machine, &[Cell]) -> Outcome>;

pub(crate) const MAX_BUILTIN_ARITY: usize = 8;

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
    /// Counts, round and round, the second branches that backtracking has entered.
    branches: u8,
    pub(crate) database: Database,
    pub(crate) stubs: Stubs,
    pub(crate) checks: Checks,

    pub(crate) atoms: AtomTable,
    pub(crate) compiler: Compiler,
    pub(crate) evaluables: Evaluables,
    pub(crate) bags: bags::Bags,
    builtins: Vec<Builtin>,
    foreigns: HashMap<PredId, Foreign>,
    /// The functions given to `push_retry`. A choice point holds an index into this.
    retries: Vec<Builtin>,
    pub(crate) queries: Vec<query::OpenQuery>,
    queries_opened: u64,

    pub(crate) limits: Limits,
    pub(crate) meter: limits::Meter,
    pub(crate) clocks: Clocks,
    /// Set from any thread to stop the running query. The machine clears it.
    pub(crate) interrupt: Arc<AtomicBool>,
    pub(crate) host: crate::host::Host,
    proofs: proofs::Proofs,
    attachments: Vec<Box<dyn Any>>,
}

/// On AMD Zen 4, a load stalls after a store to a field that lies a multiple of this away. When
/// `fuel` and `continuation` lay so from the database's tables, checked runs took half as long again.
const HOT_BYTES: usize = 1024;
const _: () = assert!(std::mem::offset_of!(Machine, checks) + Checks::HOT_BYTES <= HOT_BYTES);

impl Machine {
    /// A machine with no predicates.
    pub(crate) fn new() -> Box<Machine> {
        let mut atoms = AtomTable::new();
        let stubs = Stubs::new();
        let (clocks, interrupt) = (Clocks::new(), Arc::default());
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
            branches: 0,
            database: Database::default(),
            compiler: Compiler::new(&mut atoms),
            evaluables: Evaluables::new(&mut atoms, clocks.clone(), Arc::clone(&interrupt)),
            atoms,
            stubs,
            bags: bags::Bags::default(),
            builtins: Vec::new(),
            foreigns: HashMap::new(),
            attachments: Vec::new(),
            proofs: Default::default(),
            retries: Vec::new(),
            queries: Vec::new(),
            queries_opened: 0,
            limits: Limits::default(),
            meter: limits::Meter::default(),
            clocks,
            interrupt,
            host: Default::default(),
            checks: Default::default(),
        });
        machine.restart_step_count();
        machine
            .database
            .want_proofs(machine.checks.settings.proves());
        machine
    }

    /// What a layer above keeps for this engine, where the built-ins that it defines can reach it.
    pub(crate) fn attachment<T: Default + 'static>(&mut self) -> &mut T {
        if self.find_attachment::<T>().is_none() {
            self.attachments.push(Box::<T>::default());
        }
        let found = self.attachments.iter_mut().find_map(|it| it.downcast_mut());
        found.expect("it has just been added")
    }

    pub(crate) fn find_attachment<T: 'static>(&self) -> Option<&T> {
        self.attachments.iter().find_map(|it| it.downcast_ref())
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

    /// `name/arity`, for a message.
    pub(crate) fn predicate_name(&self, predicate: Functor) -> String {
        crate::syntax::predicate_name(&self.atoms, predicate)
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
