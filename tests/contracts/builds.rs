//! Other editions, cargo features and crates.

use std::fs;
use std::path::Path;

use crate::scratch::{Package, ROOT, runtime, target};

/// Runs every shape in a package of its own, after passing its source through `edit`.
fn run_shapes(name: &str, edition: u32, features: &[&str], edit: fn(&str) -> String) {
    let package = Package::new(name, edition, &runtime("contracts_runtime", features));
    let tests = Path::new(ROOT).join("tests/contracts");
    let read = |file: &Path| fs::read_to_string(tests.join(file)).unwrap();
    for entry in fs::read_dir(tests.join("shapes")).unwrap() {
        let file = Path::new("shapes").join(entry.unwrap().file_name());
        package.write(&format!("src/{}", file.display()), &edit(&read(&file)));
    }
    for file in ["support.rs", "lints.rs"] {
        package.write(&format!("src/{file}"), &read(Path::new(file)));
    }
    package.write("src/lib.rs", "mod lints;\nmod shapes;\nmod support;\n");
    let (printed, _) = package.cargo(&["test", "--lib"]);
    assert!(!printed.contains("running 0 tests"), "{printed}");
}

/// Spells the short forms as `#[pred]` wherever that means the same: all the `ensures`
/// of a function that has no `calls`, or else its only `requires`.
fn as_pred(source: &str) -> String {
    let source = source.replace(
        "#![deny(warnings)]",
        "#![deny(warnings)]#![allow(unused_imports)]",
    );
    let respell = |attributes: &str| {
        let count = |name| attributes.matches(name).count();
        match (count("#[requires("), count("#[pred(")) {
            (0, 0) => attributes.replace("#[ensures(", "#[contracts_runtime::pred(success = "),
            (1, 0) => attributes.replace("#[requires(", "#[contracts_runtime::pred(calls = "),
            _ => attributes.to_owned(),
        }
    };
    source.split_inclusive("fn ").map(respell).collect()
}

#[test]
fn shapes_through_pred_in_edition_2021() {
    assert!(as_pred("#[ensures(a)] fn f() {}").contains("pred(success = a)"));
    run_shapes("shapes_2021", 2021, &[], as_pred);
}

#[test]
fn shapes_with_checks_off() {
    run_shapes("shapes_off", 2024, &["off"], str::to_owned);
}

/// Each line that starts with `#[contracts_runtime::` can be blanked, leaving the plain code.
const FUNCTIONS: &str = r#"
use std::{num::ParseIntError, rc::Rc};

macro_rules! bail { ($value:expr) => { return $value }; }

#[contracts_runtime::pred(calls = n > 0, success = ret > n, "MARKER")]
#[contracts_runtime::pred(calls = n < -9, success = ret < old(n - 1))]
#[unsafe(no_mangle)]
pub fn scalar(n: i64) -> i64 { n.wrapping_mul(n + 3) }

#[contracts_runtime::requires(items.is_sorted() && name.len() > 1, "MARKER")]
#[contracts_runtime::ensures(ret.is_err() || items.starts_with(&old(items.clone())))]
#[unsafe(no_mangle)]
pub fn push(items: &mut Vec<u8>, name: &Rc<str>) -> Result<usize, ParseIntError> {
    if items.len() > 9 { return Ok(0); }
    items.push(name.parse()?);
    Ok(items.len())
}

#[contracts_runtime::ensures(ret.to_string() != "MARKER")]
#[unsafe(no_mangle)]
pub fn hidden(items: &[u32]) -> u32 {
    if items.len() < 3 { bail!(7); }
    items[2]
}

pub struct Stack(Vec<u8>);

#[contracts_runtime::invariant(self.0.is_sorted(), "MARKER")]
impl Stack {
    #[unsafe(no_mangle)]
    pub fn pop(&mut self) -> Option<u8> { self.0.pop() }
}
"#;

fn assembly(package: &Package, source: &str, flags: &[&str]) -> String {
    package.write("src/lib.rs", source);
    let file = package.directory.join("out.s");
    let emit = format!("--emit=asm={}", file.display());
    package.cargo(&[&["rustc", "--lib", "--", &emit, "-Ccodegen-units=1"], flags].concat());
    fs::read_to_string(file).unwrap()
}

/// The instructions, without the names of local labels and constants.
fn instructions(assembly: &str) -> Vec<&str> {
    let lines = assembly.lines().filter_map(|line| line.strip_prefix('\t'));
    let instructions = lines.filter(|line| !line.starts_with('.'));
    instructions
        .filter_map(|line| line.split(".L").next())
        .collect()
}

#[test]
fn off_compiles_to_the_same_instructions_as_no_attribute() {
    let package = Package::new("same_code", 2024, &runtime("contracts_runtime", &["off"]));
    let plain = FUNCTIONS.replace("#[contracts_runtime::", "//");
    let optimized = ["-Copt-level=3", "-Cdebug-assertions=off"];
    let with = assembly(&package, FUNCTIONS, &optimized);
    let without = assembly(&package, &plain, &optimized);
    assert!(instructions(&without).len() > 40);
    assert_eq!(instructions(&with), instructions(&without));

    let unoptimized = assembly(&package, FUNCTIONS, &[]);
    assert!(!unoptimized.contains("MARKER") && !unoptimized.contains("is_sorted"));
}

