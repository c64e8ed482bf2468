//! A `const fn` in a block whose invariant is not `const`.
use contracts_runtime::invariant;

#[invariant(self.0.len() < 9)]
struct Stack(Vec<u8>);

#[invariant(self.is_sorted())]
impl Stack {
    const fn new() -> Self {
        Stack(Vec::new())
    }

    fn is_sorted(&self) -> bool {
        self.0.is_sorted()
    }
}

#[invariant(self.0.iter().all(|n| *n > 0))]
impl Stack {
    const fn len(&self) -> usize {
        self.0.len()
    }
}

#[invariant]
impl Stack {
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

#[invariant(self.is_sorted())]
impl Stack {
    const fn capacity(&self) -> usize {
        self.0.capacity()
    }
}

fn main() {}
