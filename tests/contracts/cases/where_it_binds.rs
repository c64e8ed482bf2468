//! Which calls and which values an invariant binds.
use contracts_runtime::invariant;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[invariant(self.items.len() == self.count && self.items.is_sorted())]
pub struct Sorted {
    items: Vec<u8>,
    count: usize,
}

#[invariant(only = outermost)]
impl Sorted {
    pub fn count(&self) -> usize {
        self.count
    }

    /// Calls a public function half way, where no client can look.
    pub fn put(&mut self, item: u8) {
        self.items.push(item);
        self.count = self.count() + 1;
    }

    pub fn same_count(&self, other: &Self) -> bool {
        self.count == other.count()
    }

    pub fn rob(&mut self, other: &mut Self) {
        other.items.pop();
    }
}

#[invariant(only = mutators)]
impl Sorted {
    pub fn least(&self) -> Option<&u8> {
        self.items.first()
    }

    pub fn reverse(&mut self) {
        self.items.reverse();
    }
}

fn fails(call: impl FnOnce()) -> bool {
    catch_unwind(AssertUnwindSafe(call)).is_err()
}

fn main() {
    let two = || Sorted {
        items: vec![1, 2],
        count: 2,
    };
    let broken = Sorted {
        items: vec![1],
        count: 5,
    };
    two().put(3);
    broken.least();
    assert!(fails(|| _ = broken.count()));
    assert!(
        fails(|| _ = two().same_count(&broken)),
        "another value is a client's call"
    );
    assert!(fails(|| two().rob(&mut two())));
    assert!(fails(|| two().reverse()));
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
