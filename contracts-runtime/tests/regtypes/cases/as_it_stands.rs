//! A checker that asserts, takes `&self` and passes bounds down is remembered without being rewritten.
use contracts_runtime::{
    Regtype, Tracked, invariant, measure, passes, record_violations, reset_stats, stats,
};

#[derive(Regtype)]
struct Node {
    key: u32,
    children: [Option<Tracked<Node>>; 2],
}

#[measure]
impl Node {
    fn check(&self, low: u32, high: u32) {
        assert!(
            (low..high).contains(&self.key),
            "{} is out of place",
            self.key
        );
        if let Some(left) = &self.children[0] {
            left.check(low, self.key);
        }
        if let Some(right) = &self.children[1] {
            right.check(self.key, high);
        }
    }
}

struct Tree(Option<Tracked<Node>>);

#[invariant(passes(|| self.0.iter().for_each(|root| root.check(0, u32::MAX))))]
impl Tree {
    fn insert(&mut self, key: u32, slip: u32) {
        let mut link = &mut self.0;
        while let Some(node) = link {
            let side = usize::from(key >= node.key);
            link = &mut node.children[side];
        }
        *link = Some(Tracked::new(Node {
            key: key + slip,
            children: [None, None],
        }));
    }
}

pub fn main() {
    let mut tree = Tree(None);
    (1..50_000_u32).for_each(|n| tree.insert(n.wrapping_mul(0x9E37_79B9) / 2, 0));
    reset_stats();
    tree.insert(12_345, 0);
    assert!(stats().misses < 80);

    // The same node under other bounds is another question.
    assert!(!passes(|| tree.0.as_ref().unwrap().check(0, 12_345)));
    assert!(!passes(|| "x".parse::<u8>()) && passes(|| "7".parse::<u8>()));

    let ((), violations) = record_violations(|| tree.insert(7, 2_000_000_000));
    assert!(
        violations[0]
            .to_string()
            .contains("2000000007 is out of place")
    );
}
