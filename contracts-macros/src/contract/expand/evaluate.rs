//! The code that evaluates a check, and reports its failure.

use proc_macro2::TokenStream;

use super::check::{Check, Moment, case_flag};
use super::evidence::{Evidence, paired};
use super::mark::{self, NO_LITERAL, SECRET, mark};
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
    mark: proc_macro2::Literal,
}

impl<'a> Check<'a> {
    /// The check, followed by `then` if it passes, and by `otherwise` if it fails.
    pub fn expand(&self, then: TokenStream, otherwise: TokenStream) -> TokenStream {
        if self.wrapper.function.is_const() {
            return self.in_const_fn(then);
        }
        if self.phase.is_empty() && self.effect != Effect::Any {
            return then;
        }
        let Evaluation {
            setup,
            test,
            report,
            mark: check,
        } = self.evaluation();
        let (private, owner) = (&self.wrapper.private, self.wrapper.owner());
        match self.effect {
            Effect::None => {
                let fail = code!(#private::fail::<#owner>(&__CONTRACT, #check, #report););
                return code!(#setup if #test { #then } else { #fail #otherwise });
            }
            Effect::Overflow | Effect::Panic => {
                return code! {
                    let evaluating = __CONTRACT.start::<#owner>(#check);
                    #setup
                    if #test { evaluating.pass(); #then } else { evaluating.fail(#report); #otherwise }
                };
            }
            Effect::Any => {}
        }
        let saves_olds = self.moment == Moment::Entry && !self.layer.olds.0.is_empty();
        let mut olds = self.layer.olds.0.iter();
        let mark = saves_olds.then(|| match olds.any(|old| self.reads_secret(&old.expr)) {
            true => mark(NO_LITERAL, SECRET),
            false => mark(NO_LITERAL, 0),
        });
        let passed = code!(#mark #then evaluating.pass(););
        let statements = match self.phase.is_empty() {
            true => passed,
            false => {
                code!(#setup if #test { #passed } else { evaluating.fail(#report); #otherwise })
            }
        };
        code!(if let #private::Some(evaluating) = __CONTRACT.enter::<#owner>(#check) { #statements })
    }

    /// An expression that runs `setup` and the check, and is false if that fails.
    pub fn as_test(&self, setup: TokenStream) -> TokenStream {
        let check = self.expand(code!(), code!(held = false;));
        match self.wrapper.function.is_const() {
            true => code!(({ #setup #check true })),
            false => code!(({ let mut held = true; #setup #check held })),
        }
    }

    /// The check, as statements of a function that is given a `site` and returns an `Outcome`.
    pub fn as_callee(&self) -> TokenStream {
        let Evaluation {
            setup,
            test,
            report,
            mark,
        } = self.evaluation();
        let private = &self.wrapper.private;
        code! {
            if let #private::Some(evaluating) = __CONTRACT.enter_at::<Self>(site, #mark) {
                #setup
                if #test { evaluating.pass(); } else { return evaluating.broken(#report); }
            }
        }
    }

    fn flags(&self) -> [(u32, bool); 5] {
        let has_calls = self.phase.literals.iter().any(Literal::has_call);
        [
            (mark::ON_EXIT, self.moment == Moment::Exit),
            (mark::INVARIANT, self.is_invariant()),
            (mark::OF_TYPE, self.is_of_block()),
            (mark::HAS_CALLS, self.is_invariant() && has_calls),
            (mark::PURE, self.wrapper.effect() <= Effect::Overflow),
        ]
    }

    fn evaluation(&self) -> Evaluation {
        let mut evidence = Evidence::new(self);
        let mut verdicts = Verdicts::new(self);
        let literals: Vec<_> = (0..self.phase.literals.len())
            .map(|at| verdicts.note(at, evidence.mark(at), evidence.observe(at)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, _)| test);
        let mark = mark::of_check(self.describe(&mut evidence), &self.flags());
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
            mark,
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
            let mut test = self.formula(&condition.formula, literals);
            if condition.role == Role::InDebug {
                let debug = in_debug();
                test = code!((!#debug || #test));
            }
            (test, vec![condition])
        };
        let mut tests: Vec<_> = always.into_iter().map(test).collect();
        if !cases.is_empty() {
            let test = match self.moment {
                Moment::Entry | Moment::Called => self.some_case_applies(&cases, literals),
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
            let calls = self.formula(&condition.formula, literals);
            let calls = self
                .wrapper
                .premise(calls, condition.span, &condition.source);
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
            let success = self.formula(&condition.formula, literals);
            match condition.role.case().map(case_flag) {
                Some(applied) => code!((!#applied || #success)),
                None => success,
            }
        });
        code!((#(#demands)&*))
    }

    fn formula(&self, of: &Formula, literals: &[TokenStream]) -> TokenStream {
        let part = |part| self.formula(part, literals);
        match of {
            Formula::Literal(at) => literals[*at].clone(),
            Formula::Not(inner, premise) => {
                let mut inner = part(inner);
                if let Some((span, source)) = premise {
                    inner = self.wrapper.premise(inner, *span, source);
                }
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
}

fn in_debug() -> TokenStream {
    code!(::core::cfg!(debug_assertions))
}
