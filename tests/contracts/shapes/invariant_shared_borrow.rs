//! An invariant is checked around methods that return a shared borrow of `&self`.

use contracts_runtime::invariant;

use crate::support::violates;

struct Names {
    list: Vec<String>,
}

#[invariant(self.list.is_sorted())]
impl Names {
    fn first(&self) -> Option<&str> {
        self.list.first().map(String::as_str)
    }

    fn push(&mut self, name: &str) {
        self.list.push(name.to_owned());
    }
}

#[test]
fn runs() {
    let mut names = Names { list: Vec::new() };
    names.push("b");
    assert_eq!(names.first(), Some("b"));
    violates(|| names.push("a"));
    violates(|| names.first().is_some());
}
