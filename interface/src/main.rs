//! Compares each crate's public interface with its listing in this folder.
//!
//! `cargo run --manifest-path interface/Cargo.toml`; with `-- --save`, it writes the listings. A
//! line that goes from one breaks users' programs, unless another now says as much.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

/// Each with the features that add to its interface. The runtime re-exports the macros.
const CRATES: [(&str, &str); 2] = [
    (
        "contracts-runtime",
        "explore indexmap profile serde slab slotmap",
    ),
    ("logic-engine", ""),
];

fn listing(root: &Path, name: &str, features: &str) -> Result<BTreeSet<String>, Box<dyn Error>> {
    // Rustdoc's JSON is not stable yet. Naming only this crate keeps the others as they were built.
    let snake_name = name.replace('-', "_");
    let status = Command::new(env!("CARGO"))
        .args([
            "rustdoc",
            "--quiet",
            "--lib",
            "-p",
            name,
            "--features",
            features,
        ])
        .args([
            "--",
            "-Zunstable-options",
            "--output-format=json",
            "--cap-lints=allow",
        ])
        .env("RUSTC_BOOTSTRAP", &snake_name)
        .current_dir(root)
        .status()?;
    if !status.success() {
        return Err(format!("rustdoc failed on {name}").into());
    }
    let json = root.join(format!("target/doc/{snake_name}.json"));
    let items = public_api::Builder::from_rustdoc_json(json)
        .omit_blanket_impls(true)
        .build()?;
    Ok(items
        .items()
        .map(|it| it.to_string().replace(&format!("{snake_name}::"), ""))
        .collect())
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut code = ExitCode::SUCCESS;
    for (name, features) in CRATES {
        let (file, now) = (
            here.join(format!("{name}.txt")),
            listing(&here.join(".."), name, features)?,
        );
        if env::args().any(|it| it == "--save") {
            fs::write(
                &file,
                String::from_iter(now.iter().flat_map(|it| [it, "\n"])),
            )?;
        }
        let listed = BTreeSet::from_iter(fs::read_to_string(&file)?.lines().map(str::to_owned));
        for line in listed.symmetric_difference(&now) {
            let change = if now.contains(line) {
                "new in"
            } else {
                "GONE from"
            };
            eprintln!("{change} {name}: {line}");
            code = ExitCode::FAILURE;
        }
    }
    Ok(code)
}
