//! Interned names. Each engine has its own table.

use std::rc::Rc;

use hashbrown::HashMap;

/// An index into an engine's [`AtomTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom(pub(super) u32);

/// Declares the atoms that have the same index in every table.
macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name,)* }
        impl Atom { $(pub(crate) const $name: Atom = Atom(Known::$name as u32);)* }
        const KNOWN: &[&str] = &[$($text,)*];
    };
}

known_atoms! {
    NIL = "[]",
    DOT = ".",
    CURLY = "{}",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NECK = ":-",
    NOT = "\\+",
    CUT = "!",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    CALL = "call",
    ERROR = "error",
    MINUS = "-",
    PLUS = "+",
    STAR = "*",
    SLASH = "/",
    COLON = ":",
    EQUALS = "=",
    LESS = "<",
    GREATER = ">",
    QUOTIENT = "//",
    MOD = "mod",
    ARG = "arg",
    COMPARE = "compare",
    INTERPRET = "$interpret",
    BAG_OPEN = "$bag_open",
    BAG_ADD = "$bag_add",
    BAG_CLOSE = "$bag_close",
    USER = "user",
    SYSTEM = "system",
    UNLOADED = "$unloaded",
}

impl Atom {
    /// How many bits of a functor cell name its atom.
    pub(super) const BITS: u32 = 25;

    /// A small number, dense within one table.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names of one engine's atoms. Atoms live as long as the table.
pub(crate) struct AtomTable {
    names: Vec<Rc<str>>,
    atoms: HashMap<Rc<str>, Atom>,
    bytes: usize,
}

impl AtomTable {
    /// What an atom costs beside its text: two table slots and the `Rc` counts.
    const OVERHEAD: usize = 72;

    pub(crate) fn new() -> Self {
        let mut table = Self {
            names: Vec::new(),
            atoms: HashMap::new(),
            bytes: 0,
        };
        for (index, name) in KNOWN.iter().enumerate() {
            let atom = table.intern(name);
            debug_assert_eq!(atom.index(), index, "{name} is listed twice");
        }
        table
    }

    pub(crate) fn intern(&mut self, name: &str) -> Atom {
        if let Some(&atom) = self.atoms.get(name) {
            return atom;
        }
        assert!(self.names.len() < 1 << Atom::BITS, "the atom table is full");
        let atom = Atom(self.names.len() as u32);
        let name: Rc<str> = name.into();
        self.bytes += name.len() + Self::OVERHEAD;
        self.names.push(Rc::clone(&name));
        self.atoms.insert(name, atom);
        atom
    }

    pub(crate) fn find(&self, name: &str) -> Option<Atom> {
        self.atoms.get(name).copied()
    }

    pub(crate) fn name(&self, atom: Atom) -> &str {
        &self.names[atom.index()]
    }

    /// The name, without borrowing the table.
    pub(crate) fn shared_name(&self, atom: Atom) -> Rc<str> {
        Rc::clone(&self.names[atom.index()])
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// True well before `intern` runs out of indices, so that the machine can raise an error.
    pub(crate) fn is_nearly_full(&self) -> bool {
        self.names.len() > (1 << Atom::BITS) / 8 * 7
    }
}
