//! Arguments of any small type, used in turn; wide sums; a measure of two collections.
use contracts_runtime::{ByValue, TrackedHashMap, TrackedVec, View, measure, reset_stats, stats};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Buy,
    Sell,
}

fn worth(orders: &TrackedHashMap<u32, (Side, u64)>, side: Side) -> i128 {
    orders.total_with(ByValue(side), |orders, side, id| {
        if orders[id].0 == side {
            i128::from(orders[id].1) << 40
        } else {
            0
        }
    })
}

#[measure]
fn toll(up: View<'_, TrackedVec<usize>>, fees: View<'_, TrackedVec<u32>>, at: usize) -> u32 {
    fees[at] + if at == 0 { 0 } else { toll(up, fees, up[at]) }
}

#[test]
fn arguments() {
    let side = |id| if id % 2 == 0 { Side::Buy } else { Side::Sell };
    let mut orders: TrackedHashMap<_, _> =
        (0..50_000).map(|id| (id, (side(id), 1 << 40))).collect();
    for id in 0..20 {
        reset_stats();
        orders.remove(&(2 * id));
        assert_eq!(
            worth(&orders, Side::Sell) - worth(&orders, Side::Buy),
            i128::from(id + 1) << 80
        );
    }
    assert!(stats().misses < 10);

    let up: TrackedVec<usize> = (0..1024).map(|at| at / 2).collect();
    let mut fees = TrackedVec::from(vec![1; 1024]);
    assert_eq!(toll(up.view(), fees.view(), 1023), 11);
    let [near, far] = fees.get_disjoint_mut([511, 2]).unwrap();
    (*near, *far) = (5, 9);
    reset_stats();
    assert_eq!(toll(up.view(), fees.view(), 1023), 15);
    assert!(stats().misses <= 2);
}
