//! Hands the invariant of an impl block or trait to its functions.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::Parser;
use syn::visit::{self, Visit};
use syn::{Error, Expr, ImplItem, Item, Result, Signature, TraitItem, Visibility};

use super::attribute::{
    Attribute, HEADER, INHERITED, MARKERS, ONLY, RUNNING, SECRET_OF_BLOCK, private_module,
};
use super::compiled::{self, Marker};
use super::model::{Usage, variable};
use super::only::Only;
use super::parse::{Block, Builds, Compiled, Written};
use super::receiver::takes_shared_self;
use super::signature::{BODY_PREFIX, INVARIANT_PREFIX};
use super::tokens::{code, find_ident, hidden, mentions, mentions_word};
use super::{future, made, valid};

struct Method<'a> {
    /// As it was written, if a macro has made a plain function of an `async fn`.
    signature: Signature,
    attributes: &'a mut Vec<syn::Attribute>,
    /// Whether a bare `#[invariant]` applies to it.
    is_public: bool,
    /// What it is told.
    entries: TokenStream,
}

/// An impl block or trait, while its invariants are handed out.
struct Distribution<'a> {
    block: Block,
    is_trait: bool,
    /// The block's attributes that allow lints.
    lints: TokenStream,
    methods: Vec<Method<'a>>,
    /// Where the runtime is, and what is secret.
    shared: Vec<Attribute>,
    /// Items to go beside an impl block, or inside a trait.
    additions: TokenStream,
}

