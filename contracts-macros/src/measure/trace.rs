//! Lets a report name the node at which a measure failed.

use super::Summary;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::Signature;

/// What the code after a measure's call needs. All but the signature are expressions.
pub(super) struct Traced<'a> {
    pub signature: &'a Signature,
    /// Whether the node is there.
    pub is_present: TokenStream,
    /// A closure that runs the body again.
    pub again: TokenStream,
    /// The text of the index or key, and the outline of the node.
    pub key: TokenStream,
    pub node: TokenStream,
}

impl Traced<'_> {
    /// `call`, followed by a trace if it gives a failure. For a summary that cannot be one, the
    /// test is a constant.
    pub fn after(self, call: TokenStream, summary: &Summary, runtime: &TokenStream) -> TokenStream {
        if summary.annotation.is_empty() {
            return call;
        }
        let Traced {
            signature,
            is_present,
            again,
            key,
            node,
        } = self;
        let (name, ty) = (signature.ident.to_string(), &summary.ty);
        let mut hasher = DefaultHasher::new();
        signature.to_token_stream().to_string().hash(&mut hasher);
        let hash = hasher.finish() as u32;
        quote_spanned! {Span::mixed_site()=>
            let summary: #ty = #call;
            if let #runtime::Some(failure) = #runtime::Answer(&summary).failure(#hash) {
                if #is_present {
                    #runtime::trace(#hash, #name, failure, #again, move |summary: &#ty| #runtime::Sighting {
                        error: #runtime::Answer(summary).error(),
                        key: #key,
                        node: #node,
                    });
                }
            }
            summary
        }
    }
}
