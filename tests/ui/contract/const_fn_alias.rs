//! A `const fn` cannot check a result whose type it does not spell out.
use contracts_runtime::invariant;

struct Stack(Vec<u8>);

type Pile = Option<Stack>;

#[invariant(self.0.is_sorted())]
impl Stack {
    const fn aliased() -> Pile {
        Some(Stack(Vec::new()))
    }

    const fn unrelated() -> std::time::Duration {
        std::time::Duration::ZERO
    }
}

fn main() {}
