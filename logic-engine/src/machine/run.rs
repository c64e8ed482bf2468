//! The interpreter loop.

use std::cmp::Ordering;

use super::code::{Copies, Instr, Operands, Reg, Shape};
use super::stacks::{FRAME_LINKS, copy_few};
use super::{Code, Machine, Outcome};
use crate::arithmetic;
use crate::assertions::{check_calls, check_success};
use crate::database::{Entry, Key};
use crate::term::{Atom, Cell, Tag};

impl Machine {
    /// Runs from `next` until the innermost query has a solution, has none, or raises an
    /// exception, which is left for the caller to unwind.
    pub(super) fn run(&mut self, mut next: Code) -> Outcome {
        loop {
            let here = next;
            // SAFETY: `here` is the start of a block, an address saved on the stacks, or follows
            // an instruction that falls through or jumps within its block. Blocks are dropped
            // only in `poll` or a nested query. An instruction that can reach either belongs
            // to a predicate, whose blocks outlive all queries, or is not read afterwards.
            let instr = unsafe { here.fetch() };
            next = here.skip(1);

            macro_rules! require {
                ($holds:expr) => {
                    if !$holds {
                        next = self.backtrack();
                    }
                };
            }
            macro_rules! test {
                ($passes:expr, $otherwise:expr) => {
                    if !$passes {
                        next = here.skip($otherwise);
                        // Keeps the jump a branch: as a conditional move, it would make every
                        // later instruction wait for the test.
                        std::hint::black_box(());
                    }
                };
            }
            macro_rules! enter {
                ($pred:expr) => {{
                    let pred = $pred;
                    self.clause_level = self.choices.len();
                    self.fuel -= 1;
                    if self.fuel == 0 {
                        self.poll(self.database.functor(pred).arity())?;
                    }
                    next = self.select(self.database.entry(pred));
                }};
            }
            macro_rules! arithmetic {
                ($operands:expr, $slow:expr, |$left:ident, $right:ident| $fast:expr) => {{
                    let Operands { to, left, right } = *$operands;
                    let (left, right) = (self.value(left), self.value(right));
                    let ($left, $right) = (left.bits() as i64, right.bits() as i64);
                    let fast: Option<i64> = if both_small(left, right) { $fast } else { None };
                    let result = match fast {
                        Some(bits) => Cell::from_bits(bits as u64),
                        None => self.apply_binary($slow, left, right)?,
                    };
                    self.set(to, result);
                }};
            }

            match instr {
                &Instr::GetConstant { reg, value } => {
                    let term = self.value(reg);
                    if term.is_var() {
                        self.heap.bind(term, value);
                    } else {
                        require!(term == value);
                    }
                }
                &Instr::GetValue { left, right } => {
                    require!(self.heap.unify(self.get(left), self.get(right)))
                }
                Instr::Get1(shape) => require!(self.match_shape::<1>(shape)),
                Instr::Get2(shape) => require!(self.match_shape::<2>(shape)),
                Instr::Get3(shape) => require!(self.match_shape::<3>(shape)),
                Instr::Get4(shape) => require!(self.match_shape::<4>(shape)),
                Instr::Get5(shape) => require!(self.match_shape::<5>(shape)),
                Instr::Get6(shape) => require!(self.match_shape::<6>(shape)),
                &Instr::GetWide { reg, functor } => {
                    let term = self.value(reg);
                    if term.is_var() {
                        let structure = self.heap.skeleton(functor);
                        self.heap.bind(term, structure);
                    } else {
                        require!(
                            term.is(Tag::Struct)
                                && self.heap.at(term.address()).functor() == functor
                        );
                    }
                }
                &Instr::GetArgument { to, from, index } => {
                    self.set(
                        to,
                        self.heap
                            .at(self.value(from).address() + 1 + index as usize),
                    );
                }

                &Instr::PutVariable { to } => {
                    let var = self.heap.var();
                    self.set(to, var);
                }
                &Instr::PutConstant { to, value } => self.set(to, value),
                &Instr::PutBoxed { to, tag, bits } => {
                    let number = self.heap.boxed(tag, bits);
                    self.set(to, number);
                }
                Instr::Put1(shape) => self.put_shape::<1>(shape),
                Instr::Put2(shape) => self.put_shape::<2>(shape),
                Instr::Put3(shape) => self.put_shape::<3>(shape),
                Instr::Put4(shape) => self.put_shape::<4>(shape),
                Instr::Put5(shape) => self.put_shape::<5>(shape),
                Instr::Put6(shape) => self.put_shape::<6>(shape),
                Instr::PutWide { to, functor, args } => {
                    let structure = Cell::pointer(Tag::Struct, self.heap.len());
                    self.heap.cells.push(functor.header());
                    self.heap
                        .cells
                        .extend(args.iter().map(|&arg| self.registers[usize::from(arg)]));
                    self.set(*to, structure);
                }

                Instr::Move(moves) => self.move_registers(moves),
                Instr::Allocate { size, saves } => {
                    self.allocate(usize::from(*size));
                    self.save(saves);
                }
                Instr::Save(saves) => self.save(saves),
                Instr::Load(loads) => {
                    let frame = self.frame;
                    loads.for_each(|reg, slot| {
                        self.registers[reg] = self.stack[Self::slot_position(frame, slot)]
                    });
                }

                Instr::Call { pred, moves, .. } => {
                    self.move_registers(moves);
                    self.continuation = next;
                    enter!(*pred);
                }
                &Instr::CallLocal { target, .. } => {
                    self.continuation = next;
                    next = here.skip(target);
                }
                Instr::ReturnPoint(_) => unreachable!("a return point is only read"),
                Instr::Execute { pred, moves } => {
                    self.move_registers(moves);
                    enter!(*pred);
                }
                Instr::DeallocateExecute { pred, moves } => {
                    self.move_registers(moves);
                    self.deallocate();
                    enter!(*pred);
                }
                Instr::Proceed => next = self.continuation,
                Instr::DeallocateProceed => {
                    self.deallocate();
                    next = self.continuation;
                }

                Instr::Switch { reg, table } => {
                    next = match Key::of(&self.heap.cells, self.value(*reg)) {
                        Key::ANY => table.unbound,
                        key => table.cases.get(&key).copied().unwrap_or(table.other),
                    };
                }
                &Instr::Try { arity, clause } => {
                    self.push_choice(next, arity.into());
                    next = clause;
                }
                &Instr::Retry { clause } => {
                    self.newest_choice().alternative = next;
                    next = clause;
                }
                &Instr::Trust { clause } => {
                    self.pop_choice();
                    next = clause;
                }
                &Instr::TryElse {
                    saved,
                    level,
                    has_frame,
                    otherwise,
                } => {
                    let alternative = here.skip(otherwise);
                    if has_frame {
                        // The frame holds the real one. This tells the collector what is live.
                        self.continuation = alternative;
                    }
                    self.set(level, Cell::index(self.choices.len()));
                    self.push_choice(alternative, saved.into());
                }
                Instr::TrustElse => self.pop_choice(),
                Instr::Discard => {
                    self.pop_choice();
                    next = self.stubs.fail();
                }
                Instr::Fail => next = self.backtrack(),
                Instr::NeckCut => self.cut(self.clause_level),
                &Instr::ClauseLevel { to } => self.set(to, Cell::index(self.clause_level)),
                &Instr::CurrentLevel { to } => self.set(to, Cell::index(self.choices.len())),
                &Instr::Cut { level } => self.cut(self.get(level).address()),
                &Instr::SoftCut { level } => self.soft_cut(self.get(level).address()),

                // Small integers are their value times 8, so most operations need no shifting.
                Instr::Add(operands) => {
                    arithmetic!(operands, arithmetic::add, |a, b| a.checked_add(b))
                }
                Instr::Subtract(operands) => {
                    arithmetic!(operands, arithmetic::subtract, |a, b| a.checked_sub(b))
                }
                Instr::Multiply(operands) => {
                    arithmetic!(operands, arithmetic::multiply, |a, b| a.checked_mul(b >> 3))
                }
                Instr::Quotient(operands) => arithmetic!(operands, arithmetic::quotient, |a, b| (b
                    > 0)
                .then(|| (a / b) << 3)),
                Instr::Modulo(operands) => arithmetic!(operands, arithmetic::modulo, |a, b| (b
                    > 0)
                .then(|| a.rem_euclid(b))),
                &Instr::Apply2(Operands { to, left, right }, apply) => {
                    let result = self.apply_binary(apply, self.get(left), self.get(right))?;
                    self.set(to, result);
                }
                &Instr::Apply1 { to, from, apply } => {
                    let result = self.apply_unary(apply, self.get(from))?;
                    self.set(to, result);
                }
                &Instr::Evaluate { to, from } => {
                    let mut value = self.value(from);
                    if !value.is(Tag::Int) {
                        value = self.apply_unary(Ok, value)?;
                    }
                    self.set(to, value);
                }

                &Instr::CompareNumbers {
                    orders,
                    left,
                    right,
                    otherwise,
                } => {
                    let (left, right) = (self.value(left), self.value(right));
                    let order = if both_small(left, right) {
                        (left.bits() as i64).cmp(&(right.bits() as i64))
                    } else {
                        self.compare_values(left, right)?
                    };
                    test!(orders.contains(order), otherwise);
                }
                &Instr::CompareTerms {
                    orders,
                    left,
                    right,
                    otherwise,
                } => {
                    test!(
                        orders.contains(self.compare(self.get(left), self.get(right))),
                        otherwise
                    );
                }
                &Instr::Identical {
                    wanted,
                    left,
                    right,
                    otherwise,
                } => {
                    let (left, right) = (self.get(left), self.get(right));
                    test!(
                        self.heap.identical(&self.atoms, left, right) == wanted,
                        otherwise
                    );
                }
                &Instr::Unifiable {
                    wanted,
                    left,
                    right,
                    otherwise,
                } => {
                    test!(
                        self.heap.unifiable(self.get(left), self.get(right)) == wanted,
                        otherwise
                    );
                }
                &Instr::HasTag {
                    tags,
                    reg,
                    otherwise,
                } => test!(tags.contains(self.value(reg)), otherwise),
                &Instr::Order(Operands { to, left, right }) => {
                    let order = self.compare(self.get(left), self.get(right));
                    self.set(to, order_atom(order));
                }
                &Instr::Argument(Operands { to, left, right }) => {
                    match self.argument(self.value(left), self.value(right))? {
                        Some(address) => self.set(to, self.heap.at(address)),
                        None => next = self.stubs.fail(),
                    }
                }
                &Instr::Inline { args, functor, run } => {
                    let args = args.map(|arg| self.get(arg));
                    if !self.call_inline(functor, run, args)? {
                        next = self.stubs.fail();
                    }
                }

                &Instr::Prepare(pred) => next = self.prepare(pred)?,
                &Instr::Builtin { functor, run } => next = self.call_builtin(functor, run)?,
                Instr::RetryBuiltin => next = self.retry_builtin()?,
                Instr::Foreign { arity, pred, run } => {
                    next = self.call_foreign(*pred, usize::from(*arity), run)?
                }
                &Instr::Clauses(pred) => next = self.call_clauses(pred),
                Instr::RetryClauses => next = self.retry_clauses(),
                &Instr::Interpret(clause) => next = self.interpret(clause),
                &Instr::CallGoal { extra } => next = self.call_goal(extra.into())?,
                Instr::EnterCatch => next = self.enter_catch(here.skip(2)),
                Instr::LeaveCatch => next = self.leave_catch(),
                &Instr::CheckCalls {
                    arity,
                    wrapper,
                    pred,
                } => {
                    let arity = usize::from(arity);
                    if let Some(status) = check_calls(self, wrapper)? {
                        self.allocate(arity + 1);
                        let slots = &mut self.stack[self.frame - FRAME_LINKS - arity - 1..];
                        slots[0] = status;
                        copy_few(&mut slots[1..=arity], &self.registers[..arity]);
                        self.continuation = here.skip(2);
                    }
                    next = self.select(self.database.bare_entry(pred));
                }
                &Instr::CheckSuccess { arity, wrapper } => {
                    let end = self.frame - FRAME_LINKS;
                    let start = end - usize::from(arity);
                    check_success(self, wrapper, self.stack[start - 1], start..end)?;
                    self.deallocate();
                    next = self.continuation;
                }

                Instr::Solved => return Ok(true),
                Instr::Exhausted => return Ok(false),
            }
        }
    }

