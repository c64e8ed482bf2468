//! A limit order book, as a library to be compiled. Without `checked` it is on the standard
//! collections, and has no contract.

#[cfg(feature = "checked")]
use contracts_runtime::{
    TrackedBTreeMap as BTreeMap, TrackedHashMap as HashMap, ensures, invariant, requires,
};
use std::collections::VecDeque;
#[cfg(not(feature = "checked"))]
use std::collections::{BTreeMap, HashMap};

pub type Price = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OrderId(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Buy,
    Sell,
}

#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub side: Side,
    pub price: Price,
    pub quantity: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Trade {
    pub maker: OrderId,
    pub price: Price,
    pub quantity: u32,
}

#[derive(Debug, Default)]
struct Level {
    queue: VecDeque<OrderId>,
    quantity: u64,
}

#[derive(Debug, Default)]
pub struct Book {
    bids: BTreeMap<Price, Level>,
    asks: BTreeMap<Price, Level>,
    orders: HashMap<OrderId, Order>,
    resting: u64,
    next_id: u64,
}

impl Book {
    fn levels(&mut self, side: Side) -> &mut BTreeMap<Price, Level> {
        match side {
            Side::Buy => &mut self.bids,
            Side::Sell => &mut self.asks,
        }
    }

    fn best(&self, side: Side) -> Option<Price> {
        match side {
            Side::Buy => self.bids.keys().next_back().copied(),
            Side::Sell => self.asks.keys().next().copied(),
        }
    }

    fn rest(&mut self, order: Order) -> OrderId {
        let id = OrderId(self.next_id);
        self.next_id += 1;
        let level = self.levels(order.side).entry(order.price).or_default();
        level.queue.push_back(id);
        level.quantity += u64::from(order.quantity);
        self.resting += u64::from(order.quantity);
        self.orders.insert(id, order);
        id
    }

    fn shrink(&mut self, id: OrderId, by: u32) -> Option<Order> {
        let order = self.orders.get_mut(&id)?;
        order.quantity -= by;
        let order = *order;
        let levels = self.levels(order.side);
        let level = levels.get_mut(&order.price)?;
        level.quantity -= u64::from(by);
        if order.quantity == 0 {
            level.queue.retain(|other| *other != id);
            if level.queue.is_empty() {
                levels.remove(&order.price);
            }
            self.orders.remove(&id);
        }
        self.resting -= u64::from(by);
        Some(order)
    }

    fn cross(&mut self, side: Side, limit: Price, mut left: u32) -> (Vec<Trade>, u32) {
        let (other, mut trades) = ([Side::Sell, Side::Buy][side as usize], Vec::new());
        while let Some(price) = self.best(other).filter(|_| left > 0) {
            if price != limit && (price > limit) == (side == Side::Buy) {
                break;
            }
            let maker = self.levels(other)[&price].queue[0];
            let quantity = left.min(self.orders[&maker].quantity);
            self.shrink(maker, quantity);
            left -= quantity;
            trades.push(Trade {
                maker,
                price,
                quantity,
            });
        }
        (trades, left)
    }
}

#[cfg_attr(feature = "checked", invariant(
    self.best(Side::Buy).zip(self.best(Side::Sell)).is_none_or(|(bid, ask)| bid < ask),
    self.orders.total(|orders, id| orders[id].quantity) == i128::from(self.resting),
    self.bids.every_with(&self.orders, |bids, orders, price| {
        let (level, quantity) = (&bids[price], |id| u64::from(orders[id].quantity));
        level.quantity > 0 && level.quantity == level.queue.iter().map(quantity).sum()
    }),
    self.asks.every_with(&self.orders, |asks, orders, price| {
        let (level, quantity) = (&asks[price], |id| u64::from(orders[id].quantity));
        level.quantity > 0 && level.quantity == level.queue.iter().map(quantity).sum()
    }),
))]
impl Book {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn len(&self) -> usize {
        self.orders.len()
    }

    pub fn is_empty(&self) -> bool {
        self.orders.is_empty()
    }

    pub fn best_bid(&self) -> Option<Price> {
        self.best(Side::Buy)
    }

    pub fn best_ask(&self) -> Option<Price> {
        self.best(Side::Sell)
    }

    pub fn spread(&self) -> Option<Price> {
        Some(self.best(Side::Sell)? - self.best(Side::Buy)?)
    }

    pub fn order(&self, id: OrderId) -> Option<&Order> {
        self.orders.get(&id)
    }

    pub fn depth(&self, side: Side, levels: usize) -> Vec<(Price, u64)> {
        let row = |(price, level): (&Price, &Level)| (*price, level.quantity);
        match side {
            Side::Buy => self.bids.iter().rev().take(levels).map(row).collect(),
            Side::Sell => self.asks.iter().take(levels).map(row).collect(),
        }
    }

    #[cfg_attr(feature = "checked", requires(order.quantity > 0))]
    pub fn limit(&mut self, order: Order) -> (Vec<Trade>, Option<OrderId>) {
        let (trades, quantity) = self.cross(order.side, order.price, order.quantity);
        let id = (quantity > 0).then(|| self.rest(Order { quantity, ..order }));
        (trades, id)
    }

    #[cfg_attr(feature = "checked", ensures(self.resting <= old(self.resting)))]
    pub fn market(&mut self, side: Side, quantity: u32) -> Vec<Trade> {
        let limit = if side == Side::Buy { Price::MAX } else { 0 };
        self.cross(side, limit, quantity).0
    }

    #[cfg_attr(feature = "checked", ensures(!self.orders.contains_key(&id)))]
    pub fn cancel(&mut self, id: OrderId) -> Option<Order> {
        let order = *self.orders.get(&id)?;
        self.shrink(id, order.quantity);
        Some(order)
    }

    #[cfg_attr(feature = "checked", requires(self.orders[&id].quantity > by))]
    pub fn reduce(&mut self, id: OrderId, by: u32) {
        self.shrink(id, by);
    }

    pub fn replace(&mut self, id: OrderId, price: Price) -> Option<OrderId> {
        let order = self.cancel(id)?;
        self.limit(Order { price, ..order }).1
    }
}
