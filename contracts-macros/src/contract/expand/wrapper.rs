//! The function that is being wrapped.

use proc_macro2::{Ident, TokenStream};

use crate::contract::model::Contract;
use crate::contract::signature::Function;

/// What every part of the expansion needs.
pub(super) struct Wrapper<'a> {
    pub function: &'a Function<'a>,
    pub contract: &'a Contract,
    /// The path of the runtime's hidden module.
    pub private: TokenStream,
    /// The name by which exit conditions know the result.
    pub ret: Option<Ident>,
    /// Whether several conditions name the result, perhaps from different macros.
    pub ret_varies: bool,
}
