//! The files of each crate import one way, and so do their folders.

use crate::scratch::ROOT;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from its crate's root.
type Module = Vec<String>;

/// Each file below `folder`, with its code up to its tests and without comments.
fn sources(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.clone();
        module.extend((name != "mod").then(|| name.to_owned()));
        if path.is_dir() {
            sources(&path, &module, found);
        } else if name != "lib" {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|it| *it != "#[cfg(test)]");
            let code = lines.filter(|it| !it.trim_start().starts_with("//"));
            found.insert(module, code.collect::<Vec<_>>().join("\n"));
        }
    }
}

/// The paths that `text` starts with: one, or several if it has braces.
fn paths(text: &str) -> Vec<Module> {
    let is_in_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    let (path, rest) = text.split_at(text.find(|c| !is_in_path(c)).unwrap_or(text.len()));
    let stem: Module = path.split_terminator("::").map(str::to_owned).collect();
    let Some(list) = rest.strip_prefix('{').filter(|_| path.ends_with("::")) else {
        return vec![stem];
    };
    let items = list.split(['}', ';']).next().unwrap().split(',');
    let ends = items.flat_map(|item| paths(item.trim()));
    ends.map(|end| [stem.clone(), end].concat()).collect()
}

/// Which files or folders use which others beside them.
fn imports(package: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    sources(
        &Path::new(ROOT).join(package).join("src"),
        &vec![],
        &mut files,
    );
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, code) in &files {
        let starts = code
            .match_indices("crate::")
            .chain(code.match_indices("super::"));
        let starts = starts.filter(|(at, _)| !code[..*at].ends_with([':', '$']));
        for path in starts.flat_map(|(at, _)| paths(&code[at..])) {
            let ups = path.iter().take_while(|it| *it == "super").count();
            let mut used = match ups {
                0 => path[1..].to_vec(),
                _ => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
            };
            while !used.is_empty() && !files.contains_key(&used) {
                used.pop();
            }
            let shared = module.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if shared < module.len() && shared < used.len() {
                let from = imports.entry(module[..=shared].to_vec()).or_default();
                from.insert(used[..=shared].to_vec());
            }
        }
    }
    imports
}

#[test]
fn no_imports_form_a_circle() {
    for package in ["contracts-runtime", "contracts-macros", "logic-engine"] {
        let mut left = imports(package);
        assert!(left.len() > 20, "{left:?}");
        // What uses nothing that is left is on no circle.
        while let Some((free, _)) =
            (left.iter()).find(|it| !it.1.iter().any(|it| left.contains_key(it)))
        {
            left.remove(&free.clone());
        }
        assert!(left.is_empty(), "{package}: {left:?}");
    }
}
