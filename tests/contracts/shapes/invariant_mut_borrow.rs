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

#[test]
fn a_borrow_may_leave_through_a_parameter() {
    struct Cells(Vec<u8>);
    #[invariant(!self.0.contains(&0))]
    impl Cells {
        fn visit<'a, V>(&'a mut self, visitor: V)
        where
            V: FnMut(&'a mut u8),
        {
            self.0.iter_mut().for_each(visitor);
        }

        fn collect<'a>(&'a mut self, out: &mut Vec<&'a mut u8>) {
            out.extend(&mut self.0);
        }

        fn copy<'a>(&'a mut self, from: &'a u8) {
            self.0.push(*from);
        }
    }
    let mut cells = Cells(vec![1]);
    cells.visit(|cell| *cell = 0);
    violates(|| cells.collect(&mut Vec::new()));
    violates(|| Cells(vec![]).copy(&0));
}
