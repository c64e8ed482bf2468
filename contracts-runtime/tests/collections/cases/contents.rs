//! Contents of tracked collections: nothing else changed, and two collections hold the same things.
use contracts_runtime::{BagHash, TrackedBTreeMap, TrackedHashMap, TrackedVec, ensures, invariant};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local!(static STEPS: Cell<u32> = const { Cell::new(0) });

#[ensures(items.contents() + BagHash::of([ret]) == old(items.contents()))]
fn take_first(items: &mut TrackedVec<u32>, copies: bool) -> u32 {
    if copies {
        items[1] = items[2];
    }
    items.swap_remove(0)
}

#[derive(Default)]
struct Shelves {
    books: TrackedBTreeMap<u32, Vec<String>>,
    shelf_of: TrackedHashMap<String, u32>,
}

#[invariant(self.shelf_of.contents() == self.books.total(|books, shelf| {
    STEPS.set(STEPS.get() + 1);
    BagHash::of(books[shelf].iter().map(|title| (title, shelf)))
}))]
impl Shelves {
    fn put(&mut self, title: String, shelf: u32) {
        self.books.entry(shelf).or_default().push(title.clone());
        self.shelf_of.insert(title, shelf);
    }
}

#[test]
fn contents() {
    let mut items: TrackedVec<u32> = (0..100_000).collect();
    assert_eq!(items.contents(), BagHash::of(0..100_000_u32));
    for _ in 0..50_000 {
        take_first(&mut items, false);
    }
    assert!(catch_unwind(AssertUnwindSafe(|| take_first(&mut items, true))).is_err());

    let mut shelves = Shelves::default();
    (0..50_000).for_each(|n| shelves.put(n.to_string(), n / 5));
    STEPS.set(0);
    shelves.put("new".into(), 3);
    assert!(STEPS.get() <= 2);
    assert!(catch_unwind(AssertUnwindSafe(|| shelves.put("new".into(), 4))).is_err());
}
