//! `whole()` shows a collection's capacity and a hash map's order, so whatever changes those is a write.
use contracts_runtime::{TrackedHashMap, TrackedVec};

fn room(items: &TrackedVec<u8>) -> i128 {
    items.total(|items, _| items.whole().capacity())
}

fn first(map: &TrackedHashMap<u32, ()>) -> i128 {
    map.total(|map, key| {
        if map.whole().keys().next() == Some(key) {
            *key
        } else {
            0
        }
    })
}

#[test]
fn whole_sees_every_write() {
    let mut items = TrackedVec::from([7]);
    let mut map: TrackedHashMap<_, _> = (1..500).map(|key| (key, ())).collect();
    for more in [1_000, 10_000, 100_000] {
        assert_eq!(room(&items), items.capacity() as i128);
        assert_eq!(first(&map), i128::from(*map.keys().next().unwrap()));
        items.reserve(more);
        map.reserve(more);
    }
}
