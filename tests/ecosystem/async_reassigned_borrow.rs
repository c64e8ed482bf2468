//! An async body that logs may still point a reference parameter at a local.
#[contracts_runtime::ensures(ret > 0)]
async fn width(mut label: &str) -> usize {
    tracing::debug!("measuring");
    let fallback = String::from("untitled");
    if label.is_empty() {
        label = &fallback;
    }
    label.len()
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    assert_eq!(width("").await, 8);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
