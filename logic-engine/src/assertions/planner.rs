//! Groups a predicate's assertions, so that each literal and each Pre is checked once.

use std::collections::{BTreeMap, BTreeSet};

use super::types::{Scope, Types};
use crate::automaton::{Automaton, StateId};
use crate::code::PredId;
use crate::machine::Machine;
use crate::syntax::Diagnostic;
use crate::term::{Term, parts, substitute, variables};
use crate::wrapper::{Assertion, Case, Formula, Literal, Plan, Pre, Test, tests_of};

pub(super) struct Planner<'a> {
    pub machine: &'a mut Machine,
    pub types: &'a mut Types,
    pub automaton: &'a mut Automaton,
}

impl Planner<'_> {
    pub fn plan(
        &mut self,
        pred: PredId,
        assertions: &[&Assertion],
        contracts: usize,
    ) -> Result<Plan, Vec<Diagnostic>> {
        let mut plan = Plan {
            pred,
            predicate: self.machine.database.functor(pred),
            tests: Vec::new(),
            pres: Vec::new(),
            cases: Vec::new(),
            checks_calls: false,
            guards: 0,
            contracts,
        };
        let (mut tests, mut pres) = (BTreeMap::new(), BTreeMap::new());
        let mut errors = Vec::new();
        let ways_in = assertions.iter().filter(|it| it.admits_calls).count();
        for &source in assertions {
            let (mut unknown, mut unknown_in_post) = (BTreeSet::new(), BTreeSet::new());
            let mut resolve = |formula: &Formula<Literal>, is_compat, unknown: &mut BTreeSet<_>| {
                formula.replace(&mut |literal| {
                    let (goal, test) = self.resolve(source, literal, is_compat, unknown)?;
                    if matches!(test, Test::Type(_, StateId::ANY)) {
                        return Ok(Formula::TRUE);
                    }
                    let index = *tests.entry(test).or_insert_with_key(|test| {
                        plan.tests.push(test.clone());
                        plan.tests.len() - 1
                    });
                    Ok::<_, String>(Formula::Literal((index, goal)))
                })
            };
            let fields = (
                resolve(&source.compat, true, &mut unknown),
                resolve(&source.pre, false, &mut unknown),
                resolve(&source.post, false, &mut unknown_in_post),
            );
            let (compat, pre, post) = match fields {
                (Ok(compat), Ok(pre), Ok(post)) => (compat, pre, post),
                (Err(message), ..) | (_, Err(message), _) | (.., Err(message)) => {
                    errors.push(Diagnostic::error(&source.location, message));
                    continue;
                }
            };
            let condition = Formula::all(vec![tests_of(&compat), tests_of(&pre)]);
            let shared_pre = *pres.entry(condition.sorted()).or_insert_with(|| {
                plan.pres.push(Pre {
                    condition,
                    admits: false,
                    guard: None,
                    cases: Vec::new(),
                });
                plan.pres.len() - 1
            });
            // A call need not satisfy this Pre, and nothing tells whether it does.
            let is_only_way_in = source.admits_calls && ways_in == 1;
            let is_undecided = !unknown.is_empty() && !is_only_way_in;
            unknown.append(&mut unknown_in_post);
            let places = unknown
                .iter()
                .map(|it| (it.clone(), source.location.clone()));
            self.types.unknown.extend(places);
            let case = Case {
                source: source.clone(),
                index: plan.cases.len(),
                shared_pre,
                compat,
                pre,
                post,
                unknown,
                is_undecided,
            };
            let shared = &mut plan.pres[shared_pre];
            // A proved assertion is not tested for its own sake, but it still admits calls.
            shared.admits |= source.admits_calls;
            plan.checks_calls |= source.admits_calls && !source.is_proved;
            if case.has_post() || case.has_comp() {
                shared.cases.push(case.index);
            }
            if !shared.cases.is_empty() && shared.guard.is_none() {
                shared.guard = Some(plan.guards);
                plan.guards += 1;
            }
            plan.cases.push(case);
        }
        plan.checks_calls &= !plan
            .pres
            .iter()
            .any(|pre| pre.admits && pre.condition.is_true());
        if errors.is_empty() {
            Ok(plan)
        } else {
            Err(errors)
        }
    }

    /// A literal as a goal, and how it is decided.
    fn resolve(
        &mut self,
        source: &Assertion,
        literal: &Literal,
        mut is_compat: bool,
        unknown: &mut BTreeSet<String>,
    ) -> Result<(Term, Test), String> {
        let arity = source.predicate.arity();
        let names = &source.names;
        let mut scope = Scope {
            machine: self.machine,
            types: self.types,
            names,
            module: source.module,
            parameters: None,
        };
        let goal = match literal {
            Literal::Goal(goal) => goal.clone(),
            Literal::Applied(property, argument) => scope.apply(property, Term::Var(*argument)),
        };
        let meant = match parts(&goal) {
            (name @ ("compat" | "inst"), [subject, property])
                if property.name().is_some() && !scope.is_declared(name, 2) =>
            {
                is_compat |= name == "compat";
                scope.apply(property, subject.clone())
            }
            _ => goal.clone(),
        };
        if let Some((argument, found)) = scope.membership(&meant, |variable| variable < arity)? {
            unknown.append(&mut self.types.unknown_in(&found));
            let state = self.types.state_of(self.machine, self.automaton, &found)?;
            let test = match is_compat.then(|| self.automaton.loosened(state)) {
                None => Test::Type(argument, state),
                Some(loose @ (StateId::ANY | StateId::VAR)) => Test::Type(argument, loose),
                Some(loose) => Test::Compatible(argument, state, loose),
            };
            return Ok((goal, test));
        }
        if let Some(name) = meant
            .name()
            .and_then(|name| scope.unknown(name, meant.args().len()))
        {
            unknown.insert(name);
            return Ok((goal, Test::Type(0, StateId::ANY)));
        }
        scope.expect_property(&meant)?;
        // Such a literal says nothing about the call: the name is most likely misspelt.
        let mentioned = variables(&meant);
        if let Some(stray) = mentioned
            .first()
            .filter(|_| mentioned.iter().all(|&v| v >= arity))
        {
            return Err(format!("{} is not an argument of the head", names[stray]));
        }
        let mut test = self
            .machine
            .in_module(source.module, with_locals_in_order(&meant, arity));
        if is_compat {
            // Any goal may come to hold while one of its arguments has a variable.
            let arguments = mentioned
                .into_iter()
                .filter(|&it| it < arity)
                .map(Term::Var);
            test = Term::compound(
                ";",
                [Term::compound("$nonground", [Term::list(arguments)]), test],
            );
        }
        Ok((goal, Test::Goal(test)))
    }
}

/// Makes literals equal that differ only in their local variables.
fn with_locals_in_order(goal: &Term, arity: usize) -> Term {
    let mut locals = BTreeMap::new();
    substitute(goal, |variable| {
        let next = arity + locals.len();
        Term::Var(if variable < arity {
            variable
        } else {
            *locals.entry(variable).or_insert(next)
        })
    })
}
