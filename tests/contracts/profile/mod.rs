//! The feature `profile`. The other files here are whole programs.

use std::process::Command;

use crate::scratch::{Package, runtime, target};

fn package(name: &str, source: &str) -> Package {
    let package = Package::new(name, 2024, &runtime("contracts_runtime", &["profile"]));
    package.write("src/main.rs", source);
    package
}

#[test]
fn counts_on_all_threads_and_is_printed_at_exit_if_asked() {
    let (table, errors) = package("profiled", include_str!("counts.rs")).cargo(&["run"]);
    assert_eq!(errors, "");
    let said = |value| {
        let mut program = Command::new(target().join("debug/profiled"));
        let output = program.env("CONTRACTS_PROFILE", value).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    assert_eq!(said("1").lines().count(), table.lines().count());
    assert!(said("1").contains("never held:\n  src/main.rs:"));
    assert!(said("yes").starts_with("contracts: bad value \"yes\" for CONTRACTS_PROFILE"));
}
