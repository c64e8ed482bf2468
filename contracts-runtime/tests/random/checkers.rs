//! Versions of a tree that share nodes under different bounds, checked by a measure that asserts.

use crate::run::{Run, any_config, pick};
use contracts_runtime::{Memoized, Regtype, measure, reset_stats, stats, with_cache};
use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::sync::Arc;

macro_rules! on_each_holder {
    ($($module:ident: $pointer:ident<$held:ty>;)*) => {$(
        mod $module {
            use super::*;

            pub type Link = Option<$pointer<$held>>;

            #[derive(Clone, Regtype)]
            pub struct Node([Link; 2], u8);

            /// The sum of the nodes' depths. It fails by unwinding, as an assertion does.
            #[measure]
            fn check(tree: &Link, bounds: (u8, u8), depth: u32) -> u32 {
                let Some(node) = tree else { return 0 };
                let left = check(&node.0[0], (bounds.0, node.1), depth + 1);
                if !(bounds.0..=bounds.1).contains(&node.1) {
                    resume_unwind(Box::new(()));
                }
                left + depth + check(&node.0[1], (node.1, bounds.1), depth + 1)
            }

            fn plainly(tree: &Link, low: u8, high: u8, depth: u32) -> Option<u32> {
                let Some(node) = tree else { return Some(0) };
                let below = plainly(&node.0[0], low, node.1, depth + 1)? + plainly(&node.0[1], node.1, high, depth + 1)?;
                (low <= node.1 && node.1 <= high).then_some(below + depth)
            }

            /// Inserts a key, or now and then changes one, or puts a child in its parent's place.
            fn change(mut link: &mut Link, rng: &mut Rng) {
                let key = rng.u8(..);
                while let Some(node) = link {
                    match rng.u8(..) {
                        0 => return $pointer::make_mut(node).1 = key,
                        1..4 => {
                            let child = node.0[rng.usize(..2)].clone();
                            return child.into_iter().for_each(|child| *node = child);
                        }
                        _ => {
                            let side = usize::from(key > node.1);
                            link = &mut $pointer::make_mut(node).0[side];
                        }
                    }
                }
                *link = Some($pointer::new(<$held>::from(Node([None, None], key))));
            }

            /// Gives the number of checks that passed, that failed, and of hits.
            pub fn steps(versions: &mut [Link], rng: &mut Rng) -> [u64; 3] {
                let mut verdicts = [0; 2];
                with_cache(any_config(rng), || {
                    reset_stats();
                    for _ in 0..500 {
                        let (at, other) = (rng.usize(..versions.len()), rng.usize(..versions.len()));
                        change(&mut versions[at], rng);
                        for _ in 0..2 {
                            let (tree, low, depth) = (&versions[at], pick(rng, &[0, 0, 0, 1, 2, 30]), rng.u32(..2));
                            let found = catch_unwind(AssertUnwindSafe(|| check(tree, (low, 255), depth)));
                            assert_eq!(found.as_ref().ok().copied(), plainly(tree, low, 255, depth));
                            verdicts[usize::from(found.is_err())] += 1;
                        }
                        if plainly(&versions[at], 0, 255, 0).is_none() || rng.u8(..30) == 0 {
                            versions[at] = versions[other].clone().filter(|_| at != other || rng.bool());
                        }
                    }
                });
                [verdicts[0], verdicts[1], stats().hits]
            }
        }
    )*};
}

on_each_holder! {
    rc: Rc<Node>;
    arc: Arc<Node>;
    memoized: Arc<Memoized<Node>>;
}

fn in_rounds(mut round: impl FnMut(&mut Rng) -> Vec<[u64; 3]>) {
    let mut run = Run::start();
    let rounds: Vec<_> = (0..run.operations.div_ceil(1000))
        .flat_map(|_| round(&mut run.rng))
        .collect();
    let [good, bad, hits] = [0, 1, 2].map(|at| rounds.iter().map(|it| it[at]).sum::<u64>());
    assert!(
        good > bad / 8 && bad > good / 16 && hits > good / 4,
        "{good} {bad} {hits}"
    );
}

#[test]
fn on_one_thread() {
    let mut versions = [const { None }; 6];
    in_rounds(|rng| vec![rc::steps(&mut versions, rng)]);
}

/// Each round, the threads start from the same versions.
#[test]
fn on_threads_that_share_the_nodes() {
    fn shared<L: Clone + Default + Send>(steps: fn(&mut [L], &mut Rng) -> [u64; 3]) {
        let mut versions = vec![L::default(); 6];
        in_rounds(|rng| {
            std::thread::scope(|scope| {
                let (mut copy, mut other_rng) = (versions.clone(), rng.fork());
                let other = scope.spawn(move || steps(&mut copy, &mut other_rng));
                vec![steps(&mut versions, rng), other.join().unwrap()]
            })
        });
    }
    shared(arc::steps);
    shared(memoized::steps);
}
