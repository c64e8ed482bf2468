use contracts_runtime::{Regtype, Tracked, measure};

#[derive(Regtype)]
struct Node(String);

#[measure]
fn borrowed(node: &Tracked<Node>, low: Option<&String>) {
    assert!(low < Some(&node.0));
}

#[measure]
fn float(node: &Tracked<Node>, limit: f64) -> bool {
    (node.0.len() as f64) < limit
}

#[measure]
fn unbounded<K: Ord>(_: &Tracked<Node>, low: K, high: K) {
    assert!(low < high);
}

#[measure]
impl Node {
    fn name(&self) -> &str {
        &self.0
    }

    fn starts_with(&self, prefix: &str) -> bool {
        self.name().starts_with(prefix)
    }
}

#[measure]
impl Node {
    fn clear(&mut self) {}
}

#[measure]
impl Drop for Node {
    fn drop(&mut self) {}
}

struct Underived;

#[measure]
impl Underived {
    fn check(&self) {}
}

fn main() {}
