//! Structures of very unequal nodes that grow and die, while the tables must keep their books.

use crate::run::{Run, config_of, pick};
use contracts_runtime::{Policy, Regtype, measure, reset_stats, stats, with_cache};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Regtype)]
#[regtype(AnyWord = _)]
struct Word(u64);

thread_local!(static TOKEN: Rc<()> = Rc::new(()));

/// The token shows how many summaries are held.
fn summary(row: &[Word]) -> (u64, Rc<()>) {
    (row[0].0 + row.len() as u64, TOKEN.with(Rc::clone))
}

#[measure]
fn counted(row: &Rc<[Word]>) -> (u64, Rc<()>) {
    summary(row)
}

#[measure]
fn atomic(row: &Arc<[Word]>) -> (u64, Rc<()>) {
    summary(row)
}

type Structure = (Vec<Rc<[Word]>>, Vec<Arc<[Word]>>);

fn check((rows, atomic_rows): &Structure) {
    assert!(rows.iter().all(|row| counted(row).0 == summary(row).0));
    assert!(
        atomic_rows
            .iter()
            .all(|row| atomic(row).0 == summary(row).0)
    );
}

#[test]
fn entries_follow_the_structures_that_live() {
    const CAP: usize = 64 << 20;
    let mut run = Run::start();
    let rng = &mut run.rng;
    for _ in 0..run.operations.div_ceil(2000) {
        let policy = pick(rng, &[Policy::Adaptive, Policy::Adaptive, Policy::Lru]);
        let mut config = config_of(policy, rng);
        config.memory_cap = pick(rng, &[CAP, CAP, 100_000]);
        with_cache(config, || {
            reset_stats();
            let mut living: Vec<Structure> = Vec::new();
            for _ in 0..12 {
                let mut structure = Structure::default();
                for _ in 0..rng.usize(..400) {
                    let words = if rng.u16(..500) == 0 {
                        130_000
                    } else {
                        rng.usize(1..80)
                    };
                    let row = vec![Word(rng.u64(..1000)); words];
                    match rng.bool() {
                        true => structure.0.push(row.into()),
                        false => structure.1.push(row.into()),
                    }
                }
                living.push(structure);
                living.iter().for_each(check);
                living.retain(|_| rng.u8(..3) > 0);
            }
            if policy == Policy::Adaptive && config.memory_cap == CAP {
                assert_eq!(
                    stats().evictions,
                    0,
                    "all the nodes together are under the cap"
                );
            }
            drop(living);
            assert!((0..20_000).all(|_| AnyWord::holds(&Word(0))));
            assert_eq!(TOKEN.with(Rc::strong_count), 1, "{config:?}");
        });
    }
}
