//! One regtype checks Rust values and Prolog terms.

use std::rc::Rc;

use contracts_runtime::Regtype;
use logic_engine::{Engine, TermValue};

#[derive(Debug, Regtype, TermValue)]
#[regtype(Nnf = Var('a'..='z') | Not(Var('a'..='z')) | And(Nnf, Nnf) | Or(Nnf, Nnf))]
enum Formula {
    Var(char),
    Not(Rc<Formula>),
    And(Rc<Formula>, Rc<Formula>),
    Or(Rc<Formula>, Rc<Formula>),
}

const PROGRAM: &str = "
    :- pred negate(F, G) : nnf(F) => nnf(G).
    negate(var(V), not(var(V))).
    negate(not(F), F).
    negate(and(A, B), or(C, D)) :- negate(A, C), negate(B, D).
    negate(or(A, B), and(C, D)) :- negate(A, C), negate(B, D).
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.register_regtype::<Nnf, Formula, _>("nnf")?;
    engine.consult_str(PROGRAM)?;

    let not_p = Rc::new(Formula::Not(Rc::new(Formula::Var('p'))));
    let normal = Formula::And(not_p.clone(), Rc::new(Formula::Var('q')));
    for formula in [normal, Formula::Not(not_p)] {
        let term = formula.to_term()?;
        println!("Rust on {term}: {}", Nnf::holds(&formula));
        for solution in engine.query_with("negate(F, G)", &[("F", term)])? {
            match solution {
                Ok(solution) => println!(
                    "negated in Prolog: {:?}\n",
                    Formula::from_term(&solution["G"])?
                ),
                Err(violation) => println!("{violation}"),
            }
        }
    }
    Ok(())
}