#[test]
fn release_off_follows_debug_assertions_and_warn_carries_on() {
    let dependency = runtime("contracts_runtime", &["warn", "release-off"]);
    let package = Package::new("warn_or_off", 2024, &dependency);
    let source = "#[contracts_runtime::requires(1 > 2)] fn main() { println!(\"ran\") }";
    package.write("src/main.rs", source);
    let run = |arguments: &[&str]| {
        let (printed, errors) = package.cargo(arguments);
        assert_eq!(printed, "ran\n");
        errors.contains("calls violation in `warn_or_off::main`")
    };
    let as_in_release = "profile.dev.package.contracts-runtime.debug-assertions=false";
    assert!(run(&["run"]));
    assert!(!run(&["run", "--config", as_in_release]));
}

/// Knows the runtime as `dbc`, and lends it to users who do not depend on it.
const LIBRARY: &str = r#"
#![deny(warnings)]
pub extern crate dbc as contracts_runtime;
use contracts_runtime::{contract_trait, ensures, invariant, pred};

#[contract_trait]
pub trait Score {
    /// In percent.
    #[ensures(ret <= 100, "a share")]
    fn score(&self) -> u8;
}

#[pred(calls = n < 9, success = ret > n)]
pub fn next(n: u8) -> u8 { n + 1 }

#[invariant(self.0 < 200)]
pub struct Even(u8);

#[invariant]
impl Even {
    pub fn half(&self) -> u8 { self.0 / 2 }
}

#[contract_trait]
impl Score for Even {
    fn score(&self) -> u8 { self.0 }
}

#[invariant(self.0 % 2 == 0)]
impl Even {
    pub fn get(&self) -> u8 { self.0 }
}

#[macro_export]
macro_rules! parser {
    ($name:ident, $limit:expr) => {
        #[$crate::contracts_runtime::ensures(crate = $crate::contracts_runtime, ret < Some($limit))]
        fn $name(text: &str) -> Option<u8> { Some(text.parse::<u8>().ok()? + 1) }
    };
}
"#;

const LIBRARY_USER: &str = r#"
use library::{Score, contracts_runtime as dbc};

struct Fixed(u8);

#[dbc::contract_trait]
#[dbc::invariant(crate = dbc, self.0 > 0)]
impl Score for Fixed {
    fn score(&self) -> u8 { self.0 }
}

library::parser!(digit, 10);

fn main() {
    dbc::set_violation_handler(|violation| println!("{}", violation.cases[0].condition));
    let _ = (Fixed(1).score(), Fixed(101).score(), Fixed(0).score(), digit("1"), digit("9"));
}
"#;

#[test]
fn contracts_cross_crates_and_reach_rustdoc() {
    let user = Package::new("library_user", 2021, "library = { path = \"library\" }");
    let header = "[package]\nname = \"library\"\nedition = \"2024\"\n[dependencies]\n";
    user.write(
        "library/Cargo.toml",
        &(header.to_owned() + &runtime("dbc", &[])),
    );
    user.write("library/src/lib.rs", LIBRARY);
    user.write("src/main.rs", LIBRARY_USER);
    let expected = "ensures(ret <= 100)\ninvariant(self.0 > 0)\nensures(ret < Some(10))\n";
    assert_eq!(user.cargo(&["run"]).0, expected);

    user.cargo(&["doc", "--no-deps", "-p", "library"]);
    let page = |name: &str| fs::read_to_string(target().join("doc/library").join(name)).unwrap();
    let score = page("trait.Score.html");
    assert!(score.contains("<p>In percent.</p>") && !score.contains("method.__"));
    assert!(score.contains("<code>ensures(ret &lt;= 100)  // a share"));
    assert!(page("fn.next.html").contains("pred(calls = n &lt; 9, success = ret &gt; n)"));
    let even = page("struct.Even.html");
    assert!(
        even.contains("invariant(self.0 % 2 == 0)") && even.contains("invariant(self.0 &lt; 200)")
    );
    assert!(
        even.contains("href=\"struct.Even.html#invariant\"") && even.contains("id=\"invariant\"")
    );
}

/// Outside a test, so that its `test_` condition is left out.
#[test]
fn a_program_for_the_contracts_crate_with_and_without_debug_assertions() {
    let package = Package::new("other_forms", 2021, &runtime("contracts_runtime", &[]));
    package.write("src/main.rs", include_str!("forms_of_contracts_crate.rs"));
    package.cargo(&["run"]);
    package.cargo(&[
        "run",
        "--config",
        "profile.dev.package.other_forms.debug-assertions=false",
    ]);
}

const EDITION_2015: &str = r#"
#![deny(warnings)]
#[macro_use]
extern crate contracts_runtime;

#[invariant(self.0 > 0)]
pub struct Count(u8);

#[test_invariant(only_in_tests())]
impl Count {
    #[skip_invariant]
    pub fn get(&self) -> u8 { self.0 }
}

#[invariant]
impl ::std::str::FromStr for Count {
    type Err = ::std::num::ParseIntError;

    #[debug_ensures(text.is_empty() -> ret.is_err())]
    #[test_requires(only_in_tests())]
    #[redact(text)]
    fn from_str(text: &str) -> Result<::Count, Self::Err> { Ok(Count(text.parse()?)) }
}

#[ensures(ret.len() == names.len())]
fn lengths(names: Vec<&str>) -> Vec<usize> { names.iter().map(|name| name.len()).collect() }

fn main() {
    contracts_runtime::set_violation_handler(|violation| println!("{}", violation.function));
    assert!("x".parse::<Count>().is_err() && "0".parse::<Count>().is_ok());
    lengths(vec![]);
}
"#;

#[test]
fn edition_2015() {
    let package = Package::new("old", 2015, &runtime("contracts_runtime", &[]));
    package.write("src/main.rs", EDITION_2015);
    assert_eq!(package.cargo(&["run"]).0, "old::Count::from_str\n");
}
