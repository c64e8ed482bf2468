//! Errors and warnings about source text.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Location, Source, SyntaxError};

/// How many bytes of a long line are kept on each side of the place at fault.
const EXCERPT_REACH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Warning,
    Error,
    /// A directive broke an assertion.
    Violation,
}

/// One thing wrong with a program or a query. It prints with its place and its source line.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    location: Option<Location>,
    /// How many bytes to underline.
    length: usize,
}

impl Diagnostic {
    fn new(severity: Severity, location: Option<&Location>, message: String) -> Self {
        Self {
            severity,
            message,
            location: location.cloned(),
            length: 0,
        }
    }

    pub(crate) fn error(location: &Location, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, Some(location), message.into())
    }

    pub(crate) fn warning(location: &Location, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, Some(location), message.into())
    }

    pub(crate) fn violation(location: &Location, report: String) -> Self {
        Self::new(Severity::Violation, Some(location), report)
    }

    /// An error about a whole file, placed at the directive that named it if one did.
    pub(crate) fn about_file(named_at: Option<&Location>, message: String) -> Self {
        Self::new(Severity::Error, named_at, message)
    }

    pub(crate) fn syntax(source: &Arc<Source>, error: &SyntaxError) -> Self {
        let message = format!("syntax error: {}", error.message);
        Self::error(&source.locate(error.span.start), message).underlining(error.span.len())
    }

    pub(crate) fn underlining(self, length: usize) -> Self {
        Self { length, ..self }
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// Whether this reports a directive that broke an assertion.
    pub fn is_violation(&self) -> bool {
        self.severity == Severity::Violation
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file. Only an error about a file that could not be read has none.
    pub fn file(&self) -> Option<&str> {
        self.location.as_ref().map(|location| &*location.file)
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.location.as_ref().map(|location| location.line)
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.location.as_ref().map(Location::column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(location) = &self.location else {
            return write!(f, "error: {}", self.message);
        };
        let (before, after) = (location.text_before(), location.text_after());
        let before =
            &before[before.floor_char_boundary(before.len().saturating_sub(EXCERPT_REACH))..];
        let after = &after[..after.floor_char_boundary(EXCERPT_REACH)];
        let span = before.len()..before.len() + after.floor_char_boundary(self.length);
        let excerpt = Snippet::source(format!("{before}{after}"))
            .line_start(location.line)
            .annotation(AnnotationKind::Primary.span(span));
        let level = if self.is_warning() {
            Level::WARNING
        } else {
            Level::ERROR
        };
        let title = level.primary_title(format!("{location}: {}", self.message));
        f.write_str(&Renderer::plain().render(&[title.element(excerpt)]))
    }
}
