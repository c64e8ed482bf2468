//! The library beside other crates: a module for each case.

#[path = "../contracts/isolated.rs"]
mod isolated;

mod async_macros;
mod async_reassigned_borrow;
mod async_trait_ensures;
mod async_trait_ret;
mod collections;
mod coroutine_stack;
mod deserializing;
mod foreign_containers;
mod instrument_parameters;
mod serializing;
mod support;
mod trait_span_name;
mod wrapping_attributes;
