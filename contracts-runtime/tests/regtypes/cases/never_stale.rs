//! An address that passed once must not vouch for what lives there later.
#![allow(dead_code)]
use contracts_runtime::Regtype;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{rc::Rc, sync::Arc, thread};

static DROPS: AtomicU32 = AtomicU32::new(0);

#[derive(Clone, Regtype)]
#[regtype(Positives = Nil | Counted(1.., Positives) | Shared(1.., Positives) | Owned(1.., Positives) | Noisy(_))]
enum List {
    Nil,
    Counted(i32, Rc<List>),
    Shared(i32, Arc<List>),
    Owned(i32, Box<List>),
    Noisy(Noisy),
}

#[derive(Clone, Regtype)]
struct Noisy;
impl Drop for Noisy {
    fn drop(&mut self) {
        DROPS.fetch_add(1, Relaxed);
    }
}

#[derive(Clone, Regtype)]
#[regtype(Small = Chain { value: 0..10, next: None | Some(Small) })]
struct Chain {
    value: i32,
    next: Option<Arc<Chain>>,
}

fn counted(head: i32) -> Rc<List> {
    let tail = (0..40).fold(Rc::new(List::Nil), |tail, _| {
        Rc::new(List::Counted(1, tail))
    });
    Rc::new(List::Counted(head, tail))
}

pub fn main() {
    for _ in 0..1000 {
        assert!(Positives::holds(&counted(1)));
        assert!(
            !Positives::holds(&counted(-1)),
            "a freed address was reused"
        );
    }

    let mut list = counted(1);
    assert!(Positives::holds(&list));
    if let List::Counted(head, _) = Rc::make_mut(&mut list) {
        *head = -1;
    }
    assert!(!Positives::holds(&list), "changed through make_mut");

    let mut boxed = List::Owned(1, Box::new(List::Owned(1, Box::new(List::Nil))));
    assert!(Positives::holds(&boxed));
    if let List::Owned(_, tail) = &mut boxed {
        **tail = List::Owned(-1, Box::new(List::Nil));
    }
    assert!(!Positives::holds(&boxed), "changed in place behind a Box");

    let mut chain = Arc::new(Chain {
        value: 1,
        next: None,
    });
    assert!(Small::holds(&chain));
    chain = thread::spawn(move || {
        Arc::make_mut(&mut chain).value = 10;
        chain
    })
    .join()
    .unwrap();
    assert!(!Small::holds(&chain), "changed on another thread");

    let noisy = Rc::new(List::Counted(1, Rc::new(List::Noisy(Noisy))));
    assert!(Positives::holds(&noisy));
    assert_eq!(Rc::strong_count(&noisy), 1);
    drop(noisy);
    assert_eq!(DROPS.load(Relaxed), 1, "the cache kept a value alive");
}
