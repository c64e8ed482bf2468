//! The collections stand in for the standard ones.

use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec, View, measure};
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, RandomState};
use std::io::Write;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

#[test]
fn auto_traits_and_variance_are_the_plain_ones() {
    fn is_send<T: Send>() {}
    fn is_sync<T: Sync>() {}
    fn is_unwind_safe<T: UnwindSafe + RefUnwindSafe + Unpin>() {}
    fn for_any<A: Send, B: Sync>() {
        is_send::<(TrackedVec<A>, TrackedHashMap<A, A>, TrackedBTreeMap<A, A>)>();
        is_sync::<(TrackedVec<B>, TrackedHashMap<B, B>, TrackedBTreeMap<B, B>)>();
    }
    type All<T> = (TrackedVec<T>, TrackedHashMap<T, T>, TrackedBTreeMap<T, T>);
    fn shorten<'a>(all: All<&'static str>) -> All<&'a str> {
        all
    }
    for_any::<u8, u8>();
    is_unwind_safe::<All<u8>>();

    // What is borrowed may be dropped first.
    let mut all = shorten(All::default());
    let name = String::from("short");
    all.0.push(&name);
    all.1.insert(&name, &name);
    assert!(
        all.0
            .every_with(&all.1, |names, map, at| map.contains_key(names[at]))
    );
}

#[test]
fn a_key_that_a_check_was_only_lent_is_not_kept() {
    #[measure]
    fn size<'k>(map: View<'_, TrackedHashMap<&'k str, usize>>, name: &&'k str) -> usize {
        map.get(name).map_or(0, |size| *size)
    }
    let mut map: TrackedHashMap<&'static str, usize> = [("a", 1)].into();
    for (name, expected) in [("a", 1), ("b", 0), ("a", 1)] {
        let (short, name) = (&map, name.to_owned());
        assert_eq!(size(short.view(), &name.as_str()), expected);
    }
    map.insert("b", 2);
    assert_eq!(size(map.view(), &"b"), 2);
}

#[test]
fn keys_are_cloned_only_once_a_checked_map_is_written() {
    let [a, b] = [0, 1].map(Rc::new);
    let counts = || [&a, &b].map(Rc::strong_count);
    let mut map: TrackedHashMap<_, _> = (2..20).map(|n| (Rc::new(n), ())).collect();
    map.insert(a.clone(), ());
    assert!(map.every(|_, _| true));
    assert_eq!(counts(), [2, 1]);
    map.insert(b.clone(), ());
    assert_eq!(counts(), [3, 3]);
    map.remove(&a);
    assert_eq!(counts(), [1, 3]);
    map.retain(|_, ()| true);
    assert_eq!(counts(), [1, 2]);
}

#[test]
fn a_vector_has_the_traits_of_a_vec() {
    const EMPTY: fn() -> TrackedVec<u8> = || const { TrackedVec::new() };
    let mut bytes = EMPTY();
    write!(bytes, "ab").unwrap();
    bytes.flush().unwrap();
    assert!(bytes == b"ab" && bytes == vec![97, 98] && bytes[..] == bytes && bytes != [97]);
    assert!(bytes < TrackedVec::from("b") && bytes.cmp(&EMPTY()).is_gt());
    assert_eq!(format!("{bytes:x?}"), "[61, 62]");
    assert!(HashSet::from([bytes.clone()]).contains(&b"ab"[..]));
    assert!(
        TrackedVec::<u8>::with_capacity(9).capacity() >= 9
            && EMPTY().is_empty()
            && !bytes.is_empty()
    );

    assert_eq!(<[u8; 2]>::try_from(bytes.clone()), Ok(*b"ab"));
    assert_eq!(<[u8; 3]>::try_from(bytes.clone()).unwrap_err(), b"ab");
    assert_eq!(BinaryHeap::from(bytes.clone()).pop(), Some(98));
    assert_eq!(TrackedVec::from(VecDeque::from(bytes.clone())), bytes);
    assert_eq!(
        TrackedVec::from([[1, 2], [3, 4]]).into_flattened(),
        [1, 2, 3, 4]
    );
    assert_eq!(*bytes.clone().into_boxed_slice(), *bytes.as_slice());

    for byte in &mut bytes {
        *byte += 1;
    }
    assert!((&bytes).into_iter().eq(b"bc") && bytes.clone().into_iter().eq(*b"bc"));
    assert_eq!(bytes.clone().leak(), b"bc");
    assert_eq!(bytes.into_inner(), b"bc");
}

