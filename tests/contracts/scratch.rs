//! Throwaway packages, for what only a build of its own can show.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Package {
    pub directory: PathBuf,
}

/// A dependency line for the runtime, known to its user as `name`.
pub fn runtime(name: &str, features: &[&str]) -> String {
    let path = Path::new(ROOT).join("contracts-runtime");
    format!(
        "{name} = {{ package = \"contracts-runtime\", path = {path:?}, features = {features:?} }}\n"
    )
}

impl Package {
    /// An empty package, whose dependencies resolve as the workspace's do.
    pub fn new(name: &str, edition: u32, dependencies: &str) -> Self {
        let directory = scratch().join(name);
        let _ = fs::remove_dir_all(&directory);
        let package = Package { directory };
        let header = format!("name = \"{name}\"\nedition = \"{edition}\"\nversion = \"0.0.0\"");
        let rest = "[profile.dev]\ndebug = false\nincremental = false\n[workspace]";
        let manifest = format!("[package]\n{header}\n{rest}\n[dependencies]\n{dependencies}");
        package.write("Cargo.toml", &manifest);
        let lock = fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap();
        package.write("Cargo.lock", &lock);
        package
    }

    pub fn write(&self, file: &str, contents: &str) {
        let path = self.directory.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Runs cargo, which must succeed, and returns its standard output and error.
    #[track_caller]
    pub fn cargo(&self, arguments: &[&str]) -> (String, String) {
        let output = Command::new(env!("CARGO"))
            .args(["--offline", "--quiet"])
            .args(arguments)
            .current_dir(&self.directory)
            .env("CARGO_TARGET_DIR", target())
            .output()
            .unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(
            output.status.success(),
            "cargo {arguments:?}:\n{out}{errors}"
        );
        (out, errors)
    }
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages")
}

/// Shared by all the packages, so that dependencies are built once.
pub fn target() -> PathBuf {
    scratch().join("target")
}
