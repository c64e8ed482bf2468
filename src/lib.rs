//! Compiles the code in the README and `docs/` as doctests.
