//! The function that is being wrapped.

use proc_macro2::{Ident, TokenStream};

use crate::contract::attribute::{Attribute, private_module};
use crate::contract::future::Shell;
use crate::contract::model::{Contract, Effect};
use crate::contract::parse::Builds;
use crate::contract::signature::Function;
use crate::contract::tokens::{code, hidden, substitute};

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
    /// Whether a condition may hand a rule to a tracked collection.
    pub may_have_rules: bool,
}

/// The code around the body.
#[derive(Default)]
pub(super) struct Parts {
    pub state: TokenStream,
    pub entry: TokenStream,
    pub exit: TokenStream,
}

impl<'a> Wrapper<'a> {
    pub fn new(function: &'a Function, contract: &'a Contract, attributes: &[Attribute]) -> Self {
        let literals = contract.own.exit.literals.iter();
        let roots = literals.flat_map(|it| &it.usage.places).map(|it| &it.root);
        let mut rets = roots.filter(|root| *root == "ret");
        Wrapper {
            function,
            contract,
            private: private_module(attributes),
            ret: rets.next().cloned(),
            ret_varies: rets.next().is_some(),
            may_have_rules: contract.literals().any(|it| it.usage.passes_closure),
        }
    }

    /// The variable that holds the result once the exit checks have begun.
    pub fn result(&self) -> Ident {
        self.ret.clone().unwrap_or_else(|| hidden("result"))
    }

    /// Gives `self` the name that it has in the body.
    pub fn as_in_body(&self, tokens: TokenStream) -> TokenStream {
        let Some(receiver) = self.function.shell.as_ref().and_then(Shell::receiver) else {
            return tokens;
        };
        substitute(tokens, &|name| {
            let mut renamed = receiver.clone();
            renamed.set_span(receiver.span().located_at(name.span()));
            (name == "self").then(|| renamed.into())
        })
    }

    /// Runs `code` if checks are compiled in and, where running it could be noticed, switched on.
    pub fn when_checking(&self, builds: Builds, effect: Effect, code: TokenStream) -> TokenStream {
        let private = &self.private;
        let debug = (builds == Builds::Debug).then(|| code!(::core::cfg!(debug_assertions) &&));
        if effect == Effect::None || self.function.is_const() {
            return code!(if #debug #private::ENABLED { #code });
        }
        let on = match effect {
            Effect::Overflow => code!(on_or_wrapping),
            _ => code!(on),
        };
        code!(if #debug #private::ENABLED && #private::#on(::core::module_path!()) { #code })
    }

    pub fn when_active(&self, flag: &Ident, code: TokenStream) -> TokenStream {
        let private = &self.private;
        code!(if #private::ENABLED && #flag { #code })
    }
}
