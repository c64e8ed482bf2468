//! Reading and writing text, with failures as exceptions.

use std::io;

use super::{Exception, Machine, Outcome};
use crate::host::{Interruption, Stream};
use crate::syntax::find_clause_end;

/// What a shell reports for a process that wrote to a closed pipe.
const BROKEN_PIPE_STATUS: i32 = 141;

impl Machine {
    fn read_input_line(&mut self) -> Outcome {
        self.flush_output()?;
        self.reserve(self.host.input.bytes() / size_of::<u64>())?;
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
        self.host.input.consume(next.map_or(0, char::len_utf8));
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
        input.consume(length);
        input.consume(usize::from(input.unread().starts_with([' ', '\t', '\n'])));
        Ok(text)
    }

    pub(crate) fn write_text(&mut self, stream: Stream, text: &str) -> Outcome<()> {
        if stream == Stream::Error {
            // Keeps the two streams in order where they go to one place.
            self.flush_output()?;
        }
        let result = self.host.output.write(stream, text, self.limits.memory);
        result.map_err(|error| self.io_error("write", &error))
    }

    pub(crate) fn flush_output(&mut self) -> Outcome<()> {
        let result = self.host.output.flush();
        result.map_err(|error| self.io_error("write", &error))
    }

    /// Writes a line on the error stream. There is nowhere to report a failure to do so.
    pub(crate) fn warn(&mut self, message: impl std::fmt::Display) {
        let _ = self.write_text(Stream::Error, &format!("{message}\n"));
    }

    fn io_error(&mut self, action: &str, error: &io::Error) -> Exception {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Exception::Halt(BROKEN_PIPE_STATUS),
            io::ErrorKind::OutOfMemory => Exception::resource("memory"),
            _ if error
                .get_ref()
                .is_some_and(|cause| cause.is::<Interruption>()) =>
            {
                Exception::Interrupted
            }
            _ => {
                let details = [self.atom(action), self.atom(&error.to_string())];
                let formal = [self.compound("io_error", &details), self.heap.var()];
                let ball = self.compound("error", &formal);
                self.throw(ball)
            }
        }
    }
}
