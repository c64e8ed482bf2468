//! Source texts, and places in them.

use std::fmt;
use std::sync::Arc;

use crate::syntax::normalize;

pub(crate) struct Source {
    name: Arc<str>,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        let text = normalize(text).into_owned();
        let later_lines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        Arc::new(Self {
            name: name.into(),
            text,
            line_starts,
        })
    }

    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn locate(self: &Arc<Self>, offset: usize) -> Location {
        Location {
            file: self.name.clone(),
            line: self.line_starts.partition_point(|&start| start <= offset),
            source: self.clone(),
            offset,
        }
    }
}

/// A place in a source text. It prints as `file:line:column`.
#[derive(Clone)]
pub(crate) struct Location {
    pub file: Arc<str>,
    /// Counted from 1.
    pub line: usize,
    source: Arc<Source>,
    offset: usize,
}

impl Location {
    /// Counted in characters, from 1.
    pub fn column(&self) -> usize {
        1 + self.text_before().chars().count()
    }

    /// The part of the line that comes before this place.
    pub(super) fn text_before(&self) -> &str {
        &self.source.text[self.source.line_starts[self.line - 1]..self.offset]
    }

    /// The rest of the line.
    pub(super) fn text_after(&self) -> &str {
        let next_line = self.source.line_starts.get(self.line);
        &self.source.text[self.offset..next_line.map_or(self.source.text.len(), |start| start - 1)]
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
