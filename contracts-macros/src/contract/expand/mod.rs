//! Writes the wrapper.
//!
//! ```text
//! fn f(..) -> T {
//!     static __CONTRACT: Contract = ..;
//!     let (mut sound, mut admitted) = (false, false);    // and a variable for each case and `old`
//!     if ENABLED && on && invariants { sound = true; entry checks { save old values; admitted = true } }
//!     let ret: T = 'body: { the body };                  // or just the body, with no exit checks
//!     if ENABLED && sound && invariants && admitted { exit checks }
//!     ret
//! }
//! ```

mod check;
mod closure_hint;
mod comparison;
mod description;
mod docs;
mod elements;
mod evaluate;
mod evidence;
mod invariant;
mod mark;
mod message;
mod moved;
mod profile;
mod result;
mod rules;
mod secrecy;
mod verdicts;
mod wrapper;

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::ToTokens;
use syn::Type;

use super::attribute::Attribute;
use super::body::{refuse_loop_invariants, split_inner_attributes};
use super::model::{Contract, Layer, Role};
use super::parse::Builds;
use super::signature::{Function, Parameter, Shape, Target};
use super::tokens::{code, group, hidden};
use check::{Check, Moment, case_flag};
pub(super) use docs::{fenced, section};
use invariant::Invariants;
pub(super) use moved::read;
use wrapper::Wrapper;

pub(super) fn wrapper(
    function: &Function,
    contract: &Contract,
    attributes: &[Attribute],
) -> TokenStream {
    Wrapper::new(function, contract, attributes).expand()
}

/// The parts of a method that evaluates an invariant, for the functions under it to call.
pub(super) struct Evaluator {
    /// From the parameters on.
    pub signature: TokenStream,
    /// Its statements, for a block.
    pub of_block: TokenStream,
    /// The same for a type, whose invariant can be asked for while checks are compiled out.
    pub of_type: TokenStream,
    /// Whether it may hand `self` to a regtype or measure.
    pub lends_self: bool,
    /// For rustdoc.
    pub lines: Vec<String>,
}