    #[inline(always)]
    fn get(&self, reg: Reg) -> Cell {
        self.registers[usize::from(reg)]
    }

    #[inline(always)]
    fn set(&mut self, reg: Reg, cell: Cell) {
        self.registers[usize::from(reg)] = cell;
    }

    #[inline(always)]
    fn value(&self, reg: Reg) -> Cell {
        self.heap.deref(self.get(reg))
    }

    #[inline(always)]
    fn move_registers<const N: usize>(&mut self, moves: &Copies<N>) {
        moves.for_each(|to, from| self.registers[to] = self.registers[from]);
    }

    #[inline(always)]
    fn save<const N: usize>(&mut self, saves: &Copies<N>) {
        let frame = self.frame;
        saves.for_each(|slot, reg| {
            self.stack[Self::slot_position(frame, slot)] = self.registers[reg]
        });
    }

    /// Where a call starts: the commonest cases of indexing are settled without an instruction.
    #[inline(always)]
    fn select(&self, entry: &Entry) -> Code {
        if let Some(reg) = entry.indexed {
            let key = Key::of_unboxed(&self.heap, self.value(reg));
            for &(case, code) in &entry.cases {
                if case == key {
                    return code;
                }
            }
        }
        entry.code
    }

    #[inline(always)]
    fn match_shape<const ARITY: usize>(&mut self, shape: &Shape) -> bool {
        let term = self.value(shape.reg);
        if term.is(Tag::Struct) {
            let address = term.address();
            if self.heap.at(address).functor() != shape.functor {
                return false;
            }
            for index in 0..ARITY {
                let arg = self.heap.at(address + 1 + index);
                if shape.fresh >> index & 1 != 0 {
                    self.set(shape.args[index], arg);
                } else if !self.heap.unify_outlined(arg, self.get(shape.args[index])) {
                    return false;
                }
            }
            true
        } else if term.is_var() {
            let structure = self.build::<ARITY>(shape);
            self.heap.bind(term, structure);
            true
        } else {
            false
        }
    }

