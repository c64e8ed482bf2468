//! `explore!`: a start and a list of steps become one closure, which makes a whole run.
//!
//! ```text
//! Explorer::new(START, STEPS, move |run| {
//!     the start's statements
//!     while let Some(step) = run.next_step() {
//!         match step { 0 => { draw the values; run.call(|| the expression); } .. }
//!     }
//! })
//! ```

mod calls;
mod parse;
mod source;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Ident};

use parse::{Domain, Script, Step, Value};
use source::Source;

/// The input is the runtime's path, and then what the user wrote.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut source = Source::new(&input);
    match syn::parse2(input) {
        Ok(script) => explorer(&script, &mut source),
        Err(error) => error.into_compile_error(),
    }
}

fn explorer(script: &Script, source: &mut Source) -> TokenStream {
    let Script {
        runtime,
        start,
        steps,
    } = script;
    let here = Span::mixed_site();
    let private = quote_spanned!(here=> #runtime::__private::explore);
    let start_text: Vec<_> = start.iter().map(|it| source.text_of(it)).collect();
    let texts = steps.iter().map(|step| {
        let value = |it: &Value| {
            let name = source.text_of(&it.pattern);
            let (name, range) = match &it.domain {
                Domain::Type(ty) => (format!("{name}: {}", source.text_of(ty)), String::new()),
                Domain::Range(range) => (name, source.text_of(range)),
            };
            quote_spanned!(here=> (#name, #range))
        };
        let values: Vec<_> = step.values.iter().map(value).collect();
        let call = source.text_of(&step.call);
        let returns = calls::returns(&step.call);
        quote_spanned! {here=>
            #private::StepText { values: &[#(#values),*], call: #call, returns: #returns }
        }
    });
    let texts: Vec<_> = texts.collect();
    let arms = steps.iter().enumerate().map(|(index, step)| {
        let values = step.values.iter().map(|it| draw(it, &private));
        let call = call(step, script, &private);
        quote_spanned!(here=> #index => { #(#values)* #call })
    });
    quote_spanned! {here=>
        #private::explorer(&[#(#start_text),*], &[#(#texts),*], move |run| {
            #(#start)*
            while let ::core::option::Option::Some(step) = run.next_step() {
                #[allow(unreachable_code)]
                match step {
                    #(#arms)*
                    _ => ::core::unreachable!(),
                }
            }
        })
    }
}

/// Each bound is asked for in one place, so that a type that lacks it gets one error.
fn draw(Value { pattern, domain }: &Value, private: &TokenStream) -> TokenStream {
    let here = Span::mixed_site();
    let drawn = match domain {
        Domain::Type(ty) => quote_spanned!(here=> #private::Run::any::<#ty>(run, &mut bytes)),
        Domain::Range(range) => quote_spanned!(here=> #private::Run::within(run, #range)),
    };
    let bytes = matches!(domain, Domain::Type(_))
        .then(|| quote_spanned!(here=> let mut bytes = ::core::default::Default::default();));
    let value = Ident::new("value", here.located_at(pattern.span()));
    quote_spanned! {here=>
        #bytes
        let ::core::option::Option::Some(#value) = #drawn else { continue };
        let #pattern = #value;
    }
}

fn call(step: &Step, script: &Script, private: &TokenStream) -> TokenStream {
    let here = Span::mixed_site();
    let watched = |expr| calls::watched(expr, script, private);
    match &step.call {
        // If the call is refused, the value that it was given is gone, and so the run ends.
        Expr::Assign(assignment) if passes_by_value(&assignment.right, &assignment.left) => {
            let (place, value) = (&assignment.left, watched(&assignment.right));
            quote_spanned! {here=>
                let ::core::option::Option::Some(value) = run.call(|| #value) else { return };
                #place = value;
            }
        }
        other => {
            let other = watched(other);
            quote_spanned!(here=> run.call(|| { let _ = #other; });)
        }
    }
}

/// Whether `place` is an argument of some call in `expr`.
fn passes_by_value(expr: &Expr, place: &Expr) -> bool {
    struct Search(String, bool);

    impl<'a> Visit<'a> for Search {
        fn visit_expr(&mut self, expr: &'a Expr) {
            if let Expr::Call(syn::ExprCall { args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { args, .. }) = expr
            {
                self.1 |= (args.iter()).any(|it| it.to_token_stream().to_string() == self.0);
            }
            visit::visit_expr(self, expr);
        }
    }

    let mut search = Search(place.to_token_stream().to_string(), false);
    search.visit_expr(expr);
    search.1
}
