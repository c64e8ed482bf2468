//! Chooses runs: how long each is, and its mix of steps.
//!
//! Nothing here depends on the budget, so a larger one makes the same calls and then more.

use fastrand::Rng;

use super::generate::{Draw, Style, parts};
use super::progress::Budget;
use super::run::Source;
use super::value::{Domain, Part, Value};

/// Runs double in length after this many.
const RUNS_OF_A_LENGTH: u32 = 12;
/// As powers of two. A run is kept in memory, and replayed many times if it fails.
const SHORTEST: u32 = 3;
const LONGEST: u32 = 18;

pub(super) struct Search {
    rng: Rng,
    pub budget: Budget,
    /// How many long runs, and short ones between them, there have been.
    long_runs: u32,
    short_runs: u32,
    /// How many calls short runs may make before the next long one.
    short_credit: isize,
    /// Of this run: its calls that are left, and how many are left when its mix changes.
    left: usize,
    change_at: usize,
    /// The size of numbers in this run, where that does not vary.
    bits: u32,
    /// Each step's share of the calls.
    weights: Vec<u32>,
    phase: Phase,
    /// For each value of each step.
    slots: Vec<Vec<Slot>>,
    /// One for each type, and one for ranges.
    pools: Vec<Pool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Mixed,
    /// This step alone, with new values. Which step makes the state grow is not known, so each
    /// gets its turn.
    Growing(usize),
    /// Then another alone, with those values in order from this index on, which may empty it again.
    Retracing(usize),
}

struct Slot {
    pool: usize,
    style: Option<Style>,
    previous: Option<Value>,
}

/// The values that this run has used.
struct Pool {
    type_name: &'static str,
    parts: Vec<Part>,
    values: Vec<Value>,
}

impl Search {
    pub fn new(seed: u64, steps: usize, budget: Budget) -> Self {
        Search {
            rng: Rng::with_seed(seed),
            budget,
            long_runs: 0,
            short_runs: 0,
            short_credit: 0,
            left: 0,
            change_at: 0,
            bits: 0,
            weights: vec![0; steps],
            phase: Phase::Mixed,
            slots: (0..steps).map(|_| Vec::new()).collect(),
            pools: Vec::new(),
        }
    }

    /// A third of the calls go to short runs, in which each length gets the same share.
    pub fn begin_run(&mut self) {
        let longest = SHORTEST + self.long_runs / RUNS_OF_A_LENGTH;
        let is_long = self.short_credit <= 0;
        let length_bits = if is_long {
            self.long_runs += 1;
            longest.min(LONGEST)
        } else {
            self.short_runs += 1;
            (SHORTEST + self.short_runs.trailing_zeros()).min(longest.min(LONGEST) - 1)
        };
        self.left = 1 << length_bits;
        self.short_credit += self.left as isize / if is_long { 2 } else { -1 };
        self.pools.iter_mut().for_each(|it| it.values.clear());
        self.bits = self.rng.u32(1..=length_bits + 2);
        self.mix();
        self.change_at = self.rng.usize(..self.left);
        if is_long && self.long_runs % 2 == 0 {
            let step = (self.long_runs / 2) as usize % self.weights.len();
            self.only(step, Phase::Growing(step));
            self.bits = length_bits + self.rng.u32(2..12);
            self.change_at = self.left * self.rng.usize(1..=3) / 4;
        }
    }

    fn only(&mut self, step: usize, phase: Phase) {
        self.weights.fill(0);
        self.weights[step] = 1;
        self.phase = phase;
    }

    fn change_mix(&mut self) {
        let (phase, steps) = (self.phase, self.weights.len());
        self.mix();
        match phase {
            Phase::Growing(grown) if steps > 1 && self.rng.u8(..4) > 0 => {
                let other = (grown + self.rng.usize(1..steps)) % steps;
                self.only(other, Phase::Retracing(0));
                self.change_at = self.left / 8;
            }
            _ => {}
        }
    }

    /// Leaves some steps out, since one may undo what another builds up (Groce et al., *Swarm
    /// Testing*, ISSTA 2012).
    fn mix(&mut self) {
        let rng = &mut self.rng;
        let (left_out, spread) = (rng.u8(..3), rng.u32(..6));
        for weight in &mut self.weights {
            *weight = u32::from(rng.u8(..4) >= left_out) << rng.u32(..=spread);
        }
        if self.weights.iter().all(|it| *it == 0) {
            self.weights.fill(1);
        }
        self.phase = Phase::Mixed;
        for slot in self.slots.iter_mut().flatten() {
            (slot.style, slot.previous) = (None, None);
        }
    }

    fn style(&mut self) -> Style {
        let rng = &mut self.rng;
        let is_growing = matches!(self.phase, Phase::Growing(_));
        let longest = if rng.u8(..8) == 0 { 11 } else { 5 };
        Style {
            reuse: [0, 1, 4, 7][rng.usize(..4)] * u8::from(!is_growing),
            bits: (is_growing || rng.bool()).then_some(self.bits),
            is_rising: (rng.u8(..5) == 0).then(|| rng.bool()),
            length_bits: rng.u32(1..=longest),
            alphabet: [2, 3, 7, 16, usize::MAX][rng.usize(..5)],
        }
    }

    fn pool(&mut self, type_name: &'static str) -> usize {
        let known = self.pools.iter().position(|it| it.type_name == type_name);
        known.unwrap_or_else(|| {
            self.pools.push(Pool {
                type_name,
                parts: parts(type_name),
                values: Vec::new(),
            });
            self.pools.len() - 1
        })
    }
}

impl Source for Search {
    fn step(&mut self) -> Option<usize> {
        if self.left == 0 || !self.budget.spend() {
            return None;
        }
        if self.left == self.change_at {
            self.change_mix();
        }
        self.left -= 1;
        let (point, mut sum) = (self.rng.u32(..self.weights.iter().sum::<u32>()), 0);
        self.weights.iter().position(|weight| {
            sum += weight;
            point < sum
        })
    }

    fn value(&mut self, step: usize, index: usize, domain: Domain) -> Value {
        if self.slots[step].len() == index {
            let pool = match domain {
                Domain::Type(name) => self.pool(name),
                Domain::Range(_) => self.pool(""),
            };
            self.slots[step].push(Slot {
                pool,
                style: None,
                previous: None,
            });
        }
        let style = self.slots[step][index].style;
        let style = style.unwrap_or_else(|| self.style());
        let (slot, rng) = (&mut self.slots[step][index], &mut self.rng);
        let (mut draw, pool) = (Draw { rng, style }, &mut self.pools[slot.pool]);
        let value = match (domain, &mut self.phase) {
            (Domain::Range(last), _) => draw.offset(last, &pool.values),
            (_, Phase::Retracing(next)) if index == 0 && *next < pool.values.len() => {
                *next += 1;
                pool.values[*next - 1].clone()
            }
            _ => draw.value(&pool.parts, &pool.values, slot.previous.as_ref()),
        };
        (slot.style, slot.previous) = (Some(style), Some(value.clone()));
        pool.values.push(value.clone());
        value
    }
}
