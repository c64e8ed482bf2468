//! Each cause of a slow check is met in a method of that name, and then those that are none.
use contracts_runtime::{TrackedBTreeMap, TrackedBTreeSet, TrackedHashMap, TrackedVec, View};
use contracts_runtime::{invariant, measure, requires};

const SIZE: u32 = 1000;

macro_rules! with_rule {
    ($name:ident: $type:ty, |$it:ident| $rule:expr, $write:expr) => {{
        #[requires($rule)]
        fn $name($it: &$type) {}
        let mut $it: $type = Filled::filled();
        for _ in 0..30 {
            $write;
            $name(&$it);
        }
    }};
}

trait Filled {
    fn filled() -> Self;
}

type Items = TrackedVec<u32>;
type Sorted = TrackedBTreeMap<u32, u32>;
type Hashed = TrackedHashMap<u32, u32>;

impl Filled for Items {
    fn filled() -> Self {
        (0..SIZE).collect()
    }
}

impl Filled for Sorted {
    fn filled() -> Self {
        (0..SIZE).map(|n| (n, n)).collect()
    }
}

impl Filled for Hashed {
    fn filled() -> Self {
        (0..SIZE).map(|n| (n, n)).collect()
    }
}

#[measure]
fn largest(items: View<'_, Items>, at: usize) -> u32 {
    items.get(at).map_or(0, |own| largest(items, 2 * at + 1).max(largest(items, 2 * at + 2)).max(*own))
}

struct Scores(Items);

#[invariant(self.0.every(|scores, at| scores[at] < SIZE))]
impl Scores {
    fn coerced(&mut self) {
        exchange(&mut self.0); // coerced
    }
}

fn exchange(items: &mut [u32]) {
    items.swap(0, 1);
}

#[requires(items.every_with(now, |items, now, at| items[at] < SIZE + now))]
fn changed_argument(items: &Items, now: u32) {}

#[requires(items.every_with(side, |items, side, at| items[at] < SIZE + u32::from(side)))]
fn quiet_in_turn(items: &Items, side: bool) {}

#[requires(items.every_with(other, |_, other, at| other[at] < SIZE))]
fn in_an_argument(items: &Items, other: &Items) {}

#[requires(open.every_with(closed, |open, closed, at| !closed.contains(&(open[at] + SIZE,))))]
fn absent_key(open: &Items, closed: &TrackedBTreeSet<(u32,)>) {}

fn main() {
    with_rule!(last_of_an_iterator: Sorted, |map| map.every(|map, at| map[at] < SIZE),
        *map.iter_mut().next_back().unwrap().1 = 0 // last_of_an_iterator
    );
    with_rule!(wide_range: Sorted, |map| map.every(|map, at| map[at] < SIZE),
        *map.range_mut(5..).next().unwrap().1 = 0 // wide_range
    );
    with_rule!(under_a_measure: Items, |items| largest(items.view(), 0) < SIZE,
        items[1..][0] = 0 // under_a_measure
    );
    with_rule!(whole: Items, |items| items.every(|items, at| at < items.whole().len()), items[3] = 0);
    with_rule!(cloned: Hashed, |map| map.every(|map, at| map[at] < SIZE), {
        map = map.clone(); // cloned
        map.insert(3, 0);
    });

    with_rule!(quiet_sorted: Items, |items| items.every(|items, at| items[at] < SIZE), items.sort());
    with_rule!(quiet_shifted: Items, |items| items.every(|items, at| items[at] < SIZE), items.insert(0, 0));
    with_rule!(quiet_new: Items, |items| items.every(|items, at| items[at] < SIZE), items = Items::filled());
    with_rule!(quiet_retained: Hashed, |map| map.every(|map, at| map[at] < SIZE), map.retain(|_, _| true));
    with_rule!(quiet_looped: Items, |items| items.every(|items, at| items[at] < SIZE), for it in &mut items {
        *it = 0;
    });
    with_rule!(quiet_narrow_range: Sorted, |map| map.every(|map, at| map[at] < SIZE), {
        *map.range_mut(5..7).next().unwrap().1 = 0;
    });
    // The slice is a cause only until the next check.
    let mut rounds = 0;
    with_rule!(quiet_later: Items, |items| items.every(|items, at| items[at] < SIZE), {
        rounds += 1;
        if rounds == 2 { exchange(&mut items) } else { items.reverse() }
    });

    let (mut scores, mut items, mut other) = (Scores(Items::filled()), Items::filled(), Items::filled());
    let mut closed = TrackedBTreeSet::new();
    for now in 0..30 {
        scores.coerced();
        items[0] = now;
        changed_argument(&items, now);
        quiet_in_turn(&items, now % 2 == 0);
        exchange(&mut other); // in_an_argument
        in_an_argument(&items, &other);
        closed.insert((now,));
        absent_key(&items, &closed);
    }
}
