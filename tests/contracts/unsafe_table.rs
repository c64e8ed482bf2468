//! The manual's table of `unsafe` names exactly the files that have it.

use crate::scratch::ROOT;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn find_unsafe(folder: &Path, found: &mut BTreeSet<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        if path.is_dir() {
            find_unsafe(&path, found);
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let mut code = text.lines().map(|it| it.split("//").next().unwrap());
        let forms = [
            "unsafe {",
            "unsafe fn ",
            "unsafe impl",
            "unsafe trait",
            "unsafe extern",
        ];
        if code.any(|line| forms.iter().any(|form| line.contains(form))) {
            found.insert(path);
        }
    }
}

/// The files in a cell such as "runtime `a/{b,c}.rs`, `d.rs`".
fn listed(cell: &str, folder: &Path) -> Vec<PathBuf> {
    let expand = |pattern: &str| match pattern.split(['{', '}']).collect::<Vec<_>>()[..] {
        [start, names, end] => (names.split(',').map(|it| [start, it, end].concat())).collect(),
        _ => vec![pattern.to_owned()],
    };
    let files = cell.split('`').skip(1).step_by(2).flat_map(expand);
    files.map(|file| folder.join(file)).collect()
}

#[test]
fn it_lists_every_file_and_no_other() {
    let manual = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let (_, section) = manual.split_once("## `unsafe`").unwrap();
    for (name, package) in [("runtime", "contracts-runtime"), ("engine", "logic-engine")] {
        let folder = Path::new(ROOT).join(package).join("src");
        let cells = section.lines().filter_map(|row| row.split('|').nth(1));
        let cells = cells.filter(|cell| cell.trim().starts_with(name));
        let in_table: BTreeSet<_> = cells.flat_map(|cell| listed(cell, &folder)).collect();
        let mut in_code = BTreeSet::new();
        find_unsafe(&folder, &mut in_code);
        let wrong: Vec<_> = in_table.symmetric_difference(&in_code).collect();
        assert!(
            wrong.is_empty(),
            "in only one of the table and the code: {wrong:#?}"
        );
    }
}
