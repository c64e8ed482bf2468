//! Code that matches terms, builds them and evaluates them.
//!
//! A function that returns a register has put a hold on it, and one that takes a register
//! releases a hold, unless it says otherwise.

use super::clause::Generator;
use super::registers::for_each_variable;
use crate::arithmetic::Evaluable;
use crate::code::{Copies, Instr, Operands, Reg, Shape};
use crate::term::{Atom, Cell, Compound, Tag, View};

impl Generator<'_> {
    /// The variable that `term` is, if this is its first occurrence.
    pub(super) fn new_variable(&self, term: Cell) -> Option<usize> {
        match self.heap.view(term) {
            View::Var(variable) if self.state.variables[variable].is_new() => Some(variable),
            _ => None,
        }
    }

    fn hint_for(&self, term: Cell) -> Option<Reg> {
        self.new_variable(term)
            .and_then(|variable| self.state.variables[variable].hint)
    }

    /// Brings a variable that is only in the frame into a register.
    pub(super) fn load(&mut self, variable: usize, hint: Option<Reg>) {
        let known = self.state.variables[variable];
        let (None, Some(slot)) = (known.reg, known.slot) else {
            return;
        };
        let reg = self.state.acquire(hint.or(known.hint));
        self.state.variables[variable].reg = Some(reg);
        // No jump lands between two loads: one always follows the end of another path.
        match self.code.last_mut() {
            Some(Instr::Load(loads)) if usize::from(loads.count) < loads.pairs.len() => {
                loads.pairs[usize::from(loads.count)] = [reg, slot];
                loads.count += 1;
            }
            _ => self.code.push(Instr::Load(Copies::new(&[[reg, slot]]))),
        }
    }

    /// A register with the value of `term`.
    pub(super) fn operand(&mut self, term: Cell, hint: Option<Reg>) -> Reg {
        match self.heap.view(term) {
            View::Var(variable) => {
                self.load(variable, hint);
                let known = self.state.variables[variable];
                let Some(reg) = known.reg else {
                    let to = self.emit_into(hint.or(known.hint), |to| Instr::PutVariable { to });
                    self.state.define(variable, to);
                    return to;
                };
                self.state.hold(reg);
                self.state.consume(variable);
                reg
            }
            View::Compound(compound) => self.build(compound, hint),
            _ if term.is_pointer() => {
                let bits = self.heap.boxed_bits(term);
                self.emit_into(hint, |to| Instr::PutBoxed {
                    to,
                    tag: term.tag(),
                    bits,
                })
            }
            _ => {
                let pool = &mut self.context.compiler.constants;
                let pooled = if self.is_rule {
                    pool.find_or_add(term, self.context.registers)
                } else {
                    pool.find(term)
                };
                pooled.unwrap_or_else(|| {
                    self.emit_into(hint, |to| Instr::PutConstant { to, value: term })
                })
            }
        }
    }

    /// Registers, not held, for the very next instruction to read.
    pub(super) fn operands<const N: usize>(&mut self, terms: [Cell; N]) -> [Reg; N] {
        let regs = terms.map(|term| self.operand(term, None));
        self.state.release_all(&regs);
        regs
    }

    fn emit_into(&mut self, hint: Option<Reg>, instr: impl FnOnce(Reg) -> Instr) -> Reg {
        let to = self.state.acquire(hint);
        self.code.push(instr(to));
        to
    }

    /// Emits an instruction that computes a value, and unifies `result` with that.
    pub(super) fn produce(&mut self, result: Cell, instr: impl FnOnce(Reg) -> Instr) {
        let to = self.emit_into(self.hint_for(result), instr);
        self.match_term(to, result);
    }

    fn build(&mut self, compound: Compound, hint: Option<Reg>) -> Reg {
        let (heap, functor) = (self.heap, compound.functor);
        let args = heap.args(compound);
        if args.len() > Shape::MAX_ARITY {
            let args: Box<[Reg]> = args.iter().map(|&arg| self.operand(arg, None)).collect();
            self.state.release_all(&args);
            return self.emit_into(hint, |to| Instr::PutWide { to, functor, args });
        }
        let mut supplied = [None; Shape::MAX_ARITY];
        for (reg, &arg) in supplied
            .iter_mut()
            .zip(args)
            .filter(|(_, arg)| arg.is(Tag::Struct))
        {
            *reg = Some(self.operand(arg, None));
        }
        self.supply_known_arguments(args, &mut supplied);
        let mut shape = self.shape(compound, 0, supplied);
        self.state.release_all(&shape.args[..args.len()]);
        shape.reg = self.state.acquire(hint);
        self.code.push(shape.put());
        shape.reg
    }

    /// Gets registers for the constants and the variables that have a value.
    fn supply_known_arguments(&mut self, args: &[Cell], supplied: &mut [Option<Reg>]) {
        for (reg, &arg) in supplied.iter_mut().zip(args) {
            if !arg.is(Tag::Struct) && self.new_variable(arg).is_none() {
                *reg = Some(self.operand(arg, None));
            }
        }
    }

    /// Gives a register to each argument that has none. This emits nothing.
    fn shape(
        &mut self,
        compound: Compound,
        reg: Reg,
        supplied: [Option<Reg>; Shape::MAX_ARITY],
    ) -> Shape {
        let heap = self.heap;
        let mut shape = Shape {
            functor: compound.functor,
            reg,
            fresh: 0,
            args: [0; Shape::MAX_ARITY],
        };
        for (index, &arg) in heap.args(compound).iter().enumerate() {
            let new = self.new_variable(arg);
            shape.args[index] = match supplied[index] {
                Some(reg) => reg,
                // A variable that an earlier argument of this structure introduced.
                None if new.is_none() && arg.is_var() => self.operand(arg, None),
                None => {
                    shape.fresh |= 1 << index;
                    let reg = self.state.acquire(self.hint_for(arg));
                    new.inspect(|&variable| self.state.define(variable, reg));
                    reg
                }
            };
        }
        shape
    }

    /// Unifies the value in `reg` with `term`.
    pub(super) fn match_term(&mut self, reg: Reg, term: Cell) {
        if let Some(variable) = self.new_variable(term) {
            self.state.define(variable, reg);
        } else if let View::Compound(compound) = self.heap.view(term) {
            return self.match_structure(reg, compound);
        } else if term.is_pointer() {
            let [right] = self.operands([term]);
            self.code.push(Instr::GetValue { left: reg, right });
        } else {
            self.code.push(Instr::GetConstant { reg, value: term });
        }
        self.state.release(reg);
    }

    fn match_structure(&mut self, reg: Reg, compound: Compound) {
        let heap = self.heap;
        let args = heap.args(compound);
        if args.len() > Shape::MAX_ARITY {
            self.code.push(Instr::GetWide {
                reg,
                functor: compound.functor,
            });
            for (index, &arg) in (0..).zip(args) {
                match self.new_variable(arg) {
                    Some(variable) if self.state.variables[variable].uses == 1 => {
                        self.state.consume(variable)
                    }
                    _ => self.produce(arg, |to| Instr::GetArgument {
                        to,
                        from: reg,
                        index,
                    }),
                }
            }
            return self.state.release(reg);
        }
        let mut supplied = [None; Shape::MAX_ARITY];
        self.supply_known_arguments(args, &mut supplied);
        // The instruction reads the term first, so an argument may take over its register.
        self.state.release(reg);
        let shape = self.shape(compound, reg, supplied);
        self.code.push(shape.get());
        let (nested, simple): (Vec<_>, Vec<_>) = shape
            .args
            .into_iter()
            .zip(args)
            .partition(|(_, arg)| arg.is(Tag::Struct));
        simple
            .into_iter()
            .for_each(|(reg, _)| self.state.release(reg));
        nested
            .into_iter()
            .for_each(|(reg, &arg)| self.match_term(reg, arg));
    }

    /// `=/2`. A new variable just names the other side.
    pub(super) fn unify(&mut self, left: Cell, right: Cell) {
        let names = |side: Cell, other: Cell| {
            self.new_variable(side).is_some_and(|new| {
                let mut occurs = false;
                for_each_variable(self.heap, other, &mut |variable| occurs |= variable == new);
                !occurs
            })
        };
        let builds_right = names(left, right) || (!names(right, left) && !left.is_var());
        let (value, pattern) = if builds_right {
            (right, left)
        } else {
            (left, right)
        };
        let reg = self.operand(value, self.hint_for(pattern));
        self.match_term(reg, pattern);
    }

    /// `is/2`.
    pub(super) fn evaluate_into(&mut self, result: Cell, expression: Cell) {
        let hint = self.hint_for(result);
        let is_number = matches!(self.heap.view(expression), View::Int(_) | View::Float(_));
        if is_number || self.operation(expression).is_some() {
            let reg = self.expression(expression, hint);
            self.match_term(reg, result);
        } else {
            let [from] = self.operands([expression]);
            self.produce(result, |to| Instr::Evaluate { to, from });
        }
    }

    fn operation(&self, term: Cell) -> Option<(Evaluable, Compound)> {
        let View::Compound(compound) = self.heap.view(term) else {
            return None;
        };
        Some((self.context.evaluables.find(compound.functor)?, compound))
    }

    /// As `operands`, with the operations in the terms carried out.
    pub(super) fn expressions<const N: usize>(&mut self, terms: [Cell; N]) -> [Reg; N] {
        let regs = terms.map(|term| self.expression(term, None));
        self.state.release_all(&regs);
        regs
    }

    /// A register with the result of an operation, or with any other term as it is: the
    /// instruction that uses it evaluates it.
    fn expression(&mut self, term: Cell, hint: Option<Reg>) -> Reg {
        let heap = self.heap;
        match self.operation(term) {
            Some((Evaluable::Unary(apply), compound)) => {
                let [from] = self.expressions([heap.arg(compound, 0)]);
                self.emit_into(hint, |to| Instr::Apply1 { to, from, apply })
            }
            Some((Evaluable::Binary(apply), compound)) => {
                let [left, right] =
                    self.expressions([heap.arg(compound, 0), heap.arg(compound, 1)]);
                self.emit_into(hint, |to| {
                    let operands = Operands { to, left, right };
                    match compound.functor.name() {
                        Atom::PLUS => Instr::Add(operands),
                        Atom::MINUS => Instr::Subtract(operands),
                        Atom::STAR => Instr::Multiply(operands),
                        Atom::QUOTIENT => Instr::Quotient(operands),
                        Atom::MOD => Instr::Modulo(operands),
                        _ => Instr::Apply2(operands, apply),
                    }
                })
            }
            Some((Evaluable::Constant(_), _)) | None => self.operand(term, hint),
        }
    }
}
