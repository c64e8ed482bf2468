//! Turns a regtype's patterns into an expression that describes them to the engine.

use super::model::{Alternative, Pattern, Position};
use super::subject::Origin;
use super::walk::{Walker, literal_test};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::ext::IdentExt;

pub(super) fn shape(position: &Position, walker: &Walker<'_>) -> TokenStream {
    let Walker { data, runtime, .. } = *walker;
    let span = Span::mixed_site();
    let any = quote_spanned!(span=> #runtime::Shape::Any);
    if position.accepts_anything() {
        return any;
    }
    // Only Rust can look into a foreign container, so the whole field is one test.
    if let Origin::Model(ty) = &position.subject.origin {
        let texts: Vec<_> = position
            .alternatives
            .iter()
            .map(|it| it.text.as_str())
            .collect();
        let (text, walk) = (texts.join(" | "), walker.position(position));
        return quote_spanned! {span=> #runtime::Shape::test::<#ty>(#text, |value| {
            use #runtime::Verdict as _;
            type __V = bool;
            #runtime::RegtypeCheck::<__V>::run(|check| #walk)
        })};
    }
    let ty = &position.subject.exact;
    let describe = |alternative: &Alternative| {
        let parts = alternative.pattern.parts().into_iter();
        let parts: Vec<_> = parts.map(|part| shape(part, walker)).collect();
        let tuple = quote_spanned!(span=> #runtime::Shape::Tuple([#(#parts),*].into()));
        match &alternative.pattern {
            Pattern::Any => any.clone(),
            Pattern::Literal(_) => {
                let (text, test) = (&alternative.text, literal_test(&[alternative]));
                quote_spanned! {span=> #runtime::Shape::test::<#ty>(#text, |value| {
                    let value = #runtime::Through::target(value);
                    #test
                })}
            }
            Pattern::Name(path, _) => {
                quote_spanned!(span=> #runtime::Apply::<#path, #ty>::NEW.shape())
            }
            Pattern::Constructor(index, _, given) => {
                let constructor = &data.constructors[*index];
                let name = constructor.name.unraw().to_string();
                let mut fields = vec![&any; constructor.fields.len()];
                for ((field, _), part) in given.iter().zip(&parts) {
                    fields[*field] = part;
                }
                quote_spanned!(span=> #runtime::Shape::Constructor(#name, [#(#fields),*].into()))
            }
            Pattern::None => quote_spanned!(span=> #runtime::Shape::None),
            Pattern::Some(_) => quote_spanned!(span=> #runtime::Shape::Some(#(#parts)*.into())),
            Pattern::Tuple(_) => tuple,
            Pattern::Every(_) => quote_spanned!(span=> #runtime::Shape::Every(#(#parts)*.into())),
            Pattern::EveryPair(_) => quote_spanned!(span=> #runtime::Shape::Every(#tuple.into())),
        }
    };
    let shapes: Vec<_> = position.alternatives.iter().map(describe).collect();
    match shapes.as_slice() {
        [only] => only.clone(),
        _ => quote_spanned!(span=> #runtime::Shape::Either([#(#shapes),*].into())),
    }
}
