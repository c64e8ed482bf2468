//! Lets a report name the node at which a measure failed.

use super::Summary;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::Signature;

/// What the code after a measure's call needs. All but the signature are expressions.
pub(super) struct Traced<'a> {
    pub signature: &'a Signature,
    /// Whether the node is there.
    pub is_present: TokenStream,
    /// Whether a report can say which node it is.
    pub is_shown: TokenStream,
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
            is_shown,
            again,
            key,
            node,
        } = self;
        let (name, ty) = (signature.ident.to_string(), &summary.ty);
        quote_spanned! {Span::mixed_site()=>
            static __MEASURE: #runtime::Measure = #runtime::Measure::new(#name);
            let summary: #ty = #call;
            if let #runtime::Some(failure) = #runtime::Answer(&summary).failure(&__MEASURE, #is_shown) {
                if #is_present {
                    #runtime::trace(failure, #again, move |summary: &#ty| #runtime::Particulars {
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
