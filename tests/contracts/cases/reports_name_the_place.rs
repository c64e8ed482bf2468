//! A report tells two faults apart, also without `Debug`, and names the part of a rule that failed.
use contracts_runtime::{Regtype, Tracked, TrackedVec, measure, record_violations, requires};

#[derive(Regtype)]
struct Node<K>(Vec<K>, Vec<Tracked<Node<K>>>);

#[measure]
fn sorted<K: Ord>(node: &Tracked<Node<K>>) -> bool {
    node.0.is_sorted() && node.1.iter().all(sorted)
}

#[requires(sorted(root))]
fn visit<K: Ord>(root: &Tracked<Node<K>>) {}

#[requires(rows.every(|rows, at| !rows[at].is_empty() && rows[at].iter().all(|cell| *cell < 1000)))]
fn print(rows: &TrackedVec<Vec<u32>>) {}

fn report(call: impl FnOnce()) -> String {
    record_violations(call).1[0].to_string()
}

fn main() {
    let [third, eighth] = [2, 7].map(|bad| {
        let child = |n| Tracked::new(Node(if n == bad { vec![9, 1] } else { vec![1, 9] }, vec![]));
        report(|| visit(&Tracked::new(Node(vec![0], (0..9).map(child).collect()))))
    });
    assert_ne!(third, eighth);

    let row: Vec<u32> = (0..300).map(|n| if n == 250 { 4242 } else { n }).collect();
    assert!(report(|| print(&TrackedVec::from([row]))).contains("4242"));
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
