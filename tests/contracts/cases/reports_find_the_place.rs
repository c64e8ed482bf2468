//! A report names the node or element at fault, and keeps a secret.
use contracts_runtime::{
    OnViolation, Regtype, measure, requires, set_on_violation, take_violations,
};
use std::rc::Rc;

#[derive(Regtype, Debug)]
struct Step {
    height: u32,
    next: Option<Rc<Step>>,
}

#[derive(Clone, Debug)]
struct TooSteep;

#[measure]
fn climb(step: &Rc<Step>) -> Result<u32, TooSteep> {
    let rest = step.next.as_ref().map_or(Ok(0), climb)?;
    if step.height > 5 {
        Err(TooSteep)
    } else {
        Ok(rest + step.height)
    }
}

fn is_walkable(stairs: &Rc<Step>) -> bool {
    climb(stairs).is_ok()
}

#[requires(is_walkable(stairs))]
fn walk(stairs: &Rc<Step>) {}

#[requires(prices.iter().all(|price| *price > 0))]
fn bill(prices: &[i32]) {}

#[requires(password.len() >= 12, "{user} needs a longer password")]
#[redact(password)]
fn register(user: &str, password: &str) {}

fn report(run: impl FnOnce()) -> String {
    run();
    take_violations().remove(0).to_string()
}

fn main() {
    set_on_violation(OnViolation::Record);
    let step = |next, at| {
        Some(Rc::new(Step {
            height: if at == 300 { 4711 } else { 1 },
            next,
        }))
    };
    let stairs = (0..1000).fold(None, step).unwrap();
    for _ in ["fresh", "remembered"] {
        let text = report(|| walk(&stairs));
        assert!(
            ["climb", "TooSteep", "4711"]
                .iter()
                .all(|part| text.contains(part)),
            "{text}"
        );
    }

    let prices: Vec<i32> = (0..1000)
        .map(|at| if at == 640 { -77 } else { 5 })
        .collect();
    let text = report(|| bill(&prices));
    assert!(text.contains("-77") && text.contains("640"), "{text}");

    let text = report(|| register("guest", "tulip"));
    assert!(
        text.contains("guest needs") && !text.contains("tulip"),
        "{text}"
    );
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