    #[inline(always)]
    fn put_shape<const ARITY: usize>(&mut self, shape: &Shape) {
        let structure = self.build::<ARITY>(shape);
        self.set(shape.reg, structure);
    }

    #[inline(always)]
    fn build<const ARITY: usize>(&mut self, shape: &Shape) -> Cell {
        let address = self.heap.len();
        let registers = &mut *self.registers;
        self.heap.push_structure::<ARITY>(shape.functor, |index| {
            let reg = &mut registers[usize::from(shape.args[index])];
            if shape.fresh >> index & 1 != 0 {
                *reg = Cell::pointer(Tag::Ref, address + 1 + index);
            }
            *reg
        })
    }

    /// Removes the alternative of the choice point at `level`, and keeps the newer ones.
    fn soft_cut(&mut self, level: usize) {
        if level + 1 == self.choices.len() {
            self.pop_choice();
        } else if let Some(choice) = self.choices.get_mut(level) {
            choice.alternative = self.stubs.discard();
        }
    }
}

#[inline(always)]
fn both_small(left: Cell, right: Cell) -> bool {
    Cell::from_bits(left.bits() | right.bits()).is(Tag::Int)
}

/// `<`, `=` or `>`.
#[inline(always)]
pub(crate) fn order_atom(order: Ordering) -> Cell {
    Cell::atom(match order {
        Ordering::Less => Atom::LESS,
        Ordering::Equal => Atom::EQUALS,
        Ordering::Greater => Atom::GREATER,
    })
}
