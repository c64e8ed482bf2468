//! A block's invariant finds its own type in a result, and no other, however they are spelt.

use std::rc::Rc;

use contracts_runtime::invariant;

use crate::support::{block_on, violates};

struct Age(i32);

mod other {
    pub struct Age(pub &'static str);
}

type Years = Age;
type Parsed<T> = Result<(&'static str, T), ()>;

#[invariant(self.0 >= 0)]
impl Age {
    fn aliased(n: i32) -> Option<Rc<Years>> {
        Some(Rc::new(Age(n)))
    }

    fn parsed(n: i32) -> Parsed<Years> {
        Ok(("", Age(n)))
    }

    fn mixed(n: i32) -> (Self, u8, Vec<self::Age>) {
        (Age(0), 0, vec![Age(0), Age(n)])
    }

    fn namesake() -> other::Age {
        other::Age("stone")
    }

    async fn later(n: i32) -> Years {
        Age(n)
    }

    const fn constant(n: i32) -> self::Age {
        Age(n)
    }
}

#[invariant(self.0 >= 0)]
impl<T: Into<i32>> std::ops::Div<T> for Age {
    type Output = (Age, bool);

    fn div(self, by: T) -> Self::Output {
        (Age(self.0 / by.into()), true)
    }
}

#[test]
fn aliases_paths_and_associated_types() {
    assert_eq!(Age::namesake().0, "stone");
    let _ = (Age::aliased(1), Age::parsed(1), Age::mixed(1), Age(1) / 1);
    (block_on(Age::later(1)), Age::constant(1));
    violates(|| Age::aliased(-1));
    violates(|| Age::parsed(-1));
    violates(|| Age::mixed(-1));
    violates(|| block_on(Age::later(-1)));
    violates(|| Age::constant(-1));
    violates(|| Age(1) / -1);
}

struct Sorted<T, const N: usize>([T; N]);

#[invariant(self.0.is_sorted())]
impl<T, const N: usize> Sorted<T, N>
where
    T: Ord,
{
    fn map<U: Ord>(self, change: impl Fn(T) -> U) -> Sorted<U, N> {
        Sorted(self.0.map(change))
    }

    /// The block, and so its invariant, is not for such a `U`.
    fn unordered<U>(self, change: impl Fn(T) -> U) -> Sorted<U, N> {
        Sorted(self.0.map(change))
    }

    fn pair(first: T, second: T) -> Sorted<T, 2> {
        Sorted([first, second])
    }
}

#[test]
fn other_arguments_count_where_they_meet_the_blocks_bounds() {
    Sorted([1, 2]).map(|n| n * 2).unordered(|n| -n as f32);
    violates(|| Sorted([1, 2]).map(|n| -n));
    violates(|| Sorted::<u8, 9>::pair(2, 1));
}

type Twelve = (Age, u8, u8, u8, u8, u8, u8, u8, u8, u8, Option<Age>, Age);
type Nested = (u8, Vec<(u8, Years)>);

#[invariant(self.0 >= 0)]
impl Age {
    fn twelve([first, eleventh, last]: [i32; 3]) -> Twelve {
        let eleventh = Some(Age(eleventh));
        (Age(first), 0, 0, 0, 0, 0, 0, 0, 0, 0, eleventh, Age(last))
    }

    fn nested(n: i32) -> Option<Nested> {
        Some((0, vec![(0, Age(n))]))
    }

    fn pairs(n: i32) -> Vec<(u8, (Years, Years))> {
        vec![(0, (Age(0), Age(n)))]
    }

    fn opaque(n: i32) -> Option<(u8, impl Sized)> {
        Some((0, vec![Age(n)]))
    }

    fn sliced(n: i32) -> Box<[Self]> {
        Box::new([Age(n)])
    }

    fn by_name(n: i32) -> std::collections::BTreeMap<u8, Self> {
        [(0, Age(n))].into()
    }

    /// Only the signature says what these are.
    fn none(&self) -> impl IntoIterator<Item = u8> {
        None
    }

    fn unwritten(&self) -> impl Sized {
        unreachable!()
    }
}

#[test]
fn any_field_of_an_alias_and_what_impl_trait_hides() {
    let _ = (Age::twelve([0; 3]), Age::nested(0), Age::pairs(0));
    let _ = (Age::opaque(0), Age::sliced(0), Age::by_name(0));
    let _ = (Age(0).none(), Age::unwritten);
    for ages in [[-1, 0, 0], [0, -1, 0], [0, 0, -1]] {
        violates(|| Age::twelve(ages));
    }
    violates(|| Age::nested(-1));
    violates(|| Age::pairs(-1));
    violates(|| Age::opaque(-1));
    violates(|| Age::sliced(-1));
    violates(|| Age::by_name(-1));
}
