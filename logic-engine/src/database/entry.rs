//! The start of a call, where the commonest cases of indexing are settled without an instruction.

use crate::code::{Block, Code, Instr, Key, Reg, Shape};

/// Where calls of a predicate start. Swapping it redirects every caller at once.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Entry {
    /// Right for any call. The rest are short cuts through it.
    pub(crate) code: Code,
    /// The argument whose key may match one of `cases`.
    pub(crate) indexed: Option<Reg>,
    pub(crate) cases: [Case; Entry::CASES],
    /// For a structure, an atom or a small integer that matches none of them.
    pub(crate) other: Code,
}

/// What to do for one key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Case {
    pub(crate) key: Key,
    pub(crate) code: Code,
    /// How many arguments of the structure to put in `regs` first.
    pub(crate) unpacked: u8,
    pub(crate) regs: [Reg; Shape::MAX_ARITY],
}

impl Case {
    pub(super) fn new(key: Key, code: Code) -> Case {
        Case {
            key,
            code,
            unpacked: 0,
            regs: [0; Shape::MAX_ARITY],
        }
    }

    /// The case for a key that only one clause matches. If that starts by matching the indexed
    /// argument, the case does what is left of that, and the instruction is passed over.
    pub(super) fn of_clause(key: Key, indexed: Reg, clause: &Block) -> Case {
        let past_match = Case::new(key, clause.start().skip(1));
        match clause.first() {
            Instr::GetConstant { reg, value }
                if *reg == indexed && key == Key::of_constant(*value) =>
            {
                past_match
            }
            Instr::Unpack1(shape)
            | Instr::Unpack2(shape)
            | Instr::Unpack3(shape)
            | Instr::Unpack4(shape)
            | Instr::Unpack5(shape)
            | Instr::Unpack6(shape)
                if shape.reg == indexed && key == Key::of_functor(shape.functor) =>
            {
                Case {
                    unpacked: shape.functor.arity() as u8,
                    regs: shape.args,
                    ..past_match
                }
            }
            _ => Case::new(key, clause.start()),
        }
    }
}

impl Entry {
    pub(super) const CASES: usize = 4;

    pub(crate) fn at(code: Code) -> Entry {
        Entry {
            code,
            indexed: None,
            cases: [Case::new(Key::NONE, code); Entry::CASES],
            other: code,
        }
    }
}
