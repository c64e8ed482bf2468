//! Which types are known not to change behind `&`.

use super::heap_size::HeapSize;
use super::model::{Models, not_pointers};
use crate::contents::{BagHash, SeqHash};
use crate::nodes::{Memoized, Tracked};
use alloc::borrow::Cow;
use alloc::borrow::ToOwned;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, ffi::CString, rc::Rc, string::String, sync::Arc, vec::Vec};
use core::{cmp, ffi, hash, marker, mem, net, num, ops, pin, time};
#[cfg(not(contracts_no_std))]
use std::collections::{HashMap, HashSet};

/// A type that derives `Regtype`, or a row of such.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not derive `Regtype`",
    note = "add `#[derive(Regtype)]` to it: that checks that it cannot change behind `&`"
)]
pub trait Derived: HeapSize {
    /// False under `#[regtype(uncached)]`.
    const CACHED: bool;

    /// The value's constructor, as a report shows it.
    fn constructor(&self) -> &'static str;
}

/// The children of a wide node may stand behind one pointer, which a measure can then take.
macro_rules! rows {
    ($([$($parameters:tt)*] $row:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Derived, $($parameters)*> Derived for $row {
            const CACHED: bool = T::CACHED;

            fn constructor(&self) -> &'static str {
                "[..]"
            }
        }
    )*};
}

rows! {
    [] [T];
    [] Vec<T>;
    [const N: usize] [T; N];
}

/// A type without interior mutability, at any depth.
#[diagnostic::on_unimplemented(
    message = "`{Self}` may change behind `&`, which would leave a remembered verdict wrong",
    label = "not known to be free of interior mutability",
    note = "if it is your own type, add `#[derive(Regtype)]` to it; if it has that, mark its fields of associated types, such as `T::Item`, `#[regtype(opaque)]`",
    note = "if it is another crate's pointer, sequence or map, say which standard type it behaves as: `#[regtype(like = Vec<Rc<..>>)]`",
    note = "if nothing that a regtype, `Prop` or measure reads in this field ever changes, mark the field `#[regtype(opaque)]`"
)]
pub trait Immutable {}

/// Compiles only for an [`Immutable`] type.
pub fn immutable<T: Immutable + ?Sized>() {}

macro_rules! holders {
    ($([$($parameters:tt)*] $holder:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Immutable for $holder {}
    )*};
}

/// Types that `like` does not look into: in a model each stands for itself.
macro_rules! leaves {
    ($([$($parameters:tt)*] $leaf:ty;)*) => {$(
        holders! { [$($parameters)*] $leaf; }
        not_pointers! { [$($parameters)*] $leaf, $leaf; }
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Models<'_, Self> for $leaf {}
    )*};
    ($($leaf:ty),* $(,)?) => {
        leaves! { $([] $leaf;)* }
    };
}

leaves! {
    (), bool, char, f32, f64, str, String,
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize,
    num::NonZeroU8, num::NonZeroU16, num::NonZeroU32, num::NonZeroU64, num::NonZeroU128,
    num::NonZeroI8, num::NonZeroI16, num::NonZeroI32, num::NonZeroI64, num::NonZeroI128,
    num::NonZeroUsize, num::NonZeroIsize,
    ffi::CStr, CString, time::Duration,
    net::IpAddr, net::Ipv4Addr, net::Ipv6Addr, net::SocketAddr, net::SocketAddrV4, net::SocketAddrV6,
    BagHash, SeqHash,
    cmp::Ordering, ops::RangeFull, marker::PhantomPinned, core::convert::Infallible, core::any::TypeId,
}

#[cfg(not(contracts_no_std))]
leaves! {
    std::ffi::OsStr, std::ffi::OsString, std::path::Path, std::path::PathBuf,
    std::time::Instant, std::time::SystemTime, std::hash::RandomState,
}

holders! {
    [T: Immutable + ?Sized] &T;
    [T: Immutable + ?Sized] Box<T>;
    [T: Immutable + ?Sized] Rc<T>;
    [T: Immutable + ?Sized] Arc<T>;
    [T: Immutable + ?Sized] Tracked<T>;
    [T: Immutable + ?Sized] Memoized<T>;
    [T: Immutable] Option<T>;
    [T: Immutable] [T];
    [T: Immutable, const N: usize] [T; N];
    [T: Immutable] Vec<T>;
    [T: Immutable] VecDeque<T>;
    [T: Immutable] LinkedList<T>;
    [T: Immutable] BinaryHeap<T>;
    [T: Immutable] BTreeSet<T>;
    [K: Immutable, V: Immutable] BTreeMap<K, V>;
}

#[cfg(not(contracts_no_std))]
holders! {
    [T: Immutable, S] HashSet<T, S>;
    [K: Immutable, V: Immutable, S] HashMap<K, V, S>;
}

leaves! {
    ['a, T: Immutable + ?Sized] &'a mut T;
    [T: Immutable + ?Sized] mem::ManuallyDrop<T>;
    ['a, T: Immutable + ?Sized + ToOwned<Owned: Immutable>] Cow<'a, T>;
    [T: ?Sized] marker::PhantomData<T>;
    [T] hash::BuildHasherDefault<T>;
    [T: Immutable] mem::MaybeUninit<T>;
    [T: Immutable] pin::Pin<T>;
    [T: Immutable, E: Immutable] Result<T, E>;
    [T: Immutable] cmp::Reverse<T>;
    [T: Immutable] num::Wrapping<T>;
    [T: Immutable] num::Saturating<T>;
    [T: Immutable] ops::Bound<T>;
    [T: Immutable] ops::Range<T>;
    [T: Immutable] ops::RangeFrom<T>;
    [T: Immutable] ops::RangeTo<T>;
    [T: Immutable] ops::RangeInclusive<T>;
    [T: Immutable] ops::RangeToInclusive<T>;
    [R] fn() -> R;
}

macro_rules! tuples_and_functions {
    () => {};
    ($first:ident $($rest:ident)*) => {
        holders! { [$first: Immutable, $($rest: Immutable),*] ($first, $($rest),*); }
        leaves! { [R, $first, $($rest),*] fn($first, $($rest),*) -> R; }
        tuples_and_functions!($($rest)*);
    };
}

tuples_and_functions!(A B C D E F G H I J K L);
