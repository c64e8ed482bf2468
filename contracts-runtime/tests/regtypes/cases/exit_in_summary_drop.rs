//! Leaving the process from a summary's `Drop` frees nothing twice.
#![forbid(unsafe_code)]
use contracts_runtime::{Regtype, measure};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

#[derive(Regtype)]
struct Node(u32);

static IS_ARMED: AtomicBool = AtomicBool::new(false);
static COPIES: AtomicUsize = AtomicUsize::new(0);

/// Says when it is dropped. The first node's ends the process, once that is armed.
struct Fatal {
    node: u32,
    copy: usize,
}

impl Fatal {
    fn of(node: u32) -> Self {
        let copy = COPIES.fetch_add(1, SeqCst);
        Self { node, copy }
    }
}

impl Clone for Fatal {
    fn clone(&self) -> Self {
        Self::of(self.node)
    }
}

impl Drop for Fatal {
    fn drop(&mut self) {
        eprintln!("dropped {}", self.copy);
        if self.node == 0 && IS_ARMED.swap(false, SeqCst) {
            eprintln!("exiting");
            std::process::exit(0); // as a violation handler or a "fatal error" helper would
        }
    }
}

#[measure]
fn name(node: &Rc<Node>) -> (String, Fatal) {
    (node.0.to_string(), Fatal::of(node.0))
}

pub fn main() {
    let nodes: Vec<_> = (0..1000).map(|n| Rc::new(Node(n))).collect();
    drop(name(&nodes[0]));
    IS_ARMED.store(true, SeqCst);
    nodes[1..].iter().for_each(|node| drop(name(node))); // displaces the first summary
    panic!("the first summary was never dropped");
}

/// Judges what `main` printed.
pub fn verify(output: &str) {
    assert!(output.contains("exiting"), "{output}");
    let drops: Vec<_> = output
        .lines()
        .filter(|it| it.starts_with("dropped"))
        .collect();
    let distinct: std::collections::BTreeSet<_> = drops.iter().collect();
    assert_eq!(drops.len(), distinct.len(), "a summary was dropped twice");
    // On Linux, `exit` runs the thread's destructors, which empty the tables.
    let goes_on = !output.trim_end().ends_with("exiting");
    assert!(goes_on || !cfg!(target_os = "linux"), "{output}");
}
