//! Generated code adds no warning, even to strict lints. Clippy holds this file to them too.
#![forbid(
    unsafe_code,
    unreachable_code,
    unused_mut,
    unused_labels,
    unused_parens
)]
#![deny(warnings, unused, unused_qualifications, unused_results, trivial_casts)]
#![deny(rust_2018_idioms, let_underscore_drop, single_use_lifetimes)]
#![deny(clippy::all, clippy::pedantic)]

use std::num::ParseIntError;

use contracts_runtime::{contract_trait, ensures, invariant, pred, requires};

use crate::support::{block_on, pause};

macro_rules! bail {
    ($error:expr) => {
        return Err($error)
    };
}

macro_rules! same {
    ($value:expr) => {
        $value
    };
}

/// Documented.
#[pred(calls = !text.is_empty() && radix > 1, success = ret.is_ok() || text.len() > old(text.len()) / 2)]
#[pred(calls = !(radix > 1 || text.is_empty()), success = ret != Ok(0))]
fn parse(text: &str, radix: u32) -> Result<u32, ParseIntError> {
    if radix < 2 {
        return Ok(1);
    }
    Ok(u32::from_str_radix(text, radix)? + 1)
}

#[requires(low < high)]
#[ensures(ret >= low)]
const fn middle(low: u8, high: u8) -> u8 {
    low.midpoint(high)
}

#[requires(n > 0.5)]
fn halve(n: f64) -> f64 {
    n / 2.0
}

#[ensures(ret.is_ok() || name.is_empty())]
async fn length(name: String, log: &mut Vec<usize>) -> Result<usize, ()> {
    pause().await;
    if name.is_empty() {
        bail!(());
    }
    log.push(name.len());
    Ok(name.len())
}

#[track_caller]
#[ensures(ret.len() == count)]
fn zeros(count: usize) -> impl ExactSizeIterator<Item = u8> {
    std::iter::repeat_n(0, same!(count))
}

#[derive(Clone, Debug)]
struct Stack(Vec<u8>);

fn is_sorted(stack: &Stack) -> bool {
    stack.0.is_sorted()
}

#[invariant(is_sorted(self))]
impl Stack {
    fn new(top: u8) -> Option<Self> {
        (top > 0).then(|| Self(vec![top]))
    }

    #[ensures(self.0.starts_with(&old(self.clone()).0))]
    fn push(&mut self, item: u8) {
        self.0.push(item);
    }

    fn top(&self) -> Option<&u8> {
        self.0.last()
    }
}

#[contract_trait]
trait Measure {
    #[ensures(ret > 0)]
    fn size(&self, _unit: u8) -> usize;

    #[requires(times > 0)]
    fn repeated(&self, times: usize) -> usize {
        self.size(1) * times
    }

    fn finish(self);
}

#[contract_trait]
impl Measure for Stack {
    fn size(&self, _: u8) -> usize {
        self.0.len()
    }

    fn finish(self) {}
}

#[test]
fn all_of_it_runs() {
    let mut stack = Stack::new(1).unwrap();
    stack.push(middle(2, 4));
    assert_eq!((stack.top(), stack.repeated(2)), (Some(&3), 4));
    stack.finish();
    assert_eq!((parse("7", 10), zeros(2).count()), (Ok(8), 2));
    assert_eq!(block_on(length("ab".into(), &mut Vec::new())), Ok(2));
    assert!(halve(1.0) < 1.0);
}

#[invariant(is_sorted(self))]
impl Stack {
    #[ensures(ret > 0)]
    fn unwritten(&self) -> u8 {
        unreachable!()
    }

    #[ensures(ret > 0)]
    #[allow(clippy::needless_return)]
    fn returning(&self) -> usize {
        return self.0.len();
    }

    #[requires(n > 0)]
    fn refusing(n: u8) -> u8 {
        panic!("{n}")
    }

    #[ensures(n > 0)]
    fn endless(n: u8) -> ! {
        std::process::exit(n.into())
    }
}

#[test]
fn bodies_may_diverge() {
    let _ = (Stack::unwritten, Stack::refusing, Stack::endless);
    assert_eq!(Stack(vec![1]).returning(), 1);
}
