//! Tracked collections with serde.

use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec};
use serde::{Deserialize, Serialize};
use std::hash::{BuildHasherDefault, DefaultHasher};

#[test]
fn serde_sees_the_plain_collections() {
    #[derive(Serialize, Deserialize)]
    struct Shop<'a> {
        prices: TrackedVec<u8>,
        #[serde(borrow)]
        names: TrackedHashMap<&'a str, u8, BuildHasherDefault<DefaultHasher>>,
        orders: TrackedBTreeMap<u8, bool>,
    }
    let text = r#"{"prices":[1,2],"names":{"tea":1},"orders":{"3":true,"4":false}}"#;
    let shop: Shop = serde_json::from_str(text).unwrap();
    assert!(
        (shop.names).every_with(&shop.prices, |names, prices, name| prices
            [names[name].into()]
            == 2)
    );
    assert_eq!(serde_json::to_string(&shop).unwrap(), text);

    let error = serde_json::from_str::<TrackedHashMap<u8, u8>>("[1]").unwrap_err();
    assert!(error.to_string().contains("expected a map"), "{error}");
}

#[test]
fn serde_sees_queues_sets_and_other_crates_containers() {
    use contracts_runtime::*;
    type All = (
        TrackedVecDeque<u8>,
        TrackedHashSet<u8>,
        TrackedBTreeSet<u8>,
        TrackedIndexMap<u8, u8>,
        TrackedSlab<u8>,
    );
    let text = r#"[[2,1],[3],[4,5],{"7":0,"6":0},{"2":8}]"#;
    let all: All = serde_json::from_str(text).unwrap();
    assert_eq!(all.4.total(|slab, at| at * usize::from(slab[at])), 16);
    assert_eq!(serde_json::to_string(&all).unwrap(), text);
}
