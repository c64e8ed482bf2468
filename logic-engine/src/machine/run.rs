//! The interpreter loop.

use std::cmp::Ordering;

use crate::arithmetic;

use super::steps::both_small;
use super::window::window;
use super::{Code, Machine, Outcome};
use crate::code::{Instr, Key, Operands, Reg};
use crate::term::{Atom, Cell, Tag};

impl Machine {
    /// Runs from `next` until the innermost query has a solution, has none, or raises an
    /// exception, which is left for the caller to unwind.
    pub(super) fn run(&mut self, mut next: Code) -> Outcome {
        // Where the linker lets the few instructions that dispatch cross a cache line, programs
        // take up to a fifth longer. This keeps them just after the start of one.
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        // SAFETY: it is only padding, of instructions that do nothing.
        unsafe {
            std::arch::asm!(".p2align 6", options(nomem, nostack, preserves_flags));
        }
        loop {
            let here = next;
            // SAFETY: `here` is the start of a block, an address saved on the stacks, or follows
            // an instruction that falls through or jumps within its block. Blocks are dropped
            // only in `poll` or a nested query. An instruction that can reach either belongs
            // to a predicate, whose blocks outlive all queries, or is not read afterwards.
            let instr = unsafe { here.fetch() };
            next = here.skip(1);
            let mut window = window!(self);

            macro_rules! require {
                ($holds:expr) => {
                    if !$holds {
                        next = self.stubs.fail();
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
                        self.poll_at_entry(pred)?;
                    }
                    next = window!(self).select(self.database.entry(pred));
                }};
            }
            macro_rules! arithmetic {
                ($operands:expr, $slow:expr, |$left:ident, $right:ident| $fast:expr) => {{
                    let Operands { to, left, right } = *$operands;
                    let (left, right) = window.numeric_operands(left, right);
                    let ($left, $right) = (left.bits() as i64, right.bits() as i64);
                    let fast: Option<i64> = if both_small(left, right) { $fast } else { None };
                    match fast {
                        Some(bits) => window.set(to, Cell::from_bits(bits as u64)),
                        None => {
                            self.registers[usize::from(to)] =
                                self.apply_binary($slow, left, right)?
                        }
                    }
                }};
            }

            match instr {
                &Instr::GetConstant { reg, value } => {
                    let term = window.value(reg);
                    if term.is_var() {
                        window.bind(term, value);
                    } else {
                        require!(term == value);
                    }
                }
                &Instr::GetValue { left, right } => {
                    require!(window.unify(window.get(left), window.get(right)))
                }
                Instr::Get1(shape) => require!(window.match_shape::<1>(shape, shape.fresh)),
                Instr::Get2(shape) => require!(window.match_shape::<2>(shape, shape.fresh)),
                Instr::Get3(shape) => require!(window.match_shape::<3>(shape, shape.fresh)),
                Instr::Get4(shape) => require!(window.match_shape::<4>(shape, shape.fresh)),
                Instr::Get5(shape) => require!(window.match_shape::<5>(shape, shape.fresh)),
                Instr::Get6(shape) => require!(window.match_shape::<6>(shape, shape.fresh)),
                Instr::GetOpenPair(shape) => require!(window.match_shape::<2>(shape, 0b10)),
                Instr::Unpack1(shape) => require!(window.match_shape::<1>(shape, u8::MAX)),
                Instr::Unpack2(shape) => require!(window.match_shape::<2>(shape, u8::MAX)),
                Instr::Unpack3(shape) => require!(window.match_shape::<3>(shape, u8::MAX)),
                Instr::Unpack4(shape) => require!(window.match_shape::<4>(shape, u8::MAX)),
                Instr::Unpack5(shape) => require!(window.match_shape::<5>(shape, u8::MAX)),
                Instr::Unpack6(shape) => require!(window.match_shape::<6>(shape, u8::MAX)),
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
                    let var = window.new_variable();
                    window.set(to, var);
                }
                &Instr::PutConstant { to, value } => window.set(to, value),
                &Instr::PutBoxed { to, tag, bits } => {
                    let number = self.heap.boxed(tag, bits);
                    self.set(to, number);
                }
                Instr::Put1(shape) => window.put_shape::<1>(shape, shape.fresh),
                Instr::Put2(shape) => window.put_shape::<2>(shape, shape.fresh),
                Instr::Put3(shape) => window.put_shape::<3>(shape, shape.fresh),
                Instr::Put4(shape) => window.put_shape::<4>(shape, shape.fresh),
                Instr::Put5(shape) => window.put_shape::<5>(shape, shape.fresh),
                Instr::Put6(shape) => window.put_shape::<6>(shape, shape.fresh),
                Instr::Pack1(shape) => window.put_shape::<1>(shape, 0),
                Instr::Pack2(shape) => window.put_shape::<2>(shape, 0),
                Instr::Pack3(shape) => window.put_shape::<3>(shape, 0),
                Instr::Pack4(shape) => window.put_shape::<4>(shape, 0),
                Instr::Pack5(shape) => window.put_shape::<5>(shape, 0),
                Instr::Pack6(shape) => window.put_shape::<6>(shape, 0),
                Instr::PutWide { to, functor, args } => {
                    let structure = Cell::pointer(Tag::Struct, self.heap.len());
                    self.heap.cells.push(functor.header());
                    self.heap
                        .cells
                        .extend(args.iter().map(|&arg| self.registers[usize::from(arg)]));
                    self.set(*to, structure);
                }

                Instr::Move(moves) => window.move_registers(moves),
                Instr::Allocate { size, saves } => {
                    self.allocate(usize::from(*size));
                    window!(self).save(saves);
                }
                Instr::Save(saves) => window.save(saves),
                Instr::Load(loads) => window.load(loads),

                Instr::Call { pred, moves, .. } => {
                    window.move_registers(moves);
                    self.continuation = next;
                    enter!(*pred);
                }
                &Instr::CallLocal { target, .. } => {
                    self.continuation = next;
                    next = here.skip(target);
                }
                Instr::ReturnPoint(_) => unreachable!("a return point is only read"),
                Instr::Execute { pred, moves } => {
                    window.move_registers(moves);
                    enter!(*pred);
                }
                Instr::DeallocateExecute { pred, moves } => {
                    window.move_registers(moves);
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
                Instr::TrustElse => {
                    self.pop_choice();
                    self.count_branch()?;
                }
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
                    let (left, right) = window.numeric_operands(left, right);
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
                } => test!(tags.contains(window.value(reg)), otherwise),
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
                &Instr::Prove(pred) => next = self.prove(pred),
                &Instr::Qualify { module, target } => {
                    next = self.qualify_arguments(module, target);
                }
                &Instr::Builtin { functor, run } => next = self.call_builtin(functor, run)?,
                Instr::RetryBuiltin => next = self.retry_builtin()?,
                &Instr::Foreign(pred) => next = self.call_foreign(pred)?,
                &Instr::Clauses(pred) => next = self.call_clauses(pred),
                Instr::RetryClauses => next = self.retry_clauses(),
                &Instr::Interpret(clause) => next = self.interpret(clause),
                &Instr::CallGoal { extra } => next = self.call_goal(extra.into())?,
                Instr::EnterCatch => next = self.enter_catch(here.skip(2)),
                Instr::LeaveCatch => next = self.leave_catch(),
                Instr::CheckCalls1(wrapper) => next = self.enter_wrapper::<1>(wrapper, here)?,
                Instr::CheckCalls2(wrapper) => next = self.enter_wrapper::<2>(wrapper, here)?,
                Instr::CheckCalls3(wrapper) => next = self.enter_wrapper::<3>(wrapper, here)?,
                Instr::CheckCalls4(wrapper) => next = self.enter_wrapper::<4>(wrapper, here)?,
                Instr::CheckCalls5(wrapper) => next = self.enter_wrapper::<5>(wrapper, here)?,
                Instr::CheckCalls6(wrapper) => next = self.enter_wrapper::<6>(wrapper, here)?,
                Instr::CheckCalls7(wrapper) => next = self.enter_wrapper::<7>(wrapper, here)?,
                Instr::CheckCalls8(wrapper) => next = self.enter_wrapper::<8>(wrapper, here)?,
                Instr::CheckCalls(wrapper) => next = self.enter_wrapper::<0>(wrapper, here)?,
                Instr::CheckSuccess(wrapper) => next = self.leave_wrapper(wrapper)?,
                Instr::CheckFailure => next = self.fail_watched()?,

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

    /// Removes the alternative of the choice point at `level`, and keeps the newer ones.
    fn soft_cut(&mut self, level: usize) {
        if level + 1 == self.choices.len() {
            self.pop_choice();
        } else if let Some(choice) = self.choices.get_mut(level) {
            choice.alternative = self.stubs.discard();
        }
    }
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
