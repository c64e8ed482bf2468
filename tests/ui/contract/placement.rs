use contracts_runtime::{contract_trait, ensures, invariant, requires};

#[requires(true)]
struct NotAFunction(fn());

#[invariant]
struct OnAType(u8);

#[invariant(true)]
mod on_a_module {}

#[invariant(!self.key.is_empty())]
#[redact(kye)]
struct Keyed {
    key: String,
}

#[invariant]
impl OnAType {
    #[skip_invariant]
    fn private(&self) {}
}

#[invariant(self.0 > 0)]
impl OnAType {
    fn unit() -> u8 {
        1
    }
}

#[invariant(self.0 > old(self.0))]
impl OnAType {
    fn first(&self) {}
    fn second(&self) {}
}

trait Plain {
    #[requires(n > 0)]
    #[ensures(ret > 0)]
    fn method(&self, n: u8) -> u8;
}

#[contract_trait]
impl OnAType {}

#[contract_trait(strict)]
trait WithArguments {}

#[contract_trait]
trait Delay {
    #[ensures(ret > 0)]
    fn delay(&self) -> u8 {
        1
    }
}

impl Delay for OnAType {
    fn delay(&self) -> u8 {
        0
    }
}

macro_rules! delay {
    () => {
        fn delay(&self) -> u8 {
            0
        }
    };
}

#[contract_trait]
impl Delay for u8 {
    delay!();
}

#[invariant(self.0 > 0)]
impl OnAType {
    delay!();
}

fn main() {
    OnAType(OnAType::unit()).first();
}
