//! The `Weak` in an entry, and the two ways to be rid of it.

use crate::support::{Positive, Tree, adaptive, changed, perfect, sum, under_every_policy};
use contracts_runtime::{Policy, Regtype, measure, release, with_cache};
use std::rc::Rc;
use std::sync::{Arc, mpsc};
use std::thread::{self, ThreadId};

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
