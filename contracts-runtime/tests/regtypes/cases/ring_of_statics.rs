//! On a cycle, a verdict depends neither on the cache nor on the order of the fields.
#![forbid(unsafe_code)]
use contracts_runtime::{Policy, Regtype, requires, with_cache};

#[derive(Regtype)]
#[regtype(Exits = End | Goto(Exits) | Branch(Exits, _) | Branch(_, Exits) | Both(Exits, Exits))]
enum Step {
    End,
    Goto(&'static Step),
    Branch(&'static Step, &'static Step),
    Both(&'static Step, &'static Step),
}

static END: Step = Step::End;
static HEAD: Step = Step::Branch(&BODY, &END);
static BODY: Step = Step::Goto(&HEAD);
static ROOT: Step = Step::Both(&HEAD, &BODY);
static ROOT2: Step = Step::Both(&BODY, &HEAD);

#[requires(matches!(std::convert::identity(root), Step::Both(..)))]
fn parts_then_whole(root: &Step) -> bool {
    let Step::Both(a, b) = root else {
        unreachable!()
    };
    println!("  parts: {} {}", Exits::holds(*a), Exits::holds(*b));
    Exits::holds(root)
}

pub fn main() {
    let mut ok = true;
    for root in [&ROOT, &ROOT2] {
        let uncached = with_cache(Policy::None, || parts_then_whole(root));
        let cached = parts_then_whole(root);
        println!("whole: uncached {uncached}, cached {cached}");
        ok &= cached == uncached;
    }
    assert!(ok);
}
