//! Which values have a function running, for `#[invariant(only = outermost)]`.

use core::ptr;

use super::identity::Type;
use crate::settings::ENABLED;

/// Alive while a function of such a block runs, whether or not its checks are switched on.
pub struct Running {
    /// Set if this call is the outermost, and has to end that.
    entry: Option<values::Entry>,
    is_nested: bool,
}

impl Running {
    /// The type counts too, since a field may have its owner's address.
    #[inline]
    pub fn enter<T: ?Sized>(value: &T) -> Self {
        let address = ptr::from_ref(value).addr();
        let entry = ENABLED
            .then(|| values::insert(address, Type::of::<T>()))
            .flatten();
        let is_nested = entry.is_none();
        Running { entry, is_nested }
    }

    /// For an `async fn`. Other code runs while it waits, so it does not count as running itself.
    #[inline]
    pub fn peek<T: ?Sized>(value: &T) -> Self {
        let is_nested = Self::enter(value).is_nested;
        let entry = None;
        Running { entry, is_nested }
    }

    /// Whether a function of the same value was running when this one was called.
    #[inline]
    pub fn is_nested(&self) -> bool {
        self.is_nested
    }
}

impl Drop for Running {
    #[inline]
    fn drop(&mut self) {
        if let Some(entry) = self.entry.filter(|_| ENABLED) {
            values::remove(entry);
        }
    }
}

#[cfg(not(contracts_no_std))]
pub(super) mod values {
    use std::any::TypeId;
    use std::cell::{Cell, RefCell};
    use std::collections::BTreeSet;
    use std::mem::ManuallyDrop;

    use super::Type;

    pub(super) type Entry = (usize, TypeId);

    thread_local! {
        /// Mostly there is one, and that takes no allocation.
        static FIRST: Cell<Option<Entry>> = const { Cell::new(None) };
        // It owns no memory while it is empty, so it needs no destructor.
        static OTHERS: RefCell<ManuallyDrop<BTreeSet<Entry>>> = const { RefCell::new(ManuallyDrop::new(BTreeSet::new())) };
    }

    /// `None` if it is there already.
    #[inline]
    pub(super) fn insert(address: usize, ty: &Type) -> Option<Entry> {
        let entry = (address, ty.id());
        let is_new = match FIRST.get() {
            None => FIRST.replace(Some(entry)).is_none(),
            Some(first) => first != entry && OTHERS.with_borrow_mut(|it| it.insert(entry)),
        };
        is_new.then_some(entry)
    }

    #[inline]
    pub(super) fn remove(entry: Entry) {
        if FIRST.get() == Some(entry) {
            return FIRST.set(None);
        }
        OTHERS.with_borrow_mut(|others| {
            if others.remove(&entry) && others.is_empty() {
                **others = BTreeSet::new();
            }
        });
    }

    /// For a panic that will not unwind.
    pub fn forget_all() {
        FIRST.set(None);
        OTHERS.with_borrow_mut(|others| **others = BTreeSet::new());
    }
}

/// All tasks share the list. Two can be in one value only through `&`, and the first has checked it.
#[cfg(contracts_no_std)]
mod values {
    use super::Type;
    use crate::contract::append_list::AppendList;
    use crate::contract::shared::{Owner, StaticRef};

    pub(super) type Entry = &'static (Owner, StaticRef<Type>);

    static ALL: AppendList<(Owner, StaticRef<Type>)> = AppendList::new();

    pub(super) fn insert(address: usize, ty: &'static Type) -> Option<Entry> {
        let is_it =
            |(owner, its): Entry| its.get().is_some_and(|it| it.is(ty)) && owner.get().0 == address;
        (!ALL.iter().any(is_it)).then(|| {
            let entry = ALL.find_or_push(
                |it| it.0.try_set(address, 0),
                || (Owner::new(), StaticRef::new()),
            );
            entry.1.set(Some(ty));
            entry
        })
    }

    pub(super) fn remove((owner, ty): Entry) {
        ty.set(None);
        owner.clear();
    }
}
