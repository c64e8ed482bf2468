//! What to measure, and how often.

use std::collections::BTreeMap;
use std::time::Duration;

use contracts_runtime::Policy;

use super::program::{PAPERS, PROGRAMS, Program};
use super::setup::DepthLimit::{self, At, Unlimited};
use super::setup::{FIXED_POLICIES, PAPERS_LIMIT, Setup};
use super::swipl;

/// The depth limits in the paper's figures.
const FEATURED_LIMITS: [DepthLimit; 3] = [At(1), PAPERS_LIMIT, Unlimited];

/// A choice among the runs. An empty list stands for the usual ones.
#[derive(Default)]
pub(crate) struct Narrowing {
    pub programs: Vec<&'static Program>,
    pub policies: Vec<Policy>,
    pub sizes: Vec<usize>,
    pub depth_limits: Vec<DepthLimit>,
    pub elements: Vec<usize>,
    pub skips_swipl: bool,
}

/// How much a setup is repeated. Each round runs it for a slice of time, or once if that is longer.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub slice: Duration,
    pub min_rounds: usize,
    pub max_rounds: usize,
    /// Past `min_rounds`, a setup that has had this much time stops.
    pub budget: Duration,
}

/// Numbers of elements. The slower a setup is on large inputs, the sooner it stops.
struct Tiers {
    /// For every setup.
    sweep: &'static [usize],
    /// For no cache, and for the largest fixed one at the featured limits.
    long: &'static [usize],
    /// For the largest fixed cache at the paper's limit.
    longest: &'static [usize],
    /// For `adaptive`, with proofs and without, and SWI-Prolog.
    scale: &'static [usize],
}

struct Preset {
    sizes: &'static [usize],
    depth_limits: &'static [DepthLimit],
    tiers: Tiers,
    /// For a program whose insertion is linear.
    linear_tiers: Tiers,
    sweep_effort: Effort,
    scale_effort: Effort,
}

const fn effort(slice_us: u64, rounds: (usize, usize), budget_ms: u64) -> Effort {
    Effort {
        slice: Duration::from_micros(slice_us),
        min_rounds: rounds.0,
        max_rounds: rounds.1,
        budget: Duration::from_millis(budget_ms),
    }
}

const FULL: Preset = Preset {
    sizes: &[1, 2, 4, 8, 16, 32, 64, 128, 256],
    depth_limits: &[At(1), At(2), At(3), At(4), At(5), Unlimited],
    tiers: Tiers {
        sweep: &[50, 100, 200, 500],
        long: &[1000, 2000],
        longest: &[5000, 10_000],
        scale: &[1000, 10_000, 100_000],
    },
    linear_tiers: Tiers {
        sweep: &[10, 20, 50, 100],
        long: &[200, 500],
        longest: &[1000],
        scale: &[1000, 10_000],
    },
    sweep_effort: effort(500, (2, 5), 100),
    scale_effort: effort(20_000, (5, 15), 1500),
};

const QUICK: Preset = Preset {
    sizes: &[1, 32, 256],
    depth_limits: &FEATURED_LIMITS,
    tiers: Tiers {
        sweep: &[50, 100, 200, 500],
        long: &[1000],
        longest: &[],
        scale: &[1000, 10_000],
    },
    linear_tiers: Tiers {
        sweep: &[10, 20, 50, 100],
        long: &[200],
        longest: &[],
        scale: &[1000, 2000],
    },
    sweep_effort: effort(300, (1, 3), 15),
    scale_effort: effort(10_000, (1, 5), 200),
};

/// The setups that share one input, and so one baseline.
pub(super) struct Group {
    pub program: &'static Program,
    pub elements: usize,
    /// Without the baseline.
    pub setups: Vec<Setup>,
    /// Whether the input is one of those on which `adaptive` is summed up.
    pub is_scale: bool,
}

pub(crate) struct Plan {
    pub(super) groups: Vec<Group>,
    preset: &'static Preset,
}

