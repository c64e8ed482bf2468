//! The input stream, read a line at a time so that a prompt is answered as it is typed.

use std::io::{self, BufRead};

use crate::machine::{Machine, Outcome};
use crate::syntax::{decode, find_clause_end, normalize};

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

    fn unread(&self) -> &str {
        &self.buffer[self.consumed..]
    }

    /// Whether there was another line.
    fn read_line(&mut self) -> io::Result<bool> {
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

impl Machine {
    fn read_input_line(&mut self) -> Outcome {
        self.flush_output()?;
        self.reserve(self.host.input.buffer.len() / size_of::<u64>())?;
        let result = self.host.input.read_line();
        if self.host.input.echoes {
            self.host.output.note_new_line();
        }
        result.map_err(|error| self.io_error("read", &error))
    }

    /// The next character, or `None` at the end of the input.
    pub(crate) fn peek_char(&mut self) -> Outcome<Option<char>> {
        while self.host.input.unread().is_empty() && self.read_input_line()? {}
        Ok(self.host.input.unread().chars().next())
    }

    pub(crate) fn next_char(&mut self) -> Outcome<Option<char>> {
        let next = self.peek_char()?;
        self.host.input.consumed += next.map_or(0, char::len_utf8);
        Ok(next)
    }

    /// Takes the input up to the next full stop and the blank after it, or else all that is left.
    pub(crate) fn next_clause_text(&mut self) -> Outcome<String> {
        let mut scanned = 0;
        let length = loop {
            match find_clause_end(self.host.input.unread(), scanned) {
                Ok(end) => break end,
                Err(resume) if self.read_input_line()? => scanned = resume,
                Err(_) => break self.host.input.unread().len(),
            }
        };
        let input = &mut self.host.input;
        let text = input.unread()[..length].to_owned();
        input.consumed += length;
        input.consumed += usize::from(input.unread().starts_with([' ', '\t', '\n']));
        Ok(text)
    }
}
