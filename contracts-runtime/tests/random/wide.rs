//! Unsized values that share an address: slices of any length, and `dyn` values inside each other.

use crate::run::{Run, any_config};
use contracts_runtime::{Prop, Regtype, requires, with_cache};

trait Number {
    fn get(&self) -> i8;
}

impl Number for i8 {
    fn get(&self) -> i8 {
        *self
    }
}

/// Has the address and size of what it holds.
struct Negated<T>(Holder<T>);

impl<T: Number> Number for Negated<T> {
    fn get(&self) -> i8 {
        -self.0.0.get()
    }
}

struct Positive;

impl Prop<dyn Number> for Positive {
    fn holds(number: &dyn Number) -> bool {
        number.get() > 0
    }
}

#[derive(Regtype)]
#[regtype(Good = Holder(Positive))]
struct Holder<T: ?Sized>(T);

#[derive(Regtype)]
#[regtype(AllGood = Number(Good) | Row([1..]) | Both([AllGood]))]
enum View<'a> {
    Number(#[regtype(opaque)] &'a Holder<dyn Number>),
    Row(&'a [i8]),
    Both(Vec<View<'a>>),
}

fn is_good(view: &View<'_>) -> bool {
    match view {
        View::Number(holder) => holder.0.get() > 0,
        View::Row(row) => row.iter().all(|number| *number > 0),
        View::Both(views) => views.iter().all(is_good),
    }
}

#[requires(views.iter().all(|view| AllGood::holds(view) == is_good(view)))]
fn count_good(views: &[View<'_>]) -> usize {
    views.iter().filter(AllGood::holds).count()
}

#[test]
fn values_at_one_address_do_not_share_a_verdict() {
    let mut run = Run::start();
    let (rng, rounds, mut good) = (&mut run.rng, run.operations.div_ceil(20) as usize, 0);
    for _ in 0..rounds {
        let nest = Holder(Negated(Holder(Negated(Holder(rng.i8(-2..3))))));
        let numbers: [&Holder<dyn Number>; 3] = [&nest, &nest.0.0, &nest.0.0.0.0];
        let row: Vec<_> = (0..40).map(|_| rng.i8(0..30)).collect();
        let mut view = || match rng.bool() {
            true => View::Number(numbers[rng.usize(..3)]),
            false => View::Row(&row[rng.usize(..2)..rng.usize(2..40)]),
        };
        let views: Vec<_> = (0..6).map(|_| View::Both(vec![view()])).collect();
        let mut config = any_config(rng);
        config.depth_limit = None;
        let counted = with_cache(config, || count_good(&views));
        assert_eq!(counted, views.iter().filter(|view| is_good(view)).count());
        good += counted;
    }
    assert!((rounds..5 * rounds).contains(&good), "{good}");
}
