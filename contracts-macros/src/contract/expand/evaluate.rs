//! The code that evaluates a check, and reports its failure.

use proc_macro2::TokenStream;

use super::check::{Check, Moment, case_flag};
use super::evidence::{Evidence, paired};
use super::mark::{NO_LITERAL, SECRET, mark};
use super::verdicts::Verdicts;
use crate::contract::model::{Condition, Effect, Formula, Literal, Role};
use crate::contract::tokens::{as_generated, code};

/// The pieces of a check.
struct Evaluation {
    /// Statements to go before the test.
    setup: TokenStream,
    test: TokenStream,
    /// The arguments that tell a report how the test went.
    report: TokenStream,
    description: TokenStream,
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
            Effect::Any if self.is_invariant() => {
                let (key, site) = (self.invariant_key(), self.site(false));
                let has_calls = self.has_calls();
                code!(#private::enter_invariant(#key, #site, #has_calls, #description))
            }
            Effect::Any => {
                let key = self.wrapper.contract.key;
                code!(#private::enter(#key, #place))
            }
        };
        let saves_olds = self.moment == Moment::Entry && !self.layer.olds.0.is_empty();
        let mut olds = self.layer.olds.0.iter();
        let mark = saves_olds.then(|| match olds.any(|old| self.reads_secret(&old.expr)) {
            true => mark(NO_LITERAL, SECRET),
            false => mark(NO_LITERAL, 0),
        });
        let passed = code!(#mark #then evaluating.pass(););
        let check = match self.phase.is_empty() {
            true => passed,
            false => code!(#setup if #test { #passed } else { evaluating.fail(#report); }),
        };
        code!(if let #private::Some(evaluating) = #start { #check })
    }

    /// The check as the method of `Invariant` that does the work.
    pub fn as_method(&self) -> TokenStream {
        let (private, has_calls) = (&self.wrapper.private, self.has_calls());
        let Evaluation {
            setup,
            test,
            report,
            description,
        } = self.evaluation();
        code! {
            #[inline]
            fn __evaluate(&self, site: ::core::option::Option<&'static #private::Site>) -> #private::Outcome {
                let this = self;
                if let #private::Some(evaluating) = #private::enter_type::<Self>(site, #has_calls, #description) {
                    #setup
                    if #test { evaluating.pass(); } else {
                        return #private::Outcome::broken(evaluating, #report);
                    }
                }
                #private::Outcome::HELD
            }
        }
    }

    fn has_calls(&self) -> bool {
        self.phase.literals.iter().any(Literal::has_call)
    }

    /// The invariants of all of a type's blocks share a key, as each may call the others' methods.
    fn invariant_key(&self) -> TokenStream {
        let (private, key) = (&self.wrapper.private, self.wrapper.contract.key);
        match self.is_of_block() {
            true => code!(#private::type_key::<Self>()),
            false => code!(#key),
        }
    }

    fn evaluation(&self) -> Evaluation {
        let mut evidence = Evidence::new(self);
        let mut verdicts = Verdicts::new(self);
        let literals: Vec<_> = (0..self.phase.literals.len())
            .map(|at| verdicts.note(at, evidence.mark(at), evidence.observe(at)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, _)| test);
        let description = self.description(&mut evidence);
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
        let mut conditions = self.phase.conditions.iter();
        let debug = conditions.any(|it| it.role == Role::InDebug).then(in_debug);
        let values = paired(&values);
        Evaluation {
            setup: code!(#variables #state),
            test,
            report: code!([#(#all,)* #(#cases,)* #debug], #values),
            description,
        }
    }

    fn in_const_fn(&self, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let mut verdicts = Verdicts::new(self);
        let literals = self.phase.literals.iter().enumerate();
        let literals: Vec<_> = literals
            .map(|(at, literal)| verdicts.note(at, None, self.const_literal(literal)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, conditions)| {
            let report = self.constant_report(&conditions);
            code!(if !#test { #private::fail_in_const(#report); })
        });
        let variables = verdicts.variables;
        code!(#variables #(#tests)* #then)
    }

    /// A call in a block's invariant is made to come from the wrapper's attribute, whose name then
    /// says what to do if the callee is not `const`.
    fn const_literal(&self, literal: &Literal) -> TokenStream {
        let tokens = self.resolve(literal.tokens.clone());
        match self.is_of_block() && literal.has_call() {
            true => as_generated(tokens),
            false => tokens,
        }
    }

    /// The expressions that must all be true, in order, each with the conditions that it tests.
    fn tests(&self, literals: &[TokenStream]) -> Vec<(TokenStream, Vec<&'a Condition>)> {
        let conditions = self.phase.conditions.iter();
        let (cases, always): (Vec<_>, Vec<_>) = conditions.partition(|c| c.role.is_alternative());
        let test = |condition: &'a Condition| {
            let mut test = formula(&condition.formula, literals);
            if condition.role == Role::InDebug {
                let debug = in_debug();
                test = code!((!#debug || #test));
            }
            (test, vec![condition])
        };
        let mut tests: Vec<_> = always.into_iter().map(test).collect();
        if !cases.is_empty() {
            let test = match self.moment {
                Moment::Entry | Moment::Asked => self.some_case_applies(&cases, literals),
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

fn in_debug() -> TokenStream {
    code!(::core::cfg!(debug_assertions))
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
