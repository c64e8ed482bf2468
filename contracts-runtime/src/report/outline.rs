//! Shows a node without the nodes below it, which would crowd out its own fields.

use alloc::string::String;
use core::fmt::{self, Debug, Write};

use super::text::survives;

/// How many brackets deep text is kept: `Node { left: Some(Node { .. }), key: 7 }`.
const SHOWN_DEPTH: usize = 2;
const WIDTH: usize = 240;
/// What is left out must still be formatted, on this stack and in this time.
const MAX_DEPTH: usize = 128;
const MAX_LENGTH: usize = 1 << 20;
/// About as many characters take as long as a measure's body.
const LENGTH_OF_WORK: usize = 256;

/// A node's text.
pub struct Outline {
    pub(crate) text: String,
    /// What it took to make, in nodes.
    pub(crate) work: u32,
}

pub(crate) fn outline(node: &dyn Debug) -> Outline {
    let mut out = Pruned::default();
    match survives(|| write!(out, "{node:?}")) {
        Some(Ok(())) => {}
        Some(Err(_)) => out.text += "...",
        None => out.text = "<its Debug panicked>".into(),
    }
    Outline {
        text: out.text,
        work: (out.length / LENGTH_OF_WORK) as u32,
    }
}

#[derive(Default)]
struct Pruned {
    text: String,
    length: usize,
    depth: usize,
    /// Brackets do not count inside these quotes.
    quote: Option<char>,
    is_escaped: bool,
}

impl Write for Pruned {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        piece.chars().try_for_each(|next| self.write_char(next))
    }

    fn write_char(&mut self, next: char) -> fmt::Result {
        self.length += 1;
        if self.length > MAX_LENGTH || self.depth > MAX_DEPTH || self.text.len() > WIDTH {
            return Err(fmt::Error);
        }
        let before = self.depth;
        match (self.quote, next) {
            (Some(_), _) if self.is_escaped => self.is_escaped = false,
            (Some(_), '\\') => self.is_escaped = true,
            (Some(quote), _) if next == quote => self.quote = None,
            (None, '"' | '\'') => self.quote = Some(next),
            (None, '(' | '[' | '{') => self.depth += 1,
            (None, ')' | ']' | '}') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if before.min(self.depth) <= SHOWN_DEPTH {
            if before > SHOWN_DEPTH {
                self.text += if next == '}' { " .. " } else { ".." };
            }
            self.text.push(next);
        }
        Ok(())
    }
}
