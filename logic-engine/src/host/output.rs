//! The two output streams, and where their text goes.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::rc::Rc;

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
    pub fn write(&mut self, stream: Stream, text: &str, capture_limit: usize) -> io::Result<()> {
        self.sinks[stream as usize].write(text, capture_limit)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.sinks.iter_mut().try_for_each(Sink::flush)
    }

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
