//! One kind of function to a file. `builds` compiles them again in other configurations.
#![deny(warnings)]
// Some shapes are deliberately not what Clippy would write.
#![allow(clippy::all, clippy::undocumented_unsafe_blocks)]

mod async_early_return;
mod async_question_mark;
mod async_stays_send;
mod attributes_kept;
mod box_dyn_branches;
mod braces_in_condition;
mod cfg_attr;
mod const_fn;
mod copy_param;
mod drop_order;
mod early_return;
mod full_path;
mod generic_where_clause;
mod impl_trait_return;
mod inner_closure_return;
mod invariant_constructor;
mod invariant_mut_borrow;
mod invariant_shared_borrow;
mod labelled_break;
mod macro_rules_fn;
mod macro_rules_precedence;
mod main_fn;
mod mut_param;
mod mut_ref_from_arg;
mod names_ret_and_old;
mod never_return;
mod no_debug;
mod panic_in_body;
mod question_mark;
mod recursion;
mod renamed_import;
mod return_in_macro;
mod self_by_value;
mod short_circuit;
mod stacked_attributes;
mod test_fn;
mod track_caller;
mod trait_associated_type;
mod trait_async_method;
mod trait_default_method;
mod trait_dyn;
mod unsafe_fn;
