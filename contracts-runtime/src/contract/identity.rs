//! Which function a contract belongs to.

use alloc::format;
use alloc::string::String;
use core::any::{TypeId, type_name};
use core::ptr;

use super::description::Description;

/// The part of a descriptor that is fixed at compile time.
pub(super) struct Identity {
    pub description: Description,
    pub module: &'static str,
}

impl Identity {
    /// The path of `Self`, if the function has one.
    pub fn owner(&self, owner: &Type) -> Option<&'static str> {
        let is_associated = self.description.head().is_associated;
        Some(owner.path()).filter(|path| is_associated && !path.is_empty())
    }

    /// As a report prints it. The invariant of a type goes by the type's.
    pub fn path(&self, owner: &Type) -> String {
        let scope = self.owner(owner).unwrap_or(self.module);
        match self.description.head().name {
            "" => scope.into(),
            name => format!("{scope}::{name}"),
        }
    }
}

/// A type. All instances of a generic function share its `static`, so that cannot hold this.
pub(super) struct Type {
    id: fn() -> TypeId,
    name: fn() -> &'static str,
}

impl Type {
    #[inline]
    pub fn of<T: ?Sized>() -> &'static Self {
        &Type {
            id: typeid::of::<T>,
            name: type_name::<T>,
        }
    }

    /// Types that differ only in lifetimes are one here, as they have one invariant.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        ptr::eq(self, other) || self.id() == other.id()
    }

    #[inline]
    pub fn id(&self) -> TypeId {
        (self.id)()
    }

    /// Without its arguments.
    pub fn path(&self) -> &'static str {
        let name = (self.name)();
        name.split_once('<').map_or(name, |(path, _)| path)
    }
}
