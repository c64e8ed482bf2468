//! A result of the block's own type is checked, however its type is written.
use contracts_runtime::{OnViolation, invariant, set_on_violation, take_violations};

struct Age(i32);

#[invariant(self.0 >= 0)]
impl std::ops::Sub for Age {
    type Output = Self;
    fn sub(self, other: Self) -> Self::Output {
        Age(self.0 - other.0)
    }
}

#[invariant(self.0 >= 0)]
impl Age {
    fn unborn() -> self::Age {
        Age(-1)
    }
    fn years(&self) -> i32 {
        self.0
    }
}

struct Word<'a>(&'a str);

#[invariant(!self.0.is_empty())]
impl<'a> Word<'a> {
    fn of(text: &str) -> Word<'_> {
        Word(text)
    }
    fn text(&self) -> &'a str {
        self.0
    }
}

struct Several<T>(Vec<T>);

#[invariant(!self.0.is_empty())]
impl<T> Several<T> {
    fn keep<U>(self, pick: impl Fn(T) -> Option<U>) -> Several<U> {
        Several(self.0.into_iter().filter_map(pick).collect())
    }
}

fn main() {
    set_on_violation(OnViolation::Record);
    let _ = (Age(1).years(), Word("a").text());
    let seen = || take_violations().len();
    let _ = Age(1) - Age(2);
    let operator = seen();
    let _ = Age::unborn();
    let path = seen();
    let _ = Word::of("");
    let lifetime = seen();
    let _ = Several(vec![1]).keep(|_| None::<u8>);
    assert_eq!([operator, path, lifetime, seen()], [1; 4]);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
