//! The code that evaluates a check, and reports its failure.

use proc_macro2::TokenStream;

use super::check::{Check, Moment, case_flag};
use super::evidence::{Evidence, paired};
use super::mark::{NO_LITERAL, mark};
use super::verdicts::Verdicts;
use crate::contract::model::{Condition, Effect, Formula, Role};
use crate::contract::tokens::code;

/// The pieces of a check.
struct Evaluation {
    /// Statements to go before the test.
    setup: TokenStream,
    test: TokenStream,
    /// The arguments that tell a report how the test went.
    report: TokenStream,
    description: String,
}

impl<'a> Check<'a> {
    /// The check, followed by `then` if it passes.
    pub fn expand(&self, then: TokenStream) -> TokenStream {
        if self.wrapper.function.is_const() {
            return self.in_const_fn(then);
        }
        if self.phase.is_empty() && self.effect != Effect::Any {
            return then;
        }
        let (private, owner) = (&self.wrapper.private, self.owner());
        let Evaluation {
            setup,
            test,
            report,
            description,
        } = self.evaluation();
        let place = code!(#description, ::core::module_path!(), #owner);
        let start = match self.effect {
            Effect::None => {
                return code!(#setup if #test { #then } else { #private::fail(#place, #report); });
            }
            Effect::Overflow | Effect::Panic => {
                return code! {
                    let evaluating = #private::start(#place);
                    #setup
                    if #test { evaluating.pass(); #then } else { evaluating.fail(#report); }
                };
            }
            Effect::Any if self.is_invariant => {
                let (key, site) = (self.invariant_key(), self.site());
                code!(#private::enter_invariant(#key, #site, #description))
            }
            Effect::Any => {
                let key = self.layer.key;
                code!(#private::enter(#key, #place))
            }
        };
        let saves_olds = self.moment == Moment::Entry && !self.layer.olds.0.is_empty();
        let mark = saves_olds.then(|| mark(NO_LITERAL, 0));
        let passed = code!(#mark #then evaluating.pass(););
        let check = match self.phase.is_empty() {
            true => passed,
            false => code!(#setup if #test { #passed } else { evaluating.fail(#report); }),
        };
        code!(if let #private::Some(evaluating) = #start { #check })
    }

    /// The invariants of all of a type's blocks share a key, as each may call the others' methods.
    fn invariant_key(&self) -> TokenStream {
        let (private, key) = (&self.wrapper.private, self.layer.key);
        match self.wrapper.contract.block {
            Some(_) => code!(#private::type_key::<Self>()),
            None => code!(#key),
        }
    }

    fn evaluation(&self) -> Evaluation {
        let mut evidence = Evidence::new(self);
        let mut verdicts = Verdicts::new(self);
        let literals: Vec<_> = (0..self.phase.literals.len())
            .map(|at| verdicts.note(at, evidence.mark(at), evidence.observe(at)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, _)| test);
        let description = self.description(&evidence);
        let Evidence {
            state,
            values,
            inquiries,
            ..
        } = evidence;
        let Verdicts { variables, all, .. } = verdicts;
        let cases = self
            .layer
            .remembered_cases()
            .filter(|_| self.sees_result())
            .map(case_flag);
        let mut test = code!(#(#tests)&&*);
        if !inquiries.is_empty() {
            test = code!((#test) || { #inquiries false });
        }
        let values = paired(&values);
        Evaluation {
            setup: code!(#variables #state),
            test,
            report: code!([#(#all,)* #(#cases),*], #values),
            description,
        }
    }

    fn in_const_fn(&self, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let mut verdicts = Verdicts::new(self);
        let literals = self.phase.literals.iter().enumerate();
        let literals: Vec<_> = literals
            .map(|(at, literal)| verdicts.note(at, None, self.resolve(literal.tokens.clone())))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, conditions)| {
            let report = self.constant_report(&conditions);
            code!(if !#test { #private::fail_in_const(#report); })
        });
        let variables = verdicts.variables;
        code!(#variables #(#tests)* #then)
    }

    /// The expressions that must all be true, in order, each with the conditions that it tests.
    fn tests(&self, literals: &[TokenStream]) -> Vec<(TokenStream, Vec<&'a Condition>)> {
        let conditions = self.phase.conditions.iter();
        let (always, cases): (Vec<_>, Vec<_>) = conditions.partition(|c| c.role == Role::Always);
        let test =
            |condition: &'a Condition| (formula(&condition.formula, literals), vec![condition]);
        let mut tests: Vec<_> = always.into_iter().map(test).collect();
        if !cases.is_empty() {
            let test = match self.moment {
                Moment::Entry => self.some_case_applies(&cases, literals),
                Moment::Exit => self.applied_cases_succeed(&cases, literals),
            };
            tests.push((test, cases));
        }
        tests
    }

    /// A case with a `success` is always tried; the others only until one applies.
    fn some_case_applies(&self, cases: &[&Condition], literals: &[TokenStream]) -> TokenStream {
        let (mut remembered, mut alternatives) = (Vec::new(), Vec::new());
        for condition in cases {
            let calls = formula(&condition.formula, literals);
            let mut with_success = self.layer.remembered_cases();
            match with_success
                .find(|&case| condition.role == Role::Case(case))
                .map(case_flag)
            {
                Some(flag) => remembered.push(code!(({ #flag = #calls; #flag }))),
                None => alternatives.push(calls),
            }
        }
        if !remembered.is_empty() {
            alternatives.insert(0, code!(#(#remembered)|*));
        }
        code!((#(#alternatives)||*))
    }

    /// Goes on past a failure, so that the report has every case that failed.
    fn applied_cases_succeed(&self, cases: &[&Condition], literals: &[TokenStream]) -> TokenStream {
        let demands = cases.iter().map(|condition| {
            let success = formula(&condition.formula, literals);
            match condition.role.case().map(case_flag) {
                Some(applied) => code!((!#applied || #success)),
                None => success,
            }
        });
        code!((#(#demands)&*))
    }
}

fn formula(of: &Formula, literals: &[TokenStream]) -> TokenStream {
    let part = |part| formula(part, literals);
    match of {
        Formula::Literal(at) => literals[*at].clone(),
        Formula::Not(inner) => {
            let inner = part(inner);
            code!(!#inner)
        }
        Formula::And(left, right) => {
            let (left, right) = (part(left), part(right));
            code!((#left && #right))
        }
        Formula::Or(left, right) => {
            let (left, right) = (part(left), part(right));
            code!((#left || #right))
        }
    }
}
