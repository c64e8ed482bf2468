//! A value that breaks its invariant is refused as it is deserialized, however deep it lies.

use contracts_runtime::{Invariant, invariant};
use serde::{Deserialize, Deserializer, de::Error};

#[derive(Debug, Deserialize)]
#[invariant(self.low <= self.high)]
#[serde(remote = "Self", rename_all = "UPPERCASE")]
struct Range {
    low: i32,
    high: i32,
}

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let range = Range::deserialize(input)?;
        range.check_invariant().map_err(D::Error::custom)?;
        Ok(range)
    }
}

#[test]
fn runs() {
    let read = serde_json::from_str::<Vec<Range>>;
    assert_eq!(read(r#"[{"LOW": 1, "HIGH": 2}]"#).unwrap()[0].high, 2);
    let error = read(r#"[{"LOW": 3, "HIGH": 2}]"#).unwrap_err();
    assert!(error.to_string().contains("self.low = 3"), "{error}");
}
