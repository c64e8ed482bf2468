//! Regtypes as data, for the engine to build its own automata from.

use super::verdict::short_name;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::{Any, TypeId};

/// What one position of a regtype accepts. Pointers leave no trace.
pub enum Shape {
    /// `_`.
    Any,
    /// Alternatives.
    Either(Vec<Shape>),
    /// A variant or struct by name, with a shape for each of its fields in the order declared.
    Constructor(&'static str, Vec<Shape>),
    /// `None`.
    None,
    /// `Some(a)`.
    Some(Box<Shape>),
    /// `(a, b)`, also as the entry of a map.
    Tuple(Vec<Shape>),
    /// `[a]`.
    Every(Box<Shape>),
    /// A literal, a range or a `Prop`.
    Test(Test),
    /// A regtype, which may be the one being described.
    Named(Named),
}

impl Shape {
    /// What `accepts` does, shown as `text`.
    pub fn test<T: ?Sized + 'static>(text: impl Into<String>, accepts: fn(&T) -> bool) -> Self {
        Self::Test(Test {
            text: text.into(),
            accepts: Box::new(accepts),
        })
    }
}

/// A test that only Rust can run, on the type at its position as written, pointers included.
pub struct Test {
    /// How it reads in the definition.
    pub text: String,
    accepts: Box<dyn Any + Send + Sync>,
}

impl Test {
    /// The test, if `T` is the type that it takes.
    pub fn on<T: ?Sized + 'static>(&self) -> Option<fn(&T) -> bool> {
        self.accepts.downcast_ref().copied()
    }
}

/// A regtype on one type.
pub struct Named {
    /// Equal for the same regtype, with the same parameters, on the same type.
    pub id: TypeId,
    /// The name, with parameters.
    pub name: String,
    /// The definition.
    pub shape: fn() -> Shape,
}

impl Named {
    /// The regtype `S` on `T`.
    pub fn new<S: 'static, T: ?Sized + 'static>(shape: fn() -> Shape) -> Self {
        Self {
            id: TypeId::of::<(S, &T)>(),
            name: short_name::<S>(),
            shape,
        }
    }
}
