//! Our types as keys of a user's maps and sets, under default clippy.

use crate::scratch::{Package, runtime};
use std::process::Command;

const PROGRAM: &str = "
use contracts_runtime::*;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

pub struct Term(pub Vec<Rc<Memoized<Term>>>, pub Option<Tracked<Term>>);

pub fn nodes(_: HashSet<Tracked<u8>>, _: HashSet<Memoized<u8>>, _: BTreeMap<Term, ()>) {}

pub struct Path(pub TrackedVec<u8>, pub TrackedBTreeMap<u8, u8>, pub TrackedHashMap<u8, u8>);

pub fn collections(_: HashSet<TrackedVec<u8>>, _: BTreeMap<Path, ()>) {}

pub fn with_a_cell_of_its_own(_: HashSet<Tracked<std::cell::Cell<u8>>>) {}
";

fn has_clippy() -> bool {
    let asked = Command::new(env!("CARGO"))
        .args(["clippy", "--version"])
        .output();
    asked.is_ok_and(|it| it.status.success())
}

#[test]
fn clippy_finds_a_key_mutable_only_for_the_users_own_cell() {
    let package = Package::new("keys", 2024, &runtime("contracts-runtime", &[]));
    if !has_clippy() {
        return eprintln!("skipped: clippy is not installed");
    }
    package.write("src/lib.rs", PROGRAM);
    let (_, warnings) = package.cargo(&["clippy"]);
    assert_eq!(
        warnings.matches("warning: mutable key").count(),
        1,
        "{warnings}"
    );
    assert!(warnings.contains("with_a_cell_of_its_own"));
}
