//! Gives each type, with its parameters filled in, one state of the automaton.

use super::builtin::{Builtin, add_container};
use super::clauses::{Part, Pattern};
use super::expression::{Kind, MAX_NESTING};
use super::{Regtype, Type, Types};
use crate::automaton::{Automaton, Rule, StateId};
use crate::machine::Machine;
use crate::machine::checks::indicator;
use crate::syntax::Diagnostic;
use crate::term::{Term, parts};
use crate::wrapper::{Names, show};

/// More instances than this for one type come from parameters that multiply without end.
const MAX_INSTANCES: usize = 100_000;
/// Names are for reports, and would otherwise double with each level of a two-parameter type.
const LONGEST_NAME: usize = 200;

pub(super) type Instance = (Kind, Vec<StateId>);

impl Types {
    /// Makes a state of every regtype, to find the faults that only show on doing so.
    pub(in crate::assertions) fn check_instances(&mut self, machine: &Machine) -> Vec<Diagnostic> {
        let mut problems = Vec::new();
        let mut scratch = machine.checks.automaton.as_ref().clone();
        for index in 0..self.regtypes.len() {
            let arity = self.regtypes[index].name.functor.arity();
            let any = Type {
                kind: Kind::Builtin("term".into()),
                parameters: Vec::new(),
            };
            let parameters = vec![any; arity.saturating_sub(1)];
            let whole = Type {
                kind: Kind::Regtype(index, None),
                parameters,
            };
            if let Err(Fault { regtype, message }) = self.build(machine, &mut scratch, &whole) {
                let regtype = &mut self.regtypes[regtype];
                regtype
                    .readings
                    .iter_mut()
                    .for_each(|(_, patterns)| patterns.clear());
                problems.push(Diagnostic::error(&regtype.location, message));
            }
        }
        self.instances.clear();
        problems
    }

    pub(in crate::assertions) fn state_of(
        &mut self,
        machine: &Machine,
        automaton: &mut Automaton,
        closed: &Type,
    ) -> Result<StateId, String> {
        self.build(machine, automaton, closed)
            .map_err(|fault| fault.message)
    }

    fn build(
        &mut self,
        machine: &Machine,
        automaton: &mut Automaton,
        closed: &Type,
    ) -> Result<StateId, Fault> {
        let mut builder = Builder {
            machine,
            automaton,
            regtypes: &self.regtypes,
            registered: &self.registered,
            instances: &mut self.instances,
            depths: hashbrown::HashMap::new(),
            undefined: Vec::new(),
        };
        let state = builder.state(closed, &[]);
        builder
            .define_all()
            .map(|()| state)
            .inspect_err(|_| self.instances.clear())
    }
}

struct Fault {
    regtype: usize,
    message: String,
}

/// An instance of a regtype that has a state but no rules yet.
struct Undefined<'a> {
    state: StateId,
    regtype: usize,
    patterns: &'a [Pattern],
    arguments: Vec<StateId>,
}

struct Builder<'a> {
    machine: &'a Machine,
    automaton: &'a mut Automaton,
    regtypes: &'a [Regtype],
    registered: &'a hashbrown::HashMap<String, StateId>,
    instances: &'a mut std::collections::BTreeMap<Instance, StateId>,
    /// How deep the parameters of each new state nest.
    depths: hashbrown::HashMap<StateId, usize>,
    undefined: Vec<Undefined<'a>>,
}

