//! Whole programs, each of which stands for a kind of use.
//!
//! They count in statics and start threads, so each runs as a process of its own, with the policy
//! set as a user would set it.

mod as_it_stands;
mod bags;
mod costly_leaves;
mod dead_nodes_are_freed;
mod dyn_at_one_address;
mod exit_in_summary_drop;
mod loan_reaches_two_pointers;
mod measures;
mod memoized;
mod never_stale;
mod regtypes;
mod ring_of_statics;
mod sequences;
mod shared_graph_fixed_cache;

use crate::environment::{in_child, is_child};

fn under(policies: &[&str], name: &str, main: fn()) {
    if is_child() {
        return main();
    }
    for policy in policies {
        in_child(name, &[("CONTRACTS_CACHE", policy)]);
    }
}

macro_rules! cases {
    ($($case:ident under $policies:expr;)*) => {$(
        #[test]
        fn $case() {
            under($policies, concat!("cases::", stringify!($case)), $case::main);
        }
    )*};
}

const EACH: &[&str] = &["adaptive", "lru", "direct", "none"];
/// For those that count the steps of the default policy.
const DEFAULT: &[&str] = &["adaptive"];

#[test]
fn exit_in_summary_drop() {
    if is_child() {
        return exit_in_summary_drop::main();
    }
    // Under `none` there is no summary to displace.
    for policy in &EACH[..3] {
        let output = in_child(
            "cases::exit_in_summary_drop",
            &[("CONTRACTS_CACHE", policy), ("CONTRACTS_CACHE_SIZE", "7")],
        );
        exit_in_summary_drop::verify(&output);
    }
}

cases! {
    as_it_stands under DEFAULT;
    bags under DEFAULT;
    costly_leaves under DEFAULT;
    dead_nodes_are_freed under DEFAULT;
    dyn_at_one_address under EACH;
    loan_reaches_two_pointers under DEFAULT;
    measures under DEFAULT;
    memoized under DEFAULT;
    never_stale under EACH;
    regtypes under EACH;
    ring_of_statics under EACH;
    sequences under DEFAULT;
    shared_graph_fixed_cache under DEFAULT;
}
