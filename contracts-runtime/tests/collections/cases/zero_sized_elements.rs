//! Elements of no size all have one address, so an address cannot say which was written.
use contracts_runtime::TrackedVec;

fn count(units: &TrackedVec<()>) -> i128 {
    units.total(|units, at| units.get(at + 1).is_some())
}

#[test]
fn zero_sized_elements() {
    let mut units = TrackedVec::from(vec![(); 300]);
    for left in (100..300).rev() {
        assert_eq!(count(&units), left);
        units.pop_if(|()| true);
    }
}
