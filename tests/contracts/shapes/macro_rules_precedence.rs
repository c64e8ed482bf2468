//! An `$x:expr` fragment stays one operand, in the body and in the condition.

use contracts_runtime::requires;

use crate::support::violates;

macro_rules! scaler {
    ($name:ident, $factor:expr) => {
        #[requires(n < 10 * $factor)]
        fn $name(n: i32) -> i32 {
            n * $factor
        }
    };
}

scaler!(triple, 1 + 2);

#[test]
fn runs() {
    assert_eq!(triple(5), 15, "the body changed meaning");
    assert_eq!(triple(29), 87);
    violates(|| triple(30));
}
