//! Points to `old()` when an exit condition reads a parameter that the body has moved.
//!
//! A macro cannot know which types are `Copy`, and cannot reword the borrow checker. A move that
//! is plain to see becomes a demand for `Copy`, which has our own message. Any other is left to
//! the borrow checker, whose error then names the macro that first read the parameter.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::wrapper::Wrapper;
use crate::contract::body::surely_moves;
use crate::contract::model::{Old, Place, variable};
use crate::contract::signature::Shape;
use crate::contract::wrapped::{Takeover, takeover};

impl Wrapper<'_> {
    /// Statements that refuse an `old(x)` which would take `x` from the body.
    pub(super) fn explain_moving_olds(&self) -> TokenStream {
        let (function, private) = (self.function, &self.private);
        let demand = |old: &Old| {
            let name = variable(&old.expr)?;
            function
                .parameter(name)
                .filter(|it| it.shape == Shape::Owned)?;
            let is_needed = match name == "self" {
                true => function.body_mentions(name),
                false => surely_moves(&function.body, name),
            };
            let argument = self.as_in_body(quote_spanned!(name.span()=> &#name));
            let span = name.span().resolved_at(Span::mixed_site());
            is_needed.then(|| quote_spanned!(span=> #private::keep_whole(#argument);))
        };
        self.contract.own.olds.0.iter().filter_map(demand).collect()
    }

    /// Statements to put before the exit conditions.
    pub(super) fn explain_moved_parameters(&self) -> TokenStream {
        let (private, body) = (&self.private, &self.function.body);
        let mut statements = TokenStream::new();
        for parameter in &self.function.parameters {
            let name = &parameter.name;
            let literals = self.contract.own.exit.literals.iter();
            let places = literals.flat_map(|literal| &literal.usage.places);
            let reads: Vec<&Place> = places.filter(|place| place.root == *name).collect();
            let Some(first) = reads.first().map(|place| &place.root) else {
                continue;
            };
            if parameter.shape != Shape::Owned
                || name == "ret"
                || !self.function.body_mentions(name)
            {
                continue;
            }
            let is_taken_over = takeover(body.stream(), name) == Some(Takeover::Moved);
            if !is_taken_over && surely_moves(body, &self.function.name_in_body(name)) {
                let argument = self.as_in_body(quote_spanned!(first.span()=> &#first));
                let span = first.span().resolved_at(Span::mixed_site());
                statements.extend(quote_spanned!(span=> #private::read_on_exit(#argument);));
                continue;
            }
            for Place { root, tokens, .. } in reads.into_iter().filter(|read| !read.is_cut_short) {
                let advice = match is_taken_over {
                    true => "move_this_contract_above_the_attribute_that_wraps_the_body",
                    false => "use_old_to_read_a_parameter_that_the_body_moves",
                };
                let (advice, place) = (
                    Ident::new(advice, root.span()),
                    self.as_in_body(tokens.clone()),
                );
                statements.extend(quote_spanned!(root.span()=> #private::#advice!(#place);));
            }
        }
        statements
    }
}

/// The expansion of those macros: a read of `place`, located at the place.
pub(in crate::contract) fn read(place: TokenStream) -> TokenStream {
    let first = place.clone().into_iter().next();
    let span = first.map_or_else(Span::call_site, |token| token.span());
    quote_spanned!(span.resolved_at(Span::mixed_site())=> let _ = &(#place);)
}
