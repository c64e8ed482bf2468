//! What tells a rule and its argument from all others.

use alloc::boxed::Box;
use core::any::{Any, TypeId};

/// For how many arguments a rule keeps results.
pub(crate) const KEPT_ARGUMENTS: usize = 4;

/// A rule and an argument that results are kept for.
pub(crate) struct Owner {
    /// It ignores lifetimes, which is right because no function can depend on one.
    pub(crate) rule: TypeId,
    argument: Box<dyn Any + Send + Sync>,
}

impl Owner {
    #[cold]
    pub(crate) fn new<I: Send + Sync + 'static>(rule: TypeId, argument: I) -> Self {
        let argument = Box::new(argument);
        Self { rule, argument }
    }

    /// A rule's arguments are all of one type.
    #[inline]
    pub(crate) fn is<I: Eq + 'static>(&self, rule: TypeId, argument: &I) -> bool {
        self.rule == rule && (size_of::<I>() == 0 || self.argument.downcast_ref() == Some(argument))
    }
}
