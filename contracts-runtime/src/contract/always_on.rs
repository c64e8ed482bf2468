//! Without std there is no run-time switch.

pub(super) struct Switch;

impl Switch {
    pub const fn new() -> Self {
        Switch
    }

    #[inline]
    pub fn is_on(&self, _: &&str) -> bool {
        true
    }
}
