use contracts_runtime::{Regtype, TrackedHashMap, TrackedVec, View, measure};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Regtype)]
struct Counters(TrackedVec<Cell<u8>>);

#[measure]
fn by_name(items: View<'_, TrackedVec<u8>>, name: &str) -> bool {
    items.get(name.len()).is_some()
}

#[measure]
fn with_limit(items: View<'_, TrackedVec<u8>>, limit: f64, at: usize) -> bool {
    f64::from(items[at]) < limit
}

#[measure]
fn unsendable(items: View<'_, TrackedVec<u8>>, at: usize) -> Rc<u8> {
    Rc::new(items[at])
}

fn main() {
    let prices: TrackedHashMap<String, f64> = TrackedHashMap::new();
    let _ = prices.total(|prices, name| prices[name]);
    let _ = prices.every_with(0.5_f64, |_, _, _| true);
    let _ = prices.every_with(&vec![1], |_, _, _| true);
    let _ = TrackedVec::from([1]).every(|items, at| at < items.len());
}
