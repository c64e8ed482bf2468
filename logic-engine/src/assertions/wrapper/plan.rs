//! Groups a predicate's assertions, so that each literal and each Pre is checked once.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Contract;
use crate::Term;
use crate::assertions::automaton::{Automaton, StateId};
use crate::assertions::source::{Assertion, Formula, Literal};
use crate::assertions::terms::{substitute, variables};
use crate::assertions::types::{Scope, Types};
use crate::load::Diagnostic;
use crate::machine::Machine;
use crate::term::Functor;

/// A formula over positions in [`Plan::tests`].
pub(in crate::assertions) type Condition = Formula<usize>;

/// How a literal is decided.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::assertions) enum Test {
    /// By the automaton, on this argument.
    Type(usize, StateId),
    /// By running it.
    Goal(Term),
}

/// A Pre, shared by all the assertions that have it.
pub(in crate::assertions) struct Pre {
    pub condition: Condition,
    /// Whether it is one of the disjuncts of the calls condition.
    pub admits: bool,
    /// If a Post depends on it, its place in the status that is kept for the exit.
    pub guard: Option<usize>,
}

/// One assertion.
pub(in crate::assertions) struct Case {
    pub source: Assertion,
    /// Its place in [`Plan::pres`].
    pub shared_pre: usize,
    /// Each test with the literal that this assertion has for it.
    pub pre: Formula<(usize, Term)>,
    pub post: Formula<(usize, Term)>,
}

pub(in crate::assertions) struct Plan {
    pub predicate: Functor,
    pub tests: Vec<Test>,
    pub pres: Vec<Pre>,
    pub cases: Vec<Case>,
    /// Whether some call could break the calls condition.
    pub checks_calls: bool,
    pub guards: usize,
    pub contracts: Vec<Rc<dyn Contract>>,
}

/// Which guards held on entry.
#[derive(Clone, Default)]
pub(super) struct Status(pub Vec<u32>);

impl Status {
    const BITS: usize = u32::BITS as usize;

    pub fn words_for(guards: usize) -> usize {
        guards.div_ceil(Self::BITS)
    }

    fn set(&mut self, guard: usize) {
        self.0.resize(self.0.len().max(guard / Self::BITS + 1), 0);
        self.0[guard / Self::BITS] |= 1 << (guard % Self::BITS);
    }

    fn has(&self, guard: usize) -> bool {
        self.0
            .get(guard / Self::BITS)
            .is_some_and(|word| word >> (guard % Self::BITS) & 1 != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

impl Case {
    pub fn has_post(&self) -> bool {
        !self.source.is_proved && !self.post.is_true()
    }
}

impl Plan {
    /// Whether the wrapper would do nothing.
    pub fn is_trivial(&self) -> bool {
        !self.checks_calls && self.guards == 0 && self.contracts.is_empty()
    }

    /// Whether the call is admitted, and which guards hold.
    pub(super) fn enter<E>(
        &self,
        mut test: impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<(bool, Status), E> {
        let (mut admitted, mut status) = (!self.checks_calls, Status::default());
        for pre in &self.pres {
            let matters = pre.guard.is_some() || pre.admits && !admitted;
            if matters && pre.condition.holds(&mut |&literal| test(literal))? {
                admitted |= pre.admits;
                pre.guard.into_iter().for_each(|guard| status.set(guard));
            }
        }
        Ok((admitted, status))
    }

    /// The cases whose Post must hold on exit.
    pub(super) fn due(&self, status: &Status) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| {
            case.has_post()
                && self.pres[case.shared_pre]
                    .guard
                    .is_some_and(|guard| status.has(guard))
        })
    }
}

pub(in crate::assertions) struct Planner<'a> {
    pub machine: &'a mut Machine,
    pub types: &'a mut Types,
    pub automaton: &'a mut Automaton,
}

impl Planner<'_> {
    pub fn plan(
        &mut self,
        predicate: Functor,
        assertions: &[Assertion],
        contracts: &[Rc<dyn Contract>],
    ) -> Result<Plan, Vec<Diagnostic>> {
        let mut plan = Plan {
            predicate,
            tests: Vec::new(),
            pres: Vec::new(),
            cases: Vec::new(),
            checks_calls: false,
            guards: 0,
            contracts: contracts.to_vec(),
        };
        let (mut tests, mut pres) = (BTreeMap::new(), BTreeMap::new());
        let mut errors = Vec::new();
        for source in assertions {
            let mut resolve = |formula: &Formula<Literal>| {
                formula.replace(&mut |literal| {
                    let (goal, test) = self.resolve(source, literal)?;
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
            let (pre, post) = match (resolve(&source.pre), resolve(&source.post)) {
                (Ok(pre), Ok(post)) => (pre, post),
                (Err(message), _) | (_, Err(message)) => {
                    errors.push(Diagnostic::error(&source.location, message));
                    continue;
                }
            };
            let condition = tests_of(&pre);
            let shared_pre = *pres.entry(condition.sorted()).or_insert_with(|| {
                plan.pres.push(Pre {
                    condition,
                    admits: false,
                    guard: None,
                });
                plan.pres.len() - 1
            });
            let case = Case {
                source: source.clone(),
                shared_pre,
                pre,
                post,
            };
            let shared = &mut plan.pres[shared_pre];
            // A proved assertion is not tested for its own sake, but it still admits calls.
            shared.admits |= source.admits_calls;
            plan.checks_calls |= source.admits_calls && !source.is_proved;
            if case.has_post() && shared.guard.is_none() {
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
    fn resolve(&mut self, source: &Assertion, literal: &Literal) -> Result<(Term, Test), String> {
        let arity = source.predicate.arity();
        let names = &source.names;
        let mut scope = Scope {
            machine: self.machine,
            types: self.types,
            names,
            parameters: None,
        };
        let goal = match literal {
            Literal::Goal(goal) => goal.clone(),
            Literal::Applied(property, argument) => scope.apply(property, Term::Var(*argument)),
        };
        if let Some((argument, found)) = scope.membership(&goal, |variable| variable < arity)? {
            let state = self.types.state_of(self.machine, self.automaton, &found)?;
            return Ok((goal, Test::Type(argument, state)));
        }
        scope.expect_property(&goal)?;
        // Such a literal says nothing about the call: the name is most likely misspelt.
        let mentioned = variables(&goal);
        if let Some(stray) = mentioned
            .first()
            .filter(|_| mentioned.iter().all(|&v| v >= arity))
        {
            return Err(format!("{} is not an argument of the head", names[stray]));
        }
        let test = Test::Goal(with_locals_in_order(&goal, arity));
        Ok((goal, test))
    }
}

pub(super) fn tests_of(formula: &Formula<(usize, Term)>) -> Condition {
    let Ok(condition) = formula
        .replace(&mut |&(test, _)| Ok::<_, std::convert::Infallible>(Formula::Literal(test)));
    condition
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
