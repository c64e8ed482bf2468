//! The heap and its trail: building terms, looking at them, binding and undoing.

use super::{Atom, Cell, Functor, Number, Tag};

/// A dereferenced term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    /// An unbound variable, with its address.
    Var(usize),
    Int(i64),
    Float(f64),
    Atom(Atom),
    Compound(Compound),
}

/// A structure on the heap. Its arguments follow the header at `address`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Compound {
    pub(crate) functor: Functor,
    pub(crate) address: usize,
}

/// What the spine of a list leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListEnd {
    Nil,
    /// A partial list, with its unbound tail.
    Var(Cell),
    /// Anything else, or a cycle.
    Other,
}

/// A cell to restore on backtracking.
#[derive(Clone, Copy)]
pub(crate) struct TrailEntry {
    pub(crate) address: usize,
    pub(crate) old: Cell,
}

impl TrailEntry {
    /// Whether the cell was an unbound variable.
    pub(crate) fn is_binding(&self) -> bool {
        self.old == Cell::pointer(Tag::Ref, self.address)
    }
}

/// Every variable and structure of a running program.
#[derive(Default)]
pub(crate) struct Heap {
    pub(crate) cells: Vec<Cell>,
    pub(crate) trail: Vec<TrailEntry>,
    /// The heap's length at the newest choice point. Changes below it are trailed.
    pub(crate) boundary: usize,
    /// Scratch space of the walks, kept to spare them an allocation.
    pub(super) pending: Vec<(usize, usize, usize)>,
    /// Cells that a walk has overwritten and will restore before it returns.
    pub(super) overwritten: Vec<(usize, Cell)>,
}

impl Heap {
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub(crate) fn at(&self, address: usize) -> Cell {
        self.cells[address]
    }

    /// The functor of a cell tagged `Struct`.
    #[inline(always)]
    pub(crate) fn functor_of(&self, structure: Cell) -> Functor {
        self.at(structure.address()).functor()
    }

    /// An argument, counted from 0, of a cell tagged `Struct`.
    #[inline(always)]
    pub(crate) fn argument_of(&self, structure: Cell, index: usize) -> Cell {
        self.at(structure.address() + 1 + index)
    }

    /// Follows bindings to a value or an unbound variable.
    #[inline(always)]
    pub(crate) fn deref(&self, mut cell: Cell) -> Cell {
        while cell.is(Tag::Ref) {
            let next = self.at(cell.address());
            if next == cell {
                break;
            }
            cell = next;
        }
        cell
    }

    #[inline(always)]
    pub(crate) fn view(&self, cell: Cell) -> View {
        let cell = self.deref(cell);
        let address = cell.address();
        match cell.tag() {
            Tag::Ref => View::Var(address),
            Tag::Int => View::Int(cell.bits() as i64 >> 3),
            Tag::Wide => View::Int(self.boxed_bits(cell) as i64),
            Tag::Float => View::Float(f64::from_bits(self.boxed_bits(cell))),
            Tag::Atom => View::Atom(Atom(address as u32)),
            Tag::Struct => View::Compound(Compound {
                functor: self.at(address).functor(),
                address,
            }),
            Tag::Header => unreachable!("a header is not a term"),
        }
    }

    /// The argument at `index`, counted from 0 and not dereferenced.
    #[inline(always)]
    pub(crate) fn arg(&self, compound: Compound, index: usize) -> Cell {
        self.at(compound.address + 1 + index)
    }

    #[inline]
    pub(crate) fn args(&self, compound: Compound) -> &[Cell] {
        &self.cells[compound.address + 1..][..compound.functor.arity()]
    }

