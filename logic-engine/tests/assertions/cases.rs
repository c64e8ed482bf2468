//! Every `case/3` in `cases/` gives its verdict, however the cache and the collector are set.

use std::fs;
use std::path::Path;

use contracts_runtime::{CacheConfig, Policy};

use crate::{answer, change, engine, succeeds};

fn run_all(cache: CacheConfig, gc_threshold: Option<usize>) {
    run_with(false, cache, gc_threshold);
}

fn run_with(prove: bool, cache: CacheConfig, gc_threshold: Option<usize>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/assertions");
    let mut wrong = Vec::new();
    for entry in fs::read_dir(folder.join("cases")).unwrap() {
        let file = entry.unwrap().path();
        if file.is_dir() {
            continue;
        }
        let mut engine = engine(cache);
        let _warnings = engine.capture_warnings();
        change(&mut engine, |it| it.prove = Some(prove));
        engine.set_gc_threshold(gc_threshold);
        let output = engine.capture_output();
        let loaded = engine.consult_files([&file, &folder.join("driver.pl")]);
        loaded.unwrap_or_else(|error| panic!("{error}"));
        // A query for each, or proofs that had ended too often would not be made for the later ones.
        let names = answer(&mut engine, "findall(_Name, case(_Name, _, _), X)");
        for name in names.as_list().unwrap() {
            change(&mut engine, |_| {});
            succeeds(&mut engine, &format!("run_case({name})"));
        }

        let output = output.take();
        let cases = answer(&mut engine, "findall(x, case(_, _, _), _L), length(_L, X)");
        assert_eq!(
            output.lines().count().to_string(),
            cases.to_string(),
            "{file:?}"
        );
        assert_ne!(output, "", "{file:?} has no cases");
        let failures = output.lines().filter(|line| !line.starts_with("pass("));
        wrong.extend(failures.map(|line| format!("{}: {line}", file.display())));
    }
    assert!(
        wrong.is_empty(),
        "{cache:?}, collecting at {gc_threshold:?}:\n{}",
        wrong.join("\n")
    );
}

fn run_fixed(policy: Policy) {
    for (size, depth_limit, gc_threshold) in [
        (1, Some(2), None),
        (256, Some(2), Some(2000)),
        (4096, None, None),
        (4096, None, Some(300)),
    ] {
        let mut cache = CacheConfig::new(policy);
        (cache.size, cache.depth_limit) = (size, depth_limit);
        run_all(cache, gc_threshold);
    }
}

#[test]
fn adaptive() {
    for gc_threshold in [None, Some(2000), Some(50)] {
        run_all(Policy::Adaptive.into(), gc_threshold);
    }
}

#[test]
fn with_proofs() {
    let mut audited = CacheConfig::new(Policy::Adaptive);
    audited.audit = true;
    run_with(true, audited, None);
    run_with(true, Policy::Adaptive.into(), None);
    run_with(true, Policy::Adaptive.into(), Some(50));
    run_with(true, Policy::Lru.into(), None);
}

#[test]
fn lru() {
    run_fixed(Policy::Lru);
}

#[test]
fn direct() {
    run_fixed(Policy::Direct);
}

#[test]
fn uncached() {
    run_all(Policy::None.into(), Some(2000));
}

#[test]
fn audited() {
    for policy in [Policy::Adaptive, Policy::Lru] {
        let mut cache = CacheConfig::new(policy);
        cache.audit = true;
        run_all(cache, None);
    }
}
