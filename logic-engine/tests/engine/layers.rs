//! The engine's folders import one way. `docs/architecture.md` shows the same order.
//! The workspace's `tests/contracts/imports.rs` holds the files within each folder to the same.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. Each may use only those before it.
const LAYERS: &str = "stack clock term exception syntax arithmetic code database compile automaton \
    cache wrapper proof host machine error assertions load builtins library api interop bench cli";

/// Each file of the crate but its two roots, with its layer and its code without comments.
fn sources() -> Vec<(PathBuf, String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut pending, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|it| it.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "rs") {
            let file = path.strip_prefix(&root).unwrap().to_owned();
            let top = Path::new(file.iter().next().unwrap()).file_stem().unwrap();
            let layer = top.to_string_lossy().into_owned();
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().filter(|it| !it.trim_start().starts_with("//"));
            found.push((file, layer, lines.collect::<Vec<_>>().join("\n")));
        }
    }
    found.retain(|(_, layer, _)| layer != "lib" && layer != "main");
    assert!(found.len() > 100);
    found
}

fn height(layer: &str) -> Option<usize> {
    LAYERS.split_whitespace().position(|it| it == layer)
}

#[test]
fn no_folder_uses_one_above_it() {
    for (file, layer, code) in sources() {
        let own = height(&layer).unwrap_or_else(|| panic!("{layer} has no place in the order"));
        // Exported macros can only name what the crate's root exports.
        for path in code.replace("$crate::", "").split("crate::").skip(1) {
            let used = path
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .unwrap();
            let is_below = height(used).is_some_and(|height| height <= own);
            assert!(
                is_below || used.starts_with("__"),
                "{file:?} uses crate::{used}"
            );
        }
        let depth = file.iter().count() - usize::from(file.ends_with("mod.rs"));
        let way_out = "super::".repeat(depth);
        assert!(
            depth == 1 || !code.contains(&way_out),
            "{file:?} leaves its folder by `super`"
        );
    }
}

/// A method needs no import, so one that was added from above could be called from below.
#[test]
fn no_folder_adds_methods_to_a_type_of_a_lower_one() {
    let homes = [
        ("Heap", "term"),
        ("Term", "term"),
        ("Database", "database"),
        ("Automaton", "automaton"),
        ("Machine", "machine"),
    ];
    for (file, layer, code) in sources() {
        for (name, home) in homes {
            let adds = code.contains(&format!("impl {name} {{"));
            assert!(!adds || layer == home, "{file:?} adds methods to {name}");
        }
    }
}
