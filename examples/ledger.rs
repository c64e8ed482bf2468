//! A ledger of accounts and of orders that hold money until they are settled. No money appears or
//! vanishes, no account passes its credit, and every order names two accounts that exist.

mod support;

use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, invariant, requires};

#[derive(Debug)]
struct Order {
    buyer: String,
    seller: String,
    held: i64,
}

struct Ledger<const BUG: bool> {
    balances: TrackedHashMap<String, i64>,
    /// How many open orders name each account that any does.
    mentions: TrackedHashMap<String, u32>,
    orders: TrackedBTreeMap<u64, Order>,
    deposited: i128,
    credit: i64,
}

#[invariant(
    self.balances.total(|balances, name| balances[name])
        + self.orders.total(|orders, number| orders[number].held)
        == self.deposited,
    "all the money is somewhere"
)]
#[invariant(
    self.balances.every_with(self.credit, |balances, credit, name| balances[name] >= -credit),
    "no account is past its credit"
)]
#[invariant(
    self.orders.every_with(&self.balances, |orders, balances, number| {
        let order = &orders[number];
        balances.contains_key(&order.buyer) && balances.contains_key(&order.seller)
    }),
    "both parties to an order have accounts"
)]
impl<const BUG: bool> Ledger<BUG> {
    fn new(credit: i64) -> Self {
        Self {
            balances: TrackedHashMap::new(),
            mentions: TrackedHashMap::new(),
            orders: TrackedBTreeMap::new(),
            deposited: 0,
            credit,
        }
    }

    /// Opens the account if need be.
    #[requires(amount >= 0)]
    fn deposit(&mut self, name: &str, amount: i64) {
        *self.balances.entry(name.to_owned()).or_default() += amount;
        self.deposited += i128::from(amount);
    }

    /// Holds the buyer's money and gives the order's number, unless the order cannot be met.
    #[requires(amount > 0)]
    fn order(&mut self, buyer: &str, seller: &str, amount: i64) -> Option<u64> {
        self.balances.get(seller)?;
        let balance = self.balances.get_mut(buyer)?;
        *balance = Some(*balance - amount).filter(|left| *left >= -self.credit)?;
        let number = self.orders.keys().next_back().map_or(1, |last| last + 1);
        let order = Order {
            buyer: buyer.to_owned(),
            seller: seller.to_owned(),
            held: amount,
        };
        for name in order.parties::<BUG>() {
            *self.mentions.entry(name.clone()).or_default() += 1;
        }
        self.orders.insert(number, order);
        Some(number)
    }

    /// Pays the seller of the oldest order.
    fn settle(&mut self) -> Option<Order> {
        let (_, order) = self.orders.pop_first()?;
        *self.balances.get_mut(&order.seller)? += order.held;
        for name in order.parties::<BUG>() {
            *self.mentions.get_mut(name)? -= 1;
        }
        Some(order)
    }

    /// Pays out an account and closes it, unless it is in debt or has open orders.
    fn close(&mut self, name: &str) -> Option<i64> {
        if *self.balances.get(name)? < 0 || self.mentions.get(name).is_some_and(|it| *it > 0) {
            return None;
        }
        self.mentions.remove(name);
        let balance = self.balances.remove(name)?;
        self.deposited -= i128::from(balance);
        Some(balance)
    }
}

impl Order {
    /// With `BUG` the seller is left out, and so may close an account that money is on its way to.
    /// Nothing else would show that until the order is settled, and the money is lost.
    fn parties<const BUG: bool>(&self) -> impl Iterator<Item = &String> {
        [&self.buyer]
            .into_iter()
            .chain((!BUG).then_some(&self.seller))
    }
}

/// Trades among so many accounts, with as many orders open, and tells how many were settled.
fn trade(accounts: u64, orders: u64) -> usize {
    let name = |n: u64| {
        format!(
            "account {}",
            (n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) % accounts
        )
    };
    let mut ledger = Ledger::<false>::new(50);
    (0..accounts).for_each(|n| ledger.deposit(&format!("account {n}"), 100));
    let settled = (0..orders).filter_map(|n| {
        ledger.order(&name(2 * n), &name(2 * n + 1), 1 + (n % 90) as i64)?;
        (ledger.orders.len() as u64 > accounts).then(|| ledger.settle())?
    });
    settled.count()
}

fn close_the_sellers_account<const BUG: bool>() -> Option<i64> {
    let mut ledger = Ledger::<BUG>::new(0);
    ledger.deposit("baker", 30);
    ledger.deposit("miller", 5);
    ledger.order("baker", "miller", 20);
    ledger.close("miller")
}

fn main() {
    println!(
        "Settled {} orders among 100,000 accounts.",
        trade(100_000, 400_000)
    );
    println!(
        "{}\n\nWith the seller not counted as a party:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(|| _ = close_the_sellers_account::<true>());
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    assert!(trade(200, 2000) > 500);
    assert!(contracts_runtime::stats().misses < 2000 * 10);
    assert_eq!(close_the_sellers_account::<false>(), None);
    let report = support::caught(|| _ = close_the_sellers_account::<true>()).unwrap();
    for part in [
        "success violation",
        "::close",
        "both parties",
        "[1] = Order",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut ledger = Ledger::<BUG>::new(10);
            (name: &str, amount: i32) => ledger.deposit(name, amount.into()),
            (buyer: &str, seller: &str, amount: i8) => ledger.order(buyer, seller, amount.into()),
            (name: &str) => ledger.close(name),
            () => ledger.settle(),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "both parties");
}
