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
