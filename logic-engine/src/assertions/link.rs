//! Collects a program's declarations while it loads, and turns them into wrappers.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::HashMap;

use super::expand::expand_wrapper;
use super::planner::Planner;
use super::source::{self, Declaration};
use super::types::Types;
use crate::automaton::StateId;
use crate::machine::checks::{Contract, Settings, apply_settings, holds, indicator};
use crate::machine::{Machine, Origin};
use crate::syntax::{Diagnostic, Location};
use crate::term::{Functor, Term};
use crate::wrapper::{Assertion, Names};

/// A predicate that has, or had, assertions.
struct Checked {
    predicate: Functor,
    assertions: Vec<Assertion>,
    contracts: usize,
    wrapper: Option<u32>,
    /// Overrides the engine's setting.
    switch: Option<bool>,
}

/// All that has been declared, and what of it has yet to take effect.
#[derive(Default)]
struct Program {
    types: Types,
    checked: Vec<Checked>,
    by_predicate: HashMap<Functor, usize>,
    /// Whether a property changed, which may change any wrapper.
    has_new_types: bool,
    /// Places in `checked` whose wrapper is out of date.
    stale: BTreeSet<usize>,
    /// Those whose assertions could not be used, which a later definition may mend.
    faulty: BTreeSet<usize>,
    /// Those changed since a load last ended.
    unconfirmed: BTreeSet<usize>,
    /// To be reported when the load ends, unless they are mended by then.
    type_errors: Vec<Diagnostic>,
}

impl Program {
    /// The entry for a predicate that is about to change.
    fn edit(&mut self, predicate: Functor) -> &mut Checked {
        let index = *self.by_predicate.entry(predicate).or_insert_with(|| {
            let (assertions, contracts) = (Vec::new(), 0);
            self.checked.push(Checked {
                predicate,
                assertions,
                contracts,
                wrapper: None,
                switch: None,
            });
            self.checked.len() - 1
        });
        self.stale.insert(index);
        self.unconfirmed.insert(index);
        &mut self.checked[index]
    }

    /// Brings the wrappers up to date, and says what is wrong with those that it made.
    fn refresh(&mut self, machine: &mut Machine) -> Vec<Diagnostic> {
        if std::mem::take(&mut self.has_new_types) {
            self.type_errors = self.types.read_clauses(machine);
            self.type_errors.extend(self.types.check_instances(machine));
            self.stale.extend(0..self.checked.len());
        }
        let mut errors = Vec::new();
        for index in std::mem::take(&mut self.stale) {
            match self.wrap(machine, index) {
                Ok(()) => _ = self.faulty.remove(&index),
                Err(faults) => {
                    errors.extend(faults);
                    self.faulty.insert(index);
                }
            }
            self.checked[index].install(machine);
        }
        errors
    }

    fn wrap(&mut self, machine: &mut Machine, index: usize) -> Result<(), Vec<Diagnostic>> {
        let Checked {
            predicate,
            assertions,
            contracts,
            wrapper,
            ..
        } = &mut self.checked[index];
        *wrapper = None;
        let mut shared = std::mem::take(&mut machine.checks.automaton);
        let automaton = Rc::make_mut(&mut shared);
        let mut planner = Planner {
            machine,
            types: &mut self.types,
            automaton,
        };
        let plan = planner.plan(*predicate, assertions, *contracts);
        automaton.seal(&mut machine.atoms);
        let checks = &mut machine.checks;
        checks.automaton = shared;
        *wrapper = Some(checks.decisions.add(plan?, &checks.automaton));
        Ok(())
    }

    /// The declarations that have nothing to apply to.
    fn dangling(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for index in std::mem::take(&mut self.unconfirmed) {
            let Checked {
                predicate,
                assertions,
                ..
            } = &self.checked[index];
            let name = indicator(machine, *predicate);
            let message = match machine.origin(*predicate) {
                None => format!("assertion for `{name}`, which is not defined"),
                Some(Origin::System) => format!("assertion for `{name}`, which is built in"),
                Some(_) => continue,
            };
            errors.extend(
                assertions
                    .iter()
                    .map(|it| Diagnostic::error(&it.location, &*message)),
            );
        }
        for (prop, location) in self.types.take_new_props() {
            if machine.origin(prop).is_none() {
                let message = format!("prop `{}` is not defined", indicator(machine, prop));
                errors.push(Diagnostic::error(&location, message));
            }
        }
        errors
    }
}

impl Checked {
    fn install(&self, machine: &mut Machine) {
        let checks = &machine.checks;
        let is_on = self.switch.unwrap_or(checks.settings.checks);
        let has_work = |&wrapper: &u32| !checks.decisions.plan(wrapper).is_trivial();
        machine.set_wrapper(
            self.predicate,
            self.wrapper.filter(has_work).filter(|_| is_on),
        );
    }
}

