//! Leaving the process from a summary's `Drop` frees nothing twice.
#![forbid(unsafe_code)]
use contracts_runtime::{Regtype, measure};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

#[derive(Regtype)]
struct Node(u32);

static ARMED: AtomicUsize = AtomicUsize::new(0);
#[derive(Clone)]
struct Fatal(u32);
impl Drop for Fatal {
    fn drop(&mut self) {
        if self.0 == 0 && ARMED.swap(0, SeqCst) == 1 {
            std::process::exit(0); // as a violation handler or a "fatal error" helper would
        }
    }
}

#[measure]
fn name(node: &Rc<Node>) -> (String, Fatal) {
    (node.0.to_string(), Fatal(node.0))
}

pub fn main() {
    let nodes: Vec<_> = (0..1000).map(|n| Rc::new(Node(n))).collect();
    drop(name(&nodes[0]));
    ARMED.store(1, SeqCst);
    nodes[1..].iter().for_each(|node| drop(name(node))); // displaces the first summary
}
