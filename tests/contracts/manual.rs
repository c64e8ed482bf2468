//! The README shows what its program prints, and the manual's links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::scratch::{Package, ROOT, runtime, target};

#[test]
fn the_readme_shows_the_real_output() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let block = |language| {
        let (_, rest) = readme.split_once(&format!("```{language}")).unwrap();
        let (_, rest) = rest.split_once('\n').unwrap();
        rest.split_once("```").unwrap().0
    };
    let package = Package::new("shop", 2024, &runtime("contracts_runtime", &["explore"]));
    package.write("src/main.rs", block("rust"));
    package.cargo(&["build"]);
    let output = Command::new(target().join("debug/shop")).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains(block("text")), "{said}");
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let below = |path: PathBuf| {
        if path.is_dir() {
            pages(&path)
        } else {
            vec![path]
        }
    };
    let all = paths.flat_map(below);
    all.filter(|it| it.extension().is_some_and(|it| it == "md"))
        .collect()
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let anchor_of = |line: &str| {
        let words = line
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines()
        .any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_has_its_target() {
    let mut all = pages(&Path::new(ROOT).join("docs"));
    all.push(Path::new(ROOT).join("README.md"));
    let (mut links, mut broken) = (0, Vec::new());
    for page in all {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2);
        for rest in prose.flat_map(|it| it.split("](").skip(1)) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.parent().unwrap().join(file)
            };
            let is_there = target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
            broken.extend(
                (!is_there && !link.contains("://")).then(|| format!("{}: {link}", page.display())),
            );
            links += 1;
        }
    }
    assert!(links > 30 && broken.is_empty(), "{broken:#?}");
}
