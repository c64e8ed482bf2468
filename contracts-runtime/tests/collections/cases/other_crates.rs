//! With the features `indexmap`, `slab` and `slotmap`, and those crates.
use contracts_runtime::{TrackedIndexMap, TrackedSlab, TrackedSlotMap, reset_stats, stats};
use slotmap::DefaultKey;

#[derive(Default)]
struct Farm {
    workers: TrackedSlab<&'static str>,
    jobs: TrackedSlotMap<DefaultKey, usize>,
    by_name: TrackedIndexMap<String, DefaultKey>,
}

fn is_sound(farm: &Farm) -> bool {
    reset_stats();
    farm.jobs.every_with(&farm.workers, |jobs, workers, job| {
        workers.get(jobs[job]).is_some()
    }) && farm.by_name.every_with(&farm.jobs, |names, jobs, name| {
        jobs.contains_key(names[name])
    })
}

#[test]
fn other_crates() {
    let mut farm = Farm::default();
    for n in 0..20_000 {
        let job = farm.jobs.insert(farm.workers.insert("idle"));
        farm.by_name.insert(n.to_string(), job);
    }
    assert!(is_sound(&farm));

    // The slot is used again, but the old key no longer opens it.
    let worker = farm.jobs.remove(farm.by_name["77"]).unwrap();
    let again = farm.jobs.insert(worker);
    assert!(!is_sound(&farm) && stats().misses < 10);
    *farm.by_name.get_mut("77").unwrap() = again;
    assert!(is_sound(&farm) && stats().misses < 10);
    farm.by_name.swap_remove("5");
    assert!(is_sound(&farm) && stats().misses < 10);
    farm.workers.remove(worker);
    assert!(!is_sound(&farm) && stats().misses < 10);
}
