//! Two `dyn` values of one address and size do not share a verdict.
#![forbid(unsafe_code)]
use contracts_runtime::{Policy, Prop, Regtype, requires, with_cache};

trait Number {
    fn get(&self) -> i32;
}
impl Number for i32 {
    fn get(&self) -> i32 {
        *self
    }
}
struct Negated(Holder<i32>);
impl Number for Negated {
    fn get(&self) -> i32 {
        -self.0.0
    }
}

struct Positive;
impl Prop<dyn Number> for Positive {
    fn holds(n: &dyn Number) -> bool {
        n.get() > 0
    }
}

#[derive(Regtype)]
#[regtype(Good = Holder(Positive))]
struct Holder<T: ?Sized>(T);

#[derive(Regtype)]
#[regtype(AnyPair = Pair(_, _))]
struct Pair<'a, T: ?Sized>(&'a Holder<T>, &'a Holder<T>);

#[requires(AnyPair::holds(pair))]
fn second_is_good(pair: &Pair<'_, dyn Number>) -> bool {
    Good::holds(pair.0) && Good::holds(pair.1)
}

pub fn main() {
    let outer = Holder(Negated(Holder(5)));
    let items: Pair<'_, dyn Number> = Pair(&outer.0.0, &outer);
    let uncached = with_cache(Policy::None, || second_is_good(&items));
    let cached = second_is_good(&items);
    println!("uncached {uncached}, cached {cached}");
    assert_eq!(cached, uncached);
}
