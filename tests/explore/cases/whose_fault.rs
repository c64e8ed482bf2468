//! Only the precondition of the function that a step itself calls excuses a call.
use contracts_runtime::{explore, requires};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[requires(at < items.len())]
fn take(items: &mut Vec<u8>, at: usize) -> u8 {
    items.remove(at)
}

/// Has no contract, and breaks that of `take` on an empty vector.
fn take_middle(items: &mut Vec<u8>) -> u8 {
    let at = items.len() / 2;
    take(items, at)
}

/// Breaks its own precondition, further down.
#[requires(n % 2 == 0)]
fn halve(n: u8) -> u8 {
    if n > 2 { halve(n / 2) } else { n }
}

#[requires(items.len() > usize::MAX / 2)]
fn never(items: &[u8]) {}

#[test]
fn main() {
    explore! {
        let mut items = Vec::new();
        (item: u8) => items.push(item),
        (at: usize) => take(&mut items, at),
        // A range may depend on the state. While it is empty, the step is passed over.
        (at in 0..items.len(), item: u8) => items[at] = item,
    }
    .run();

    let inner = explore! {
        let mut items = Vec::new();
        (item: u8) => items.push(item),
        () => take_middle(&mut items),
    };
    assert_eq!(inner.find().unwrap().calls(), 1);

    let recursive = explore! {
        let mut last = 0;
        (n: u8) => last = last.max(halve(n)),
    };
    assert_eq!(recursive.find().unwrap().calls(), 1);

    let plain_panic = explore! {
        let mut items = Vec::new();
        (item: u8) => items.push(item),
        () => assert!(items.len() < 3, "too many"),
    };
    assert_eq!(plain_panic.find().unwrap().calls(), 4);

    // A step that was never let through has tested nothing, and `run` says so.
    let idle = explore! {
        let mut items = Vec::new();
        (item: u8) => items.push(item),
        () => never(&items),
    };
    let said = catch_unwind(AssertUnwindSafe(|| idle.run())).unwrap_err();
    assert!(
        said.downcast_ref::<String>()
            .unwrap()
            .contains("never(&items)")
    );
}