#[test]
fn every_way_to_the_plain_vector_counts_as_a_write() {
    type Write = fn(&mut TrackedVec<u8>);
    let writes: [Write; 8] = [
        |items| items.as_mut_slice()[0] = 0,
        |items| items.as_mut_vec()[0] = 0,
        |items| AsMut::<[u8]>::as_mut(items)[0] = 0,
        |items| std::borrow::BorrowMut::<[u8]>::borrow_mut(items)[0] = 0,
        |items| items.split_at_mut(1).0[0] = 0,
        // SAFETY: there is an element at 0.
        |items| unsafe { items.as_mut_ptr().write(0) },
        // SAFETY: as above.
        |items| unsafe { *items.get_unchecked_mut(0) = 0 },
        |items| {
            // SAFETY: the element is written before it is part of the vector again.
            unsafe {
                items.set_len(0);
                items.spare_capacity_mut()[0].write(0);
                items.set_len(1);
            }
        },
    ];
    let total = |items: &TrackedVec<u8>| items.total(|items, at| items[at]);
    for write in writes {
        let mut items = TrackedVec::from([1]);
        assert_eq!(total(&items), 1);
        write(&mut items);
        assert_eq!(total(&items), 0);
    }
}

#[test]
fn elements_may_have_no_size() {
    let mut units = TrackedVec::from([(); 3]);
    let count = |units: &TrackedVec<()>| units.total(|units, at| units.get(at + 1).is_some());
    assert_eq!(count(&units), 2);
    units[1] = ();
    units.pop();
    assert_eq!(count(&units), 1);
}

#[test]
fn the_maps_have_the_traits_of_the_plain_ones() {
    let mut hashed = TrackedHashMap::with_hasher(BuildHasherDefault::<DefaultHasher>::new());
    hashed.insert("a".to_owned(), 1);
    assert!(hashed.every(|map, name| map[name.as_str()] == 1 && map.contains_key("a")));
    assert!(hashed["a"] == 1 && hashed == hashed.clone() && hashed != TrackedHashMap::default());
    assert_eq!(format!("{hashed:?}"), r#"{"a": 1}"#);
    assert_eq!(hashed.clone(), HashMap::from(hashed.clone()));
    assert!(hashed.clone().into_keys().eq(["a"]) && hashed.into_values().eq([1]));
    assert!(TrackedHashMap::<u8, u8>::with_capacity(9).capacity() >= 9);

    let sorted: TrackedBTreeMap<u8, char> = BTreeMap::from([(1, 'a'), (2, 'b')]).into();
    assert!(sorted.range(2..).eq([(&2, &'b')]) && (&sorted).into_iter().len() == sorted.len());
    assert!(sorted > TrackedBTreeMap::new() && sorted.cmp(&sorted).is_eq() && !sorted.is_empty());
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&sorted), hasher.hash_one(&*sorted));
    assert!(sorted.into_iter().eq([(1, 'a'), (2, 'b')]));
}

#[test]
fn a_key_is_not_taken_for_its_own_prefix() {
    let mut map = TrackedBTreeMap::from([("a".to_owned(), 1), ("ab".to_owned(), 0)]);
    let total = |map: &TrackedBTreeMap<String, u8>| map.total(|map, name| map[&name[..1]]);
    assert_eq!(total(&map), 2);
    map.insert("a".into(), 2);
    assert_eq!(total(&map), 4);
}
