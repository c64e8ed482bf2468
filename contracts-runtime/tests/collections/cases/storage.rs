//! Rules about vectors, arenas and maps, checked again only where something they read has changed.

use crate::support::{panic_text, step, steps};
use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec, View, invariant, measure};

struct Heap<T> {
    items: TrackedVec<T>,
}

#[invariant(self.items.every(|items, at| { step(); at == 0 || items[(at - 1) / 2] <= items[at] }))]
impl<T: Ord> Heap<T> {
    fn push(&mut self, item: T) {
        let mut at = self.items.len();
        self.items.push(item);
        while at > 0 && self.items[at] < self.items[(at - 1) / 2] {
            self.items.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn overwrite(&mut self, at: usize, item: T) {
        self.items[at] = item;
    }
}

#[test]
fn heap() {
    let mut heap = Heap {
        items: (1..=100_000_u32).collect(),
    };
    heap.push(200_000);
    assert!(steps(|| heap.push(0)) <= 60);
    assert!(panic_text(|| heap.overwrite(77, u32::MAX)).contains("success violation"));
}

#[derive(Clone)]
struct Node {
    weight: u64,
    children: [Option<usize>; 2],
}

#[measure]
fn weight(nodes: View<'_, TrackedVec<Node>>, at: usize) -> u64 {
    step();
    let below = nodes[at].children.into_iter().flatten();
    nodes[at].weight + below.map(|child| weight(nodes, child)).sum::<u64>()
}

#[test]
fn arena() {
    let node = |at: usize| Node {
        weight: 1,
        children: [1, 2].map(|side| Some(2 * at + side).filter(|child| *child < 1023)),
    };
    let mut nodes: TrackedVec<Node> = (0..1023).map(node).collect();
    assert_eq!(weight(nodes.view(), 0), 1023);
    nodes[1000].weight = 5;
    assert!(steps(|| assert_eq!(weight(nodes.view(), 0), 1027)) <= 10);

    // A link that leads back up is a bug to report, not a reason to recurse for ever.
    nodes[1000].children[0] = Some(2);
    assert!(panic_text(|| _ = weight(nodes.view(), 0)).contains("weight"));
    nodes[1000].children[0] = None;
    assert_eq!(weight(nodes.view(), 0), 1027);
}

#[derive(Default)]
struct Shop {
    balances: TrackedHashMap<String, i64>,
    /// The customer of each order.
    orders: TrackedBTreeMap<u32, String>,
    credit: i64,
}

impl Shop {
    fn owed(&self) -> i128 {
        self.balances.total(|balances, name| {
            step();
            balances[name]
        })
    }

    fn within_credit(&self) -> bool {
        self.balances
            .every_with(self.credit, |balances, credit, name| {
                step();
                balances[name] >= -credit
            })
    }

    fn orders_have_customers(&self) -> bool {
        self.orders
            .every_with(&self.balances, |orders, balances, id| {
                step();
                balances.contains_key(&orders[id])
            })
    }

    fn state(&self) -> (i128, bool, bool) {
        (
            self.owed(),
            self.within_credit(),
            self.orders_have_customers(),
        )
    }
}

#[test]
fn shop() {
    let name = |id: u32| format!("customer {id}");
    let mut shop = Shop::default();
    for id in 0..10_000 {
        shop.balances.insert(name(id), 1);
        shop.orders.insert(id, name(id));
    }
    assert_eq!(shop.state(), (10_000, true, true));

    *shop.balances.entry(name(3)).or_default() -= 6;
    assert!(steps(|| assert_eq!(shop.state(), (9_994, false, true))) <= 8);
    shop.credit = 5;
    assert_eq!(shop.state(), (9_994, true, true));

    shop.balances.remove(&name(9));
    assert!(steps(|| assert_eq!(shop.state(), (9_993, true, false))) <= 8);
    shop.balances.insert(name(9), 0);
    assert!(steps(|| assert_eq!(shop.state(), (9_993, true, true))) <= 8);

    // The orders did not change, but they now stand beside another map.
    shop.balances = TrackedHashMap::new();
    assert_eq!(shop.state(), (0, true, false));
}
