//! Collects a program's declarations while it loads, and turns them into wrappers.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::expand::expand_wrapper;
use super::planner::Planner;
use super::source::{self, Declaration, UnitTest};
use super::types::Types;
use crate::automaton::StateId;
use crate::code::PredId;
use crate::database::{Kind, Meaning, Module, Name};
use crate::machine::checks::{Contract, Settings, apply_settings, holds, indicator};
use crate::machine::{Machine, Origin};
use crate::proof::{Findings, survey};
use crate::syntax::{Diagnostic, Location};
use crate::term::{Term, parts};
use crate::wrapper::{Assertion, Names, Plan};

/// A predicate that has, or had, assertions.
struct Checked {
    pred: PredId,
    assertions: Vec<Assertion>,
    /// If it is not defined, the place of the predicate that its name means, which gets its assertions.
    target: Option<usize>,
    /// The places of those that have this one for their target.
    aliases: BTreeSet<usize>,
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
    by_predicate: HashMap<PredId, usize>,
    /// Whether a property changed, which may change any wrapper.
    has_new_types: bool,
    /// Places in `checked` whose wrapper is out of date.
    stale: BTreeSet<usize>,
    /// Those whose assertions could not be used, which a later definition may mend.
    faulty: BTreeSet<usize>,
    /// Those changed since a load last ended.
    unconfirmed: BTreeSet<usize>,
    /// Those that were not defined when they were last looked at.
    undefined: BTreeSet<usize>,
    tests: Vec<UnitTest>,
    /// The names and arities that a warning has called unchecked.
    unchecked: HashSet<(String, usize)>,
    warned_unknown: HashSet<String>,
    /// To be reported when the load ends, unless they are mended by then.
    type_errors: Vec<Diagnostic>,
}

impl Program {
    /// The place of a predicate that is about to change.
    fn edit(&mut self, pred: PredId) -> usize {
        let index = *self.by_predicate.entry(pred).or_insert_with(|| {
            self.checked.push(Checked {
                pred,
                assertions: Vec::new(),
                target: None,
                aliases: BTreeSet::new(),
                contracts: 0,
                wrapper: None,
                switch: None,
            });
            self.checked.len() - 1
        });
        self.stale.insert(index);
        self.stale.extend(self.checked[index].target);
        self.unconfirmed.insert(index);
        self.undefined.insert(index);
        index
    }

    /// Gives the assertions about a name to the predicate that it means. Until the load ends, a
    /// module may yet define one of its own, so it gets none that it has not imported.
    fn resolve_aliases(&mut self, machine: &Machine, is_final: bool) {
        let database = &machine.database;
        for index in self.undefined.clone() {
            let Checked { pred, target, .. } = self.checked[index];
            let name = database.name(pred);
            let meant = match name.module {
                _ if database.kind(pred) != Kind::Undefined => {
                    self.undefined.remove(&index);
                    None
                }
                _ if is_final || target.is_some() => database.resolve(name).one(),
                Module::USER => database.resolve(name).one(),
                _ => database.imported(name).one(),
            };
            let meant = meant.filter(|&id| database.origin(id) != Origin::System);
            if meant == target.map(|target| self.checked[target].pred) {
                continue;
            }
            let new = meant.map(|id| self.edit(id));
            self.checked[index].target = new;
            target.map(|target| self.checked[target].aliases.remove(&index));
            new.map(|target| self.checked[target].aliases.insert(index));
            self.stale.extend([index].into_iter().chain(target));
        }
    }

    /// The assertions that make a predicate's wrapper.
    fn assertions(checked: &[Checked], index: usize) -> Vec<&Assertion> {
        let own = checked[index].target.is_none().then_some(&index);
        let places = own.into_iter().chain(&checked[index].aliases);
        places
            .flat_map(|&place| &checked[place].assertions)
            .collect()
    }

    /// Brings the wrappers up to date, and says what is wrong with those that it made.
    fn refresh(&mut self, machine: &mut Machine, is_final: bool) -> Vec<Diagnostic> {
        self.resolve_aliases(machine, is_final);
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
        self.checked[index].wrapper = None;
        let Checked {
            pred, contracts, ..
        } = self.checked[index];
        let assertions = Self::assertions(&self.checked, index);
        let mut shared = std::mem::take(&mut machine.checks.automaton);
        let automaton = Rc::make_mut(&mut shared);
        let mut planner = Planner {
            machine,
            types: &mut self.types,
            automaton,
        };
        let plan = planner.plan(pred, &assertions, contracts);
        automaton.seal(&mut machine.atoms);
        let checks = &mut machine.checks;
        checks.automaton = shared;
        self.checked[index].wrapper = Some(checks.decisions.add(plan?, &checks.automaton));
        Ok(())
    }

    /// Names each property that is not checked, the first time that it is met.
    fn warn_of(&mut self, machine: &mut Machine, unchecked: &[Term], location: &Location) {
        for (name, args) in unchecked.iter().map(parts) {
            if self.unchecked.insert((name.to_owned(), args.len())) {
                let message =
                    format!("the property `{name}` is unchecked, here and wherever else it stands");
                machine.warn(Diagnostic::warning(location, message));
            }
        }
    }

