//! A Prolog-subset engine with cached run-time checking of assertions.

mod arithmetic;
mod builtins;
mod compile;
mod database;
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
