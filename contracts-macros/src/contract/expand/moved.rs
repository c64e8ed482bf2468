//! Points to `old()` when an exit condition reads a parameter that the body has moved.
//!
//! A macro cannot know which types are `Copy`, and cannot reword the borrow checker. A move that
//! is plain to see becomes a demand for `Copy`, which has our own message. Any other is left to
//! the borrow checker, whose error then names the macro that first read the parameter.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::wrapper::Wrapper;
use crate::contract::body::surely_moves;
use crate::contract::model::Place;
use crate::contract::signature::Shape;
use crate::contract::tokens::mentions;

impl Wrapper<'_> {
    /// Statements to put before the exit conditions.
    pub(super) fn explain_moved_parameters(&self) -> TokenStream {
        let (private, body) = (&self.private, self.function.body);
        let mut statements = TokenStream::new();
        for parameter in &self.function.parameters {
            let name = &parameter.name;
            let literals = self.contract.own.exit.literals.iter();
            let places = literals.flat_map(|literal| &literal.usage.places);
            let reads: Vec<&Place> = places.filter(|place| place.root == *name).collect();
            let Some(first) = reads.first().map(|place| &place.root) else {
                continue;
            };
            if parameter.shape != Shape::Owned || name == "ret" || !mentions(body.stream(), name) {
                continue;
            }
            if surely_moves(body, name) {
                let argument = quote_spanned!(first.span()=> &#first);
                let span = first.span().resolved_at(Span::mixed_site());
                statements.extend(quote_spanned!(span=> #private::read_on_exit(#argument);));
                continue;
            }
            for Place { root, tokens, .. } in reads.into_iter().filter(|read| !read.is_cut_short) {
                statements.extend(quote_spanned! {root.span()=>
                    #private::use_old_to_read_a_parameter_that_the_body_moves!(#tokens);
                });
            }
        }
        statements
    }
}

/// The expansion of that macro: a read of `place`, located at the place.
pub(in crate::contract) fn read(place: TokenStream) -> TokenStream {
    let first = place.clone().into_iter().next();
    let span = first.map_or_else(Span::call_site, |token| token.span());
    quote_spanned!(span.resolved_at(Span::mixed_site())=> let _ = &(#place);)
}
