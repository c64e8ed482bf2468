//! A target without an operating system has no std, so there the crate does without it unasked. And
//! the tracked collections have `get_disjoint_mut` where the standard ones do.

use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("none") {
        println!("cargo::rustc-cfg=contracts_no_std");
    }
    println!("cargo::rustc-check-cfg=cfg(has_get_disjoint_mut)");
    let version = std::env::var_os("RUSTC").and_then(|it| Command::new(it).arg("-V").output().ok());
    if !version.is_some_and(|it| it.stdout.starts_with(b"rustc 1.85.")) {
        println!("cargo::rustc-cfg=has_get_disjoint_mut");
    }
}
