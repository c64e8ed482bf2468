//! Evaluating terms as numbers.

mod functions;

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hashbrown::HashMap;

use crate::clock::Clocks;
use crate::exception::{Exception, Outcome, check_interrupt};
use crate::term::{Atom, AtomTable, Cell, Functor, Heap, Number, Tag, View};

pub(crate) use functions::{add, modulo, multiply, quotient, subtract};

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
    Constant(fn(&Clocks) -> Number),
    Unary(Unary),
    Binary(Binary),
}

/// The evaluable functors of one engine.
pub(crate) struct Evaluables {
    by_functor: HashMap<Functor, Evaluable>,
    clocks: Clocks,
    interrupt: Arc<AtomicBool>,
}

impl Evaluables {
    pub(crate) fn new(
        atoms: &mut AtomTable,
        clocks: Clocks,
        interrupt: Arc<AtomicBool>,
    ) -> Evaluables {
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
        Evaluables {
            by_functor: all
                .map(|(name, arity, evaluable)| {
                    (Functor::new(atoms.intern(name), arity), evaluable)
                })
                .collect(),
            clocks,
            interrupt,
        }
    }

    pub(crate) fn find(&self, functor: Functor) -> Option<Evaluable> {
        self.by_functor.get(&functor).copied()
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

impl Evaluables {
    #[inline(always)]
    pub(crate) fn evaluate(&self, heap: &mut Heap, term: Cell) -> Outcome<Number> {
        let term = heap.deref(term);
        match term.as_small() {
            Some(value) => Ok(Number::Int(value)),
            None if term.is(Tag::Float) => Ok(Number::Float(f64::from_bits(heap.boxed_bits(term)))),
            None => self.evaluate_nested(heap, term, 0),
        }
    }

    #[inline(always)]
    pub(crate) fn apply_unary(
        &self,
        heap: &mut Heap,
        apply: Unary,
        operand: Cell,
    ) -> Outcome<Cell> {
        let operand = self.evaluate(heap, operand)?;
        let result = Self::computed(heap, apply(operand))?;
        Ok(heap.number(result))
    }

    /// Generic, so that each operation with an instruction of its own gets its own float code.
    #[inline(always)]
    pub(crate) fn apply_binary(
        &self,
        heap: &mut Heap,
        apply: impl Fn(Number, Number) -> Computed,
        left: Cell,
        right: Cell,
    ) -> Outcome<Cell> {
        if let Some((left, right)) = Self::floats(heap, left, right)
            && let Ok(Number::Float(result)) = apply(Number::Float(left), Number::Float(right))
        {
            return Ok(heap.float(result));
        }
        self.apply_to_terms(heap, &apply, left, right)
    }

    #[inline(always)]
    fn floats(heap: &Heap, left: Cell, right: Cell) -> Option<(f64, f64)> {
        let value = |float| f64::from_bits(heap.boxed_bits(float));
        (left.is(Tag::Float) && right.is(Tag::Float)).then(|| (value(left), value(right)))
    }

    #[inline(never)]
    fn apply_to_terms(
        &self,
        heap: &mut Heap,
        apply: &dyn Fn(Number, Number) -> Computed,
        left: Cell,
        right: Cell,
    ) -> Outcome<Cell> {
        let (left, right) = (self.evaluate(heap, left)?, self.evaluate(heap, right)?);
        let result = Self::computed(heap, apply(left, right))?;
        Ok(heap.number(result))
    }

    #[inline(always)]
    pub(crate) fn compare_values(
        &self,
        heap: &mut Heap,
        left: Cell,
        right: Cell,
    ) -> Outcome<Ordering> {
        if let Some((left, right)) = Self::floats(heap, left, right) {
            return Ok(Number::Float(left).compare(Number::Float(right)));
        }
        Ok(self
            .evaluate(heap, left)?
            .compare(self.evaluate(heap, right)?))
    }

    fn evaluate_nested(&self, heap: &mut Heap, term: Cell, depth: usize) -> Outcome<Number> {
        if depth > MAX_RECURSION {
            return self.evaluate_deep(heap, term);
        }
        let result = match self.step(heap, term)? {
            Step::Value(value) => return Ok(value),
            Step::Unary(apply, operand) => apply(self.evaluate_nested(heap, operand, depth + 1)?),
            Step::Binary(apply, left, right) => apply(
                self.evaluate_nested(heap, left, depth + 1)?,
                self.evaluate_nested(heap, right, depth + 1)?,
            ),
        };
        Self::computed(heap, result)
    }

    #[cold]
    fn evaluate_deep(&self, heap: &mut Heap, mut term: Cell) -> Outcome<Number> {
        /// An operation that waits for the value being computed.
        enum Waiting {
            Unary(Unary),
            Left(Binary, Cell),
            Right(Binary, Number),
        }
        if !heap.is_acyclic(term) {
            return Err(Exception::type_error("acyclic_term", term));
        }
        let mut waiting = Vec::new();
        loop {
            // Shared subterms can make a small term take for ever.
            check_interrupt(&self.interrupt)?;
            let mut value = loop {
                let (operation, operand) = match self.step(heap, term)? {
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
                    Some(Waiting::Unary(apply)) => value = Self::computed(heap, apply(value))?,
                    Some(Waiting::Right(apply, left)) => {
                        value = Self::computed(heap, apply(left, value))?
                    }
                    Some(Waiting::Left(apply, right)) => {
                        waiting.push(Waiting::Right(apply, value));
                        break right;
                    }
                }
            };
        }
    }

    fn step(&self, heap: &mut Heap, term: Cell) -> Outcome<Step> {
        let (functor, address) = match heap.view(term) {
            View::Int(value) => return Ok(Step::Value(Number::Int(value))),
            View::Float(value) => return Ok(Step::Value(Number::Float(value))),
            View::Var(_) => return Err(Exception::instantiation()),
            View::Atom(name) => (Functor::new(name, 0), 0),
            View::Compound(compound) => (compound.functor, compound.address),
        };
        let arg = |position: usize| heap.at(address + position);
        Ok(match self.find(functor) {
            Some(Evaluable::Constant(value)) => Step::Value(value(&self.clocks)),
            Some(Evaluable::Unary(apply)) => Step::Unary(apply, arg(1)),
            Some(Evaluable::Binary(apply)) => Step::Binary(apply, arg(1), arg(2)),
            // `"a"` is a list of one code.
            None if functor == Functor::LIST && heap.deref(arg(2)) == Atom::NIL.into() => {
                Step::Unary(Ok, arg(1))
            }
            None => return Err(Exception::type_error("evaluable", heap.indicator(functor))),
        })
    }

    #[inline(always)]
    fn computed(heap: &mut Heap, result: Computed) -> Outcome<Number> {
        result.map_err(|fault| Self::explain_fault(heap, fault))
    }

    #[cold]
    fn explain_fault(heap: &mut Heap, fault: Fault) -> Exception {
        match fault {
            Fault::IntOverflow => Exception::evaluation("int_overflow"),
            Fault::FloatOverflow => Exception::evaluation("float_overflow"),
            Fault::ZeroDivisor => Exception::evaluation("zero_divisor"),
            Fault::Undefined => Exception::evaluation("undefined"),
            Fault::NotAnInteger(value) => Exception::type_error("integer", heap.float(value)),
            Fault::NotAFloat(value) => Exception::type_error("float", heap.int(value)),
        }
    }
}
