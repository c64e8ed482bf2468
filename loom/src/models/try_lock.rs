use super::{Watched, check, in_parallel};
use crate::try_lock::TryLock;

#[test]
fn one_thread_at_a_time_sees_the_last_ones_writes() {
    fn add(lock: &TryLock<Watched>) {
        if let Some(mut guard) = lock.try_lock() {
            let count = guard.value();
            count.set(count.get() + 1);
        }
    }
    check(|| {
        let lock = in_parallel(TryLock::new(Watched::new(0)), &[add, add, add]);
        assert!(matches!(lock.try_lock().unwrap().value().get(), 1..=3));
    });
}
