//! The `Weak` in an entry, and the two ways to be rid of it.

use crate::environment::{in_child, is_child};
use crate::support::{Positive, Tree, adaptive, changed, perfect, sum, under_every_policy};
use contracts_runtime::{Policy, Regtype, clear_cache, measure, release, with_cache};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, Barrier, mpsc};
use std::thread::{self, ThreadId};
use std::time::Duration;

#[test]
fn release_lets_get_mut_through() {
    under_every_policy(|| {
        let mut tree = perfect(6);
        assert!(Positive::holds(&tree) && sum(&tree) == 63);
        // Enough other roots to move the first one's entries on to the lasting table.
        let others: Vec<_> = (0..200).map(|way| changed(&perfect(4), way, 2)).collect();
        assert!(
            others
                .iter()
                .all(|other| Positive::holds(other) && sum(other) == 16)
        );
        release(&tree);
        *Rc::get_mut(&mut tree).unwrap() = Tree::Fork(perfect(0), -1, perfect(0));
        assert!(!Positive::holds(&tree) && sum(&tree) == -1);
    });
}

#[test]
fn until_then_get_mut_is_refused() {
    let mut tree = perfect(2);
    adaptive(|| assert!(Positive::holds(&tree) && Rc::get_mut(&mut tree).is_none()));
}

#[test]
fn an_uncached_type_is_never_held() {
    #[derive(Regtype)]
    #[regtype(uncached)]
    #[regtype(Small = Counter(..10))]
    struct Counter(u8);
    #[measure]
    fn count(counter: &Rc<Counter>) -> u8 {
        counter.0
    }
    under_every_policy(|| {
        let mut counter = Rc::new(Counter(9));
        assert!(Small::holds(&counter) && count(&counter) == 9);
        Rc::get_mut(&mut counter).unwrap().0 += 1;
        assert!(!Small::holds(&counter) && count(&counter) == 10);
    });
}

#[derive(Regtype)]
#[regtype(Digit = Number(..10))]
struct Number(u8);

/// A summary that is not `Send`, and knows it.
#[derive(Clone)]
struct Homebound(Rc<ThreadId>);
impl Drop for Homebound {
    fn drop(&mut self) {
        assert_eq!(*self.0, thread::current().id());
    }
}

#[measure]
fn homebound(_: &Arc<Number>) -> Homebound {
    Homebound(Rc::new(thread::current().id()))
}

#[test]
fn release_reaches_other_threads() {
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        let (requests, inbox) = mpsc::channel::<Arc<Number>>();
        let (outbox, answers) = mpsc::channel();
        let serve = move || {
            for number in inbox {
                homebound(&number);
                outbox.send((Digit::holds(&number), number)).unwrap();
            }
        };
        let worker = thread::spawn(move || with_cache(policy, serve));
        let mut number = Arc::new(Number(0));
        for value in 0..20 {
            requests.send(number).unwrap();
            let is_digit;
            (is_digit, number) = answers.recv().unwrap();
            assert_eq!(is_digit, value < 10);
            assert!(Arc::get_mut(&mut number).is_none());
            release(&number);
            Arc::get_mut(&mut number).unwrap().0 += 1;
        }
        drop(requests);
        worker.join().unwrap();
    }
}

#[test]
fn a_thread_lets_go_when_it_ends() {
    let mut number = Arc::new(Number(1));
    let shared = number.clone();
    thread::spawn(move || assert!(Digit::holds(&shared)))
        .join()
        .unwrap();
    assert!(Arc::get_mut(&mut number).is_some());
}

/// `thread::scope` returns before its threads have dropped their tables.
#[test]
fn release_waits_for_a_thread_that_is_ending() {
    static ENDING: Barrier = Barrier::new(2);
    thread_local!(static IS_ENDING: Cell<bool> = const { Cell::new(false) });
    #[derive(Clone)]
    struct Slow;
    impl Drop for Slow {
        fn drop(&mut self) {
            if IS_ENDING.take() {
                ENDING.wait();
                thread::sleep(Duration::from_millis(50));
            }
        }
    }
    #[measure]
    fn slow(_: &Arc<Number>) -> Slow {
        Slow
    }

    let mut numbers: Vec<_> = (0..20).map(|n| Arc::new(Number(n))).collect();
    let shared = numbers.clone();
    let worker = thread::spawn(move || {
        shared.into_iter().for_each(|number| drop(slow(&number)));
        IS_ENDING.set(true);
    });
    ENDING.wait();
    for number in &mut numbers {
        release(number);
        assert!(Arc::get_mut(number).is_some());
    }
    worker.join().unwrap();
}

#[test]
fn summaries_that_another_thread_released_do_not_pile_up() {
    thread_local!(static TOKEN: Rc<()> = Rc::new(()));
    #[measure]
    fn token(_: &Arc<Number>) -> Rc<()> {
        TOKEN.with(Rc::clone)
    }
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        with_cache(policy, || {
            let number = Arc::new(Number(0));
            for _ in 0..20 {
                token(&number);
                thread::scope(|scope| drop(scope.spawn(|| release(&number))));
            }
            let held = || TOKEN.with(Rc::strong_count) - 1;
            assert!(held() <= 1, "{policy} holds {}", held());
            token(&number);
            release(&number);
            assert_eq!(held(), 0, "{policy}");
        });
    }
}

/// A node's `Drop` may release its child to unlink it, and a summary may be a node's last owner.
#[test]
fn release_does_not_wait_for_its_own_thread() {
    thread_local!(static DROPPED: Cell<usize> = const { Cell::new(0) });
    #[derive(Regtype)]
    struct Parent(Arc<Number>);
    impl Drop for Parent {
        fn drop(&mut self) {
            let _still_anchored = Arc::downgrade(&self.0);
            release(&self.0);
            DROPPED.set(DROPPED.get() + 1);
        }
    }
    #[measure]
    fn adopted(number: &Arc<Number>) -> Arc<Parent> {
        Arc::new(Parent(Arc::new(Number(number.0))))
    }
    adaptive(|| {
        for n in 0..200 {
            adopted(&Arc::new(Number(n)));
        }
        clear_cache();
    });
    assert_eq!(DROPPED.get(), 200);
}

#[test]
fn release_reaches_a_thread_after_another_has_ended() {
    let mut number = Arc::new(Number(1));
    adaptive(|| {
        assert!(Digit::holds(&number));
        let passing = thread::spawn(|| assert!(Digit::holds(&Arc::new(Number(2)))));
        passing.join().unwrap();
        thread::scope(|scope| drop(scope.spawn(|| release(&number))));
        assert!(Arc::get_mut(&mut number).is_some());
    });
}

#[test]
fn release_gives_up_on_a_thread_that_waits_for_it() {
    // In a process of its own, since it holds up every other release.
    if !is_child() {
        in_child(
            "release::release_gives_up_on_a_thread_that_waits_for_it",
            &[],
        );
        return;
    }
    static MEETING: Barrier = Barrier::new(2);
    struct Stubborn;
    impl Clone for Stubborn {
        fn clone(&self) -> Self {
            MEETING.wait();
            MEETING.wait();
            Self
        }
    }
    #[measure]
    fn stubborn(_: &Arc<Number>) -> Stubborn {
        Stubborn
    }
    let number = Arc::new(Number(1));
    let _weak = Arc::downgrade(&number);
    thread::scope(|scope| {
        scope.spawn(|| adaptive(|| stubborn(&number)));
        MEETING.wait();
        release(&number);
        MEETING.wait();
    });
    assert_eq!(Arc::strong_count(&number), 1);
}
