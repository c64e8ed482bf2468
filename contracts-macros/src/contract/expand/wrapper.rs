//! The function that is being wrapped.

use std::cell::{OnceCell, RefCell};

use proc_macro2::{Ident, Span, TokenStream};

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
    pub effect: OnceCell<Effect>,
    /// The description of each check that has been written, and the places in it.
    pub checks: RefCell<Vec<(String, Vec<Span>)>>,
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
            may_have_rules: contract.literals().any(|it| it.source.contains('|')),
            effect: OnceCell::new(),
            checks: RefCell::default(),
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

    /// Whether there is sure to be a `Self`.
    pub fn is_associated(&self) -> bool {
        let function = self.function;
        self.contract.block.is_some()
            || function.signature.receiver().is_some()
            || function.names_self
    }

    /// What the runtime takes for the function's `Self`.
    pub fn owner(&self) -> TokenStream {
        match self.is_associated() {
            true => code!(Self),
            false => code!(()),
        }
    }

    /// Tells the explorer, under that feature, which functions are running.
    pub fn running(&self) -> Option<TokenStream> {
        let (function, owner) = (self.function, self.owner());
        (cfg!(feature = "__explore") && !function.is_const() && !function.is_async())
            .then(|| code!(let _running = __CONTRACT.running::<#owner>(|| ());))
    }

    /// Whether checks are compiled in and, where running them could be noticed, switched on.
    pub fn is_checking(&self, builds: Builds, effect: Effect) -> TokenStream {
        let (private, owner) = (&self.private, self.owner());
        let debug = (builds == Builds::Debug).then(|| code!(::core::cfg!(debug_assertions) &&));
        let switch = match effect {
            _ if self.function.is_const() => code!(),
            Effect::None => code!(),
            Effect::Overflow => code!(&& __CONTRACT.on_or_wrapping::<#owner>()),
            Effect::Panic | Effect::Any => code!(&& __CONTRACT.on::<#owner>()),
        };
        code!(#debug #private::ENABLED #switch)
    }
}
