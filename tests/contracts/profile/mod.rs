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

#[test]
fn names_the_write_that_made_a_check_slow() {
    package("slow_write", include_str!("names_the_write.rs")).cargo(&["run"]);
}

#[test]
fn advice_names_each_cause_once_with_its_line_and_a_remedy() {
    let source = include_str!("advice.rs");
    let (_, errors) = package("advised", source).cargo(&["run"]);
    let advice: Vec<_> = errors.split("slow contract in").skip(1).collect();
    let expected = [
        ("coerced", "mutable borrow", "pass the tracked collection"),
        (
            "in_an_argument",
            "mutable borrow",
            "pass the tracked collection",
        ),
        ("last_of_an_iterator", "iterator or range", "last_entry"),
        ("wide_range", "iterator or range", "get_mut"),
        ("under_a_measure", "iterator or range", "get_mut"),
        ("cloned", "the clone", "in place"),
        ("changed_argument", "an argument", "out of the rule"),
        ("whole", "`whole()`", "single elements"),
        ("absent_key", "missing key", "hash set"),
    ];
    for (function, cause, remedy) in expected {
        let said = advice
            .iter()
            .find(|it| it.contains(&format!("::{function}`")));
        let said = said.unwrap_or_else(|| panic!("nothing on {function} in {errors}"));
        assert!(said.contains(cause) && said.contains(remedy), "{said}");
        if let Some(line) = source
            .lines()
            .position(|it| it.ends_with(&format!("// {function}")))
        {
            assert!(
                said.contains(&format!("at src/main.rs:{}:", line + 1)),
                "{said}"
            );
        }
    }
    assert_eq!(advice.len(), expected.len(), "{errors}");

    let mut silenced = Command::new(target().join("debug/advised"));
    assert_eq!(
        silenced
            .env("CONTRACTS_ADVICE", "off")
            .output()
            .unwrap()
            .stderr,
        b""
    );
}
