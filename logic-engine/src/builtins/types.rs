//! Type tests. Compiled code has an instruction for those that look only at a tag.

use super::Table;
use crate::term::{ListEnd, Tag};

pub(super) const SYSTEM: Table = &[
    ("var", 1, |_, args| Ok(args[0].is_var())),
    ("nonvar", 1, |_, args| Ok(!args[0].is_var())),
    ("atom", 1, |_, args| Ok(args[0].is(Tag::Atom))),
    ("integer", 1, |_, args| {
        Ok(matches!(args[0].tag(), Tag::Int | Tag::Wide))
    }),
    ("float", 1, |_, args| Ok(args[0].is(Tag::Float))),
    ("number", 1, |_, args| {
        Ok(matches!(args[0].tag(), Tag::Int | Tag::Wide | Tag::Float))
    }),
    ("atomic", 1, |_, args| {
        Ok(!matches!(args[0].tag(), Tag::Ref | Tag::Struct))
    }),
    ("compound", 1, |_, args| Ok(args[0].is(Tag::Struct))),
    ("callable", 1, |_, args| {
        Ok(matches!(args[0].tag(), Tag::Atom | Tag::Struct))
    }),
];

pub(super) const LIBRARY: Table = &[
    ("is_list", 1, |m, args| {
        Ok(m.heap.walk_list(args[0], |_| {}) == ListEnd::Nil)
    }),
    ("ground", 1, |m, args| Ok(m.heap.is_ground(args[0]))),
    ("acyclic_term", 1, |m, args| Ok(m.heap.is_acyclic(args[0]))),
    ("cyclic_term", 1, |m, args| Ok(!m.heap.is_acyclic(args[0]))),
];