/// `attributes` are invariants, but for those that say where the runtime is or what is secret.
pub(super) fn distribute(attributes: &[Attribute], input: TokenStream) -> Result<TokenStream> {
    let mut item: Item = syn::parse2(input)?;
    let mut distribution = Distribution::open(&mut item, attributes)?;
    // Those that are all bare or all not, and that bind the same calls, are checked as one.
    let mut groups: Vec<((bool, Only), Vec<Attribute>)> = Vec::new();
    for mut invariant in attributes
        .iter()
        .filter(|it| it.is_invariant())
        .map(inherit)
    {
        let only = Only::take(&mut invariant)?;
        let key = (invariant.arguments.is_empty(), only);
        match groups.iter_mut().find(|it| it.0 == key) {
            Some((_, group)) => group.push(invariant),
            None => groups.push((key, vec![invariant])),
        }
    }
    for ((_, only), invariants) in &groups {
        distribution.hand_out(invariants, *only)?;
    }
    let additions = distribution.close()?;
    if let Item::Trait(definition) = &mut item {
        definition.items.push(TraitItem::Verbatim(additions));
        return Ok(item.into_token_stream());
    }
    Ok(code!(#item #additions))
}

impl<'a> Distribution<'a> {
    fn open(item: &'a mut Item, attributes: &[Attribute]) -> Result<Self> {
        let (block, is_trait, own, methods) = match item {
            Item::Impl(block) => {
                valid::writes_out_its_methods(block, "move it to an impl block of its own")?;
                let header = Block {
                    generics: block.generics.clone(),
                    ty: (*block.self_ty).clone(),
                    implements: block.trait_.as_ref().map(|(path, _)| path.clone()),
                };
                let methods = block.items.iter_mut().filter_map(|item| {
                    let ImplItem::Fn(method) = item else {
                        return None;
                    };
                    let is_private = matches!(method.vis, Visibility::Inherited);
                    let is_public = header.implements.is_some() || !is_private;
                    Some(Method::new(&method.sig, &mut method.attrs, is_public))
                });
                let methods = methods.collect();
                (header, false, &block.attrs, methods)
            }
            Item::Trait(definition) => {
                let is_hidden = |name: String| {
                    name.starts_with(BODY_PREFIX) || name.starts_with(INVARIANT_PREFIX)
                };
                let methods = definition.items.iter_mut().filter_map(|item| match item {
                    TraitItem::Fn(method) if !is_hidden(method.sig.ident.to_string()) => {
                        Some(Method::new(&method.sig, &mut method.attrs, true))
                    }
                    _ => None,
                });
                (Block::of_self(), true, &definition.attrs, methods.collect())
            }
            _ => {
                let message = "`#[invariant]` goes on a struct, an enum, an impl block, a trait or a function";
                return Err(Error::new(Span::call_site(), message));
            }
        };
        let lints = own.iter().filter_map(|it| {
            let list = it.meta.require_list().ok()?;
            let (path, lints) = (&list.path, &list.tokens);
            (path.is_ident("allow") || path.is_ident("expect")).then(|| code!(#[allow(#lints)]))
        });
        let secrets = attributes.iter().filter(|it| it.name == "redact");
        let secrets = secrets.map(|it| it.renamed(SECRET_OF_BLOCK));
        Ok(Distribution {
            block,
            is_trait,
            lints: lints.collect(),
            methods,
            shared: secrets.chain(Attribute::runtime_of(attributes)).collect(),
            additions: TokenStream::new(),
        })
    }

    /// `invariants` are all bare, or all have conditions.
    fn hand_out(&mut self, invariants: &[Attribute], only: Only) -> Result<()> {
        let attributes = [invariants, &self.shared].concat();
        let written = Written::parse(&attributes)?;
        check_once(&written)?;
        let is_bare = written.of_type.is_some();
        let bound: Vec<_> = (0..self.methods.len())
            .filter(|&at| self.methods[at].is_public || !is_bare)
            .filter(|&at| self.methods[at].may_be_bound(&self.block, only, is_bare))
            .collect();
        let span = invariants[0].name.span();
        if bound.is_empty() {
            let which = if is_bare {
                "`pub` function"
            } else {
                "function"
            };
            let receiver = if only.mutators {
                "`&mut self`"
            } else {
                "`self`"
            };
            let message = format!(
                "this invariant would never be checked: \
                 no {which} written in the block takes {receiver} or returns `Self`"
            );
            return Err(Error::new(span, message));
        }
        let checked = bound.iter().map(|&at| &self.methods[at]);
        let checked: Vec<_> = checked
            .filter(|it| !it.has_marker("skip_invariant"))
            .collect();
        for method in checked.iter().filter(|it| it.has_self(&self.block, only)) {
            can_be_const(&method.signature, &written, only, &self.methods)?;
        }
        let compiled = match is_bare || !self.needs_copies(&written, &checked) {
            true => Some(self.compile(&attributes, written, span, only)?),
            false => None,
        };
        for at in bound {
            let method = &mut self.methods[at];
            // A `const fn` can call no trait method.
            let is_const = method.signature.constness.is_some();
            if !is_bare && (compiled.is_none() || (is_const && method.has_self(&self.block, only)))
            {
                let only = Attribute::new(hidden(ONLY), only.to_token_stream());
                method.entries.extend(code!(#(#invariants)* #only));
            }
            compiled.to_tokens(&mut method.entries);
        }
        let can_run = |it: &&mut Method| {
            it.signature.receiver().is_some() && it.signature.constness.is_none()
        };
        for method in self
            .methods
            .iter_mut()
            .filter(|it| only.outermost && can_run(it))
        {
            Attribute::new(hidden(RUNNING), code!()).to_tokens(&mut method.entries);
        }
        Ok(())
    }

    /// Whether the conditions may compile only inside the functions, so that each needs a copy.
    fn needs_copies(&self, written: &Written, checked: &[&Method]) -> bool {
        let block = &self.block;
        let conditions = written.clauses.iter().flat_map(|clause| &clause.calls);
        let conditions: Vec<_> = conditions.map(|it| &it.expr).collect();
        let may_serve_them = |signature: &Signature| {
            let generics = &signature.generics;
            let types = generics.type_params().map(|it| &it.ident);
            let mut names = types.chain(generics.const_params().map(|it| &it.ident));
            generics.where_clause.is_some()
                || matches!(signature.safety, syn::Safety::Unsafe(_))
                || names.any(|name| mentions(code!(#(#conditions)*), name))
        };
        let needs_scope = checked.iter().all(|it| may_serve_them(&it.signature))
            || (block.implements.is_some()
                && conditions.iter().copied().any(names_associated_type));
        // A result that only the compiler can tell about is found by the compiled invariant.
        let needs_marker = || {
            checked
                .iter()
                .any(|it| made::is_undecided(&it.signature, block))
        };
        match self.is_trait {
            true => needs_scope,
            false => !made::can_ask(block) || (needs_scope && !needs_marker()),
        }
    }

    fn compile(
        &mut self,
        attributes: &[Attribute],
        mut written: Written,
        span: Span,
        only: Only,
    ) -> Result<Compiled> {
        let private = private_module(attributes);
        let names: Vec<_> = self.methods.iter().map(|it| &it.signature.ident).collect();
        let block = &self.block;
        let name =
            compiled::unique_name(code!(#block #(#names)* #(#attributes)* #only).to_string());
        let builds = written.clauses.iter().map(|clause| clause.builds);
        let mut compiled = Compiled {
            span,
            only,
            builds: builds.chain(written.of_type).max().unwrap_or(Builds::All),
            evaluate: code!(<Self as #private::Invariant>::__evaluate),
            marker: None,
            has_conditions: written.of_type.is_none(),
            lends_self: true,
            docs: String::new(),
        };
        let function = if compiled.has_conditions {
            written.secrets.retain(|secret| secret.path[0] == "self");
            let evaluator = compiled::evaluator(attributes, written)?;
            (compiled.lends_self, compiled.docs) =
                (evaluator.lends_self, evaluator.lines.join("\n"));
            (evaluator.signature, evaluator.of_block)
        } else if !self.is_trait && self.has_undecided_results() {
            let evaluate = &compiled.evaluate;
            let signature = code!((&self, site: #private::Site) -> #private::Outcome);
            (signature, code!(#evaluate(self, site)))
        } else {
            return Ok(compiled);
        };
        if self.is_trait {
            let (signature, statements) = function;
            compiled.evaluate = code!(Self::#name);
            self.additions
                .extend(code!(#[doc(hidden)] fn #name #signature { #statements }));
            return Ok(compiled);
        }
        let Marker { ty, items } =
            compiled::marker(&name, block, &self.lints, attributes, function);
        if compiled.has_conditions {
            compiled.evaluate = code!(<Self as #private::Holds<#ty>>::__evaluate);
        }
        compiled.marker = Some(ty);
        self.additions.extend(items);
        Ok(compiled)
    }

    /// Whether a function that the type's invariant binds has such a result.
    fn has_undecided_results(&self) -> bool {
        let mut public = self.methods.iter().filter(|it| it.is_public);
        public.any(|it| made::is_undecided(&it.signature, &self.block))
    }

    /// Writes each function's entries into an attribute on it, and gives the additions.
    fn close(self) -> Result<TokenStream> {
        let (block, shared) = (&self.block, &self.shared);
        let private = private_module(shared);
        let header = Attribute::new(hidden(HEADER), block.to_token_stream());
        let has_secrets = shared.iter().any(|it| it.name == SECRET_OF_BLOCK);
        for method in self.methods {
            let is_told = !method.entries.is_empty()
                || MARKERS.iter().any(|marker| method.has_marker(marker))
                || (has_secrets && method.may_be_bound(block, Only::default(), true));
            if !is_told {
                continue;
            }
            // First, so that the invariant is above any attribute that wraps the body.
            let is_earlier =
                |it: &&syn::Attribute| mentions_word(it.meta.to_token_stream(), HEADER);
            let (at, entries) = (
                method.attributes.iter().take_while(is_earlier).count(),
                method.entries,
            );
            let attribute = code!(#[#private::contract(#header #(#shared)* #entries)]);
            (method.attributes).splice(at..at, syn::Attribute::parse_outer.parse2(attribute)?);
        }
        Ok(self.additions)
    }
}

/// The invariant as a function or a type's own check gets it.
pub(super) fn inherit(invariant: &Attribute) -> Attribute {
    invariant.renamed(&format!("{INHERITED}{}", invariant.name))
}

impl<'a> Method<'a> {
    fn new(
        signature: &Signature,
        attributes: &'a mut Vec<syn::Attribute>,
        is_public: bool,
    ) -> Self {
        let written =
            future::awaited(signature).map(|output| future::as_written(signature, output));
        Method {
            signature: written.unwrap_or_else(|| signature.clone()),
            attributes,
            is_public,
            entries: TokenStream::new(),
        }
    }

    fn has_bound_receiver(&self, only: Only) -> bool {
        self.signature.receiver().is_some()
            && !(only.mutators && takes_shared_self(&self.signature))
    }

    /// Whether it plainly takes or returns a value to check.
    fn has_self(&self, block: &Block, only: Only) -> bool {
        self.has_bound_receiver(only) || made::spelt_in(&self.signature, Some(block)).is_some()
    }

    fn may_be_bound(&self, block: &Block, only: Only, is_bare: bool) -> bool {
        self.has_bound_receiver(only)
            || made::anywhere_in(&self.signature, Some(block)).is_some()
            || (is_bare && !made::lent_for_the_call(&self.signature, block).is_empty())
    }

    /// It may be inside a `cfg_attr`.
    fn has_marker(&self, name: &str) -> bool {
        let mut attributes = self.attributes.iter();
        attributes.any(|it| find_ident(it.meta.to_token_stream(), &|word| word == name).is_some())
    }
}

/// As in `Self::Item`, which means nothing outside the impl of its trait.
fn names_associated_type(condition: &Expr) -> bool {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_type_path(&mut self, ty: &syn::TypePath) {
            self.0 |= ty.path.segments.len() > 1 && ty.path.segments[0].ident == "Self";
            visit::visit_type_path(self, ty);
        }

        fn visit_path(&mut self, path: &syn::Path) {
            self.0 |= path.segments.len() > 2 && path.segments[0].ident == "Self";
            visit::visit_path(self, path);
        }
    }

    let mut search = Search(false);
    search.visit_expr(condition);
    search.0
}

/// Finds here the mistakes that would otherwise be reported for each method.
fn check_once(written: &Written) -> Result<()> {
    valid::has_no_bounds(written)?;
    for condition in written.clauses.iter().flat_map(|clause| &clause.calls) {
        let usage = Usage::of(&condition.expr);
        if let Some(ret) = usage.mention("ret") {
            return Err(valid::result_on_entry(ret));
        }
        valid::stays_inside(&usage)?;
    }
    Ok(())
}

/// Refuses an invariant on a `const fn` if it is plain to see that it is not `const`.
fn can_be_const(
    signature: &Signature,
    written: &Written,
    only: Only,
    methods: &[Method],
) -> Result<()> {
    struct Search<'a> {
        methods: &'a [Method<'a>],
        obstacle: Option<String>,
    }

    impl Visit<'_> for Search<'_> {
        fn visit_expr(&mut self, expr: &Expr) {
            let obstacle = match expr {
                Expr::Closure(_) => Some("has a closure".to_owned()),
                Expr::MethodCall(call)
                    if variable(&call.receiver).is_some_and(|it| it == "self") =>
                {
                    let mut callees = self
                        .methods
                        .iter()
                        .filter(|it| it.signature.ident == call.method);
                    let is_plain = callees
                        .next()
                        .is_some_and(|it| it.signature.constness.is_none());
                    is_plain.then(|| format!("calls `{}`, which is not `const`", call.method))
                }
                _ => None,
            };
            self.obstacle = self.obstacle.take().or(obstacle);
            visit::visit_expr(self, expr);
        }
    }

    let Some(keyword) = signature.constness else {
        return Ok(());
    };
    let obstacle = match (
        written.of_type,
        only.outermost && signature.receiver().is_some(),
    ) {
        (Some(_), _) => Some("is the type's, which only a trait method can check"),
        (None, true) => Some("is for the outermost call, which only the running program knows"),
        (None, false) => None,
    };
    let obstacle = obstacle.map(str::to_owned);
    let mut search = Search { methods, obstacle };
    let conditions = written.clauses.iter().flat_map(|clause| &clause.calls);
    conditions.for_each(|condition| search.visit_expr(&condition.expr));
    let Some(obstacle) = search.obstacle else {
        return Ok(());
    };
    let message = format!(
        "`const fn {}` cannot check this block's invariant, as that {obstacle}: \
         put `#[skip_invariant]` on the function, or remove `const`",
        signature.ident
    );
    Err(Error::new(keyword.span, message))
}
