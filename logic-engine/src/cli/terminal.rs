//! Line editing, as a source of input for the engine.

use std::cell::{Cell, RefCell};
use std::io::{self, BufReader, Cursor, Read};
use std::rc::Rc;

use console::{Key, Term};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::host::Interruption;

const QUERY_PROMPT: &str = "?- ";
/// For the later lines of a query, and for what the program reads.
const INPUT_PROMPT: &str = "|: ";

pub(super) struct Terminal {
    editor: RefCell<DefaultEditor>,
    prompt: Cell<&'static str>,
}

impl Terminal {
    pub fn open() -> Option<Rc<Self>> {
        // Without the check, the prompt would overwrite a question that the program has just asked.
        let config = rustyline::Config::builder()
            .check_cursor_position(true)
            .build();
        let editor = RefCell::new(DefaultEditor::with_config(config).ok()?);
        Some(Rc::new(Self {
            editor,
            prompt: Cell::new(QUERY_PROMPT),
        }))
    }

    pub fn lines(self: &Rc<Self>) -> BufReader<impl Read + use<>> {
        BufReader::new(Lines {
            terminal: self.clone(),
            line: Cursor::default(),
        })
    }

    pub fn expect_query(&self) {
        self.prompt.set(QUERY_PROMPT);
    }

    pub fn remember(&self, query: &str) {
        // History is kept in memory, where adding to it cannot fail.
        let _ = self.editor.borrow_mut().add_history_entry(query.trim());
    }

    /// Waits for a key, and says whether it asks for another answer.
    pub fn wants_more(&self) -> bool {
        matches!(
            Term::stdout().read_key_raw(),
            Ok(Key::Char(';' | ' ' | 'n') | Key::Tab)
        )
    }

    /// An empty line is the end of the input.
    fn read_line(&self) -> io::Result<String> {
        match self.editor.borrow_mut().readline(self.prompt.get()) {
            Ok(line) => {
                if !line.trim().is_empty() {
                    self.prompt.set(INPUT_PROMPT);
                }
                Ok(line + "\n")
            }
            Err(ReadlineError::Eof) => Ok(String::new()),
            // `ErrorKind::Interrupted` would only make the reader try again.
            Err(ReadlineError::Interrupted) => Err(io::Error::other(Interruption)),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

struct Lines {
    terminal: Rc<Terminal>,
    line: Cursor<String>,
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            self.line = Cursor::new(self.terminal.read_line()?);
        }
        self.line.read(buffer)
    }
}
