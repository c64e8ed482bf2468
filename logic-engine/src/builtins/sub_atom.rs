//! Parts of atoms: `atom_concat/3` and `sub_atom/5`.

use super::atoms::optional_length;
use crate::machine::{Builtin, Machine, Outcome};
use crate::syntax::TextForm::Atom;
use crate::term::Cell;

pub(super) const SYSTEM: &[(&str, usize, Builtin)] =
    &[("atom_concat", 3, atom_concat), ("sub_atom", 5, sub_atom)];

/// `None` for a variable.
fn optional_text(machine: &Machine, term: Cell) -> Outcome<Option<String>> {
    (!term.is_var())
        .then(|| Ok(machine.expect_atomic(term)?.into_owned()))
        .transpose()
}

/// The atom that spells an atom or a number.
fn as_atom(machine: &mut Machine, atomic: Cell) -> Outcome<Cell> {
    if atomic.as_atom().is_some() {
        return Ok(atomic);
    }
    let text = machine.expect_atomic(atomic)?.into_owned();
    Ok(machine.atom(&text))
}

fn atom_concat(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let &[front, back, whole] = args else {
        return Ok(false);
    };
    let (known, unknown) = match (
        optional_text(machine, front)?,
        optional_text(machine, back)?,
    ) {
        (Some(front), Some(back)) => {
            let joined = front + &back;
            return match optional_text(machine, whole)? {
                Some(whole) => Ok(whole == joined),
                None => machine.unify_text(whole, &joined, Atom),
            };
        }
        (Some(prefix), None) => (
            machine
                .expect_atomic(whole)?
                .strip_prefix(&prefix)
                .map(str::to_owned),
            back,
        ),
        (None, Some(suffix)) => (
            machine
                .expect_atomic(whole)?
                .strip_suffix(&suffix)
                .map(str::to_owned),
            front,
        ),
        (None, None) => {
            let whole = as_atom(machine, whole)?;
            return each_split(machine, &[front, back, whole, Cell::index(0)]);
        }
    };
    known.map_or(Ok(false), |text| machine.unify_text(unknown, &text, Atom))
}

/// Tries the splits from a byte offset on.
fn each_split(machine: &mut Machine, state: &[Cell]) -> Outcome {
    let &[front, back, whole, offset] = state else {
        return Ok(false);
    };
    let text = machine.atoms.shared_name(machine.expect_atom(whole)?);
    let (before, after) = text.split_at(offset.address());
    if let Some(next) = after.chars().next() {
        let offset = Cell::index(before.len() + next.len_utf8());
        machine.push_retry(each_split, &[front, back, whole, offset]);
    }
    Ok(machine.unify_text(front, before, Atom)? && machine.unify_text(back, after, Atom)?)
}

/// A place in a text, counted both ways, so that no step has to count from the start.
#[derive(Clone, Copy)]
struct Position {
    chars: usize,
    bytes: usize,
}

impl Position {
    const START: Self = Self { chars: 0, bytes: 0 };

    /// Both counts in one integer, as the state of a retry has few cells.
    fn pack(self) -> Cell {
        Cell::index(self.chars << 30 | (self.bytes - self.chars))
    }

    fn unpack(cell: Cell) -> Self {
        let chars = cell.address() >> 30;
        Self {
            chars,
            bytes: chars + (cell.address() & ((1 << 30) - 1)),
        }
    }
}

/// What a call to `sub_atom/5` has fixed.
struct Search<'a> {
    text: &'a str,
    char_count: usize,
    before: Option<usize>,
    length: Option<usize>,
    after: Option<usize>,
    part: Option<&'a str>,
}

impl Search<'_> {
    fn advance(&self, from: Position, chars: usize) -> Option<Position> {
        let total = from
            .chars
            .checked_add(chars)
            .filter(|&total| total <= self.char_count)?;
        let bytes = match self.char_count == self.text.len() {
            true => chars,
            false => self.text[from.bytes..]
                .chars()
                .take(chars)
                .map(char::len_utf8)
                .sum(),
        };
        Some(Position {
            chars: total,
            bytes: from.bytes + bytes,
        })
    }

    /// Where the part must start, if that follows from what is known. `usize::MAX` is nowhere.
    fn fixed_start(&self) -> Option<usize> {
        let from_end = || Some(self.length?.saturating_add(self.after?));
        self.before.or_else(|| {
            Some(
                self.char_count
                    .checked_sub(from_end()?)
                    .unwrap_or(usize::MAX),
            )
        })
    }

    /// The start and length of the first candidate at `from` or later.
    fn first(&self, mut from: Position) -> Option<(Position, usize)> {
        if let (Some(part), None) = (self.part, self.fixed_start()) {
            let rest = &self.text[from.bytes..];
            from = self.advance(from, rest[..rest.find(part)?].chars().count())?;
        }
        let room = (self.char_count - from.chars).checked_sub(self.after.unwrap_or(0))?;
        let length = self
            .length
            .unwrap_or(if self.after.is_some() { room } else { 0 });
        (length <= room).then_some((from, length))
    }

    fn following(&self, start: Position, length: usize) -> Option<(Position, usize)> {
        if self.length.or(self.after).is_none() && start.chars + length < self.char_count {
            return Some((start, length + 1));
        }
        match self.fixed_start() {
            Some(_) => None,
            None => self.first(self.advance(start, 1)?),
        }
    }
}

fn sub_atom(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let &[whole, before, length, after, part] = args else {
        return Ok(false);
    };
    let whole = as_atom(machine, whole)?;
    let part = if part.is_var() {
        part
    } else {
        as_atom(machine, part)?
    };
    let char_count = Cell::index(machine.expect_name(whole)?.chars().count());
    each_part(
        machine,
        &[
            whole,
            before,
            length,
            after,
            part,
            char_count,
            Cell::NIL,
            Cell::NIL,
        ],
    )
}

/// Tries the candidates from the one in the last two cells, or from the first if those are `[]`.
fn each_part(machine: &mut Machine, state: &[Cell]) -> Outcome {
    let &[whole, before, length, after, part, char_count, start, size] = state else {
        return Ok(false);
    };
    let text = machine.atoms.shared_name(machine.expect_atom(whole)?);
    let wanted = part.as_atom().map(|part| machine.atoms.shared_name(part));
    let known_length = optional_length(machine, length)?;
    let search = Search {
        text: &text,
        char_count: char_count.address(),
        before: optional_length(machine, before)?,
        length: wanted
            .as_ref()
            .map(|part| part.chars().count())
            .or(known_length),
        after: optional_length(machine, after)?,
        part: wanted.as_deref(),
    };
    let candidate = match start {
        Cell::NIL => {
            let from = search.advance(Position::START, search.fixed_start().unwrap_or(0));
            from.and_then(|from| search.first(from))
        }
        _ => Some((Position::unpack(start), size.address())),
    };
    let Some((start, end)) =
        candidate.and_then(|(start, size)| Some((start, search.advance(start, size)?)))
    else {
        return Ok(false);
    };
    let size = end.chars - start.chars;
    if let Some((start, size)) = search.following(start, size) {
        let state = [
            whole,
            before,
            length,
            after,
            part,
            char_count,
            start.pack(),
            Cell::index(size),
        ];
        machine.push_retry(each_part, &state);
    }
    let found = &text[start.bytes..end.bytes];
    Ok(machine.unify(before, Cell::index(start.chars))
        && machine.unify(length, Cell::index(size))
        && machine.unify(after, Cell::index(search.char_count - end.chars))
        && match search.part {
            Some(wanted) => wanted == found,
            None => machine.unify_text(part, found, Atom)?,
        })
}
