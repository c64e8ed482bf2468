//! The standard streams: naming them, and reading and writing characters.

use crate::host::{Capture, Sink, Stream};
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::TextForm;
use crate::term::{Cell, View};

const INPUT_ALIAS: &str = "user_input";

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("current_input", 1, |machine, args| {
        current(machine, args[0], INPUT_ALIAS)
    }),
    ("current_output", 1, |machine, args| {
        current(machine, args[0], machine.host.output.current.alias())
    }),
    ("set_input", 1, |machine, args| {
        input_args::<0>(machine, args).map(|_| true)
    }),
    ("set_output", 1, set_output),
    ("flush_output", 0, flush_output),
    ("flush_output", 1, flush_output),
    ("nl", 0, nl),
    ("nl", 1, nl),
    ("put_char", 1, |machine, args| {
        put(machine, args, Machine::expect_char)
    }),
    ("put_char", 2, |machine, args| {
        put(machine, args, Machine::expect_char)
    }),
    ("put_code", 1, |machine, args| {
        put(machine, args, Machine::expect_code)
    }),
    ("put_code", 2, |machine, args| {
        put(machine, args, Machine::expect_code)
    }),
    ("get_char", 1, |machine, args| {
        get_char(machine, args, Machine::next_char)
    }),
    ("get_char", 2, |machine, args| {
        get_char(machine, args, Machine::next_char)
    }),
    ("peek_char", 1, |machine, args| {
        get_char(machine, args, Machine::peek_char)
    }),
    ("peek_char", 2, |machine, args| {
        get_char(machine, args, Machine::peek_char)
    }),
    ("get_code", 1, |machine, args| {
        get_code(machine, args, Machine::next_char)
    }),
    ("get_code", 2, |machine, args| {
        get_code(machine, args, Machine::next_char)
    }),
    ("peek_code", 1, |machine, args| {
        get_code(machine, args, Machine::peek_char)
    }),
    ("peek_code", 2, |machine, args| {
        get_code(machine, args, Machine::peek_char)
    }),
    ("at_end_of_stream", 0, at_end_of_stream),
    ("at_end_of_stream", 1, at_end_of_stream),
];

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("$spaces", 2, spaces),
    ("with_output_to", 2, with_output_to),
    ("close", 1, |machine, args| {
        close(machine, args[0], Cell::NIL)
    }),
    ("close", 2, |machine, args| close(machine, args[0], args[1])),
];

/// `None` is the input stream.
fn named_stream(machine: &Machine, term: Cell) -> Outcome<Option<Stream>> {
    match machine.atom_name(term) {
        Some("user_output" | "user") => Ok(Some(Stream::Output)),
        Some("user_error") => Ok(Some(Stream::Error)),
        Some(INPUT_ALIAS) => Ok(None),
        Some(_) => Err(Exception::existence("stream", term)),
        None if term.is_var() => Err(Exception::instantiation()),
        None => Err(Exception::domain("stream_or_alias", term)),
    }
}

fn last_args<const N: usize>(args: &[Cell]) -> [Cell; N] {
    std::array::from_fn(|index| args[args.len() - N + index])
}

/// Splits the arguments of a predicate that has `N` of its own, and may have a stream before them.
pub(super) fn output_args<const N: usize>(
    machine: &Machine,
    args: &[Cell],
) -> Outcome<(Stream, [Cell; N])> {
    let stream = match args.len() > N {
        true => named_stream(machine, args[0])?
            .ok_or_else(|| Exception::permission("output", "stream", args[0]))?,
        false => machine.host.output.current,
    };
    Ok((stream, last_args(args)))
}

/// Like [`output_args`]. There is only one input stream.
pub(super) fn input_args<const N: usize>(machine: &Machine, args: &[Cell]) -> Outcome<[Cell; N]> {
    if args.len() > N
        && machine.atom_name(args[0]) != Some("user")
        && named_stream(machine, args[0])?.is_some()
    {
        return Err(Exception::permission("input", "stream", args[0]));
    }
    Ok(last_args(args))
}

/// The form and the variable of `atom(A)`, `codes(Cs)` or `chars(Cs)`.
pub(super) fn text_sink(machine: &Machine, term: Cell) -> Option<(TextForm, Cell)> {
    let (functor, &[target]) = machine.heap.callable(term)? else {
        return None;
    };
    Some((TextForm::named(machine.atoms.name(functor.name()))?, target))
}

