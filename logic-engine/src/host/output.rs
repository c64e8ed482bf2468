//! The two output streams, and where their text goes.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::rc::Rc;

use crate::machine::{Exception, Machine, Outcome};

/// What a shell reports for a process that wrote to a closed pipe.
const BROKEN_PIPE_STATUS: i32 = 141;

/// Collects text that an engine writes. See [`Engine::capture_output`](crate::Engine::capture_output).
#[derive(Clone, Debug)]
pub struct Capture(Rc<RefCell<String>>);

impl Capture {
    pub(crate) fn new() -> Self {
        Self(Rc::default())
    }

    /// Takes the text written since the last call.
    pub fn take(&self) -> String {
        self.0.take()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stream {
    Output,
    Error,
}

impl Stream {
    pub fn alias(self) -> &'static str {
        match self {
            Self::Output => "user_output",
            Self::Error => "user_error",
        }
    }
}

enum Target {
    Writer(Box<dyn Write>),
    Capture(Capture),
}

/// Where one stream's text goes.
pub(crate) struct Sink {
    target: Target,
    column: usize,
}

impl Sink {
    pub fn writer(writer: impl Write + 'static) -> Self {
        Self {
            target: Target::Writer(Box::new(writer)),
            column: 0,
        }
    }

    pub fn capture(capture: &Capture) -> Self {
        Self {
            target: Target::Capture(capture.clone()),
            column: 0,
        }
    }

    fn write(&mut self, text: &str, capture_limit: usize) -> io::Result<()> {
        match &mut self.target {
            Target::Writer(writer) => writer.write_all(text.as_bytes())?,
            Target::Capture(Capture(held)) if held.borrow().len() + text.len() > capture_limit => {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            Target::Capture(Capture(held)) => held.borrow_mut().push_str(text),
        }
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.target {
            Target::Writer(writer) => writer.flush(),
            Target::Capture(_) => Ok(()),
        }
    }
}

pub(crate) struct Output {
    sinks: [Sink; 2],
    /// Where output goes when a program names no stream.
    pub current: Stream,
}

impl Default for Output {
    fn default() -> Self {
        let stdout = match io::stdout() {
            stdout if stdout.is_terminal() => Sink::writer(stdout),
            stdout => Sink::writer(BufWriter::new(stdout)),
        };
        Self {
            sinks: [stdout, Sink::writer(io::stderr())],
            current: Stream::Output,
        }
    }
}

impl Output {
    /// Sends a stream elsewhere, and returns where it went before.
    pub fn redirect(&mut self, stream: Stream, sink: Sink) -> Sink {
        std::mem::replace(&mut self.sinks[stream as usize], sink)
    }

    /// Notes that something other than the engine has ended the output's line.
    pub fn note_new_line(&mut self) {
        self.sinks[Stream::Output as usize].column = 0;
    }

    /// How many characters the stream's last line has.
    pub fn column(&self, stream: Stream) -> usize {
        self.sinks[stream as usize].column
    }
}

impl Machine {
    pub(crate) fn write_text(&mut self, stream: Stream, text: &str) -> Outcome<()> {
        if stream == Stream::Error {
            // Keeps the two streams in order where they go to one place.
            self.flush_output()?;
        }
        let result = self.host.output.sinks[stream as usize].write(text, self.limits.memory);
        result.map_err(|error| self.io_error("write", &error))
    }

    pub(crate) fn flush_output(&mut self) -> Outcome<()> {
        let result = self.host.output.sinks.iter_mut().try_for_each(Sink::flush);
        result.map_err(|error| self.io_error("write", &error))
    }

    /// Writes a line on the error stream. There is nowhere to report a failure to do so.
    pub(crate) fn warn(&mut self, message: impl std::fmt::Display) {
        let _ = self.write_text(Stream::Error, &format!("{message}\n"));
    }

    pub(super) fn io_error(&mut self, action: &str, error: &io::Error) -> Exception {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Exception::Halt(BROKEN_PIPE_STATUS),
            io::ErrorKind::OutOfMemory => Exception::resource("memory"),
            _ if error
                .get_ref()
                .is_some_and(|cause| cause.is::<crate::Error>()) =>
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
