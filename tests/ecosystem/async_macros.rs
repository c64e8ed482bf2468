//! `#[async_trait]` and `#[async_recursion]`, above and below each contract attribute.
#![deny(warnings)]

use std::cell::Cell;

use async_recursion::async_recursion;
use async_trait::async_trait;
use contracts_runtime::{contract_trait, ensures, invariant, requires};
use tokio::task::yield_now;

use crate::support::{NONE, broken, broken_by};

/// It is not `Sync`, so a future must not hold a shared borrow of it.
#[invariant(self.0.get() < 10)]
struct Tank(Cell<u8>);

fn tank(level: u8) -> Tank {
    Tank(Cell::new(level))
}

macro_rules! tanks {
    ($name:ident, $(#[$order:meta])*) => {
        mod $name {
            use super::*;

            #[async_trait]
            trait Fill: Sized {
                async fn fill(&mut self, by: u8) -> Result<u8, String>;
                async fn split(self, levels: (u8, u8)) -> Option<Self>;
            }

            $(#[$order])*
            impl Fill for Tank {
                #[requires(by != 1)]
                #[ensures(self.0.get() == old(self.0.get()) + by || ret.is_err(), "{by}")]
                #[tracing::instrument(skip(self), err)]
                async fn fill(&mut self, mut by: u8) -> Result<u8, String> {
                    yield_now().await;
                    tracing::debug!("filling");
                    by = by.checked_sub(1).ok_or("nothing")?;
                    self.0.set(self.0.get() + by + u8::from(by == 2));
                    Ok(by)
                }

                #[ensures(low <= high)]
                async fn split(mut self, (low, high): (u8, u8)) -> Option<Self> {
                    tracing::debug!("splitting");
                    yield_now().await;
                    *self.0.get_mut() = low + high;
                    return Some(self);
                }
            }

            #[test]
            fn runs() {
                assert_eq!(broken_by(tank(0).fill(5)), NONE);
                assert_eq!(broken_by(tank(0).fill(0)), NONE);
                assert_eq!(broken_by(tank(0).split((1, 2))), NONE);
                assert_eq!(broken_by(tank(0).fill(1)), ["requires(by != 1)"]);
                assert_eq!(broken_by(tank(0).fill(3)).len(), 1);
                assert_eq!(broken_by(tank(0).split((2, 1))), ["ensures(low <= high)"]);
                let overflow = ["invariant(self.0.get() < 10)"];
                assert_eq!(broken_by(tank(9).fill(5)), overflow);
                assert_eq!(broken_by(tank(0).split((5, 5))), overflow);
            }
        }
    };
}

tanks!(bare_above, #[invariant] #[async_trait]);
tanks!(bare_below, #[async_trait] #[invariant]);

struct Meter(u8);

#[async_trait(?Send)]
trait Advance {
    async fn advance(&mut self);
}

#[async_trait(?Send)]
#[invariant(self.0 < 2)]
impl Advance for Meter {
    async fn advance(&mut self) {
        self.0 += *std::rc::Rc::new(1);
    }
}

#[test]
fn a_blocks_own_invariant_waits_for_the_body() {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap();
    assert_eq!(broken(|| runtime.block_on(Meter(0).advance())), NONE);
    assert_eq!(broken(|| runtime.block_on(Meter(1).advance())).len(), 1);
}

#[async_trait]
#[contract_trait]
#[invariant(self.level() < 100)]
trait Store: Send {
    fn level(&self) -> u8;

    #[ensures(ret == self.level() && ret >= old(self.level()))]
    async fn add<T: Into<u8> + Send>(&mut self, n: T) -> u8
    where
        Self: Sized;

    #[ensures(ret > 0)]
    async fn spare(&self) -> u8 {
        9 - self.level()
    }
}

#[async_trait]
#[contract_trait]
impl Store for Meter {
    fn level(&self) -> u8 {
        self.0
    }

    #[ensures(ret != 7)]
    async fn add<T: Into<u8> + Send>(&mut self, n: T) -> u8 {
        yield_now().await;
        self.0 = self.0.wrapping_add(n.into());
        self.0
    }
}

#[test]
fn a_trait_with_async_trait_first() {
    assert_eq!(broken_by(Meter(1).add(1)), NONE);
    assert_eq!(broken_by(Meter(1).add(6)), ["ensures(ret != 7)"]);
    assert_eq!(broken_by(Meter(1).add(255)).len(), 1);
    assert_eq!(
        broken_by(Meter(1).add(99))[0],
        "invariant(self.level() < 100)"
    );
    assert_eq!(broken_by((&Meter(1) as &(dyn Store + Sync)).spare()), NONE);
    assert_eq!(broken_by(Meter(9).spare()), ["ensures(ret > 0)"]);
}

#[async_recursion]
#[ensures(out.len() == old(out.len()) + n as usize && ret == n)]
async fn below(n: u8, out: &mut Vec<u8>) -> u8 {
    if n == 0 || n == 9 {
        return n;
    }
    out.push(n);
    1 + below(n - 1, out).await
}

#[invariant(self.0 < 5)]
impl Meter {
    #[async_recursion]
    #[requires(n < 9)]
    async fn climb(&mut self, n: u8) {
        if n > 0 {
            self.climb(n - 1).await;
            self.0 += 1;
        }
    }
}

#[test]
fn async_recursion_above_a_contract_and_under_an_invariant() {
    assert_eq!(broken_by(below(3, &mut vec![])), NONE);
    assert_eq!(broken_by(below(9, &mut vec![])).len(), 1);
    assert_eq!(broken_by(Meter(0).climb(4)), NONE);
    assert_eq!(broken_by(Meter(0).climb(5)), ["invariant(self.0 < 5)"]);
}