/// The name and the dereferenced value of `name(Value)`.
pub(super) fn split_option<'m>(
    machine: &'m Machine,
    option: Cell,
    domain: &'static str,
) -> Outcome<(&'m str, Cell)> {
    match machine.heap.callable(option) {
        Some((functor, &[value])) => Ok((
            machine.atoms.name(functor.name()),
            machine.heap.deref(value),
        )),
        _ if option.is_var() => Err(Exception::instantiation()),
        _ => Err(Exception::domain(domain, option)),
    }
}

fn current(machine: &mut Machine, term: Cell, alias: &str) -> Outcome {
    if !term.is_var() && named_stream(machine, term).is_err() {
        return Err(Exception::domain("stream", term));
    }
    machine.unify_text(term, alias, TextForm::Atom)
}

fn set_output(machine: &mut Machine, args: &[Cell]) -> Outcome {
    (machine.host.output.current, []) = output_args(machine, args)?;
    Ok(true)
}

fn flush_output(machine: &mut Machine, args: &[Cell]) -> Outcome {
    output_args::<0>(machine, args)?;
    machine.flush_output().map(|()| true)
}

/// A standard stream stays open, as ISO has it.
fn close(machine: &mut Machine, stream: Cell, options: Cell) -> Outcome {
    let stream = named_stream(machine, stream)?;
    for option in machine.expect_list(options)? {
        let (name, value) = split_option(machine, option, "close_option")?;
        if name != "force" || !matches!(machine.atom_name(value), Some("true" | "false")) {
            return Err(Exception::domain("close_option", option));
        }
    }
    if stream == Some(machine.host.output.current) {
        machine.host.output.current = Stream::Output;
    }
    machine.flush_output().map(|()| true)
}

fn nl(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (stream, []) = output_args(machine, args)?;
    machine.write_text(stream, "\n").map(|()| true)
}

fn put(
    machine: &mut Machine,
    args: &[Cell],
    expect: fn(&Machine, Cell) -> Outcome<char>,
) -> Outcome {
    let (stream, [term]) = output_args(machine, args)?;
    let c = expect(machine, term)?;
    machine
        .write_text(stream, c.encode_utf8(&mut [0; 4]))
        .map(|()| true)
}

fn spaces(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (stream, [count]) = output_args(machine, args)?;
    let count = usize::try_from(machine.expect_int(count)?).unwrap_or(0);
    machine.reserve(count / size_of::<Cell>())?;
    machine
        .write_text(stream, &" ".repeat(count))
        .map(|()| true)
}

type ReadChar = fn(&mut Machine) -> Outcome<Option<char>>;

fn get_char(machine: &mut Machine, args: &[Cell], read: ReadChar) -> Outcome {
    let [term] = input_args(machine, args)?;
    if !term.is_var()
        && machine.expect_char(term).is_err()
        && machine.atom_name(term) != Some("end_of_file")
    {
        return Err(Exception::type_error("in_character", term));
    }
    let c = match read(machine)? {
        Some(c) => machine.char_atom(c),
        None => machine.atom("end_of_file"),
    };
    Ok(machine.unify(term, c))
}

fn get_code(machine: &mut Machine, args: &[Cell], read: ReadChar) -> Outcome {
    let [term] = input_args(machine, args)?;
    match machine.heap.view(term) {
        View::Var(_) | View::Int(-1..=0x10_FFFF) => {}
        View::Int(_) => return Err(Exception::representation("in_character_code")),
        _ => return Err(Exception::type_error("integer", term)),
    }
    let code = read(machine)?.map_or(-1, |c| i64::from(u32::from(c)));
    let code = machine.heap.int(code);
    Ok(machine.unify(term, code))
}

fn at_end_of_stream(machine: &mut Machine, args: &[Cell]) -> Outcome {
    input_args::<0>(machine, args)?;
    Ok(machine.peek_char()?.is_none())
}

fn with_output_to(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (form, target) = text_sink(machine, args[0]).ok_or_else(|| match args[0].is_var() {
        true => Exception::instantiation(),
        false => Exception::domain("output_sink", args[0]),
    })?;
    let capture = Capture::new();
    let stream = machine.host.output.current;
    let earlier = machine
        .host
        .output
        .redirect(stream, Sink::capture(&capture));
    let outcome = machine.once(args[1]);
    machine.host.output.redirect(stream, earlier);
    Ok(outcome? && machine.unify_text(target, &capture.take(), form)?)
}
