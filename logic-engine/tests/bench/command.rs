use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const SMALL: &str = "--quick --programs avl,set --sizes 1,32 --depths 2,inf --elements 6,60";

/// Runs in `directory`, which is also the only place where the command can find `swipl`.
fn bench(directory: &Path, args: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_logic-engine"));
    command.arg("bench").args(args.split_whitespace());
    command
        .current_dir(directory)
        .env("PATH", directory)
        .output()
        .unwrap()
}

#[track_caller]
fn succeed(directory: &Path, args: &str) -> (String, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = bench(directory, args);
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(status.success(), "{stderr}");
    (stdout, stderr)
}

fn rows(out: &Path) -> Vec<HashMap<String, String>> {
    let csv = fs::read_to_string(out.join("results.csv")).unwrap();
    let mut lines = csv
        .lines()
        .map(|line| line.split(',').map(String::from).collect::<Vec<_>>());
    let header = lines.next().unwrap();
    let lines = lines.inspect(|line| assert_eq!(line.len(), header.len()));
    lines
        .map(|line| header.iter().cloned().zip(line).collect())
        .collect()
}

#[test]
fn a_run_writes_the_whole_report() {
    let directory = tempfile::tempdir().unwrap();
    let (summary, progress) = succeed(directory.path(), &format!("{SMALL} --out a&b/new"));
    assert!(progress.contains("avl, 60 elements"), "{progress}");
    for row in [
        "time / unchecked, 60",
        "peak memory",
        "uncached / lru",
        "lru: depth 2 / inf",
        "adaptive: 10x",
    ] {
        assert!(summary.contains(row), "{row}: {summary}");
    }
    assert!(!summary.contains("swipl"));

    let out = directory.path().join("a&b/new");
    let read = |name: &str| fs::read_to_string(out.join(name)).unwrap();
    assert_eq!(read("summary.md"), summary);
    assert!(read("table1.md").contains("size 32") && read("table1.md").contains("max depth, lru"));
    let page = read("index.html");
    let figures = "overhead overhead-by-depth-limit overhead-by-size-lru overhead-by-size-direct \
        check-depth-lru check-depth-direct time-avl time-set";
    for name in figures.split_whitespace() {
        let svg = read(&format!("{name}.svg"));
        assert!(
            svg.contains("<polyline") && !svg.contains("NaN") && page.contains(&svg),
            "{name}"
        );
    }
    assert!(page.contains("Table 1") && page.contains("--out a&amp;b/new"));
    assert!(!page.contains("src=") && !page.contains("href="));
}

#[test]
fn the_counts_tell_the_setups_apart_and_are_the_same_on_every_run() {
    let directory = tempfile::tempdir().unwrap();
    let [first, second] = ["first", "second"].map(|out| {
        succeed(directory.path(), &format!("{SMALL} --out {out}"));
        let mut rows = rows(&directory.path().join(out));
        for row in &mut rows {
            let times = ["seconds", "overhead"].map(|time| row.remove(time).unwrap());
            assert!(times.iter().all(|time| time.parse::<f64>().unwrap() > 0.0));
        }
        rows
    });
    assert_eq!(first, second);
    // Two programs on two inputs: eight fixed caches, unchecked, uncached, adaptive and proved.
    assert_eq!(first.len(), 2 * 2 * 12);

    let count = |policy: &str, size: &str, column: &str| -> u64 {
        let key = ["program", "elements", "policy", "cache_size"];
        let row = first
            .iter()
            .find(|row| key.map(|it| &*row[it]) == ["avl", "60", policy, size]);
        row.unwrap()[column].parse().unwrap()
    };
    let setups = [
        ("unchecked", ""),
        ("adaptive", ""),
        ("lru", "32"),
        ("lru", "1"),
        ("none", ""),
    ];
    let nodes = setups.map(|(policy, size)| count(policy, size, "nodes_visited"));
    assert!(
        nodes[0] == 0 && nodes.is_sorted_by(|a, b| a < b),
        "{nodes:?}"
    );
    assert_eq!(
        count("unchecked", "", "calls"),
        count("adaptive", "", "calls")
    );
    assert_eq!(count("proved", "", "nodes_visited"), 0);
    assert!(count("none", "", "hits") == 0 && count("lru", "1", "evictions") > 0);
}

#[test]
fn one_policy_on_one_input_is_enough_for_a_report() {
    for policy in ["none", "lru", "adaptive"] {
        let directory = tempfile::tempdir().unwrap();
        let args = format!(
            "--quick --programs tree --elements 1 --cache {policy} --cache-size 3 --depth-limit 4"
        );
        let (summary, _) = succeed(directory.path(), &args);
        assert!(
            summary.contains(" tree |") && !summary.contains("NaN"),
            "{summary}"
        );
        let rows = rows(&directory.path().join("bench-results"));
        let policies: Vec<_> = rows.iter().map(|row| &row["policy"]).collect();
        let proved = (policy == "adaptive").then_some("proved");
        assert_eq!(
            policies,
            Vec::from_iter(["unchecked", policy].into_iter().chain(proved))
        );
    }
}

#[test]
fn bad_usage_is_named_before_anything_is_measured() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("taken"), "").unwrap();
    fs::create_dir_all(directory.path().join("blocked/results.csv")).unwrap();
    for (args, cause) in [
        ("--programs splay", "amqueue, set, avl"),
        ("--sizes 4,0", "cache size"),
        ("--depths deep", "depth limit"),
        ("--elements 0", "--elements"),
        ("--checks off", "leave out --checks"),
        ("--prove on", "leave out --prove"),
        ("--stats", "leave out --stats"),
        ("--out taken", "cannot make the directory taken"),
        ("--out blocked", "results.csv"),
    ] {
        let output = bench(directory.path(), args);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{args}");
        assert!(
            errors.starts_with("error") && errors.contains(cause),
            "{args}: {errors}"
        );
    }
}

#[test]
fn a_run_that_fails_says_which_and_keeps_the_earlier_results() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("results.csv"), "earlier").unwrap();
    let output = bench(
        directory.path(),
        "--programs tree --policies adaptive --elements 100000 --memory-limit 1M --out .",
    );
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("error: tree with 100000 elements"));
    assert_eq!(
        fs::read_to_string(directory.path().join("results.csv")).unwrap(),
        "earlier"
    );
}

#[cfg(unix)]
#[test]
fn swipl_is_compared_if_it_answers_and_left_out_if_not() {
    let directory = tempfile::tempdir().unwrap();
    // Another process writes the stand-in: a file that this one holds open could not be run.
    let install = |body: &str| {
        let script = format!(
            "#!/bin/sh\n[ \"$1\" = --version ] && exit\nwhile read -r _; do :; done\n{body}"
        );
        let write = "printf %s \"$0\" > swipl && chmod +x swipl";
        let status = Command::new("sh")
            .args(["-c", write, &script])
            .current_dir(&directory)
            .status();
        assert!(status.unwrap().success());
    };
    let args = "--quick --programs tree --policies adaptive --elements 5 --out .";

    install("echo best 0.25");
    assert!(succeed(directory.path(), args).0.contains("swipl -O, 5"));
    assert_eq!(rows(directory.path())[3]["seconds"], "0.250000000");

    install("echo broken >&2; exit 1");
    let (summary, warnings) = succeed(directory.path(), args);
    assert!(
        !summary.contains("swipl") && warnings.contains("broken"),
        "{warnings}"
    );
}
