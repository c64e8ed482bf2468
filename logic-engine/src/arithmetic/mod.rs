//! Evaluating terms as numbers.

mod functions;

use std::cmp::Ordering;

use hashbrown::HashMap;

pub(crate) use functions::{add, modulo, multiply, quotient, subtract};

use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Atom, AtomTable, Cell, Functor, Number, Tag, View};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    IntOverflow,
    FloatOverflow,
    ZeroDivisor,
    Undefined,
    NotAnInteger(f64),
    NotAFloat(i64),
}

pub(crate) type Computed<T = Number> = Result<T, Fault>;
pub(crate) type Unary = fn(Number) -> Computed;
pub(crate) type Binary = fn(Number, Number) -> Computed;

#[derive(Clone, Copy)]
pub(crate) enum Evaluable {
    Constant(fn(&Machine) -> Number),
    Unary(Unary),
    Binary(Binary),
}

/// The evaluable functors of one engine.
pub(crate) struct Evaluables(HashMap<Functor, Evaluable>);

impl Evaluables {
    pub(crate) fn new(atoms: &mut AtomTable) -> Evaluables {
        let constants = functions::CONSTANTS
            .iter()
            .map(|&(name, value)| (name, 0, Evaluable::Constant(value)));
        let unary = functions::UNARY
            .iter()
            .map(|&(name, apply)| (name, 1, Evaluable::Unary(apply)));
        let binary = functions::BINARY
            .iter()
            .map(|&(name, apply)| (name, 2, Evaluable::Binary(apply)));
        let all = constants.chain(unary).chain(binary);
        Evaluables(
            all.map(|(name, arity, evaluable)| {
                (Functor::new(atoms.intern(name), arity), evaluable)
            })
            .collect(),
        )
    }

    pub(crate) fn find(&self, functor: Functor) -> Option<Evaluable> {
        self.0.get(&functor).copied()
    }
}

/// Terms nested deeper than this are evaluated without recursion.
const MAX_RECURSION: usize = 32;

/// One step of evaluating a term.
enum Step {
    Value(Number),
    Unary(Unary, Cell),
    Binary(Binary, Cell, Cell),
}

impl Machine {
    #[inline(always)]
    pub(crate) fn evaluate(&mut self, term: Cell) -> Outcome<Number> {
        let term = self.heap.deref(term);
        match term.as_small() {
            Some(value) => Ok(Number::Int(value)),
            None if term.is(Tag::Float) => {
                Ok(Number::Float(f64::from_bits(self.heap.boxed_bits(term))))
            }
            None => self.evaluate_nested(term, 0),
        }
    }

    #[inline(never)]
    pub(crate) fn apply_unary(&mut self, apply: Unary, operand: Cell) -> Outcome<Cell> {
        let operand = self.evaluate(operand)?;
        let result = self.computed(apply(operand))?;
        Ok(self.heap.number(result))
    }

    /// Generic, so that each operation with an instruction of its own gets its own float code.
    #[inline(never)]
    pub(crate) fn apply_binary(
        &mut self,
        apply: impl Fn(Number, Number) -> Computed,
        left: Cell,
        right: Cell,
    ) -> Outcome<Cell> {
        if let Some((left, right)) = self.floats(left, right)
            && let Ok(Number::Float(result)) = apply(Number::Float(left), Number::Float(right))
        {
            return Ok(self.heap.float(result));
        }
        self.apply_to_terms(&apply, left, right)
    }

    #[inline(always)]
    fn floats(&self, left: Cell, right: Cell) -> Option<(f64, f64)> {
        let value = |float| f64::from_bits(self.heap.boxed_bits(float));
        (left.is(Tag::Float) && right.is(Tag::Float)).then(|| (value(left), value(right)))
    }

    #[inline(never)]
    fn apply_to_terms(
        &mut self,
        apply: &dyn Fn(Number, Number) -> Computed,
        left: Cell,
        right: Cell,
    ) -> Outcome<Cell> {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        let result = self.computed(apply(left, right))?;
        Ok(self.heap.number(result))
    }

