//! Contracts above, below and around attributes that wrap a body.
#![deny(warnings)]

use contracts_runtime::{ensures, invariant, pred, requires};
use contracts_runtime::{ensures as post, pred as case};
use tracing::instrument;

use crate::support::{NONE, broken, broken_by};

#[derive(Debug)]
struct Counter(u8);

#[invariant(self.0 < 5)]
impl Counter {
    #[ensures(self.0 > old(self.0))]
    #[instrument(ret)]
    fn add(&mut self, n: u8) -> u8 {
        self.0 += n;
        self.0
    }

    /// The block's invariant takes the method's other attributes up with it.
    #[instrument]
    #[ensures(self.0 > old(self.0))]
    async fn add_later(&mut self, n: u8) {
        self.0 += n;
    }
}

#[test]
fn a_method_that_takes_mut_self() {
    let stuck = ["ensures(self.0 > old(self.0))"];
    assert_eq!(broken(|| Counter(0).add(1)), NONE);
    assert_eq!(broken(|| Counter(0).add(0)), stuck);
    assert_eq!(broken(|| Counter(0).add(5)), ["invariant(self.0 < 5)"]);
    assert_eq!(broken_by(Counter(0).add_later(1)), NONE);
    assert_eq!(broken_by(Counter(0).add_later(0)), stuck);
}

#[test]
fn cases_stay_together_around_an_attribute_and_under_other_names() {
    #[pred(calls = n == 1, success = n == 2)]
    #[instrument(ret)]
    #[pred(calls = n == 2, success = n == 2)]
    fn around(mut n: u8) -> u8 {
        n += 1;
        n
    }
    #[case(calls = n == 1, success = n == 2)]
    #[case(calls = n == 2, success = n == 2)]
    #[post(ret == n)]
    #[instrument(ret)]
    fn renamed(mut n: u8) -> u8 {
        n += 1;
        n
    }
    for function in [around, renamed] {
        assert_eq!(broken(|| function(1)), NONE);
        assert_eq!(broken(|| function(2)), ["pred(success = n == 2)"]);
        assert_eq!(broken(|| function(3)), ["pred(calls = n == 1)"]);
    }
}

#[test]
fn below_an_attribute_what_cannot_go_stale_is_still_checked() {
    #[instrument(err)]
    #[requires(!text.is_empty())]
    #[ensures(ret.as_ref().is_ok_and(|n| *n <= limit) && text.len() < 3)]
    fn parse(text: &str, limit: u8) -> Result<u8, std::num::ParseIntError> {
        text.parse()
    }
    #[instrument]
    #[ensures(*n > old(*n))]
    fn in_place(n: &mut u8, by: u8) {
        *n += by;
    }
    assert_eq!(broken(|| (parse("1", 1), in_place(&mut 0, 1))), NONE);
    assert_eq!(broken(|| (parse("2", 1), in_place(&mut 0, 0))).len(), 2);
}

#[test]
fn a_runtime_attribute() {
    #[ensures(n == ret)]
    #[tokio::main(flavor = "current_thread")]
    async fn above(mut n: u8) -> u8 {
        n *= 2;
        2
    }
    #[tokio::main(flavor = "current_thread")]
    #[ensures(n == ret)]
    async fn below(mut n: u8) -> u8 {
        n *= 2;
        2
    }
    for function in [above, below] {
        assert_eq!(broken(|| function(1)), NONE);
        assert_eq!(broken(|| function(2)), ["ensures(n == ret)"]);
    }
}
