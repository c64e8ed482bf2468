//! `CONTRACTS_PROFILE=1`.
#![cfg(any(unix, windows))]

use std::ffi::c_int;
use std::io::{self, Write};

use super::profile;
use crate::contract::usage::AtFirstCheck;
use crate::settings::{ConfigError, from_env};

unsafe extern "C" {
    /// The standard library has no way to run code at exit.
    safe fn atexit(callback: extern "C" fn()) -> c_int;
}

inventory::submit!(AtFirstCheck(read_environment));

fn read_environment() {
    let parse = |text: &str| match text {
        "0" | "1" => Ok(text == "1"),
        _ => Err(ConfigError::new("profile", text, "1 or 0")),
    };
    if from_env("CONTRACTS_PROFILE", parse) == Some(true) {
        atexit(print);
    }
}

extern "C" fn print() {
    // Unlike `eprintln!`, this does not panic when standard error is closed.
    let _ = io::stderr().write_all(format!("{}\n", profile()).as_bytes());
}
