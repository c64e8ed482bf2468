//! The wrappers ask of a serializer exactly what the types that they replace do.

use contracts_runtime::{Memoized, Tracked};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::rc::Rc;

macro_rules! stored {
    ($name:ident, $boxed:ident, $in_place:ident) => {
        #[derive(Serialize, Deserialize)]
        struct $name<'a> {
            next: Option<$boxed<$name<'a>>>,
            #[serde(borrow)]
            text: $in_place<&'a str>,
            keys: BTreeMap<$boxed<u8>, Rc<$in_place<Option<u8>>>>,
            #[serde(flatten)]
            rest: $in_place<BTreeMap<String, u8>>,
        }
    };
}

type Bare<T> = T;
stored!(Plain, Box, Bare);
stored!(Wrapped, Tracked, Memoized);

#[test]
fn stored_data_is_the_same_with_and_without_them() {
    let text =
        r#"{"next":{"next":null,"text":"b","keys":{}},"text":"a","keys":{"1":null,"2":3},"x":4}"#;
    let plain: Plain<'_> = serde_json::from_str(text).unwrap();
    let wrapped: Wrapped<'_> = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&plain).unwrap(), text);
    assert_eq!(serde_json::to_string(&wrapped).unwrap(), text);
}
