//! Where each variable is, along one path through a clause.

use hashbrown::HashMap;

use crate::code::{Live, Reg, Registers};
use crate::term::{Cell, Heap, View};

/// Registers from here up hold constants. No clause that is compiled needs as many temporaries.
const FIRST_CONSTANT: Reg = 1 << 14;

/// Holds one value while a cycle of moves is broken.
const SCRATCH: Reg = FIRST_CONSTANT;

/// Constants that live in registers of their own, so that instructions can use them directly.
#[derive(Default)]
pub(super) struct ConstantPool(HashMap<Cell, Reg>);

impl ConstantPool {
    pub(super) fn find(&self, constant: Cell) -> Option<Reg> {
        self.0.get(&constant).copied()
    }

    /// `None` once the pool is full.
    pub(super) fn find_or_add(&mut self, constant: Cell, registers: &mut Registers) -> Option<Reg> {
        self.find(constant).or_else(|| {
            let reg = Reg::try_from(usize::from(SCRATCH) + 1 + self.0.len()).ok()?;
            registers[usize::from(reg)] = constant;
            self.0.insert(constant, reg);
            Some(reg)
        })
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub(super) reg: Option<Reg>,
    pub(super) slot: Option<u16>,
    /// Occurrences still to be compiled.
    pub(super) uses: u32,
    /// The argument register that the next call wants it in.
    pub(super) hint: Option<Reg>,
}

impl Variable {
    pub(super) fn is_new(&self) -> bool {
        self.reg.is_none() && self.slot.is_none()
    }
}

/// The state of registers and frame. Each branch of a control construct gets a copy.
#[derive(Clone)]
pub(super) struct Allocation {
    /// By address in the clause's heap.
    pub(super) variables: Vec<Variable>,
    /// How many variables and pending operands each register holds.
    holders: Vec<u16>,
    /// Temporaries start above the arguments of every call, to stay out of their way.
    first_temporary: Reg,
    /// The position of the instruction that made the frame.
    pub(super) frame: Option<usize>,
    pub(super) slots: u16,
}

impl Allocation {
    pub(super) fn new(variables: usize, first_temporary: Reg) -> Allocation {
        Allocation {
            variables: vec![Variable::default(); variables],
            holders: Vec::new(),
            first_temporary,
            frame: None,
            slots: 0,
        }
    }

    fn is_free(&self, reg: Reg) -> bool {
        self.holders
            .get(usize::from(reg))
            .is_none_or(|&holders| holders == 0)
    }

    /// Holds a free register: `hint` if possible.
    pub(super) fn acquire(&mut self, hint: Option<Reg>) -> Reg {
        let free = hint
            .into_iter()
            .chain(self.first_temporary..FIRST_CONSTANT)
            .find(|&reg| self.is_free(reg));
        self.hold(free.expect("a clause has fewer subterms than there are registers"))
    }

    pub(super) fn hold(&mut self, reg: Reg) -> Reg {
        if reg < FIRST_CONSTANT {
            let index = usize::from(reg);
            self.holders.resize(self.holders.len().max(index + 1), 0);
            self.holders[index] += 1;
        }
        reg
    }

    pub(super) fn release(&mut self, reg: Reg) {
        if reg < FIRST_CONSTANT {
            self.holders[usize::from(reg)] -= 1;
        }
    }

    pub(super) fn release_all(&mut self, regs: &[Reg]) {
        regs.iter().for_each(|&reg| self.release(reg));
    }

    /// Gives a variable the value in a held register, at its first occurrence.
    pub(super) fn define(&mut self, variable: usize, reg: Reg) {
        self.variables[variable].reg = Some(self.hold(reg));
        self.consume(variable);
    }

    /// Counts an occurrence, and frees the variable's register after the last.
    pub(super) fn consume(&mut self, variable: usize) {
        self.variables[variable].uses -= 1;
        self.release_if_dead(variable);
    }

    pub(super) fn release_if_dead(&mut self, variable: usize) {
        if let Variable {
            uses: 0,
            reg: Some(reg),
            ..
        } = self.variables[variable]
        {
            self.variables[variable].reg = None;
            self.release(reg);
        }
    }

    /// A call or a choice point has ended the life of every register.
    pub(super) fn forget_registers(&mut self) {
        self.holders.clear();
        self.variables
            .iter_mut()
            .for_each(|variable| variable.reg = None);
    }

    pub(super) fn live_slots(&self) -> Live {
        let mut live = Live {
            written: self.slots,
            ..Live::default()
        };
        let dead = self.variables.iter().filter(|variable| variable.uses == 0);
        dead.filter_map(|variable| variable.slot)
            .for_each(|slot| live.kill(slot));
        live
    }
}

/// Orders copies `[to, from]` that are meant to happen at once.
pub(super) fn sequence_moves(mut moves: Vec<[Reg; 2]>) -> Vec<[Reg; 2]> {
    moves.retain(|[to, from]| to != from);
    let mut ordered = Vec::new();
    while !moves.is_empty() {
        match moves
            .iter()
            .position(|[to, _]| moves.iter().all(|[_, from]| from != to))
        {
            Some(ready) => ordered.push(moves.remove(ready)),
            None => {
                // Only cycles are left. Breaking one lets all of it go before the next.
                let blocked = moves[0][0];
                ordered.push([SCRATCH, blocked]);
                moves
                    .iter_mut()
                    .filter(|[_, from]| *from == blocked)
                    .for_each(|[_, from]| *from = SCRATCH);
            }
        }
    }
    ordered
}

/// Visits each occurrence of a variable.
pub(super) fn for_each_variable(heap: &Heap, term: Cell, visit: &mut impl FnMut(usize)) {
    match heap.view(term) {
        View::Var(variable) => visit(variable),
        View::Compound(compound) => heap
            .args(compound)
            .iter()
            .for_each(|&arg| for_each_variable(heap, arg, visit)),
        _ => {}
    }
}
