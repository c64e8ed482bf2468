//! Rules about the next key, on a map whose keys have an order and no hash.
use contracts_runtime::{TrackedBTreeMap, reset_stats, stats};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Minute(u32);

type Bookings = TrackedBTreeMap<Minute, Minute>;

/// No booking runs into the next.
fn apart(bookings: &Bookings) -> bool {
    reset_stats();
    bookings.every(|all, start| all.after(start).is_none_or(|next| all[start] <= *next))
}

#[test]
fn neighbours() {
    let mut bookings: Bookings = (0..100_000)
        .map(|n| (Minute(10 * n), Minute(10 * n + 5)))
        .collect();
    assert!(apart(&bookings));
    // The rule at 50 never read the key 53. It read that nothing lay between 50 and 60.
    bookings.insert(Minute(53), Minute(54));
    assert!(!apart(&bookings) && stats().misses < 10);
    bookings.remove(&Minute(53));
    assert!(apart(&bookings) && stats().misses < 10);
    bookings.insert(Minute(999_992), Minute(999_993));
    assert!(!apart(&bookings) && stats().misses < 10);
    bookings.split_off(&Minute(999_991));
    assert!(apart(&bookings) && stats().misses < 10);
}
