//! `format/1,2,3`.

mod columns;
mod numbers;

use std::iter::Peekable;
use std::str::Chars;

use self::columns::Columns;
use super::streams::{output_args, text_sink};
use super::write::{canonical_options, term_text};
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::WriteOptions;
use crate::term::{Cell, View};

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("format", 1, |machine, args| {
        format(machine, &[args[0], Cell::NIL])
    }),
    ("format", 2, format),
    ("format", 3, format),
];

const DEFAULT_PRECISION: usize = 6;
const DEFAULT_COLUMN_WIDTH: usize = 8;

fn format(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if let &[sink, template, arguments] = args
        && let Some((form, target)) = text_sink(machine, sink)
    {
        let text = render(machine, template, arguments, 0)?;
        return machine.unify_text(target, &text, form);
    }
    let (stream, [template, arguments]) = output_args(machine, args)?;
    let text = render(
        machine,
        template,
        arguments,
        machine.host.output.column(stream),
    )?;
    machine.write_text(stream, &text).map(|()| true)
}

fn render(
    machine: &mut Machine,
    template: Cell,
    arguments: Cell,
    column: usize,
) -> Outcome<String> {
    let template = machine.expect_text(template)?;
    let arguments = machine
        .expect_list(arguments)
        .unwrap_or_else(|_| vec![arguments]);
    let mut formatter = Formatter {
        machine,
        template: template.chars().peekable(),
        arguments: arguments.into_iter(),
        output: Columns::new(column),
    };
    while let Some(c) = formatter.template.next() {
        match c {
            '~' => formatter.directive()?,
            _ => formatter.output.text.push(c),
        }
    }
    match formatter.arguments.next() {
        Some(_) => Err(formatter.error("too many arguments")),
        None => Ok(formatter.output.text),
    }
}

struct Formatter<'a> {
    machine: &'a mut Machine,
    template: Peekable<Chars<'a>>,
    arguments: std::vec::IntoIter<Cell>,
    output: Columns,
}

impl Formatter<'_> {
    fn error(&mut self, message: &str) -> Exception {
        let machine = &mut *self.machine;
        let message = machine.atom(message);
        let parts = [machine.compound("format", &[message]), machine.heap.var()];
        let ball = machine.compound("error", &parts);
        machine.throw(ball)
    }

    fn argument(&mut self) -> Outcome<Cell> {
        self.arguments
            .next()
            .ok_or_else(|| self.error("not enough arguments"))
    }

    fn integer(&mut self) -> Outcome<i64> {
        let argument = self.number()?;
        self.machine.expect_int(argument)
    }

    /// The next argument, which may be any arithmetic expression.
    fn number(&mut self) -> Outcome<Cell> {
        let mut argument = self.argument()?;
        if !matches!(
            self.machine.heap.view(argument),
            View::Int(_) | View::Float(_)
        ) {
            let value = self.machine.heap.var();
            let goal = self.machine.compound("is", &[value, argument]);
            self.machine.once(goal)?;
            argument = value;
        }
        Ok(argument)
    }

    fn term(&mut self, options: WriteOptions) -> Outcome<String> {
        let argument = self.argument()?;
        term_text(self.machine, argument, options)
    }

    /// What stands between `~` and the letter: digits, `*`, or a backquote and a character.
    fn count(&mut self) -> Outcome<Option<usize>> {
        if self.template.next_if_eq(&'`').is_some() {
            return Ok(self.template.next().map(|c| c as usize));
        }
        let mut count = None;
        if self.template.next_if_eq(&'*').is_some() {
            let given = usize::try_from(self.integer()?);
            count = Some(given.map_err(|_| self.error("the argument of ~* is negative"))?);
        }
        while let Some(digit) = self.template.next_if(char::is_ascii_digit) {
            let digit = digit as usize - '0' as usize;
            count = Some(
                count
                    .unwrap_or(0_usize)
                    .saturating_mul(10)
                    .saturating_add(digit),
            );
        }
        Ok(count)
    }

    fn directive(&mut self) -> Outcome<()> {
        let count = self.count()?;
        let letter = self
            .template
            .next()
            .ok_or_else(|| self.error("the format ends with ~"))?;
        let most_bytes = count.unwrap_or(0).saturating_mul(char::MAX_LEN_UTF8);
        self.machine
            .reserve(most_bytes.saturating_add(self.output.text.len()) / size_of::<Cell>())?;
        let text = match letter {
            'w' => self.term(WriteOptions::write())?,
            'q' | 'p' => self.term(WriteOptions::writeq())?,
            'k' => self.term(canonical_options())?,
            'a' => self
                .argument()
                .and_then(|it| Ok(self.machine.expect_atomic(it)?.into_owned()))?,
            's' => self
                .argument()
                .and_then(|it| self.machine.expect_text(it))?,
            'c' => {
                let c = self
                    .argument()
                    .and_then(|it| self.machine.expect_code(it))?;
                c.to_string().repeat(count.unwrap_or(1))
            }
            'd' | 'D' => numbers::decimal(self.integer()?, count.unwrap_or(0), letter == 'D'),
            'r' | 'R' => match count {
                Some(radix @ 2..=36) => {
                    numbers::in_radix(self.integer()?, radix as u32, letter == 'R')
                }
                _ => return Err(self.error("~r needs a radix from 2 to 36")),
            },
            'e' | 'f' | 'g' => self.float(letter, count.unwrap_or(DEFAULT_PRECISION))?,
            'n' => "\n".repeat(count.unwrap_or(1)),
            'N' => "\n".repeat(self.output.column().min(1)),
            '~' => "~".to_owned(),
            'i' => return self.argument().map(drop),
            _ => return self.column_directive(letter, count),
        };
        self.output.text.push_str(&text);
        Ok(())
    }

    fn float(&mut self, style: char, precision: usize) -> Outcome<String> {
        let number = self.number()?;
        let value = match self.machine.heap.view(number) {
            // A float would round a large integer.
            View::Int(n) if style == 'f' => return Ok(numbers::whole_with_zeros(n, precision)),
            View::Int(n) => n as f64,
            View::Float(x) => x,
            _ => return Err(self.error("a number is expected")),
        };
        Ok(match style {
            'f' => numbers::fixed(value, precision),
            'e' => numbers::scientific(value, precision),
            _ => numbers::general(value, precision),
        })
    }

    fn column_directive(&mut self, letter: char, count: Option<usize>) -> Outcome<()> {
        match letter {
            't' => {
                let fill = count.and_then(|code| char::from_u32(code.try_into().ok()?));
                self.output.mark_fill(fill.unwrap_or(' '));
            }
            '|' => self
                .output
                .stop_at(count.unwrap_or_else(|| self.output.column())),
            '+' => self
                .output
                .stop_after(count.unwrap_or(DEFAULT_COLUMN_WIDTH)),
            _ => return Err(self.error(&format!("unknown directive ~{letter}"))),
        }
        Ok(())
    }
}
