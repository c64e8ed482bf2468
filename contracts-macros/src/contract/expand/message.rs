//! The `{name}` and `{name:?}` in a condition's message.

use proc_macro2::{Ident, TokenStream};

use super::wrapper::Wrapper;
use crate::contract::body::surely_moves;
use crate::contract::model::Phase;
use crate::contract::signature::{Parameter, Shape};
use crate::contract::tokens::{code, hidden};

pub(super) struct Placeholder<'a> {
    /// With its braces.
    pub text: &'a str,
    pub name: &'a str,
    pub is_debug: bool,
}

/// Each placeholder with the text before it, and the text after the last.
pub(super) fn split(message: &str) -> (Vec<(&str, Placeholder<'_>)>, &str) {
    let mut pieces = Vec::new();
    let mut done = 0;
    for (open, _) in message.match_indices('{') {
        let Some(length) = message[open..].find('}') else {
            break;
        };
        let text = &message[open..=open + length];
        let inside = &text[1..length];
        let name = inside.strip_suffix(":?").unwrap_or(inside);
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_doubled =
            message[..open].ends_with('{') && message[open + length..].starts_with("}}");
        if is_name && !is_doubled {
            let is_debug = name != inside;
            pieces.push((
                &message[done..open],
                Placeholder {
                    text,
                    name,
                    is_debug,
                },
            ));
            done = open + text.len();
        }
    }
    (pieces, &message[done..])
}

pub(super) fn shows(phase: &Phase, name: &Ident) -> bool {
    let mut messages = phase.conditions.iter().flat_map(|it| &it.message);
    messages.any(|message| split(message).0.iter().any(|(_, it)| name == it.name))
}

impl Wrapper<'_> {
    /// The variable that keeps a parameter for messages on exit, if the body passes it on.
    pub(super) fn copy_for_messages(&self, parameter: &Parameter) -> Option<Ident> {
        let (function, name) = (self.function, &parameter.name);
        let is_needed = parameter.shape == Shape::Owned
            && shows(&self.contract.own.exit, name)
            && !function.is_const()
            && surely_moves(&function.body, &function.name_in_body(name));
        is_needed.then(|| {
            hidden(&format!(
                "given_{}",
                name.to_string().trim_start_matches("r#")
            ))
        })
    }

    /// Statements that fill those variables, where the type is `Copy`.
    pub(super) fn copies_for_messages(&self) -> TokenStream {
        let private = &self.private;
        let copy = |parameter: &Parameter| {
            let copy = self
                .copy_for_messages(parameter)
                .filter(|_| !parameter.is_mutable)?;
            let name = self.function.name_in_body(&parameter.name);
            Some(code!(let #copy = #private::Show(&#name).copied();))
        };
        self.function.parameters.iter().filter_map(copy).collect()
    }
}
