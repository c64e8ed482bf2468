//! The map's contracts, and the explorer's test.

use contracts_runtime::{BagHash, Explorer, Tracked, ensures, explore, invariant, measure};

use crate::map::{MAX_ENTRIES, MIN_ENTRIES, Map, Node};
use crate::{Start, tally};

#[derive(Clone, Copy, Debug)]
struct Outline {
    bounds: Option<(u32, u32)>,
    height: u32,
    contents: BagHash,
}

#[measure]
fn outline(node: &Tracked<Node>) -> Option<Outline> {
    let (entries, children) = (&node.entries, &node.children);
    let bounds = entries.first().zip(entries.last());
    let mut whole = Outline {
        bounds: bounds.map(|(first, last)| (first.0, last.0)),
        height: 0,
        contents: BagHash::of(entries),
    };
    let mut holds = entries.is_sorted_by(|a, b| a.0 < b.0) && entries.len() <= MAX_ENTRIES;
    holds &= [0, entries.len() + 1].contains(&children.len());
    for (at, child) in children.iter().enumerate() {
        let part = outline(child).filter(|_| holds)?;
        let ((least, greatest), all) = (part.bounds?, whole.bounds?);
        holds &= child.entries.len() >= MIN_ENTRIES;
        holds &= at == 0 || entries[at - 1].0 < least && whole.height == part.height + 1;
        holds &= entries.get(at).is_none_or(|it| greatest < it.0);
        whole.bounds = Some((all.0.min(least), all.1.max(greatest)));
        whole.height = part.height + 1;
        whole.contents += part.contents;
    }
    holds.then_some(whole)
}

fn contents(map: &Map) -> Option<BagHash> {
    Some(outline(&map.root)?.contents)
}

fn entry(key: u32, value: Option<u32>) -> BagHash {
    BagHash::of(value.map(|value| (key, value)))
}

/// The contracts go on a wrapper, so that the other test runs the map without them.
struct Checked(Map);

#[invariant(contents(&self.0).map(BagHash::len) == Some(self.0.len))]
impl Checked {
    fn new(map: Map) -> Self {
        Checked(map)
    }

    #[ensures(ret == old(self.0.get(key)) && self.0.get(key) == Some(value))]
    #[ensures(contents(&self.0) == old(contents(&self.0)).map(|it| it - entry(key, ret) + entry(key, Some(value))))]
    fn insert(&mut self, key: u32, value: u32) -> Option<u32> {
        self.0.insert(key, value)
    }

    #[ensures(ret == old(self.0.get(key)) && self.0.get(key).is_none())]
    #[ensures(contents(&self.0) == old(contents(&self.0)).map(|it| it - entry(key, ret)))]
    fn remove(&mut self, key: u32) -> Option<u32> {
        self.0.remove(key)
    }

    #[ensures(self.0.len == 0)]
    fn clear(&mut self) {
        self.0.clear();
    }
}

// The test.
pub fn explorer(start: Map) -> Explorer {
    explore! {
        let mut map = Checked::new(start.clone());
        (key: u32, value: u32) => map.insert(key, value),
        (key: u32) => map.remove(key),
        () => map.clear(),
    }
}
// The end of the test.

/// With keys that keep the map near the size that it starts with.
pub fn steady_explorer(start: Start) -> Explorer {
    explore! {
        let mut map = tally::Apart::new(|| Checked::new(start.map()));
        (key in 0..start.keys, value: u32) => tally::call(map.get().insert(key, value)),
        (key in 0..start.keys) => tally::call(map.get().remove(key)),
    }
}
