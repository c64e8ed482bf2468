//! Whole programs, each of which stands for a kind of use.
//!
//! They count in statics and start threads, so each runs as a process of its own, with the policy
//! set as a user would set it.

mod measures;
mod never_stale;
mod regtypes;

use crate::environment::{in_child, is_child};

fn under_each_policy(name: &str, main: fn()) {
    if is_child() {
        return main();
    }
    for policy in ["adaptive", "lru", "direct", "none"] {
        in_child(name, &[("CONTRACTS_CACHE", policy)]);
    }
}

#[test]
fn the_grammar() {
    under_each_policy("cases::the_grammar", regtypes::main);
}

#[test]
fn no_entry_goes_stale() {
    under_each_policy("cases::no_entry_goes_stale", never_stale::main);
}

#[test]
fn measures_cost_what_changed() {
    crate::support::adaptive(measures::main);
}
