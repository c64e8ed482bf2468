//! The compiler's own errors land on the user's tokens, once.
use contracts_runtime::{ensures, invariant, pred, requires};

#[requires(n + 1)]
fn not_a_bool(n: i32) {}

#[requires(!name)]
#[ensures(ret)]
fn mismatched(name: &str) -> u8 {
    1
}

#[pred(calls = count > 0)]
#[pred(calls = !(count > 0))]
fn unknown_name(n: i32) {}

#[ensures(ret > 0)]
fn question_mark(n: Option<i32>) -> i32 {
    n?
}

struct Stack(Vec<u8>);

#[invariant(self.items.is_empty())]
impl Stack {
    fn new() -> Self {
        Stack(Vec::new())
    }

    fn clear(&mut self) {}
}

#[invariant]
impl Stack {
    pub fn pop(&mut self) {}

    pub fn push(&mut self) {}
}

fn main() {}
