//! What a walk gives: a `bool` for `holds`, an [`Explained`] for `check`.

use crate::mismatch::{Mismatch, mismatch};
use crate::report::text::{abridge, as_primitive};
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;

/// One step from a value to a part of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// A field, as it is shown: `left`, `And.1` or `0`.
    Field(&'static str),
    /// An element, by its place in iteration order.
    Index(usize),
}

/// The result of a walk. For `bool`, all that describes a failure compiles to nothing.
pub trait Verdict: Clone + 'static {
    /// The value is accepted.
    const PASS: Self;
    /// Whether the value is accepted.
    fn passed(&self) -> bool;
    /// The value is refused here; the closure tells what was expected and found.
    fn fail(why: impl FnOnce() -> Refusal) -> Self;
    /// The same failure, seen from one step further up, where `passed` other parts came first.
    fn at(self, _step: Step, _passed: usize) -> Self {
        self
    }
    /// The verdict of two alternatives, of which this first one failed.
    fn or(self, other: Self) -> Self {
        other
    }
    /// Shows the value that a `Prop` refused, if the generic code that asked it could not.
    fn showing(self, _text: impl FnOnce() -> Option<String>) -> Self {
        self
    }
}

impl Verdict for bool {
    const PASS: Self = true;

    fn passed(&self) -> bool {
        *self
    }

    fn fail(_: impl FnOnce() -> Refusal) -> Self {
        false
    }
}

/// What is wrong with the bad part itself.
#[derive(Clone)]
pub struct Refusal {
    expected: Vec<String>,
    found: String,
    /// False if `found` only names a type.
    is_shown: bool,
}

impl Refusal {
    /// A constructor or the like, which `found` names.
    pub fn new(expected: &[&str], found: &str) -> Self {
        Self {
            expected: expected.iter().map(|&text| text.to_owned()).collect(),
            found: found.to_owned(),
            is_shown: true,
        }
    }

    /// A value that no literal or range matched.
    pub fn of_value<T: Debug + ?Sized>(expected: &[&str], found: &T) -> Self {
        Self::new(expected, &abridge(format_args!("{found:?}")))
    }

    /// A value that the `Prop` `P` refused.
    pub(crate) fn of_prop<P: ?Sized, T: ?Sized>(found: &T) -> Self {
        let expected = short_name::<P>();
        match as_primitive(found) {
            Some(found) => Self::of_value(&[&expected], found),
            None => Self {
                is_shown: false,
                ..Self::new(&[&expected], &format!("a `{}`", short_name::<T>()))
            },
        }
    }
}

/// A type's name without the modules in it.
pub(crate) fn short_name<T: ?Sized>() -> String {
    let pieces = core::any::type_name::<T>().split_inclusive(['<', '>', ',', ' ', '(', '[', '&']);
    (pieces.map(|path| path.rsplit("::").next().unwrap_or(path))).collect()
}

/// A verdict that knows the way to the bad part.
#[derive(Clone)]
pub struct Explained(Option<FailedPath>);

/// Failures are shared, since a check notes them to try each node only once.
#[derive(Clone)]
struct FailedPath {
    refusal: Rc<Refusal>,
    path: Path,
    depth: usize,
    /// The steps on the path, and the parts beside them that passed.
    progress: usize,
}

#[derive(Clone)]
struct Path(Option<Rc<(Step, Path)>>);

impl Path {
    fn steps(&self) -> impl Iterator<Item = Step> {
        core::iter::successors(self.0.as_deref(), |(_, rest)| rest.0.as_deref()).map(|link| link.0)
    }
}

impl Drop for Path {
    /// A loop, since a path may have a million steps.
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}

/// Alternatives that fail this near to where they part are merged into one `expected`.
const MERGED_DEPTH: usize = 16;

impl Verdict for Explained {
    const PASS: Self = Self(None);

    fn passed(&self) -> bool {
        self.0.is_none()
    }

    fn fail(why: impl FnOnce() -> Refusal) -> Self {
        Self(Some(FailedPath {
            refusal: Rc::new(why()),
            path: Path(None),
            depth: 0,
            progress: 0,
        }))
    }

    fn at(self, step: Step, passed: usize) -> Self {
        Self(self.0.map(|failure| FailedPath {
            path: Path(Some(Rc::new((step, failure.path)))),
            depth: failure.depth + 1,
            progress: failure.progress + 1 + passed,
            ..failure
        }))
    }

    /// The alternative that got furthest is taken to be the one that was meant.
    fn or(self, other: Self) -> Self {
        Self(self.0.zip(other.0).map(|(mut first, second)| {
            if second.progress > first.progress {
                return second;
            }
            if first.depth <= MERGED_DEPTH && first.path.steps().eq(second.path.steps()) {
                let merged = &mut Rc::make_mut(&mut first.refusal).expected;
                for expected in &second.refusal.expected {
                    if !merged.contains(expected) {
                        merged.push(expected.clone());
                    }
                }
            }
            first
        }))
    }

    fn showing(mut self, text: impl FnOnce() -> Option<String>) -> Self {
        let unshown = (self.0.as_mut()).filter(|it| it.depth == 0 && !it.refusal.is_shown);
        if let Some((failure, found)) = unshown.and_then(|failure| Some((failure, text()?))) {
            let refusal = Rc::make_mut(&mut failure.refusal);
            (refusal.found, refusal.is_shown) = (found, true);
        }
        self
    }
}

impl Explained {
    pub(crate) fn into_result<S: ?Sized>(self) -> Result<(), Mismatch> {
        let Some(FailedPath { refusal, path, .. }) = self.0 else {
            return Ok(());
        };
        let steps = path.steps().map(|step| match step {
            Step::Field(name) => name.to_owned(),
            Step::Index(index) => format!("[{index}]"),
        });
        Err(mismatch(
            short_name::<S>(),
            steps.collect(),
            abridge(format_args!("{}", refusal.expected.join(" | "))),
            refusal.found.clone(),
        ))
    }
}
