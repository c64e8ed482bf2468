//! Two types that differ only in a lifetime are two types. Comparing one key with the other as if they
//! were one lets safe code keep a reference for longer than its owner lives.
use contracts_runtime::{TrackedHashMap, View, measure};
use std::borrow::Borrow;
use std::cell::Cell;
use std::hash::{Hash, Hasher};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key;

struct Probe<'a>(u32, Cell<&'a str>);

impl PartialEq for Probe<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1.swap(&other.1);
        self.0 == other.0
    }
}

impl Eq for Probe<'_> {}

impl Hash for Probe<'_> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<'a> Borrow<Probe<'a>> for Key {
    fn borrow(&self) -> &Probe<'a> {
        unreachable!("the map is empty")
    }
}

#[measure]
fn descend<'a>(map: View<'_, TrackedHashMap<Key, ()>>, probe: &Probe<'a>) -> bool {
    let own = probe.1.get().as_ptr();
    let deeper = probe.0 == 0 || {
        let brief = probe.0.to_string();
        descend(map, &Probe(probe.0 - 1, Cell::new(&brief)))
    };
    deeper && probe.1.get().as_ptr() == own
}

#[test]
fn keys_that_borrow() {
    let map = TrackedHashMap::new();
    assert!(
        descend(map.view(), &Probe(5, Cell::new("outer"))),
        "a key holds freed text"
    );
}
