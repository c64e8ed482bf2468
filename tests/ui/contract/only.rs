//! `only` in the wrong place, or with the wrong word; a checker whose result means nothing.
use contracts_runtime::{invariant, passes, requires};

#[invariant(self.0 > 0, only = mutators)]
struct Count(u8);

#[invariant(self.0 > 0, only = mutator)]
impl Count {
    fn add(&mut self) {}
}

#[invariant(self.0 > 0, only = mutators)]
impl Count {
    fn get(&self) -> u8 {
        self.0
    }
}

#[invariant(self.0 > 0, only = outermost)]
impl Count {
    const fn is_one(&self) -> bool {
        self.0 == 1
    }
}

#[requires(passes(|| text.len()))]
fn print(text: &str) {}

fn main() {}
