//! A graph of 23 shared nodes is not walked path by path under any policy that caches.
#![forbid(unsafe_code)]
use contracts_runtime::{Policy, Regtype, reset_stats, stats, with_cache};
use std::rc::Rc;

#[derive(Regtype)]
#[regtype(Ok_ = Leaf(0..10) | Add(Ok_, Ok_))]
enum Expr {
    Leaf(u8),
    Add(Rc<Expr>, Rc<Expr>),
}

#[derive(Regtype)]
#[regtype(uncached)]
#[regtype(Ok2 = Leaf(0..10) | Add(Ok2, Ok2))]
enum Plain {
    Leaf(u8),
    Add(Rc<Plain>, Rc<Plain>),
}

pub fn main() {
    let dag = (0..22).fold(Rc::new(Expr::Leaf(1)), |e, _| {
        Rc::new(Expr::Add(e.clone(), e))
    });
    let plain = (0..22).fold(Rc::new(Plain::Leaf(1)), |e, _| {
        Rc::new(Plain::Add(e.clone(), e))
    });
    assert!(Ok2::holds(&plain));
    println!("#[regtype(uncached)]: {}", stats().nodes_visited);
    let mut worst = 0;
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None] {
        with_cache(policy, || {
            reset_stats();
            assert!(Ok_::holds(&dag));
            println!("{policy}: {} visits for 23 nodes", stats().nodes_visited);
            if policy != Policy::None {
                worst = worst.max(stats().nodes_visited)
            }
        });
    }
    assert!(worst < 100_000);
}
