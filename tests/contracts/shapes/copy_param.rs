//! The body passes a `Copy` parameter on by value, and the postcondition still reads it.

use contracts_runtime::ensures;

use crate::support::violates;

#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
}

fn middle(span: Span) -> u32 {
    (span.start + span.end) / 2
}

#[ensures(span.start <= ret && ret < span.end)]
fn pivot(span: Span) -> u32 {
    middle(span)
}

#[test]
fn runs() {
    assert_eq!(pivot(Span { start: 2, end: 8 }), 5);
    violates(|| pivot(Span { start: 2, end: 2 }));
}
