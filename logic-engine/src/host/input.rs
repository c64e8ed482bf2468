//! The input stream, read a line at a time so that a prompt is answered as it is typed.

use std::fmt;
use std::io::{self, BufRead};

use crate::syntax::{decode, normalize};

/// The error with which a source of input says that the user asked to stop the query.
#[derive(Debug)]
pub(crate) struct Interruption;

impl fmt::Display for Interruption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Interruption {}

#[derive(Default)]
pub(crate) struct Input {
    /// `None` is standard input, which is locked only while a line is read.
    source: Option<Box<dyn BufRead>>,
    buffer: String,
    consumed: usize,
    /// Whether a line that is read shows on the output, as it does on a terminal.
    pub echoes: bool,
}

impl Input {
    pub fn from(source: impl BufRead + 'static) -> Self {
        Self {
            source: Some(Box::new(source)),
            ..Self::default()
        }
    }

    /// Forgets what has been typed and not yet read.
    #[cfg(feature = "cli")]
    pub fn discard(&mut self) {
        self.consumed = self.buffer.len();
    }

    pub fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
    }

    /// How much text is held.
    pub fn bytes(&self) -> usize {
        self.buffer.len()
    }

    pub fn unread(&self) -> &str {
        &self.buffer[self.consumed..]
    }

    /// Whether there was another line.
    pub fn read_line(&mut self) -> io::Result<bool> {
        let mut bytes = Vec::new();
        match &mut self.source {
            Some(source) => source.read_until(b'\n', &mut bytes)?,
            None => io::stdin().lock().read_until(b'\n', &mut bytes)?,
        };
        if bytes.contains(&0) {
            return Err(io::Error::other(
                "the input has a NUL byte: send it as UTF-8",
            ));
        }
        let line = decode(&bytes).map_err(|error| io::Error::other(error.reason))?;
        self.buffer.drain(..std::mem::take(&mut self.consumed));
        self.buffer.push_str(&normalize(&line));
        Ok(!bytes.is_empty())
    }
}
