//! The remaining kinds of trait method.

use std::future::Future;

use contracts_runtime::{contract_trait, ensures, invariant, pred, requires};

use crate::support::{block_on, violates};

#[contract_trait]
trait Shape<Unit: Copy, const SIDES: usize = 4> {
    #[ensures(ret.len() == N)]
    fn generic<'a, T: Default, const N: usize>(&'a self, unit: Unit, _: impl Sized) -> Vec<T>;

    #[requires(by > 0)]
    fn scaled(self, by: u8) -> Self;

    #[pred(calls = low <= high, success = ret >= low)]
    fn clamp(&self, (low, high): (u8, u8), mut n: u8) -> u8 {
        n = n.min(high);
        n
    }

    #[requires(!pointer.is_null())]
    unsafe fn read(&self, pointer: *const u8) -> u8;

    #[ensures(ret.len() == SIDES)]
    fn sides(&self) -> impl ExactSizeIterator<Item = u8>;

    #[requires(n > 0)]
    fn later(&self, n: u8) -> impl Future<Output = u8> + Send;

    #[cfg(any())]
    fn absent(&self);
}

struct Polygon(u8);

#[contract_trait]
impl Shape<char> for Polygon {
    fn generic<'a, T: Default, const N: usize>(&'a self, _: char, _: impl Sized) -> Vec<T> {
        (0..self.0).map(|_| T::default()).collect()
    }

    #[ensures(ret.0 < 20)]
    fn scaled(mut self, by: u8) -> Self {
        self.0 *= by;
        self
    }

    unsafe fn read(&self, pointer: *const u8) -> u8 {
        unsafe { *pointer }
    }

    fn sides(&self) -> impl ExactSizeIterator<Item = u8> {
        0..self.0
    }

    async fn later(&self, n: u8) -> u8 {
        n
    }
}

#[test]
fn generic_consuming_unsafe_and_opaque_methods() {
    let square = Polygon(2).scaled(2);
    assert_eq!(square.generic::<u8, 4>('m', ()), [0; 4]);
    assert_eq!(
        (square.clamp((1, 3), 9), unsafe { square.read(&7) }),
        (3, 7)
    );
    assert_eq!((square.sides().count(), block_on(square.later(1))), (4, 1));
    violates(|| square.generic::<u8, 3>('m', ()));
    violates(|| Polygon(2).scaled(0));
    violates(|| Polygon(2).scaled(10));
    violates(|| square.clamp((3, 1), 2));
    violates(|| square.clamp((2, 3), 1));
    violates(|| unsafe { square.read(std::ptr::null()) });
    violates(|| Polygon(3).sides().count());
    violates(|| block_on(square.later(0)));
}

#[contract_trait]
#[invariant(self.size() <= 2)]
trait Bag {
    fn size(&self) -> usize;
    fn grow(&mut self);
}

#[contract_trait]
impl Bag for Vec<u8> {
    fn size(&self) -> usize {
        self.len()
    }
    fn grow(&mut self) {
        self.push(0);
    }
}

#[contract_trait]
impl Bag for str {
    fn size(&self) -> usize {
        self.len()
    }
    fn grow(&mut self) {}
}

#[contract_trait]
impl<T: Bag + ?Sized> Bag for Box<T> {
    fn size(&self) -> usize {
        T::size(self)
    }
    fn grow(&mut self) {
        T::grow(self);
    }
}

#[test]
fn an_invariant_on_a_trait_binds_sized_unsized_and_blanket_impls() {
    let mut bag: Box<dyn Bag> = Box::new(vec![1]);
    bag.grow();
    assert_eq!((bag.size(), "ab".size()), (2, 2));
    violates(|| bag.grow());
    violates(|| "abc".size());
}

#[invariant(self.level() < 9)]
#[contract_trait]
trait Gauge: Sized {
    fn at(level: u8) -> Self;
    fn level(&self) -> u8;
}

#[contract_trait]
impl Gauge for u8 {
    fn at(level: u8) -> u8 {
        level
    }
    fn level(&self) -> u8 {
        *self
    }
}

#[test]
fn an_invariant_above_the_attribute_covers_the_traits_constructors() {
    assert_eq!(u8::at(1).level(), 1);
    violates(|| u8::at(9));
}
