//! What an `#[invariant]` covers.

use std::rc::Rc;

use contracts_runtime::{ensures, invariant, requires};

use crate::support::{block_on, pause, violates};

#[derive(Debug)]
struct Even<T>(u32, T);

fn step(even: &Even<impl Sized>) -> u32 {
    even.0 % 2
}

#[invariant(step(self) == 0)]
#[invariant(self.get() < 100, "stays small")]
impl<T: Copy> Even<T> {
    fn named(n: u32, tag: T) -> Even<T> {
        Even(n, tag)
    }

    fn tried(n: u32, tag: T) -> std::io::Result<Option<Rc<Self>>> {
        Ok((n > 0).then(|| Rc::new(Even(n, tag))))
    }

    fn several(n: u32, tag: T) -> (u8, Vec<Self>) {
        (0, vec![Even(0, tag), Even(n, tag)])
    }

    fn get(&self) -> u32 {
        self.0
    }

    fn plus(&self, step: u32) -> Self {
        Even(self.0 + step, self.1)
    }

    fn into_plus(mut self, n: u32) -> Self {
        self.0 += n;
        self
    }

    fn chained(&mut self, n: u32) -> &mut Self {
        self.0 += n;
        self
    }

    #[requires(n > 0)]
    #[ensures(ret == text)]
    fn echo<'a>(&mut self, n: u32, text: &'a str) -> &'a str {
        self.0 += n;
        text
    }

    fn lend(&mut self) -> impl Iterator<Item = &mut u32> {
        std::iter::once(&mut self.0)
    }

    async fn add_later(&mut self, n: u32) {
        pause().await;
        self.0 += n;
    }
}

#[test]
fn constructors_of_every_form() {
    assert_eq!(Even::named(2, ()).get(), 2);
    assert!(Even::tried(0, ()).unwrap().is_none());
    assert_eq!(Even::several(2, ()).1.len(), 2);
    violates(|| Even::named(1, ()));
    violates(|| Even::named(100, ()));
    violates(|| Even::tried(1, ()));
    violates(|| Even::several(1, ()));
}

#[test]
fn methods_of_every_form() {
    let two = || Even(2, 'x');
    assert_eq!(two().plus(2).into_plus(2).chained(2).echo(2, "a"), "a");
    assert_eq!(two().lend().count(), 1);
    block_on(two().add_later(2));
    violates(|| two().plus(1));
    violates(|| two().into_plus(1));
    violates(|| Even(1, 'x').into_plus(1));
    violates(|| two().chained(1).0);
    violates(|| two().echo(1, "a"));
    violates(|| two().echo(0, "a"));
    violates(|| block_on(two().add_later(1)));
}

#[test]
fn on_one_method_a_function_or_a_trait_impl() {
    struct Countdown(u8);
    impl Countdown {
        #[invariant(self.0 < limit)]
        fn add(&mut self, limit: u8) {
            self.0 += 1;
        }
    }
    #[invariant(self.0 != 3)]
    impl Iterator for Countdown {
        type Item = u8;
        fn next(&mut self) -> Option<u8> {
            self.0 = self.0.checked_sub(1)?;
            Some(self.0)
        }
    }
    #[invariant(*ret < 2)]
    #[ensures(ret)]
    fn bump(ret: &mut u8) -> bool {
        *ret += 1;
        true
    }
    Countdown(1).add(3);
    assert_eq!(Countdown(2).count(), 2);
    assert!(bump(&mut 0));
    violates(|| Countdown(2).add(3));
    violates(|| Countdown(5).count());
    violates(|| bump(&mut 1));
}

#[test]
fn methods_from_macros_and_const_constructors() {
    struct Small(u8);
    const fn is_small(small: &Small) -> bool {
        small.0 < 99
    }
    macro_rules! with_invariant {
        ($($method:item)*) => {
            #[invariant(self.0 < 10 && is_small(self))]
            impl Small { $($method)* }
        };
    }
    with_invariant! {
        const fn new(n: u8) -> Option<Self> { Some(Small(n)) }
        #[cfg(any())]
        fn absent(&self) { never_compiled() }
        #[cfg_attr(all(), requires(n > 0))]
        fn add(&mut self, n: u8) { self.0 += n }
    }
    const { Small::new(1).unwrap() }.add(1);
    violates(|| Small::new(10));
    violates(|| Small(1).add(0));
    violates(|| Small(1).add(9));
}

#[test]
fn conditions_that_mean_something_only_inside_the_functions() {
    struct Pair<T>(T, T);
    #[invariant(self.0 <= self.1)]
    impl<T> Pair<T> {
        fn first(&self) -> &T
        where
            T: Ord,
        {
            &self.0
        }
    }
    #[invariant(self.0 < Self::Item::MAX)]
    impl Iterator for Pair<u8> {
        type Item = u8;
        fn next(&mut self) -> Option<u8> {
            self.0 += 1;
            None
        }
    }
    trait Width {
        fn width(&self) -> usize;
    }
    #[invariant(!self.as_ref().is_empty())]
    impl<T: AsRef<str>> Width for T {
        fn width(&self) -> usize {
            self.as_ref().len()
        }
    }
    let _ = (Pair(1, 2).first(), Pair(1_u8, 2).next(), "a".width());
    violates(|| *Pair(2, 1).first());
    violates(|| Pair(254_u8, 0).next());
    violates(|| "".width());
}

#[test]
fn a_trait_calls_its_invariant_through_dyn() {
    #[contracts_runtime::contract_trait]
    #[invariant(self.level() < 9)]
    trait Tank<T> {
        fn level(&self) -> u8;
        fn fill(&mut self, by: T);
    }
    #[contracts_runtime::contract_trait]
    impl Tank<u8> for u8 {
        fn level(&self) -> u8 {
            *self
        }
        fn fill(&mut self, by: u8) {
            *self += by;
        }
    }
    let tank: &mut dyn Tank<u8> = &mut 0;
    tank.fill(8);
    violates(|| tank.fill(1));
}
