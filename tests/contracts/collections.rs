//! What only a build of its own shows of tracked collections.

use crate::scratch::{Package, runtime, target};
use std::process::Command;

/// `cargo check` does not get as far as this error, so it cannot be among the UI tests.
#[test]
fn a_rule_that_captures_does_not_build() {
    let package = Package::new("capturing", 2024, &runtime("contracts_runtime", &[]));
    let source = "fn main() {
        let (items, limit) = (contracts_runtime::TrackedVec::from([1]), 2);
        assert!(items.every(|items, at| items[at] < limit));
    }";
    package.write("src/main.rs", source);
    let output = Command::new(env!("CARGO"))
        .args(["--offline", "--quiet", "build"])
        .current_dir(&package.directory)
        .env("CARGO_TARGET_DIR", target())
        .output()
        .unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success());
    for part in [
        "captures nothing",
        "`every_with` or `total_with`",
        "src/main.rs:3:",
    ] {
        assert!(errors.contains(part), "{errors}");
    }
}
