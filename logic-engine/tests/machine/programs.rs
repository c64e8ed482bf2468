//! Runs each `test/1` clause of the files in `programs/`.

use crate::{engine_with, prove};

/// Once as usual, and once with a collection at almost every call.
fn run_tests(program: &str) {
    for threshold in [None, Some(1)] {
        let mut engine = engine_with(program);
        engine.set_gc_threshold(threshold);
        let output = engine.capture_output();
        prove(&mut engine, "run_tests");
        assert_eq!(
            output.take(),
            "",
            "with a collection threshold of {threshold:?}"
        );
    }
}

macro_rules! programs {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            run_tests(include_str!(concat!("programs/", stringify!($name), ".pl")));
        }
    )*};
}

programs! { arithmetic collection control cyclic database indexing terms }
