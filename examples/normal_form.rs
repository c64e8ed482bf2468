//! A compiler pass that must leave formulas in negation normal form. The output has the same Rust
//! type as the input; a regtype says what the type cannot.
//!
//! Every recursive call checks its whole result, and the pass still takes O(n).

mod support;

use contracts_runtime::{Regtype, ensures};
use std::rc::Rc;

#[derive(Debug, PartialEq, Regtype)]
#[regtype(Nnf = Var(_) | Not(Var(_)) | And(Nnf, Nnf) | Or(Nnf, Nnf))]
enum Formula {
    Var(char),
    Not(Rc<Formula>),
    And(Rc<Formula>, Rc<Formula>),
    Or(Rc<Formula>, Rc<Formula>),
    Implies(Rc<Formula>, Rc<Formula>),
}
use Formula::{And, Implies, Not, Or, Var};

/// The formula, or its negation, with `Not` pushed down to the variables and `Implies` gone.
/// With `BUG`, a premise is negated where it stands instead of being pushed down.
#[ensures(Nnf::holds(&ret))]
fn normalize<const BUG: bool>(formula: &Rc<Formula>, negate: bool) -> Rc<Formula> {
    let both = |a, b| (normalize::<BUG>(a, negate), normalize::<BUG>(b, negate));
    let ((a, b), is_and) = match &**formula {
        Var(_) if negate => return Not(formula.clone()).into(),
        Var(_) => return formula.clone(),
        Not(inner) => return normalize::<BUG>(inner, !negate),
        And(a, b) => (both(a, b), true),
        Or(a, b) => (both(a, b), false),
        Implies(a, b) if BUG => (
            (
                Not(normalize::<BUG>(a, negate)).into(),
                normalize::<BUG>(b, negate),
            ),
            false,
        ),
        Implies(a, b) => (
            (normalize::<BUG>(a, !negate), normalize::<BUG>(b, negate)),
            false,
        ),
    };
    Rc::new(if is_and != negate {
        And(a, b)
    } else {
        Or(a, b)
    })
}

fn var(name: char) -> Rc<Formula> {
    Var(name).into()
}

/// `r or ((p and q) implies not r)`.
fn sample() -> Rc<Formula> {
    let implication = Implies(And(var('p'), var('q')).into(), Not(var('r')).into());
    Or(var('r'), implication.into()).into()
}

fn main() {
    println!(
        "{:?}\nbecomes\n{:?}",
        sample(),
        normalize::<false>(&sample(), false)
    );
    println!("\nWith a bug in `Implies`:\n");
    let report = support::caught(|| drop(normalize::<true>(&sample(), false)));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    let not = |name| Rc::new(Not(var(name)));
    let negated = And(
        not('r'),
        And(And(var('p'), var('q')).into(), var('r')).into(),
    );
    assert_eq!(*normalize::<false>(&sample(), true), negated);
    let report = support::caught(|| drop(normalize::<true>(&sample(), false))).unwrap();
    assert!(
        report.contains("at Or.0.Not.0: expected Var(_), found And(..)"),
        "{report}"
    );
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut formula = var('p');
            (name in 'p'..='r') => formula = Rc::new(And(formula, var(name))),
            (name in 'p'..='r') => formula = Rc::new(Implies(formula, var(name))),
            () => formula = Rc::new(Not(formula)),
            (negate: bool) => normalize::<BUG>(&formula, negate),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "Nnf::holds(&ret)");
}
