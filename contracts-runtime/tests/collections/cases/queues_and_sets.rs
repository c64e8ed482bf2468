//! A queue's elements keep their results while others come and go at its ends.
use contracts_runtime::{
    TrackedBTreeSet, TrackedHashSet, TrackedVecDeque, invariant, reset_stats, stats,
};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Default)]
struct Desk {
    waiting: TrackedVecDeque<u32>,
    issued: TrackedHashSet<u32>,
    served: TrackedBTreeSet<u32>,
}

#[invariant(self.waiting.every(|queue, at| queue.after(at).is_none_or(|next| queue[at] < queue[next])))]
#[invariant(self.waiting.every_with(&self.issued, |queue, issued, at| issued.contains(&queue[at])))]
#[invariant(self.served.every(|served, ticket| served.before(ticket).is_none_or(|last| last + 1 == *ticket)))]
impl Desk {
    fn arrive(&mut self, ticket: u32) {
        self.issued.insert(ticket);
        self.waiting.push_back(ticket);
    }

    fn serve(&mut self) {
        self.served.extend(self.waiting.pop_front());
    }
}

#[test]
fn queues_and_sets() {
    let mut desk = Desk::default();
    (0..50_000).for_each(|ticket| desk.arrive(ticket));
    reset_stats();
    for ticket in 50_000..150_000 {
        desk.serve();
        desk.arrive(ticket);
    }
    assert!(stats().misses < 100_000 * 12);
    assert!(catch_unwind(AssertUnwindSafe(|| desk.arrive(7))).is_err());
}
