//! The selling side of an order book: a B-tree of prices, a queue of orders at each, and an index by id.
//!
//! That the index and the queues hold the same orders is one comparison of two hashes.

mod support;

use contracts_runtime::{
    BagHash, TrackedBTreeMap, TrackedHashMap, TrackedVecDeque, invariant, requires,
};

type Id = u64;
type Price = u32;

#[derive(Debug)]
struct Order {
    id: Id,
    quantity: u32,
}

#[derive(Default)]
struct Book<const FORGETS_THE_INDEX: bool> {
    levels: TrackedBTreeMap<Price, TrackedVecDeque<Order>>,
    price_of: TrackedHashMap<Id, Price>,
    last_id: Id,
}

#[invariant(
    self.levels.every(|levels, price| {
        !levels[price].is_empty() && levels[price].every(|queue, at| {
            queue[at].quantity > 0 && queue.after(at).is_none_or(|next| queue[at].id < queue[next].id)
        })
    }),
    "each level has orders, the oldest first"
)]
#[invariant(
    self.price_of.contents() == self.levels.total(|levels, price| {
        levels[price].total_with(*price, |queue, price, at| BagHash::of([(queue[at].id, price)]))
    }),
    "the index has just the resting orders"
)]
impl<const FORGETS_THE_INDEX: bool> Book<FORGETS_THE_INDEX> {
    #[requires(quantity > 0)]
    fn sell(&mut self, price: Price, quantity: u32) -> Id {
        self.last_id += 1;
        let id = self.last_id;
        self.levels
            .entry(price)
            .or_default()
            .push_back(Order { id, quantity });
        self.price_of.insert(id, price);
        id
    }

    fn cancel(&mut self, id: Id) -> Option<Order> {
        let price = self.price_of.remove(&id)?;
        let queue = self.levels.get_mut(&price)?;
        let order = queue.remove(queue.binary_search_by_key(&id, |it| it.id).ok()?);
        if queue.is_empty() {
            self.levels.remove(&price);
        }
        order
    }

    /// Buys from the cheapest orders, as much as there is, and gives the cost.
    fn buy(&mut self, mut wanted: u32) -> u64 {
        let mut cost = 0;
        while let Some(mut level) = self.levels.first_entry().filter(|_| wanted > 0) {
            let (price, queue) = (*level.key(), level.get_mut());
            let traded = wanted.min(queue[0].quantity);
            queue[0].quantity -= traded;
            wanted -= traded;
            cost += u64::from(traded) * u64::from(price);
            let filled = queue.pop_front_if(|order| order.quantity == 0);
            if let Some(order) = filled.filter(|_| !FORGETS_THE_INDEX) {
                self.price_of.remove(&order.id);
            }
            if queue.is_empty() {
                level.remove();
            }
        }
        cost
    }
}

/// Rests so many orders, then trades for so many rounds. Gives the money that changed hands.
fn trade(resting: u64, rounds: u64) -> u64 {
    let mut book = Book::<false>::default();
    let price = |n: u64| 100 + (n * 7919 % 1000) as Price;
    (0..resting).for_each(|n| _ = book.sell(price(n), 10));
    let round = |n| {
        let id = book.sell(price(n), 10);
        match n % 3 {
            0 => {
                book.cancel(id - 1);
                0
            }
            _ => book.buy(9),
        }
    };
    (0..rounds).map(round).sum()
}

fn fill_an_order<const FORGETS_THE_INDEX: bool>() -> u64 {
    let mut book = Book::<FORGETS_THE_INDEX>::default();
    book.sell(101, 5);
    book.sell(100, 5);
    book.buy(7)
}

fn main() {
    println!(
        "Traded for {} among 100,000 resting orders.",
        trade(100_000, 400_000)
    );
    println!(
        "{}\n\nWith a filled order left in the index:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(|| _ = fill_an_order::<true>());
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    assert!(trade(2000, 2000) > 100_000);
    assert!(contracts_runtime::stats().misses < 6000 * 15);
    assert_eq!(fill_an_order::<false>(), 702);
    let report = support::caught(|| _ = fill_an_order::<true>()).unwrap();
    for part in ["success violation", "::buy", "just the resting orders"] {
        assert!(report.contains(part), "{report}");
    }
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut book = Book::<BUG>::default();
            (price: Price, quantity: u16) => book.sell(price, quantity.into()),
            (id: Id) => book.cancel(id),
            (wanted: u16) => book.buy(wanted.into()),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "just the resting orders");
}