    /// The arguments of `term`, if it is a structure `name/N`.
    #[inline]
    pub(crate) fn match_args<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        let term = self.deref(term);
        (term.is(Tag::Struct) && self.at(term.address()).functor() == Functor::new(name, N))
            .then(|| std::array::from_fn(|index| self.at(term.address() + 1 + index)))
    }

    /// The functor and arguments of a structure or an atom.
    #[inline]
    pub(crate) fn callable(&self, term: Cell) -> Option<(Functor, &[Cell])> {
        match self.view(term) {
            View::Atom(name) => Some((Functor::new(name, 0), &[])),
            View::Compound(compound) => Some((compound.functor, self.args(compound))),
            _ => None,
        }
    }

    /// Visits the elements of a list. On a cycle it stops within a few laps.
    pub(crate) fn walk_list(&self, list: Cell, mut visit: impl FnMut(Cell)) -> ListEnd {
        let mut rest = self.deref(list);
        let (mut landmark, mut steps) = (rest, 0_usize);
        while let Some([head, tail]) = self.match_args(rest, Atom::DOT) {
            visit(head);
            rest = self.deref(tail);
            if rest == landmark {
                return ListEnd::Other;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        match rest {
            Cell::NIL => ListEnd::Nil,
            _ if rest.is_var() => ListEnd::Var(rest),
            _ => ListEnd::Other,
        }
    }

    #[inline(always)]
    pub(crate) fn var(&mut self) -> Cell {
        let var = Cell::pointer(Tag::Ref, self.len());
        self.cells.push(var);
        var
    }

    #[inline]
    pub(crate) fn int(&mut self, value: i64) -> Cell {
        Cell::small(value).unwrap_or_else(|| self.boxed(Tag::Wide, value as u64))
    }

    #[inline]
    pub(crate) fn float(&mut self, value: f64) -> Cell {
        self.boxed(Tag::Float, value.to_bits())
    }

    #[inline]
    pub(crate) fn number(&mut self, number: Number) -> Cell {
        match number {
            Number::Int(value) => self.int(value),
            Number::Float(value) => self.float(value),
        }
    }

    /// Splits 64 bits over two integers, so that no cell of the heap is raw data.
    #[inline]
    pub(crate) fn boxed(&mut self, tag: Tag, bits: u64) -> Cell {
        let cell = Cell::pointer(tag, self.len());
        self.cells
            .extend([bits >> 32, bits & 0xffff_ffff].map(|half| Cell::from_bits(half << 3)));
        cell
    }

    /// The bits of a `Float` or `Wide` cell.
    #[inline]
    pub(crate) fn boxed_bits(&self, cell: Cell) -> u64 {
        self.at(cell.address()).bits() << 29 | self.at(cell.address() + 1).bits() >> 3
    }

    /// `name(args..)`, or the atom if there are no arguments.
    #[inline]
    pub(crate) fn compound(&mut self, name: Atom, args: &[Cell]) -> Cell {
        if args.is_empty() {
            return Cell::atom(name);
        }
        let cell = Cell::pointer(Tag::Struct, self.len());
        self.cells.push(Functor::new(name, args.len()).header());
        for &arg in args {
            self.cells.push(arg);
        }
        cell
    }

    /// The term `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        let parts = [functor.name().into(), Cell::index(functor.arity())];
        self.compound(Atom::SLASH, &parts)
    }

    /// A structure whose arguments are new variables.
    pub(crate) fn skeleton(&mut self, functor: Functor) -> Cell {
        let address = self.len();
        self.cells.push(functor.header());
        let args = address + 1..address + 1 + functor.arity();
        self.cells
            .extend(args.map(|arg| Cell::pointer(Tag::Ref, arg)));
        Cell::pointer(Tag::Struct, address)
    }

    /// `[head|tail]`.
    #[inline]
    pub(crate) fn pair(&mut self, head: Cell, tail: Cell) -> Cell {
        let pair = Cell::pointer(Tag::Struct, self.len());
        self.cells.extend([Functor::LIST.header(), head, tail]);
        pair
    }

    pub(crate) fn list(&mut self, items: &[Cell]) -> Cell {
        self.list_with_tail(items.iter().copied(), Cell::NIL)
    }

    pub(crate) fn list_with_tail(
        &mut self,
        items: impl IntoIterator<Item = Cell>,
        tail: Cell,
    ) -> Cell {
        let start = self.len();
        for item in items {
            let next = Cell::pointer(Tag::Struct, self.len() + 3);
            self.cells.extend([Functor::LIST.header(), item, next]);
        }
        match self.cells[start..].last_mut() {
            Some(last) => *last = tail,
            None => return tail,
        }
        Cell::pointer(Tag::Struct, start)
    }

    /// Binds an unbound, dereferenced variable.
    #[inline(always)]
    pub(crate) fn bind(&mut self, var: Cell, value: Cell) {
        let address = var.address();
        self.cells[address] = value;
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old: var });
        }
    }

    /// Overwrites any cell, an argument or a header, until backtracking restores it.
    #[inline]
    pub(crate) fn assign(&mut self, address: usize, value: Cell) {
        let old = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old });
        }
    }

    /// Undoes the trail down to `length` entries.
    #[inline(always)]
    pub(crate) fn undo_to(&mut self, length: usize) {
        if length < self.trail.len() {
            let cells = self.cells.as_mut_slice();
            for entry in self.trail[length..].iter().rev() {
                cells[entry.address] = entry.old;
            }
            self.trail.truncate(length);
        }
    }

    /// Overwrites a cell for the rest of the current walk.
    #[inline]
    pub(super) fn overwrite(&mut self, address: usize, value: Cell) {
        let old = std::mem::replace(&mut self.cells[address], value);
        self.overwritten.push((address, old));
    }

    /// Ends a walk.
    #[inline]
    pub(super) fn restore(&mut self) {
        self.pending.clear();
        while let Some((address, old)) = self.overwritten.pop() {
            self.cells[address] = old;
        }
    }
}
