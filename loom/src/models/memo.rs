use super::{Watched, check, in_parallel};
use crate::memo::{InlineMemo, empty};
use std::sync::Arc;

/// The `Arc` counts the values that are alive.
type Node = (InlineMemo, Arc<()>);

/// The value of the property `N`. With `PADDING` it is too large for the room.
struct Value<const N: u32, const PADDING: usize>(Box<Watched>, Arc<()>, [usize; PADDING]);

fn read<const N: u32, const PADDING: usize>((memo, _): &Node) {
    if let Some(value) = memo.get::<(), Value<N, PADDING>>() {
        assert_eq!(value.0.get(), N);
    }
}

fn write<const N: u32, const PADDING: usize>((memo, count): &Node) {
    let value = Value::<N, PADDING>(Box::new(Watched::new(N)), count.clone(), [0; PADDING]);
    memo.insert::<(), _>(value);
}

fn race(node: Node, jobs: &[fn(&Node)]) {
    let (memo, count) = in_parallel(node, jobs);
    drop(memo);
    assert_eq!(Arc::strong_count(&count), 1, "each value is dropped once");
}

fn fresh() -> Node {
    (empty(), Arc::new(()))
}

#[test]
fn two_properties_race_for_the_room() {
    check(|| race(fresh(), &[write::<1, 0>, write::<2, 0>, read::<1, 0>]));
}

#[test]
fn a_block_is_pushed_while_the_room_is_filled() {
    check(|| race(fresh(), &[write::<1, 0>, write::<2, 4>, read::<1, 0>]));
    check(|| race(fresh(), &[write::<1, 0>, write::<2, 4>, read::<2, 4>]));
}

/// Only a value that needs no dropping goes there.
#[test]
fn the_room_is_filled_behind_a_block() {
    fn write_plain<K>((memo, _): &Node) {
        memo.insert::<K, &Watched>(Box::leak(Box::new(Watched::new(1))));
    }
    fn read_plain((memo, _): &Node) {
        assert!(memo.get::<u8, &Watched>().is_none_or(|it| it.get() == 1));
    }
    check(|| {
        let node = fresh();
        write::<3, 4>(&node);
        race(node, &[write_plain::<u8>, write_plain::<u16>, read_plain]);
    });
}

#[test]
fn a_block_is_read_behind_another() {
    check(|| race(fresh(), &[write::<1, 4>, write::<2, 4>, read::<1, 4>]));
}
