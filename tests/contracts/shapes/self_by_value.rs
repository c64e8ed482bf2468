//! Methods consume `self` or `mut self`.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

struct Builder {
    parts: Vec<String>,
}

impl Builder {
    #[ensures(ret.parts.len() == old(self.parts.len()) + 1)]
    fn with(mut self, part: &str) -> Self {
        if !part.is_empty() {
            self.parts.push(part.to_owned());
        }
        self
    }

    #[requires(!self.parts.is_empty())]
    fn finish(self) -> Vec<String> {
        self.parts
    }
}

#[test]
fn runs() {
    let empty = || Builder { parts: Vec::new() };
    assert_eq!(empty().with("a").with("b").finish(), ["a", "b"]);
    violates(|| empty().with(""));
    violates(|| empty().finish());
}
