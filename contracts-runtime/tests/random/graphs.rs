//! Random graphs, with and without cycles, beside the least fixed point found by iteration.

use crate::run::{Run, any_config};
use contracts_runtime::{Memoized, Policy, Regtype, measure, requires};
use contracts_runtime::{reset_stats, stats, with_cache};
use fastrand::Rng;
use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

/// A reference that can be tied into a ring. What it points to is set once, before any check.
struct Edge<'a>(&'a OnceCell<Memoized<Step<'a>>>, usize);

impl<'a> Deref for Edge<'a> {
    type Target = Memoized<Step<'a>>;

    fn deref(&self) -> &Self::Target {
        self.0.get().expect("the graph is complete")
    }
}

#[derive(Regtype)]
#[regtype(Exits = End(true) | Any(Exits, _) | Any(_, Exits) | All([Exits]))]
enum Step<'a> {
    End(bool),
    Any(
        #[regtype(like = &'a Memoized<Self>)] Edge<'a>,
        #[regtype(like = &'a Memoized<Self>)] Edge<'a>,
    ),
    All(#[regtype(like = Vec<&'a Memoized<Self>>)] Vec<Edge<'a>>),
}

fn least_fixed_point(steps: &[&Memoized<Step<'_>>]) -> Vec<bool> {
    (0..steps.len()).fold(vec![false; steps.len()], |known, _| {
        let follows = |step: &&Memoized<Step<'_>>| match &***step {
            Step::End(exits) => *exits,
            Step::Any(one, other) => known[one.1] || known[other.1],
            Step::All(edges) => edges.iter().all(|edge| known[edge.1]),
        };
        steps.iter().map(follows).collect()
    })
}

#[requires(Exits::holds(step) == expected)]
fn lend(step: &Step<'_>, expected: bool, body: impl FnOnce()) {
    body();
}

#[test]
fn a_verdict_on_a_cycle_is_the_least_fixed_point() {
    let mut run = Run::start();
    let (rng, mut verdicts) = (&mut run.rng, [0; 2]);
    for _ in 0..run.operations.div_ceil(250) {
        // Leaked, since a ring cannot be dropped.
        let cells: &[_] = Vec::leak((0..rng.usize(3..12)).map(|_| OnceCell::new()).collect());
        let edge = |rng: &mut Rng| {
            let at = rng.usize(..cells.len());
            Edge(&cells[at], at)
        };
        let step = |rng: &mut Rng| match rng.u8(..9) {
            0..2 => Step::End(rng.u8(..4) > 0),
            2..7 => Step::Any(edge(rng), edge(rng)),
            _ => Step::All((0..rng.u8(1..4)).map(|_| edge(rng)).collect()),
        };
        let steps = cells.iter().map(|it| it.get_or_init(|| step(rng).into()));
        let steps: Vec<_> = steps.collect();
        let expected = least_fixed_point(&steps);
        let [lent, first, second] = [(); 3].map(|()| rng.usize(..steps.len()));
        // One check of all that exit meets each of them first inside a ring of the others.
        let exiting = (0..steps.len()).filter(|at| expected[*at]);
        let mut exiting: Vec<_> = exiting.map(|at| Edge(&cells[at], at)).collect();
        rng.shuffle(&mut exiting);
        let all = Step::All(exiting);
        assert!(with_cache(Policy::None, || Exits::holds(&all)));
        let check = || {
            assert!(Exits::holds(&all));
            assert_eq!(Exits::holds(steps[first]), expected[first]);
            assert_eq!(Exits::check(&**steps[second]).is_ok(), expected[second]);
        };
        with_cache(any_config(rng), || lend(steps[lent], expected[lent], check));
        verdicts[usize::from(expected[first])] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 3), "{verdicts:?}");
}

#[derive(Regtype)]
#[regtype(Natural = Shared(0.., [Natural], [Natural]))]
struct Shared(i8, Vec<Rc<Shared>>, Vec<Rc<Memoized<Shared>>>);

fn paths(node: &Shared) -> u64 {
    let counts = node
        .1
        .iter()
        .map(counted)
        .chain(node.2.iter().map(memoized));
    counts.fold(1, u64::wrapping_add)
}

#[measure]
fn counted(node: &Rc<Shared>) -> u64 {
    paths(node)
}

#[measure]
fn memoized(node: &Rc<Memoized<Shared>>) -> u64 {
    paths(node)
}

#[test]
fn a_shared_graph_is_not_walked_path_by_path() {
    let mut run = Run::start();
    let rng = &mut run.rng;
    for _ in 0..run.operations.div_ceil(400) {
        // A pointer of either kind, with its node's verdict and number of paths.
        let mut nodes: Vec<(Shared, bool, u64)> = Vec::new();
        let bad = rng.usize(..200);
        for at in 0..100 {
            let (mut node, mut holds, mut count) = (Shared(0, vec![], vec![]), at != bad, 1_u64);
            node.0 = if holds { 0 } else { -1 };
            for _ in 0..at.min(3) {
                let (child, child_holds, paths) = &nodes[rng.usize(at.saturating_sub(4)..at)];
                node.1.extend(child.1.iter().cloned());
                node.2.extend(child.2.iter().cloned());
                (holds, count) = (holds && *child_holds, count.wrapping_add(*paths));
            }
            let holder = match rng.u8(..3) {
                0 => Shared(0, vec![], vec![Rc::new(node.into())]),
                _ => Shared(0, vec![Rc::new(node)], vec![]),
            };
            nodes.push((holder, holds, count));
        }
        let mut config = any_config(rng);
        // These walk every path, as they are meant to.
        (config.audit, config.memory_cap) = (false, usize::MAX);
        if config.policy == Policy::None {
            config.policy = Policy::Lru;
        }
        with_cache(config, || {
            let (root, holds, count) = &nodes[99];
            reset_stats();
            assert_eq!(
                (Natural::holds(root), paths(root)),
                (*holds, count.wrapping_add(1))
            );
            assert!(stats().nodes_visited < 200_000, "{config:?}: {}", stats());
        });
    }
}
