//! Each file in a folder here misuses a macro, and must give exactly the errors saved beside it.

#[test]
fn misuse_is_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
