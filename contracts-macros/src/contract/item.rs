//! An item cut into attributes, header and body, without parsing any of them.

use proc_macro2::{Delimiter, Group, Punct, TokenStream, TokenTree};
use quote::ToTokens;

use super::tokens::{flatten, is_punct, is_word};

pub(super) struct Item {
    pub attributes: Vec<RawAttribute>,
    /// From the visibility up to the body.
    pub header: Vec<TokenTree>,
    /// As it came, so that the compiler finds the user's own tokens in it.
    pub body: Option<Group>,
    /// Where the signature starts in the header, if this is a function.
    pub signature_start: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Function,
    /// A struct or enum.
    Data,
    Other,
}

pub(super) struct RawAttribute {
    pub pound: Punct,
    pub brackets: Group,
}

impl RawAttribute {
    pub fn contents(&self) -> Vec<TokenTree> {
        flatten(self.brackets.stream())
    }
}

impl ToTokens for RawAttribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.pound.to_tokens(tokens);
        self.brackets.to_tokens(tokens);
    }
}

impl Item {
    pub fn split(input: TokenStream) -> Self {
        let tokens = flatten(input);
        let mut rest = tokens.as_slice();
        let mut attributes = Vec::new();
        while let [
            TokenTree::Punct(pound),
            TokenTree::Group(brackets),
            after @ ..,
        ] = rest
        {
            if pound.as_char() != '#' {
                break;
            }
            attributes.push(RawAttribute {
                pound: pound.clone(),
                brackets: brackets.clone(),
            });
            rest = after;
        }
        let mut header = rest.to_vec();
        let body = header.last().and_then(braces);
        if body.is_some() {
            header.pop();
        }
        Item {
            signature_start: signature_start(&header),
            attributes,
            header,
            body,
        }
    }

    pub fn is_function(&self) -> bool {
        self.signature_start.is_some()
    }

    pub fn sort(&self) -> Sort {
        let has = |word| self.header.iter().any(|token| is_word(Some(token), word));
        if self.is_function() {
            Sort::Function
        } else if has("struct") || has("enum") {
            Sort::Data
        } else {
            Sort::Other
        }
    }

    /// The `const` of a `const fn`.
    pub fn const_keyword(&self) -> Option<&TokenTree> {
        let first = self.header.get(self.signature_start?);
        first.filter(|_| is_word(first, "const"))
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        let named = |attribute: &RawAttribute| {
            let contents = attribute.contents();
            is_word(contents.first(), name) && !is_punct(contents.get(1), ':')
        };
        self.attributes.iter().any(named)
    }

    pub fn to_tokens(&self) -> TokenStream {
        let Item {
            attributes,
            header,
            body,
            ..
        } = self;
        quote::quote!(#(#attributes)* #(#header)* #body)
    }
}

fn signature_start(header: &[TokenTree]) -> Option<usize> {
    let keyword = (0..header.len()).find(|&at| is_word(header.get(at), "fn"))?;
    // A `fn(..)` type in the header of some other item has no name.
    match header.get(keyword + 1)? {
        TokenTree::Group(group) if group.delimiter() != Delimiter::None => return None,
        _ => {}
    }
    let qualifies = |at: &usize| {
        let token = header.get(*at);
        ["const", "async", "unsafe", "safe", "extern", "fn"]
            .iter()
            .any(|word| is_word(token, word))
    };
    (0..=keyword).find(qualifies)
}

/// The braces, whether written out or passed as a `$body:block`.
fn braces(token: &TokenTree) -> Option<Group> {
    let TokenTree::Group(group) = token else {
        return None;
    };
    match group.delimiter() {
        Delimiter::Brace => Some(group.clone()),
        Delimiter::None => match flatten(group.stream()).as_slice() {
            [only] => braces(only),
            _ => None,
        },
        _ => None,
    }
}
