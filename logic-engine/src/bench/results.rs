//! The measurements, and the questions that tables and figures ask of them.

use std::collections::BTreeSet;
use std::time::Duration;

use contracts_runtime::Stats;

use super::program::Program;
use super::setup::{DepthLimit, FIXED_POLICIES, PAPERS_LIMIT, Setup};

/// What a run did, which is the same on any machine.
#[derive(Clone, Copy)]
pub(super) struct Work {
    pub stats: Stats,
    /// Calls of predicates, which checks do not add to.
    pub calls: u64,
    /// The most that the run added to the engine's memory, garbage included.
    pub peak_bytes: usize,
}

/// One setup of one program on one input.
pub(super) struct Row {
    pub program: &'static Program,
    pub elements: usize,
    /// Whether the input is one of those on which `adaptive` is summed up.
    pub is_scale: bool,
    pub setup: Setup,
    pub time: Duration,
    /// The time over that of the unchecked run.
    pub overhead: f64,
    /// Not known for another Prolog.
    pub work: Option<Work>,
    /// With proofs, what a first call takes beyond a second. `time` leaves it out.
    pub analysis: Option<Duration>,
}

impl Row {
    /// The work of checking against that of the program: an overhead that is the same anywhere.
    pub(super) fn nodes_per_call(&self) -> f64 {
        self.work.map_or(0.0, |work| {
            work.stats.nodes_visited as f64 / work.calls as f64
        })
    }

    pub(super) fn max_depth(&self) -> u64 {
        self.work.map_or(0, |work| work.stats.max_depth)
    }

    pub(super) fn peak_bytes(&self) -> f64 {
        self.work.map_or(0.0, |work| work.peak_bytes as f64)
    }

    fn csv(&self) -> String {
        let cache = match self.setup {
            Setup::Fixed(_, size, limit) => format!("{size},{limit}"),
            _ => ",".to_owned(),
        };
        let work = self.work.map_or(
            ",,,,,,".to_owned(),
            |Work {
                 stats,
                 calls,
                 peak_bytes,
             }| {
                format!(
                    "{},{},{},{},{},{calls},{peak_bytes}",
                    stats.nodes_visited, stats.hits, stats.misses, stats.evictions, stats.max_depth
                )
            },
        );
        format!(
            "{},{},{},{cache},{:.9},{:.3},{work}\n",
            self.program.name,
            self.elements,
            self.setup.name(),
            self.time.as_secs_f64(),
            self.overhead
        )
    }
}

/// Rows by program, then by growing input.
pub(super) struct Results {
    rows: Vec<Row>,
    pub programs: Vec<&'static Program>,
    /// Of the fixed caches that were run, in growing order.
    pub sizes: Vec<usize>,
    pub depth_limits: Vec<DepthLimit>,
}

impl Results {
    pub(super) fn new(rows: Vec<Row>) -> Self {
        let mut programs: Vec<_> = rows.iter().map(|row| row.program).collect();
        programs.dedup_by_key(|program| program.name);
        let fixed = rows.iter().filter_map(|row| match row.setup {
            Setup::Fixed(_, size, limit) => Some((size, limit)),
            _ => None,
        });
        let (sizes, limits): (BTreeSet<_>, BTreeSet<_>) = fixed.unzip();
        let (sizes, depth_limits) = (Vec::from_iter(sizes), Vec::from_iter(limits));
        Self {
            rows,
            programs,
            sizes,
            depth_limits,
        }
    }

    pub(super) fn of(&self, program: &Program) -> impl DoubleEndedIterator<Item = &Row> {
        self.rows
            .iter()
            .filter(|row| row.program.name == program.name)
    }

    /// One setup over growing inputs.
    pub(super) fn series(
        &self,
        program: &Program,
        setup: Setup,
    ) -> impl DoubleEndedIterator<Item = &Row> {
        self.of(program).filter(move |row| row.setup == setup)
    }

    pub(super) fn get(&self, program: &Program, setup: Setup, elements: usize) -> Option<&Row> {
        self.series(program, setup)
            .find(|row| row.elements == elements)
    }

    /// Two setups on the largest input that both ran on.
    pub(super) fn pair(
        &self,
        program: &Program,
        first: Setup,
        second: Setup,
    ) -> Option<(&Row, &Row)> {
        let mut largest_first = self.series(program, first).rev();
        largest_first.find_map(|row| Some((row, self.get(program, second, row.elements)?)))
    }

    /// The largest input on which every fixed cache ran.
    pub(super) fn largest_swept(&self, program: &Program) -> Option<usize> {
        let fixed = self
            .of(program)
            .filter(|row| matches!(row.setup, Setup::Fixed(..)));
        let largest = |row: &Row| Some(self.series(program, row.setup).next_back()?.elements);
        fixed.filter_map(largest).min()
    }

    /// The size and limit that stand for the fixed caches: the paper's 256 and 2, if they ran.
    pub(super) fn featured_cache(&self) -> Option<(usize, DepthLimit)> {
        let papers = self
            .depth_limits
            .iter()
            .find(|&&limit| limit == PAPERS_LIMIT);
        Some((*self.sizes.last()?, *papers.or(self.depth_limits.first())?))
    }

    /// One setup for each policy that ran.
    pub(super) fn featured_setups(&self) -> Vec<Setup> {
        let fixed = self.featured_cache().into_iter().flat_map(|(size, limit)| {
            FIXED_POLICIES.map(|policy| Setup::Fixed(policy, size, limit))
        });
        let all = [Setup::Uncached]
            .into_iter()
            .chain(fixed)
            .chain([Setup::Adaptive, Setup::Proved]);
        all.filter(|&setup| self.has(setup)).collect()
    }

    pub(super) fn has(&self, setup: Setup) -> bool {
        self.rows.iter().any(|row| row.setup == setup)
    }

    pub(super) fn csv(&self) -> String {
        const HEADER: &str = "program,elements,policy,cache_size,depth_limit,seconds,overhead,\
            nodes_visited,hits,misses,evictions,max_depth,calls,peak_bytes\n";
        [HEADER.to_owned()]
            .into_iter()
            .chain(self.rows.iter().map(Row::csv))
            .collect()
    }
}
