//! A condition may rely on the invariant. So when the program carries on past a broken one, the
//! conditions after it do not run, and a function that was handed a broken value is not blamed.
use contracts_runtime::{
    Kind, OnViolation, ensures, invariant, requires, set_on_violation, take_violations,
};

#[invariant(self.at < self.items.len())]
pub struct Cursor {
    items: Vec<u32>,
    at: usize,
}

#[invariant]
impl Cursor {
    #[requires(self.items[self.at] > 0)]
    pub fn look(&self) {}

    #[ensures(self.items[self.at] > 0)]
    pub fn leap(&mut self) {
        self.at += 9;
    }

    #[ensures(ret < self.items.len())]
    pub fn at(&self) -> usize {
        self.at
    }
}

fn kinds() -> Vec<Kind> {
    take_violations().iter().map(|it| it.kind).collect()
}

fn main() {
    set_on_violation(OnViolation::Record);
    let mut cursor = Cursor {
        items: vec![1],
        at: 0,
    };
    cursor.leap();
    assert_eq!(kinds(), [Kind::Success]);
    cursor.look();
    assert_eq!(kinds(), [Kind::Calls]);
    cursor.at();
    assert_eq!(kinds(), [Kind::Calls]);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
