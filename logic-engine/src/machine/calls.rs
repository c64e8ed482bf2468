//! Calls that leave the bytecode: built-ins, closures and goals given as terms.

use super::window::window;
use super::{Builtin, Code, Exception, MAX_BUILTIN_ARITY, Machine, Outcome};
use crate::code::{BuiltinId, MAX_PREDICATE_ARITY, PredId};
use crate::database::{Module, Name};
use crate::host::Unknown;
use crate::term::{Atom, Cell, Compound, Functor, View};

impl Machine {
    #[inline(never)]
    pub(super) fn call_inline(
        &mut self,
        functor: Functor,
        run: BuiltinId,
        args: [Cell; 3],
    ) -> Outcome {
        let args = args.map(|arg| self.heap.deref(arg));
        let outcome = self.builtins[run.0 as usize](self, &args[..functor.arity()]);
        self.poll_soon_if_full();
        outcome.map_err(|exception| self.with_context(exception, Some(functor)))
    }

    #[inline(never)]
    pub(super) fn call_builtin(&mut self, functor: Functor, run: BuiltinId) -> Outcome<Code> {
        self.run_builtin(self.builtins[run.0 as usize], functor.arity())
            .map_err(|exception| self.with_context(exception, Some(functor)))
    }

    #[inline(never)]
    pub(super) fn retry_builtin(&mut self) -> Outcome<Code> {
        let arity = self.newest_choice().saved - 1;
        let retry = self.retries[self.registers[arity].address()];
        self.pop_choice();
        self.count_step(arity)?;
        self.run_builtin(retry, arity)
    }

    #[inline(always)]
    fn run_builtin(&mut self, run: Builtin, arity: usize) -> Outcome<Code> {
        let mut args = [Cell::default(); MAX_BUILTIN_ARITY];
        for (arg, &register) in args[..arity].iter_mut().zip(self.registers.iter()) {
            *arg = self.heap.deref(register);
        }
        let succeeded = run(self, &args[..arity])?;
        Ok(self.resume(succeeded))
    }

    #[inline(never)]
    pub(super) fn call_foreign(&mut self, pred: PredId) -> Outcome<Code> {
        let (run, arity) = (
            self.foreigns[&pred].clone(),
            self.database.functor(pred).arity(),
        );
        let args: Vec<Cell> = self.registers[..arity]
            .iter()
            .map(|&arg| self.heap.deref(arg))
            .collect();
        let depth = self.queries.len();
        let outcome = run(self, &args)
            .map_err(|exception| self.with_context(exception, Some(self.database.functor(pred))));
        self.close_queries_above(depth);
        Ok(self.resume(outcome?))
    }

    /// Where to go on after a predicate that Rust has run.
    #[inline(always)]
    pub(crate) fn resume(&mut self, succeeded: bool) -> Code {
        self.poll_soon_if_full();
        if succeeded {
            self.continuation
        } else {
            self.stubs.fail()
        }
    }

    /// From a built-in, as its result: unifies `term` with each of `solutions` in turn.
    pub(crate) fn unify_each(&mut self, term: Cell, solutions: &[Cell]) -> Outcome {
        fn next(machine: &mut Machine, args: &[Cell]) -> Outcome {
            let Some([first, rest]) = machine.heap.match_args(args[1], Atom::DOT) else {
                return Ok(false);
            };
            if rest != Cell::NIL {
                machine.push_retry(next, &[args[0], rest]);
            }
            Ok(machine.unify(args[0], first))
        }
        let solutions = self.heap.list(solutions);
        next(self, &[term, solutions])
    }

    /// Calls the goal in the first register, with the `extra` registers after it as further
    /// arguments.
    #[inline(never)]
    pub(super) fn call_goal(&mut self, extra: usize) -> Outcome<Code> {
        self.count_step(extra + 1)?;
        self.clause_level = self.choices.len();
        let (module, goal) = self.innermost_goal(self.registers[0], extra)?;
        let (name, first_arg, arity) = match self.heap.view(goal) {
            View::Atom(name) => (name, 0, 0),
            View::Compound(Compound { functor, address }) => {
                (functor.name(), address + 1, functor.arity())
            }
            _ => return Err(self.expected("callable", goal)),
        };
        if arity + extra > MAX_PREDICATE_ARITY {
            return Err(Exception::representation("max_arity"));
        }
        if extra > 0 {
            self.registers.copy_within(1..=extra, arity);
        }
        super::stacks::copy_few(
            &mut self.registers[..arity],
            &self.heap.cells[first_arg..first_arg + arity],
        );
        let functor = Functor::new(name, arity + extra);
        if functor.is_control() {
            let goal = self.heap.compound(name, &self.registers[..functor.arity()]);
            let body = self.checked_body(goal)?;
            return Ok(self.interpret_body(module, body));
        }
        let name = Name::new(module, functor);
        match self.database.find(name) {
            Some(pred) => Ok(window!(self).select(self.database.entry(pred))),
            None => self.call_undefined(name),
        }
    }

    /// A goal's module, and the goal without the module names around it, and without `call/1`
    /// around it unless that is to get `extra` arguments.
    #[inline(always)]
    fn innermost_goal(&self, mut goal: Cell, extra: usize) -> Outcome<(Module, Cell)> {
        const CALL: Functor = Functor::new(Atom::CALL, 1);
        let mut module = Module::USER;
        for _ in 0..=self.heap.len() {
            goal = match self.heap.callable(goal) {
                Some((Functor::QUALIFIED, &[name, inner])) => {
                    if let Some(name) = self.heap.deref(name).as_atom() {
                        module = self.database.module_named(name).unwrap_or(Module::UNLOADED);
                    }
                    inner
                }
                Some((CALL, &[inner])) if extra == 0 => inner,
                _ => return Ok((module, self.heap.deref(goal))),
            };
        }
        Err(Exception::representation("acyclic_term"))
    }

    /// Runs a checked body through `'$interpret'/2`. Its cuts cut to the clause's level.
    pub(crate) fn interpret_body(&mut self, module: Module, body: Cell) -> Code {
        self.registers[0] = self.qualified_body(module, body);
        self.registers[1] = Cell::index(self.clause_level);
        self.clause_level = self.choices.len();
        let interpreter = self
            .database
            .intern(Name::new(Module::LIBRARY, Functor::new(Atom::INTERPRET, 2)));
        self.database.entry(interpreter).code
    }

    /// Calls a name that its module does not define.
    #[cold]
    pub(super) fn call_undefined(&mut self, name: Name) -> Outcome<Code> {
        let Some(target) = self.resolve(name)? else {
            return self.call_unknown(name.functor);
        };
        let id = self.database.intern(name);
        self.database.link(id, target);
        Ok(self.database.bare_entry(id).code)
    }

    fn call_unknown(&mut self, functor: Functor) -> Outcome<Code> {
        if self.host.flags.unknown == Unknown::Warning {
            self.warn(format!(
                "warning: unknown procedure {}",
                self.predicate_name(functor)
            ));
        }
        if self.host.flags.unknown != Unknown::Error {
            return Ok(self.stubs.fail());
        }
        let indicator = self.heap.indicator(functor);
        Err(self.with_context(Exception::existence("procedure", indicator), Some(functor)))
    }
}
