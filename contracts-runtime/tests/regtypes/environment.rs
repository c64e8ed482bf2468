//! The environment variables, which are read once in a process.

use contracts_runtime::{Policy, cache_config, set_cache, with_cache};
use std::process::Command;
use std::{env, thread};

const CHILD: &str = "REGTYPES_TEST_CHILD";

pub fn is_child() -> bool {
    env::var_os(CHILD).is_some()
}

/// Runs one test again in a new process, and returns all that it printed.
pub fn in_child(test: &str, variables: &[(&str, &str)]) -> String {
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", test, "--nocapture"])
        .env(CHILD, "1")
        .env_remove("CONTRACTS_CACHE")
        .env_remove("CONTRACTS_CACHE_SIZE")
        .env_remove("CONTRACTS_DEPTH_LIMIT")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let has_passed = output.status.success() && text.contains("running 1 test");
    assert!(has_passed, "{variables:?}\n{text}");
    text
}

#[test]
fn variables_choose_the_cache() {
    if is_child() {
        let config = cache_config();
        return println!(
            "<{} {} {:?}>",
            config.policy, config.size, config.depth_limit
        );
    }
    let run = |policy, size, depth| {
        let variables = [
            ("CONTRACTS_CACHE", policy),
            ("CONTRACTS_CACHE_SIZE", size),
            ("CONTRACTS_DEPTH_LIMIT", depth),
        ];
        in_child("environment::variables_choose_the_cache", &variables)
    };
    assert!(run("", "", "").contains("<adaptive 256 Some(2)>"));
    assert!(run(" LRU ", "32", "inf").contains("<lru 32 None>"));
    assert!(run("direct", "1", "5").contains("<direct 1 Some(5)>"));

    let complaints = run("fifo", "0", "-1");
    for expected in [
        r#"bad value "fifo" for CONTRACTS_CACHE: expected adaptive, lru, direct or none"#,
        r#"bad value "0" for CONTRACTS_CACHE_SIZE"#,
        r#"bad value "-1" for CONTRACTS_DEPTH_LIMIT"#,
        "<adaptive 256 Some(2)>",
    ] {
        assert!(complaints.contains(expected), "{complaints}");
    }
}

#[test]
fn the_api_overrides_the_environment() {
    if !is_child() {
        in_child(
            "environment::the_api_overrides_the_environment",
            &[("CONTRACTS_CACHE", "none")],
        );
        return;
    }
    assert_eq!(cache_config().policy, Policy::None);
    with_cache(Policy::Direct, || {
        thread::spawn(|| set_cache(Policy::Lru)).join().unwrap();
        assert_eq!(cache_config().policy, Policy::Direct);
    });
    assert_eq!(cache_config().policy, Policy::Lru);
    assert_eq!(
        thread::spawn(cache_config).join().unwrap().policy,
        Policy::Lru
    );
}
