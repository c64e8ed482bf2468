//! The invariant of a type or of a block, which is compiled once, and called by each function.

use alloc::boxed::Box;
use core::panic::Location;

use super::check::{Evaluating, Pending, panic_with};
use super::descriptor::{Contract, Function};
use super::evaluation::Evaluation;
use super::identity::Type;
use super::mark::Mark;
use crate::report::Violation;
use crate::report::text::Evidence;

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
        static NO_FUNCTION: Contract = Contract::new("", "");
        let Outcome(broken) = self.__evaluate(NO_FUNCTION.site::<()>(Mark::ASKED));
        broken
            .and_then(|broken| broken.violation)
            .map_or(Ok(()), Err)
    }

    #[doc(hidden)]
    fn __evaluate(&self, site: Site) -> Outcome;
}

#[diagnostic::do_not_recommend]
impl<T: Invariant + ?Sized> Invariant for &T {
    fn __evaluate(&self, site: Site) -> Outcome {
        T::__evaluate(self, site)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Invariant + ?Sized> Invariant for &mut T {
    fn __evaluate(&self, site: Site) -> Outcome {
        T::__evaluate(self, site)
    }
}

/// Where an invariant is checked: around which function, and at which end of it.
#[derive(Clone, Copy)]
pub struct Site {
    function: Function,
    mark: Mark,
}

impl Contract {
    /// Of a function whose `Self` is `T`.
    #[inline]
    pub fn site<T: ?Sized>(&'static self, mark: u32) -> Site {
        Site {
            function: Function::of::<T>(self),
            mark: Mark(mark),
        }
    }

    /// Starts on this invariant of `T`. Around a function, it is passed over if one is under way.
    #[inline]
    pub fn enter_at<T: ?Sized>(&'static self, site: Site, mark: u32) -> Option<Evaluating> {
        let (function, mark) = match site.mark.has(Mark::ASKED) {
            // With no function to blame, the methods that it calls answer for themselves.
            true => (Function::of::<T>(self), mark & !Mark::HAS_CALLS),
            false => (site.function, mark),
        };
        Evaluating::enter(Evaluation {
            contract: self,
            mark: site.mark.with(mark),
            function,
            subject: Type::of::<T>(),
        })
    }
}

/// What came of evaluating an invariant.
pub struct Outcome(Option<Box<Pending>>);

impl Evaluating {
    /// Ends a check that has failed, and leaves it to the function's wrapper to act on that.
    #[inline]
    pub fn broken(self, verdicts: impl AsRef<[bool]>, values: impl Evidence) -> Outcome {
        Outcome::broken(self, verdicts.as_ref(), &values)
    }
}

impl Outcome {
    /// No violation.
    pub const HELD: Self = Outcome(None);

    #[cold]
    fn broken(evaluating: Evaluating, verdicts: &[bool], values: &dyn Evidence) -> Self {
        Outcome(Some(Box::new(evaluating.end().violation(verdicts, values))))
    }

    /// Whether there was no violation.
    #[inline]
    pub fn is_held(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(crate) fn first_broken(mut outcomes: impl Iterator<Item = Self>) -> Self {
        Outcome(outcomes.find_map(|outcome| outcome.0))
    }

    /// Acts on the violation if there is one, and tells whether the invariant held.
    #[inline]
    #[track_caller]
    pub fn held(self) -> bool {
        self.is_held() || self.act_on()
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    fn act_on(self) -> bool {
        let caller = Location::caller();
        match self.0.and_then(|broken| broken.act_on(caller)) {
            Some(report) => panic_with(report),
            None => false,
        }
    }
}
