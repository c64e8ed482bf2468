//! A user's program, which `packages` builds against the packaged crates.

use contracts_runtime::{TrackedVec, explore, invariant};

#[derive(Default)]
struct Digits(TrackedVec<u8>);

#[invariant(self.0.every(|digits, at| digits[at] < 10))]
impl Digits {
    fn push(&mut self, digit: u8) {
        self.0.push(digit);
    }
}

fn main() -> Result<(), logic_engine::Error> {
    let explorer = explore! {
        let mut digits = Digits::default();
        (digit: u8) => digits.push(digit),
    };
    assert!(explorer.find().unwrap().program().contains("= 10;"));

    let mut engine = logic_engine::Engine::new();
    engine.consult_str(":- pred count(N) : int(N).  count(_).")?;
    assert!(engine.once("member(N, [1]), count(N)")?.is_some());
    assert!(engine.once("count(a)").is_err());
    println!("the packaged crates work");
    Ok(())
}
