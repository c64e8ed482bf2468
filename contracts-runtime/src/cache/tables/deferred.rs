//! Values that have left a table, and wait for it to be closed.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

/// A summary's `drop` may panic, exit or run a check, and must run on the thread that made it.
#[derive(Default)]
pub(crate) struct DeferredDrops(pub(super) Vec<Box<dyn Any>>);

impl DeferredDrops {
    pub(super) fn push<V: 'static>(&mut self, value: V) {
        if core::mem::needs_drop::<V>() {
            self.0.push(Box::new(value));
        }
    }
}
