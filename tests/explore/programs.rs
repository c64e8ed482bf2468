//! A printed program compiles, and fails as the run did.

use crate::scratch::{Package, runtime};

const LIBRARY: &str = r#"
use contracts_runtime::arbitrary::{Arbitrary, Result, Unstructured};
use contracts_runtime::{ensures, requires};

#[derive(Debug)]
pub struct Private(u16);

impl Arbitrary<'_> for Private {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        bytes.arbitrary().map(Private)
    }
}

#[ensures(!(text.contains('"') && numbers.len() > 1 && x.is_nan() && private.0 > 7))]
pub fn mixed(text: &str, numbers: &[Option<i8>], x: f32, private: Private) {}

#[requires(*count > 3)]
pub fn spend(count: &mut u8) {
    panic!("spent at {count}");
}
"#;

const EXPLORER: &str = r#"
use printed::*;

fn main() {
    let values = dbc::explore! {
        (
            text: String, (numbers, _): (Vec<Option<i8>>, [char; 2]), x: f32, private: Private,
            _: &[u8], _: Vec<&str>, _: std::collections::BTreeMap<u8, String>, _ in 'a'..='z',
        ) => mixed(&text, &numbers, x, private),
    };
    // It takes calls that are refused after they have changed the state.
    let refusals = dbc::explore! {
        let mut count = 0;
        let label = "two
            lines";
        (mut skip: bool) => {
            skip &= label.len() == 21;
            if skip { return }
            count += 1;
            spend(&mut count)
        }
    };
    for explorer in [values, refusals] {
        let failure = explorer.seed(0).calls(1_000_000).find().unwrap();
        print!("{}\0{}\0", failure.to_string().split("\n\n").next().unwrap(), failure.program());
    }
}
"#;

#[test]
fn printed_programs_fail_in_the_same_way() {
    let package = Package::new("printed", 2021, &runtime("contracts_runtime", &["explore"]));
    package.write("src/lib.rs", LIBRARY);
    let renamed = "use contracts_runtime as dbc;";
    package.write("src/main.rs", &format!("{renamed}{EXPLORER}"));
    let printed = package.cargo(&["run"]).0;
    let parts: Vec<_> = printed.split_terminator('\0').collect();
    assert_eq!(parts.len(), 4);

    let tests = parts
        .chunks(2)
        .map(|it| format!("catch_unwind(|| {{\n{}}}).unwrap_err();", it[1]));
    let tests: String = tests.collect();
    let main = format!("use {{printed::*, std::panic::catch_unwind}};\nfn main() {{{tests}}}");
    package.write("src/main.rs", &main);
    let errors = package.cargo(&["run"]).1;
    assert!(parts[0].starts_with("success violation") && parts[2].ends_with("spent at 4"));
    assert!(
        errors.contains(parts[0]) && errors.contains(parts[2]),
        "{printed}\n{errors}"
    );
}

#[test]
fn with_checks_compiled_out_nothing_passes() {
    let dependency = runtime("contracts_runtime", &["explore", "off"]);
    let package = Package::new("explored_off", 2024, &dependency);
    let run = "std::panic::catch_unwind(|| contracts_runtime::explore!(() => ()).run())";
    package.write(
        "src/main.rs",
        &format!("fn main() {{ {run}.unwrap_err(); }}"),
    );
    assert!(
        package
            .cargo(&["run"])
            .1
            .contains("checks are off, by the feature `off`")
    );
}
