use super::{Watched, check, in_parallel};
use crate::once::OnceBox;
use crate::sums::{Stamp, SumCache};
use std::any::TypeId;

#[test]
fn threads_that_race_to_fill_a_box_get_the_same_value() {
    type Shared = (OnceBox<Watched>, [Watched; 2]);
    fn fill<const THREAD: usize>((once, seen): &Shared) {
        seen[THREAD].set(once.get_or_init(|| Watched::new(THREAD as u32)).get());
    }
    check(|| {
        let shared = (OnceBox::new(), [Watched::new(8), Watched::new(9)]);
        let (mut once, seen) = in_parallel(shared, &[fill::<0>, fill::<1>]);
        let winner = once.take().unwrap().get();
        assert_eq!(seen.map(|it| it.get()), [winner; 2]);
    });
}

/// The cache has an older sum, and the stamp has since changed in either half or in both.
#[test]
fn a_sum_is_whole_before_its_stamp_is_current() {
    type Shared = (SumCache, Stamp, Watched);
    fn store((sums, stamp, written): &Shared) {
        written.set(1);
        let entry = sums.entry(TypeId::of::<()>(), ()).unwrap();
        entry.store(*stamp, [4, 5, 6]);
    }
    fn load((sums, stamp, written): &Shared) {
        if let Some(sum) = sums.entry(TypeId::of::<()>(), ()).unwrap().load(*stamp) {
            assert_eq!((written.get(), sum), (1, [4, 5, 6]));
        }
    }
    fn model<const VERSION: u64, const LENGTH: u64>() {
        let sums = SumCache::new();
        let entry = sums.entry(TypeId::of::<()>(), ()).unwrap();
        entry.store(Stamp(1, 1), [1, 2, 3]);
        in_parallel(
            (sums, Stamp(VERSION, LENGTH), Watched::new(0)),
            &[store, load],
        );
    }
    check(model::<2, 1>);
    check(model::<1, 2>);
    check(model::<2, 0>);
}