impl Builder<'_> {
    /// The state of a type in a clause whose parameters stand for `arguments`.
    fn state(&mut self, of: &Type, arguments: &[StateId]) -> StateId {
        let kind = match &of.kind {
            Kind::Parameter(index) => return arguments[*index],
            Kind::Regtype(index, None) => {
                Kind::Regtype(*index, self.regtypes[*index].readings.first().map(|r| r.0))
            }
            kind => kind.clone(),
        };
        let parameters = of
            .parameters
            .iter()
            .map(|parameter| self.state(parameter, arguments));
        let instance = (kind, parameters.collect::<Vec<_>>());
        if let Some(&state) = self.instances.get(&instance) {
            return state;
        }
        let state = self.add(&instance);
        let depths = instance
            .1
            .iter()
            .filter_map(|parameter| self.depths.get(parameter));
        self.depths
            .insert(state, depths.max().map_or(0, |depth| depth + 1));
        self.instances.insert(instance, state);
        state
    }

    fn add(&mut self, (kind, arguments): &Instance) -> StateId {
        let automaton = &mut *self.automaton;
        match kind {
            Kind::Parameter(_) => unreachable!("a parameter stands for a state"),
            Kind::Unknown(_) => StateId::ANY,
            Kind::Registered(name) => self.registered[name],
            Kind::Container(name) => add_container(automaton, name, arguments[0]),
            Kind::Builtin(name) => {
                Builtin::named(name).map_or(StateId::ANY, |builtin| builtin.add_to(automaton, name))
            }
            Kind::OneOf(constants) => {
                let name = format!(
                    "member({})",
                    show(&Term::list(constants.clone()), &Names::new())
                );
                automaton.add(
                    name,
                    constants.iter().cloned().map(Rule::Constant).collect(),
                )
            }
            Kind::Goal(goal) => {
                let plain = match parts(goal) {
                    (":", [_, plain]) => plain,
                    _ => goal,
                };
                let others = plain
                    .args()
                    .iter()
                    .filter(|arg| !matches!(arg, Term::Var(0)));
                let name = Term::compound(plain.name().unwrap_or_default(), others.cloned());
                let state =
                    automaton.add(show(&name, &Names::new()), vec![Rule::Goal(goal.clone())]);
                automaton.set_cacheable(state, false);
                state
            }
            &Kind::Regtype(index, place) => {
                let regtype = &self.regtypes[index];
                let name = Term::atom(self.machine.atoms.name(regtype.name.functor.name()));
                let names: Vec<_> = arguments
                    .iter()
                    .map(|&state| &*automaton[state].name)
                    .collect();
                let state = automaton.reserve(match names.join(", ") {
                    _ if names.is_empty() => name.to_string(),
                    names if names.len() > LONGEST_NAME => format!("{name}(...)"),
                    names => format!("{name}({names})"),
                });
                let is_cacheable = arguments.iter().all(|&state| automaton[state].is_cacheable);
                automaton.set_cacheable(state, is_cacheable);
                let reading = regtype
                    .readings
                    .iter()
                    .find(|reading| Some(reading.0) == place);
                self.undefined.push(Undefined {
                    state,
                    regtype: index,
                    patterns: reading.map_or(&[], |reading| &reading.1),
                    arguments: arguments.clone(),
                });
                state
            }
        }
    }

    fn define_all(&mut self) -> Result<(), Fault> {
        let mut intersecting = Vec::new();
        while let Some(Undefined {
            state,
            regtype,
            patterns,
            arguments,
        }) = self.undefined.pop()
        {
            if self.depths[&state] > 2 * MAX_NESTING
                || self.depths.len() > MAX_INSTANCES && !arguments.is_empty()
            {
                return Err(self.fault(regtype, "its parameters grow without end"));
            }
            let rules: Vec<_> = (patterns.iter())
                .map(|pattern| self.rule(pattern, &arguments, state))
                .collect();
            if rules.iter().any(|rule| matches!(rule, Rule::All(_))) {
                intersecting.push((state, regtype));
            }
            self.automaton.define(state, rules);
        }
        for (state, regtype) in intersecting {
            if self.automaton.intersects_itself(state) {
                self.automaton.define(state, Vec::new());
                return Err(self.fault(regtype, "it asks itself about the very same term"));
            }
        }
        Ok(())
    }

    /// The rule for one clause of `owner`. The inner parts of its head get states of their own.
    fn rule(&mut self, pattern: &Pattern, arguments: &[StateId], owner: StateId) -> Rule {
        let mut states = vec![StateId::ANY; pattern.len()];
        for (index, part) in pattern.iter().enumerate().rev() {
            let (name, rule) = match part {
                Part::Constant(constant) => {
                    (constant.to_string(), Rule::Constant(constant.clone()))
                }
                &Part::Compound(functor, first) => {
                    let args = states[first..first + functor.arity()].to_vec();
                    (
                        indicator(self.machine, functor),
                        Rule::Compound(functor, args),
                    )
                }
                Part::Hole(types) => {
                    let all: Vec<_> = types.iter().map(|of| self.state(of, arguments)).collect();
                    let names: Vec<_> = all
                        .iter()
                        .map(|&state| &*self.automaton[state].name)
                        .collect();
                    let rule = match all[..] {
                        [] => Rule::Include(StateId::ANY),
                        [only] => Rule::Include(only),
                        _ => Rule::All(all),
                    };
                    (names.join(" and "), rule)
                }
            };
            states[index] = match rule {
                _ if index == 0 => return rule,
                Rule::Include(state) => state,
                rule => {
                    let state = self.automaton.add(name, vec![rule]);
                    self.automaton
                        .set_cacheable(state, self.automaton[owner].is_cacheable);
                    state
                }
            };
        }
        unreachable!("a pattern has a root")
    }

    fn fault(&self, regtype: usize, reason: &str) -> Fault {
        let name = indicator(self.machine, self.regtypes[regtype].name.functor);
        Fault {
            regtype,
            message: format!("regtype `{name}` is not regular: {reason}"),
        }
    }
}