fn with_program<T>(machine: &mut Machine, work: impl FnOnce(&mut Program, &mut Machine) -> T) -> T {
    let mut program = std::mem::take(machine.attachment::<Program>());
    let result = work(&mut program, machine);
    *machine.attachment() = program;
    result
}

/// Takes in an assertion directive.
pub(crate) fn declare(
    machine: &mut Machine,
    body: &Term,
    names: &Names,
    location: &Location,
) -> Result<(), String> {
    let declaration = source::parse(machine, body, names, location)?;

    let (declared, add): (_, fn(&mut Types, &str, Functor, &Location)) = match declaration {
        Declaration::Regtypes(declared) => (declared, Types::declare_regtype),
        Declaration::Props(declared) => (declared, Types::declare_prop),
        Declaration::Assertion(assertion) => {
            let program = machine.attachment::<Program>();
            program.edit(assertion.predicate).assertions.push(assertion);
            return Ok(());
        }
    };
    with_program(machine, |program, machine| {
        for functor in declared {
            add(
                &mut program.types,
                machine.atoms.name(functor.name()),
                functor,
                location,
            );
        }
        program.has_new_types = true;
    });
    Ok(())
}

/// Hears of each clause that is loaded.
pub(crate) fn note_clause(machine: &mut Machine, predicate: Functor, location: &Location) {
    let name = machine.atoms.shared_name(predicate.name());
    let program = machine.attachment::<Program>();
    program.has_new_types |= program
        .types
        .note_clause(&name, predicate.arity(), location);
}

/// Drops what a file declared, before it is consulted again.
pub(crate) fn forget_file(machine: &mut Machine, file: &str) {
    let program = machine.attachment::<Program>();
    program.types.forget_file(file);
    for checked in &mut program.checked {
        checked
            .assertions
            .retain(|assertion| &*assertion.location.file != file);
    }
    program.has_new_types = true;
}

/// Before a directive runs: puts into effect the assertions whose properties are known by now.
pub(crate) fn link_ready(machine: &mut Machine) {
    with_program(machine, Program::refresh);
}

/// At the end of a load: puts every assertion into effect, or says why not.
pub(crate) fn link(machine: &mut Machine) -> Vec<Diagnostic> {
    with_program(machine, |program, machine| {
        program.stale.append(&mut program.faulty);
        let mut errors = program.refresh(machine);
        // They have been reported, and are tried again only if a property changes.
        program.faulty.clear();
        errors.append(&mut program.type_errors);
        errors.extend(program.dangling(machine));
        errors.sort_by(|a, b| (a.file(), a.line()).cmp(&(b.file(), b.line())));
        errors
    })
}

/// Lets assertions and regtypes name a state as `name/1`, and programs call it as a test.
pub(crate) fn register_type(
    machine: &mut Machine,
    name: &str,
    state: StateId,
) -> crate::machine::Outcome<()> {
    let functor = machine.functor(name, 1);
    machine.define_foreign(
        functor,
        Rc::new(move |machine, args| holds(machine, args[0], state)),
    )?;
    let program = machine.attachment::<Program>();
    program.types.register(name, state);
    program.has_new_types = true;
    link_ready(machine);
    Ok(())
}

/// Adds a Rust contract to a predicate's wrapper.
pub(crate) fn attach(machine: &mut Machine, predicate: Functor, contract: Rc<dyn Contract>) {
    machine
        .checks
        .contracts
        .entry(predicate)
        .or_default()
        .push(contract);
    machine.attachment::<Program>().edit(predicate).contracts += 1;
    link_ready(machine);
}

/// Switches one predicate's checks, or with `None` lets them follow the engine's setting. Says
/// whether the predicate has any. A call that is under way is still checked on exit.
pub(crate) fn switch_predicate(
    machine: &mut Machine,
    predicate: Functor,
    is_on: Option<bool>,
) -> bool {
    with_program(machine, |program, machine| {
        let checked = program
            .by_predicate
            .get(&predicate)
            .map(|&index| &mut program.checked[index]);
        checked.is_some_and(|checked| {
            checked.switch = is_on;
            checked.install(machine);
            true
        })
    })
}

/// Changes the settings at any time.
pub(crate) fn configure(machine: &mut Machine, settings: Settings) {
    let is_switched = machine.checks.settings.checks != settings.checks;
    apply_settings(machine, settings);
    if !is_switched {
        return;
    }
    with_program(machine, |program, machine| {
        program
            .checked
            .iter()
            .for_each(|checked| checked.install(machine));
    });
}

/// The text of every wrapper, in the order of the predicates' first assertions.
pub(crate) fn expand(machine: &Machine) -> String {
    let checks = &machine.checks;
    let plans = (machine.find_attachment::<Program>().into_iter())
        .flat_map(|program| &program.checked)
        .filter(|checked| !(checked.assertions.is_empty() && checked.contracts == 0))
        .filter_map(|checked| Some(checks.decisions.plan(checked.wrapper?)));
    plans
        .map(|plan| expand_wrapper(machine, plan))
        .collect::<Vec<_>>()
        .join("\n")
}
