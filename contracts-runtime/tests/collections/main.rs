//! Tracked collections, their rules and their measures.

mod cases;
mod containers;
mod contracts;
mod measures;
mod memory;
mod random;
mod standard;
mod support;
mod switches;
mod work;
