//! What a library's users get from depending on us, and from not asking for us.

use crate::scratch::{Package, ROOT, runtime};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

fn crates_built(package: &Package, features: &str) -> BTreeSet<String> {
    let tree = [
        "tree",
        "--edges",
        "normal,build",
        "--prefix",
        "none",
        "--features",
        features,
    ];
    let (tree, _) = package.cargo(&tree);
    let names = tree
        .lines()
        .skip(1)
        .filter_map(|line| line.split(' ').next());
    names.map(str::to_owned).collect()
}

#[test]
#[cfg(unix)]
fn we_bring_sixteen_crates_and_no_c_compiler() {
    let package = Package::new("footprint", 2024, &runtime("contracts-runtime", &[]));
    package.write("src/lib.rs", "");
    let crates = crates_built(&package, "");
    assert!(
        (2..=16).contains(&crates.len()) && !crates.contains("cc"),
        "{crates:?}"
    );
}

#[test]
fn the_manuals_recipe_makes_us_optional() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/production.md")).unwrap();
    let last_block = |language| {
        let (_, block) = page.rsplit_once(&format!("```{language}\n")).unwrap();
        block.split_once("```").unwrap().0
    };
    let (features, dependency) = last_block("toml").split_once("[dependencies]").unwrap();
    let path = format!(
        "path = {:?}, version",
        Path::new(ROOT).join("contracts-runtime")
    );
    let manifest = dependency.replace("version", &path) + features;
    let package = Package::new("optional", 2021, &manifest);
    let (items, call) = last_block("rust").trim_end().rsplit_once('\n').unwrap();
    let run = |items: &str, features| {
        let main = format!("println!(\"{{}}\", std::panic::catch_unwind(|| {{ {call} }}).is_ok())");
        package.write("src/main.rs", &format!("{items}\nfn main() {{ {main} }}"));
        package.cargo(&["run", "--features", features]).0
    };
    assert_eq!([run(items, ""), run(items, "contracts")], ["true\n"; 2]);
    let with_bug = items.replace("push(bytes)", "push(bytes + 1)");
    assert_eq!(
        [run(&with_bug, ""), run(&with_bug, "contracts")],
        ["true\n", "false\n"]
    );
    assert_eq!(crates_built(&package, ""), BTreeSet::new());
}
