//! The `{name}` and `{name:?}` in a condition's message.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::check::Moment;
use super::evidence::Evidence;
use super::wrapper::Wrapper;
use crate::contract::body::surely_moves;
use crate::contract::model::Phase;
use crate::contract::receiver::result_borrows;
use crate::contract::signature::{Parameter, Shape};
use crate::contract::tokens::{code, hidden};

struct Placeholder<'a> {
    /// With its braces.
    text: &'a str,
    name: &'a str,
    is_debug: bool,
}

/// Each placeholder with the text before it, and the text after the last.
fn split(message: &str) -> (Vec<(&str, Placeholder<'_>)>, &str) {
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
    fn copy_for_messages(&self, parameter: &Parameter) -> Option<Ident> {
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

impl Evidence<'_> {
    /// The message as a description has it, with the index of each value that it shows.
    pub(super) fn message(&mut self, message: &str) -> String {
        const VALUE: char = '\x1c';
        let (pieces, rest) = split(message);
        let mut template = String::new();
        for (
            before,
            Placeholder {
                text,
                name,
                is_debug,
            },
        ) in pieces
        {
            template += before;
            let Some(name) = self.named_in_message(name) else {
                template += text;
                continue;
            };
            if self.check.is_secret(&name.to_token_stream()) {
                template += "<redacted>";
            } else if let Some(value) = self.borrow_for_message(&name) {
                let private = &self.check.wrapper.private;
                let show = code!(#private::Show(#value));
                template += &format!("{VALUE}{}{VALUE}", self.values.len());
                self.names.push(text.to_owned());
                self.values.push(match is_debug {
                    true => code!(#show.value()),
                    false => code!(#private::Displayed(#show).value()),
                });
            } else {
                template += text;
            }
        }
        template + rest
    }

    fn named_in_message(&self, name: &str) -> Option<Ident> {
        let mut parameters = self.check.wrapper.function.parameters.iter();
        let parameter = parameters.find(|parameter| parameter.name == name);
        let name = match parameter {
            Some(parameter) => parameter.name.clone(),
            None if name == "ret" || name == "self" => hidden(name),
            None => return None,
        };
        self.check.shape(&name).map(|_| name)
    }

    /// `None` if the variable may be gone, or lent to the result.
    fn borrow_for_message(&mut self, name: &Ident) -> Option<TokenStream> {
        let (check, wrapper) = (self.check, self.check.wrapper);
        let is_read = || {
            check
                .phase
                .literals
                .iter()
                .any(|it| it.usage.mention(&name.to_string()).is_some())
        };
        if check.sees_result() && name == "ret" {
            let result = wrapper.result();
            return Some(code!(&#result));
        }
        if check.is_invariant() && name == "self" {
            return is_read().then(|| check.name_of_self().into_token_stream());
        }
        let parameter = wrapper.function.parameter(name)?;
        let (value, on_exit) = (
            wrapper.function.name_in_body(name),
            check.moment == Moment::Exit,
        );
        let copy = wrapper.copy_for_messages(parameter).filter(|_| on_exit);
        Some(match (parameter.shape, copy) {
            (_, Some(_)) if parameter.is_mutable => return None,
            (_, Some(copy)) => code!(&#copy),
            (Shape::Unique(_), _)
                if on_exit && result_borrows(&wrapper.function.signature, true) && !is_read() =>
            {
                return None;
            }
            (Shape::Scalar | Shape::OptionalShared, _) => code!(&{ #value }),
            (Shape::Shared(_) | Shape::Unique(_), _) => code!(&*#value),
            (Shape::Owned, _) if self.may_be_moved(name) => {
                let copy = self.copy_of(value.to_token_stream());
                code!(&#copy)
            }
            (Shape::Owned, _) => code!(&#value),
        })
    }
}
