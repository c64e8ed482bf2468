//! The runtime under `--cfg contracts_no_std`. The other files here are whole programs.

use crate::scratch::{Package, runtime};

/// With a target named, the flag leaves the macros and their dependencies as they were built.
const WITHOUT_STD: [&str; 5] = [
    "run",
    "--target",
    "host-tuple",
    "--config",
    r#"build.rustflags=["--cfg", "contracts_no_std"]"#,
];

fn package(name: &str, source: &str) -> Package {
    let package = Package::new(name, 2024, &runtime("contracts_runtime", &[]));
    package.write("src/main.rs", source);
    package
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_program_with_its_own_panic_handler_links_and_runs() {
    let package = package("bare", include_str!("bare.rs"));
    for arguments in [&[][..], &["with a task id"]] {
        let abort = ["--config", r#"profile.dev.panic="abort""#, "--"];
        let (report, _) = package.cargo(&[&WITHOUT_STD, &abort[..], arguments].concat());
        assert!(
            report.starts_with("calls violation in `bare::take`"),
            "{report}"
        );
        assert!(report.contains("<redacted> for List(12, None)") && !report.contains("tulip"));
        assert!(report.contains("not Digits at "), "{report}");
    }
}

#[test]
fn conditions_call_back_and_tasks_stay_apart() {
    let package = package("tasks", include_str!("tasks.rs"));
    package.cargo(&WITHOUT_STD);
    let optimized = r#"build.rustflags=["-O", "-Cdebug-assertions=off"]"#;
    package.cargo(&[&WITHOUT_STD[..], &["--config", optimized]].concat());
}
