//! Source texts, and places in them.

use std::fmt;
use std::sync::Arc;

use super::normalize;

/// Characters are counted in blocks of this many bytes, so that a column costs little on any line.
const BLOCK: usize = 256;

pub(crate) struct Source {
    name: Arc<str>,
    text: String,
    line_starts: Vec<usize>,
    /// How many characters start before each block.
    characters_before: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        let text = normalize(text).into_owned();
        let later_lines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        let characters_before = std::iter::once(0).chain(totals).collect();
        Arc::new(Self {
            name: name.into(),
            text,
            line_starts,
            characters_before,
        })
    }

    fn characters_before(&self, offset: usize) -> usize {
        let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        self.characters_before[offset / BLOCK] + count_characters(rest)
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

/// Counts the bytes that start a character.
fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&byte| byte & 0xC0 != 0x80).count()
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
        let line_start = self.source.line_starts[self.line - 1];
        1 + self.source.characters_before(self.offset) - self.source.characters_before(line_start)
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
