//! A Prolog-subset engine with cached run-time checking of assertions.

mod machine;
mod term;

mod host {
    #[derive(Default)]
    pub(crate) struct Host {}
}
mod assertions {
    #[derive(Default)]
    pub(crate) struct Checks {}
}