    #[inline(never)]
    pub(crate) fn compare_values(&mut self, left: Cell, right: Cell) -> Outcome<Ordering> {
        if let Some((left, right)) = self.floats(left, right) {
            return Ok(Number::Float(left).compare(Number::Float(right)));
        }
        Ok(self.evaluate(left)?.compare(self.evaluate(right)?))
    }

    fn evaluate_nested(&mut self, term: Cell, depth: usize) -> Outcome<Number> {
        if depth > MAX_RECURSION {
            return self.evaluate_deep(term);
        }
        let result = match self.step(term)? {
            Step::Value(value) => return Ok(value),
            Step::Unary(apply, operand) => apply(self.evaluate_nested(operand, depth + 1)?),
            Step::Binary(apply, left, right) => apply(
                self.evaluate_nested(left, depth + 1)?,
                self.evaluate_nested(right, depth + 1)?,
            ),
        };
        self.computed(result)
    }

    #[cold]
    fn evaluate_deep(&mut self, mut term: Cell) -> Outcome<Number> {
        /// An operation that waits for the value being computed.
        enum Waiting {
            Unary(Unary),
            Left(Binary, Cell),
            Right(Binary, Number),
        }
        if !self.heap.is_acyclic(term) {
            return Err(Exception::type_error("acyclic_term", term));
        }
        let mut waiting = Vec::new();
        loop {
            // Shared subterms can make a small term take for ever.
            self.check_interrupt()?;
            let mut value = loop {
                let (operation, operand) = match self.step(term)? {
                    Step::Value(value) => break value,
                    Step::Unary(apply, operand) => (Waiting::Unary(apply), operand),
                    Step::Binary(apply, left, right) => (Waiting::Left(apply, right), left),
                };
                waiting.push(operation);
                term = operand;
            };
            term = loop {
                match waiting.pop() {
                    None => return Ok(value),
                    Some(Waiting::Unary(apply)) => value = self.computed(apply(value))?,
                    Some(Waiting::Right(apply, left)) => {
                        value = self.computed(apply(left, value))?
                    }
                    Some(Waiting::Left(apply, right)) => {
                        waiting.push(Waiting::Right(apply, value));
                        break right;
                    }
                }
            };
        }
    }

    fn step(&mut self, term: Cell) -> Outcome<Step> {
        let (functor, address) = match self.heap.view(term) {
            View::Int(value) => return Ok(Step::Value(Number::Int(value))),
            View::Float(value) => return Ok(Step::Value(Number::Float(value))),
            View::Var(_) => return Err(Exception::instantiation()),
            View::Atom(name) => (Functor::new(name, 0), 0),
            View::Compound(compound) => (compound.functor, compound.address),
        };
        let arg = |position: usize| self.heap.at(address + position);
        Ok(match self.evaluables.find(functor) {
            Some(Evaluable::Constant(value)) => Step::Value(value(self)),
            Some(Evaluable::Unary(apply)) => Step::Unary(apply, arg(1)),
            Some(Evaluable::Binary(apply)) => Step::Binary(apply, arg(1), arg(2)),
            // `"a"` is a list of one code.
            None if functor == Functor::LIST && self.heap.deref(arg(2)) == Atom::NIL.into() => {
                Step::Unary(Ok, arg(1))
            }
            None => return Err(Exception::type_error("evaluable", self.indicator(functor))),
        })
    }

    #[inline(always)]
    fn computed(&mut self, result: Computed) -> Outcome<Number> {
        result.map_err(|fault| self.explain_fault(fault))
    }

    #[cold]
    fn explain_fault(&mut self, fault: Fault) -> Exception {
        match fault {
            Fault::IntOverflow => Exception::evaluation("int_overflow"),
            Fault::FloatOverflow => Exception::evaluation("float_overflow"),
            Fault::ZeroDivisor => Exception::evaluation("zero_divisor"),
            Fault::Undefined => Exception::evaluation("undefined"),
            Fault::NotAnInteger(value) => Exception::type_error("integer", self.heap.float(value)),
            Fault::NotAFloat(value) => Exception::type_error("float", self.heap.int(value)),
        }
    }
}
