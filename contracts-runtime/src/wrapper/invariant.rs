//! An invariant that is stated once, on its type.

use alloc::boxed::Box;
use core::panic::Location;

use super::description::Subject;
use super::evaluating::{Evaluating, enter_invariant, panic_with, subject, type_key};
use super::values::Values;
use crate::contract::evaluation::{self, Site, State};
use crate::report::{Violation, respond};

/// A type that has an invariant. [`#[invariant(..)]`](macro@crate::invariant) on a struct or enum
/// implements this, and is the only way to.
///
/// ```
/// use contracts_runtime::{Invariant, invariant};
///
/// #[invariant(self.low <= self.high)]
/// struct Range {
///     low: i32,
///     high: i32,
/// }
///
/// assert!(Range { low: 1, high: 2 }.check_invariant().is_ok());
/// assert!(Range { low: 2, high: 1 }.check_invariant().is_err());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no invariant",
    label = "the invariant of `{Self}` is asked for here",
    note = "put `#[invariant(condition)]` on the type, or give the block a condition of its own"
)]
pub trait Invariant {
    /// Evaluates the invariant, whatever the switches and cargo features say.
    ///
    /// # Errors
    ///
    /// The report, if it does not hold. This does not panic, and no handler is called.
    fn check_invariant(&self) -> Result<(), Violation> {
        self.__evaluate(None)
            .0
            .map_or(Ok(()), |broken| Err(*broken))
    }

    /// `site` is the function around which it is checked, if there is one.
    #[doc(hidden)]
    fn __evaluate(&self, site: Option<&'static Site>) -> Outcome;
}

#[diagnostic::do_not_recommend]
impl<T: Invariant + ?Sized> Invariant for &T {
    fn __evaluate(&self, site: Option<&'static Site>) -> Outcome {
        T::__evaluate(self, site)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Invariant + ?Sized> Invariant for &mut T {
    fn __evaluate(&self, site: Option<&'static Site>) -> Outcome {
        T::__evaluate(self, site)
    }
}

/// What came of evaluating a type's invariant.
pub struct Outcome(Option<Box<Violation>>);

impl Outcome {
    /// No violation.
    pub const HELD: Self = Outcome(None);

    /// Ends a check that has failed.
    #[inline]
    pub fn broken(
        evaluating: Evaluating,
        verdicts: impl AsRef<[bool]>,
        values: impl Values,
    ) -> Self {
        Outcome(Some(evaluating.violation(verdicts.as_ref(), &values)))
    }
}

/// Starts on a type's invariant. Only around a function is it passed over if it is under way.
#[inline]
pub fn enter_type<T: ?Sized>(
    site: Option<&'static Site>,
    has_calls: bool,
    description: &'static str,
) -> Option<Evaluating> {
    if let Some(site) = site {
        return enter_invariant(type_key::<T>(), site, has_calls, description);
    }
    let ticket = evaluation::enter_again(State::of_invariant(type_key::<T>(), false));
    let subject = Subject {
        head: description,
        module: "",
        owner: core::any::type_name::<T>(),
    };
    Some(Evaluating::entered(ticket, subject, description))
}

/// Checks a type's invariant around a function, and tells whether it held.
#[inline]
#[track_caller]
pub fn check_type<T: Invariant + ?Sized>(value: &T, site: &'static Site) -> bool {
    let Outcome(Some(violation)) = value.__evaluate(Some(site)) else {
        return true;
    };
    act_on(violation, site);
    false
}

#[cold]
#[inline(never)]
#[track_caller]
#[expect(
    clippy::boxed_local,
    reason = "the passing path has no room to make for it"
)]
fn act_on(mut violation: Box<Violation>, site: &Site) {
    let here = subject(site).violation(Some(Location::caller()));
    if here.function == violation.function {
        violation.caller = here.caller;
    }
    if let Some(report) = respond(*violation) {
        panic_with(report);
    }
}
