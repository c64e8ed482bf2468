//! Without std there is no run-time switch.

use super::identity::{Identity, Type};

pub(super) struct Switch;

impl Switch {
    pub const fn new() -> Self {
        Switch
    }

    #[inline]
    pub fn is_on<const SAMPLE: bool>(&self, _: &Identity, _: &Type) -> bool {
        true
    }
}