impl Plan {
    pub(crate) fn new(is_quick: bool, narrowing: &Narrowing) -> Self {
        let preset = if is_quick { &QUICK } else { &FULL };
        let wants = |policy| narrowing.policies.is_empty() || narrowing.policies.contains(&policy);
        let sizes = chosen(&narrowing.sizes, preset.sizes);
        let limits = chosen(&narrowing.depth_limits, preset.depth_limits);

        let mut sweep = Vec::new();
        sweep.extend(wants(Policy::None).then_some(Setup::Uncached));
        for policy in FIXED_POLICIES.into_iter().filter(|&policy| wants(policy)) {
            for &size in &sizes {
                sweep.extend(
                    limits
                        .iter()
                        .map(|&limit| Setup::Fixed(policy, size, limit)),
                );
            }
        }
        let mut scale = Vec::new();
        if wants(Policy::Adaptive) {
            sweep.extend([Setup::Adaptive, Setup::Proved]);
            scale.extend([Setup::Adaptive, Setup::Proved]);
            scale.extend((!narrowing.skips_swipl && swipl::is_installed()).then_some(Setup::Swipl));
        }
        let mut long = sweep.clone();
        long.retain(|setup| match setup {
            Setup::Fixed(_, size, limit) => {
                sizes.last() == Some(size)
                    && (FEATURED_LIMITS.contains(limit) || narrowing.depth_limits.contains(limit))
            }
            _ => true,
        });
        let mut longest = long.clone();
        longest.retain(|setup| match setup {
            Setup::Fixed(.., limit) => *limit == PAPERS_LIMIT,
            other => matches!(other, Setup::Adaptive | Setup::Proved),
        });

        let is_wanted = |it: &&Program| match &narrowing.programs[..] {
            [] => PROGRAMS[..PAPERS].contains(it),
            named => named.contains(it),
        };
        let mut groups = Vec::new();
        for program in PROGRAMS.iter().filter(is_wanted) {
            let mut inputs = Inputs::new(program);
            if narrowing.elements.is_empty() {
                let tiers = if program.is_linear {
                    &preset.linear_tiers
                } else {
                    &preset.tiers
                };
                inputs.add(tiers.sweep, &sweep, false);
                inputs.add(tiers.long, &long, false);
                inputs.add(tiers.longest, &longest, false);
                inputs.add(tiers.scale, &scale, true);
            } else {
                inputs.add(&narrowing.elements, &sweep, false);
                inputs.add(&narrowing.elements, &scale, true);
            }
            groups.extend(inputs.groups.into_values());
        }
        Self { groups, preset }
    }

    /// A program that was given more elements than it can insert in seconds.
    pub(super) fn overloaded(&self) -> Option<&'static Program> {
        let usual = FULL.linear_tiers.scale.last();
        let is_overloaded =
            |group: &&Group| group.program.is_linear && Some(&group.elements) > usual;
        self.groups
            .iter()
            .find(is_overloaded)
            .map(|group| group.program)
    }

    /// The summary's figures get the most care.
    pub(super) fn effort(&self, group: &Group, setup: Setup) -> Effort {
        match setup {
            Setup::Adaptive | Setup::Proved | Setup::Unchecked | Setup::Swipl if group.is_scale => {
                self.preset.scale_effort
            }
            _ => self.preset.sweep_effort,
        }
    }
}

fn chosen<T: Copy + Ord>(wanted: &[T], usual: &[T]) -> Vec<T> {
    let mut values = if wanted.is_empty() { usual } else { wanted }.to_vec();
    values.sort_unstable();
    values.dedup();
    values
}

/// One program's groups, by the number of elements.
struct Inputs {
    program: &'static Program,
    groups: BTreeMap<usize, Group>,
}

impl Inputs {
    fn new(program: &'static Program) -> Self {
        Self {
            program,
            groups: BTreeMap::new(),
        }
    }

    fn add(&mut self, inputs: &[usize], setups: &[Setup], is_scale: bool) {
        for &elements in inputs.iter().filter(|_| !setups.is_empty()) {
            let group = self.groups.entry(elements).or_insert(Group {
                program: self.program,
                elements,
                setups: Vec::new(),
                is_scale,
            });
            group.is_scale |= is_scale;
            for setup in setups {
                if !group.setups.contains(setup) {
                    group.setups.push(*setup);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Narrowing, Plan, Setup};

    #[test]
    fn only_a_large_input_for_a_linear_insertion_is_warned_of() {
        let overloaded = |elements: &[usize]| {
            let narrowing = Narrowing {
                elements: elements.to_vec(),
                skips_swipl: true,
                ..Narrowing::default()
            };
            Plan::new(false, &narrowing)
                .overloaded()
                .map(|program| program.name)
        };
        assert_eq!(
            [overloaded(&[]), overloaded(&[100_000])],
            [None, Some("set")]
        );
    }

    #[test]
    fn the_full_plan_is_the_papers_sweep_and_our_scale() {
        let plan = Plan::new(
            false,
            &Narrowing {
                skips_swipl: true,
                ..Narrowing::default()
            },
        );
        for (name, largest) in [("avl", 100_000), ("set", 10_000)] {
            let groups: Vec<_> = plan
                .groups
                .iter()
                .filter(|it| it.program.name == name)
                .collect();
            // Two policies, nine sizes and six limits, beside `none`, and `adaptive` twice.
            assert_eq!(groups[0].setups.len(), 2 * 9 * 6 + 3);
            let last = groups.last().unwrap();
            assert_eq!(
                (last.elements, &*last.setups),
                (largest, &[Setup::Adaptive, Setup::Proved][..])
            );
        }
    }
}
