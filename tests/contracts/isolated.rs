//! For tests that read the environment, or change what all threads share.

use std::process::Command;
use std::{env, thread};

/// Runs the current test's `body` in a process of its own, and returns its standard error.
pub fn isolated(variables: &[(&str, &str)], body: impl FnOnce()) -> String {
    const CHILD: &str = "CONTRACTS_TEST_CHILD";
    if env::var_os(CHILD).is_some() {
        body();
        println!("body finished");
        std::process::exit(0);
    }
    let output = Command::new(env::current_exe().unwrap())
        .args([thread::current().name().unwrap(), "--exact", "--nocapture"])
        .env(CHILD, "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let finished = String::from_utf8_lossy(&output.stdout).contains("body finished");
    assert!(finished && output.status.success(), "{errors}");
    errors
}
