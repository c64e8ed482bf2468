//! An `async fn` suspends and then leaves through `?`.

use contracts_runtime::ensures;

use crate::support::{block_on, pause, violates};

#[ensures(ret.is_ok() || text.is_empty())]
async fn doubled(text: &str) -> Result<i32, std::num::ParseIntError> {
    pause().await;
    let n: i32 = text.parse()?;
    Ok(n * 2)
}

#[test]
fn runs() {
    assert_eq!(block_on(doubled("4")), Ok(8));
    assert!(block_on(doubled("")).is_err());
    violates(|| block_on(doubled("x")));
}