pub(super) fn evaluator(
    function: &Function,
    contract: &Contract,
    attributes: &[Attribute],
) -> Evaluator {
    let wrapper = Wrapper::new(function, contract, attributes);
    let check = Check::new(&wrapper, &contract.inherited, Moment::Called);
    let (private, this, statements) = (&wrapper.private, check.name_of_self(), check.as_callee());
    let [when_on, always] = ["new", "kept_when_off"].map(|it| wrapper.descriptor(it));
    Evaluator {
        signature: code!((&#this, site: #private::Site) -> #private::Outcome),
        of_block: code!(#when_on if #private::ENABLED { #statements } #private::Outcome::HELD),
        of_type: code!(#always #statements #private::Outcome::HELD),
        lends_self: wrapper.lends(&this),
        lines: wrapper.lines(),
    }
}

/// The code around the body.
#[derive(Default)]
struct Parts {
    state: TokenStream,
    entry: TokenStream,
    exit: TokenStream,
}

impl Wrapper<'_> {
    fn expand(&self) -> TokenStream {
        let Parts { state, entry, exit } = self.parts();
        let has_checks = !(entry.is_empty() && exit.is_empty());
        let descriptor = (has_checks && !self.function.is_const()).then(|| self.descriptor("new"));
        let running = self.running();
        let state = code!(#descriptor #running #state);

        let (inner_attributes, body) =
            split_inner_attributes(&refuse_loop_invariants(&self.function.body));
        let mut header = self.function.header.clone();
        let statements = if exit.is_empty() {
            // Parentheses keep the braces from being called needless. A label would too, but
            // would give the block our edition, and so change when its temporaries drop.
            code!(#state #entry; (#body))
        } else {
            let result = self.bind_result(&body, &mut header);
            let ret = self.result();
            let last = match self.function.result() {
                Some(Type::Never(_)) => code!(match #ret {}),
                _ => code!(#ret),
            };
            code!(#state #entry #result #exit #last)
        };
        let mut statements = code!(#inner_attributes #statements);
        if let Some(shell) = &self.function.shell {
            statements = shell.around(statements);
        }
        // In the user's own braces, the function is linted, and drops its temporaries, as before.
        let braces = self.function.item.body.as_ref().unwrap_or(&body);
        let body = group(Delimiter::Brace, braces.span(), statements);
        let attributes = &self.function.item.attributes;
        let docs = self.docs();
        code!(#(#attributes)* #docs #header #body)
    }

    /// A condition may rely on the invariants, so nothing is evaluated after one is found broken.
    fn parts(&self) -> Parts {
        let (own, private) = (&self.contract.own, &self.private);
        let mut parts = Parts::default();
        let loans = self.freeze_borrows(&mut parts.state);
        let Invariants { state, entry, exit } = self.invariants();
        parts.state.extend(state);
        let builds = self
            .contract
            .layers()
            .map(Layer::builds)
            .into_iter()
            .flatten();
        let builds = builds.chain(self.contract.compiled.iter().map(|it| it.builds));
        let is_checking = self.is_checking(builds.max().unwrap_or(Builds::All), self.effect());

        let (sound, admitted) = (hidden("sound"), hidden("admitted"));
        let has_own_entry = !(own.entry.is_empty() && own.olds.0.is_empty());
        let has_entry = has_own_entry || !entry.is_empty() || !loans.is_empty();
        let mut flags = Vec::new();
        let needs_sound =
            has_entry && (!exit.is_empty() || !(has_own_entry || own.exit.is_empty()));
        let needs_admitted = has_own_entry && !own.exit.is_empty();
        let [note_sound, admit] =
            [(&sound, needs_sound), (&admitted, needs_admitted)].map(|(flag, is_needed)| {
                flags.extend(is_needed.then_some(flag));
                is_needed.then(|| code!(#flag = true;))
            });
        parts.state.extend(code!(#(let mut #flags = false;)*));
        if has_entry {
            let own_entry = has_own_entry.then(|| {
                let saves = self.save_olds(own);
                let check = Check::new(self, own, Moment::Entry);
                self.in_own_builds(check.expand(code!(#saves #admit), code!()))
            });
            let mut rest = code!(#note_sound #own_entry);
            if !entry.is_empty() {
                rest = code!(if #(#entry)&&* { #rest });
            }
            parts.entry = code!(if #is_checking { #loans #rest });
        }

        let sound = needs_sound.then(|| code!(&& #sound));
        let admitted = needs_admitted.then(|| code!(&& #admitted));
        let start = if has_entry {
            code!(#private::ENABLED)
        } else {
            is_checking
        };
        let mut goes_on = code!(#start #sound #(&& #exit)* #admitted);
        if !exit.is_empty() {
            parts.exit = code!(let _goes_on = #goes_on;);
            goes_on = code!(#private::ENABLED && _goes_on);
        }
        if !own.exit.is_empty() {
            let check = self.own_exit(&mut parts.state);
            // Named only now, so that an invariant still sees a parameter called `ret`.
            let ret = self.ret.iter();
            parts
                .exit
                .extend(code!(#(let #ret = result;)* if #goes_on { #check }));
        }
        parts
    }

    /// The function's own conditions may all be `debug_` ones, while its invariants are not.
    fn in_own_builds(&self, check: TokenStream) -> TokenStream {
        match self.contract.own.builds() {
            Some(Builds::Debug) => code!(if ::core::cfg!(debug_assertions) { #check }),
            _ => check,
        }
    }

    /// The postconditions, with the variables that they need added to `state`.
    fn own_exit(&self, state: &mut TokenStream) -> TokenStream {
        let (layer, private) = (&self.contract.own, &self.private);
        let olds = layer.olds.0.iter().map(|old| &old.name);
        let (copies, cases) = (
            self.copies_for_messages(),
            layer.remembered_cases().map(case_flag),
        );
        state.extend(
            code!(#(let mut #olds = #private::Old::EMPTY;)* #copies #(let mut #cases = false;)*),
        );
        let moved = self.explain_moved_parameters();
        let check = Check::new(self, layer, Moment::Exit).expand(code!(), code!());
        self.in_own_builds(code!(#moved #check))
    }

    /// Whether a condition may hand the variable to a regtype or measure.
    fn lends(&self, name: &Ident) -> bool {
        let mut places = self.contract.literals().flat_map(|it| &it.usage.places);
        places.any(|place| place.in_call && place.root == *name)
            || (name == "self" && self.contract.compiled.iter().any(|it| it.lends_self))
    }

    /// Statements that tell the cache that what the shared parameters reach cannot change during
    /// the call.
    fn freeze_borrows(&self, state: &mut TokenStream) -> TokenStream {
        let (private, mut loans) = (&self.private, TokenStream::new());
        if self.function.is_const() || self.function.is_async() {
            return loans;
        }
        for (at, Parameter { name, shape, .. }) in self.function.parameters.iter().enumerate() {
            let is_shared = matches!(
                shape,
                Shape::Shared(Target::Slice | Target::Other) | Shape::OptionalShared
            );
            if is_shared && self.lends(name) {
                let loan = hidden(&format!("_loan_{at}"));
                state.extend(code!(let #loan;));
                loans.extend(code!(#loan = #private::Lend(#name).freeze();));
            }
        }
        loans
    }

    fn save_olds(&self, layer: &Layer) -> TokenStream {
        let mut saves = self.explain_moving_olds();
        for old in &layer.olds.0 {
            let (name, value) = (&old.name, self.as_in_body(old.expr.to_token_stream()));
            let applies = |role: &Role| match *role {
                Role::Case(case) => Some(case_flag(case).into_token_stream()),
                Role::InDebug => Some(code!(::core::cfg!(debug_assertions))),
                Role::Always | Role::Unconditional => None,
            };
            saves.extend(
                match old.readers.iter().map(applies).collect::<Option<Vec<_>>>() {
                    Some(flags) => code!(if #(#flags)||* { #name.save(#value); }),
                    None => code!(#name.save(#value);),
                },
            );
        }
        saves
    }
}
