//! Several exits each coerce a different concrete type to `Box<dyn Trait>`.

use contracts_runtime::ensures;

use std::fmt::Display;

use crate::support::violates;

#[ensures(!ret.to_string().is_empty())]
fn label(kind: u8) -> Box<dyn Display> {
    if kind == 0 {
        return Box::new(1.5);
    }
    if kind == 1 {
        return Box::new("");
    }
    match kind {
        2 => Box::new('c'),
        _ => Box::new(kind),
    }
}

#[test]
fn runs() {
    assert_eq!(label(0).to_string(), "1.5");
    assert_eq!(label(2).to_string(), "c");
    assert_eq!(label(7).to_string(), "7");
    violates(|| label(1));
}
