//! All that is known of one contract.

use alloc::format;
use alloc::string::String;
use core::any::{TypeId, type_name};
use core::ptr;

use super::description::{Description, Head};
use super::switch::Switch;
use super::waste::Accounts;
use crate::settings::ENABLED;

/// The `static` of one function with a contract, or of the invariant of one type or block.
pub struct Contract {
    pub(super) description: Description,
    pub(super) module: &'static str,
    pub(super) switch: Switch,
    pub(super) accounts: Accounts,
}

impl Contract {
    /// With checks compiled out, the description stays out of the program too.
    pub const fn new(description: &'static str, module: &'static str) -> Self {
        // The compiler interprets this for each contract, and a call would cost it more.
        Contract {
            description: Description(if ENABLED { description } else { "" }),
            module,
            switch: const { Switch::new() },
            accounts: const { Accounts::new() },
        }
    }

    /// For a type's invariant, which can be asked for in any build.
    pub const fn kept_when_off(description: &'static str, module: &'static str) -> Self {
        let mut contract = Self::new(description, module);
        contract.description = Description(description);
        contract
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
        ptr::eq(self, other) || (self.id)() == (other.id)()
    }

    /// Without its arguments.
    pub fn path(&self) -> &'static str {
        let name = (self.name)();
        name.split_once('<').map_or(name, |(path, _)| path)
    }
}

/// A function with a contract, as it was called.
#[derive(Clone, Copy)]
pub(super) struct Function {
    pub contract: &'static Contract,
    /// Its `Self`, if its description says that it has one.
    pub owner: &'static Type,
}

impl Function {
    #[inline]
    pub fn of<T: ?Sized>(contract: &'static Contract) -> Self {
        let owner = Type::of::<T>();
        Function { contract, owner }
    }

    /// As a report prints it.
    pub fn path(self) -> String {
        let Head {
            is_associated,
            name,
            ..
        } = self.contract.description.head();
        let owner = Some(self.owner.path()).filter(|path| is_associated && !path.is_empty());
        format!("{}::{name}", owner.unwrap_or(self.contract.module))
    }

    #[inline]
    pub fn is_switched_on(self) -> bool {
        self.contract.switch.is_on(&self.contract.module)
    }
}
