//! A method that lends out part of `&mut self` compiles and has the invariant checked on entry.

use contracts_runtime::invariant;

use crate::support::violates;

struct Scores {
    list: Vec<u8>,
}

// No safe code can read `self` while the returned borrow lives, so the next call finds the damage.
#[invariant(self.list.iter().all(|score| *score <= 100))]
impl Scores {
    fn first_mut(&mut self) -> &mut u8 {
        &mut self.list[0]
    }
}

#[test]
fn runs() {
    let mut scores = Scores { list: vec![10] };
    *scores.first_mut() = 200;
    assert_eq!(scores.list, [200]);
    violates(|| *scores.first_mut());
}
