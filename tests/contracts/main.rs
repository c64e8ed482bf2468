//! Contracts on Rust functions, as a user sees them.

mod builds;
mod cases;
mod checkers;
mod collections;
mod culprits;
mod imports;
mod isolated;
mod keys;
mod lints;
mod manual;
mod measures;
mod messages;
mod production;
mod profile;
mod reentry;
mod regtypes;
mod reports;
mod scratch;
mod shapes;
mod shipping;
mod support;
mod switches;
mod unsafe_table;
mod without_std;
