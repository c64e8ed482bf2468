//! When a condition applies.

#[derive(Clone, Copy, PartialEq)]
pub(in crate::contract) enum Role {
    /// It holds in every case.
    Always,
    /// The same, in builds with debug assertions.
    InDebug,
    /// It belongs to the `#[pred]` with this number.
    Case(usize),
    /// It is the `success` of a `#[pred]` without `calls`.
    Unconditional,
}

impl Role {
    /// Whether it comes from a `#[pred]`.
    pub fn is_alternative(self) -> bool {
        matches!(self, Role::Case(_) | Role::Unconditional)
    }

    pub fn case(self) -> Option<usize> {
        match self {
            Role::Case(number) => Some(number),
            _ => None,
        }
    }
}