    /// The declarations that have nothing to apply to.
    fn dangling(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for index in std::mem::take(&mut self.unconfirmed) {
            let Checked {
                pred, assertions, ..
            } = &self.checked[index];
            let name = indicator(machine, machine.database.functor(*pred));
            let meaning = machine.database.resolve(machine.database.name(*pred));
            let is_ambiguous = matches!(meaning, Meaning::Several(_));
            let message = match meaning.one().map(|id| machine.database.origin(id)) {
                None if is_ambiguous => {
                    format!("assertion for `{name}`, which several modules define: import one")
                }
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
                let message = format!("prop `{}` is not defined", indicator(machine, prop.functor));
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
        let wrapper = self.wrapper.filter(has_work).filter(|_| is_on);
        machine.database.set_wrapper(self.pred, wrapper);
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
    module: Module,
    body: &Term,
    names: &Names,
    location: &Location,
) -> Result<(), String> {
    let declaration = source::parse(machine, module, body, names, location)?;
    with_program(machine, |program, machine| {
        let (declared, add): (_, fn(&mut Types, Name, &Location)) = match declaration {
            Declaration::Regtypes(declared) => (declared, Types::declare_regtype),
            Declaration::Props(declared) => (declared, Types::declare_prop),
            Declaration::Assertion(assertion) => {
                program.warn_of(machine, &assertion.unchecked, location);
                let name = Name::new(module, assertion.predicate);
                let index = program.edit(machine.database.intern(name));
                return program.checked[index].assertions.push(*assertion);
            }
            Declaration::Test(test) => return program.tests.push(*test),
            Declaration::Nothing => return,
        };
        for functor in declared {
            add(&mut program.types, Name::new(module, functor), location);
        }
        program.has_new_types = true;
    });
    Ok(())
}

#[cfg(feature = "cli")]
pub(crate) fn unit_tests(machine: &mut Machine) -> Vec<UnitTest> {
    machine.attachment::<Program>().tests.clone()
}

#[cfg(feature = "cli")]
pub(crate) fn allow_unknown_properties(machine: &mut Machine) {
    machine.attachment::<Program>().types.allows_unknown = true;
}

/// Hears of each import, which may change what the name of a property means.
pub(crate) fn note_import(machine: &mut Machine) {
    let program = machine.attachment::<Program>();
    program.has_new_types |= !program.types.is_empty();
}

/// Hears of each clause that is loaded.
pub(crate) fn note_clause(machine: &mut Machine, pred: PredId, location: &Location) {
    let name = machine.database.name(pred);
    let program = machine.attachment::<Program>();
    program.has_new_types |= program.types.note_clause(name, location);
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
    program.tests.retain(|test| &*test.location.file != file);
    program.undefined.extend(0..program.checked.len());
    program.has_new_types = true;
}

/// Before a directive runs: puts into effect the assertions whose properties are known by now.
pub(crate) fn link_ready(machine: &mut Machine) {
    with_program(machine, |program, machine| program.refresh(machine, false));
}

/// At the end of a load: puts every assertion into effect, or says why not.
pub(crate) fn link(machine: &mut Machine) -> Vec<Diagnostic> {
    with_program(machine, |program, machine| {
        program.stale.append(&mut program.faulty);
        // What was unknown at some directive may have been defined since.
        program.has_new_types |= program.types.allows_unknown;
        let mut errors = program.refresh(machine, true);
        for (name, location) in std::mem::take(&mut program.types.unknown) {
            if program.warned_unknown.insert(name.clone()) {
                let message = format!(
                    "the unknown property `{name}` is unchecked, here and wherever else it stands"
                );
                machine.warn(Diagnostic::warning(&location, message));
            }
        }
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
pub(crate) fn attach(machine: &mut Machine, predicate: PredId, contract: Rc<dyn Contract>) {
    machine
        .checks
        .contracts
        .entry(predicate)
        .or_default()
        .push(contract);
    let program = machine.attachment::<Program>();
    let index = program.edit(predicate);
    program.checked[index].contracts += 1;
    link_ready(machine);
}

/// Switches one predicate's checks, or with `None` lets them follow the engine's setting. Says
/// whether the predicate has any. A call that is under way is still checked on exit.
pub(crate) fn switch_predicate(machine: &mut Machine, name: Name, is_on: Option<bool>) -> bool {
    let meant = machine.database.resolve(name).one();
    let Some(predicate) = meant.or(machine.database.find(name)) else {
        return false;
    };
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

/// Every wrapper, in the order of the predicates' first assertions.
fn plans(machine: &Machine) -> impl Iterator<Item = &Plan> {
    let checked = (machine.find_attachment::<Program>().into_iter()).flat_map(|it| &it.checked);
    let plans =
        checked.filter_map(|checked| Some(&**machine.checks.decisions.plan(checked.wrapper?)));
    plans.filter(|plan| !plan.cases.is_empty() || plan.contracts > 0)
}

/// The text of every wrapper.
pub(crate) fn expand(machine: &Machine) -> String {
    let findings = survey(machine.program());
    let texts = plans(machine).map(|plan| expand_wrapper(machine, plan, findings.get(&plan.pred)));
    texts.collect::<Vec<_>>().join("\n")
}

/// How many of the wrappers' literals are proved somewhere, and how many there are.
pub(crate) fn count_proved(machine: &Machine) -> (usize, usize) {
    let (findings, nothing) = (survey(machine.program()), Findings::default());
    let counts =
        plans(machine).map(|plan| findings.get(&plan.pred).unwrap_or(&nothing).count(plan));
    counts.fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1))
}
