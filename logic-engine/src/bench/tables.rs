//! The report's tables. One for which a narrowed run has no data is left out.

use std::collections::BTreeSet;

use contracts_runtime::Policy;

use super::program::Program;
use super::results::{Results, Row};
use super::setup::{DepthLimit, FIXED_POLICIES, Setup};
use super::table::{Table, ratio, short};

const MISSING: &str = "-";
/// Times closer than this are too close to call.
const TIE: f64 = 1.05;
/// The smallest cache in the paper's Table 1, where it finds `direct` ahead everywhere.
const SMALL_CACHE: usize = 32;

/// Builds a table that has a column for each program.
struct ByProgram<'a> {
    results: &'a Results,
    rows: Vec<Vec<String>>,
}

impl<'a> ByProgram<'a> {
    fn new(results: &'a Results) -> Self {
        let mut table = Self {
            results,
            rows: Vec::new(),
        };
        table.row("", |program| Some(program.name.to_owned()));
        table
    }

    /// Adds a row, unless it would be empty.
    fn row(&mut self, label: &str, cell: impl Fn(&Program) -> Option<String>) {
        let cells: Vec<_> = self.results.programs.iter().map(|it| cell(it)).collect();
        if cells.iter().any(Option::is_some) {
            let cells = cells
                .into_iter()
                .map(|cell| cell.unwrap_or(MISSING.to_owned()));
            self.rows
                .push([label.to_owned()].into_iter().chain(cells).collect());
        }
    }

    /// Adds a row of ratios with their geometric mean and the greatest of them.
    fn summed_row(&mut self, label: &str, value: impl Fn(&Program) -> Option<f64>) {
        let values: Vec<f64> = self
            .results
            .programs
            .iter()
            .filter_map(|it| value(it))
            .collect();
        self.row(label, |program| value(program).map(ratio));
        if let (Some(row), false) = (self.rows.last_mut(), values.is_empty()) {
            let worst = values.iter().copied().fold(0.0, f64::max);
            row.extend([geometric_mean(&values), worst].map(ratio));
        }
    }

    fn finish(self, title: &str, note: &str) -> Option<Table> {
        let (title, note) = (title.to_owned(), note.to_owned());
        (self.rows.len() > 1).then_some(Table {
            title,
            note,
            rows: self.rows,
        })
    }
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// What is printed.
pub(super) fn summary(results: &Results) -> Vec<Table> {
    [
        at_scale(results, Setup::Proved),
        at_scale(results, Setup::Adaptive),
        policies(results),
        claims(results),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The default cache on the largest inputs, with proofs or without.
fn at_scale(results: &Results, setup: Setup) -> Option<Table> {
    let scale = |program| results.series(program, setup).filter(|row| row.is_scale);
    // The rows follow the program that goes furthest.
    let inputs_of = |&program| scale(program).map(|row| row.elements).collect::<Vec<_>>();
    let inputs = results
        .programs
        .iter()
        .map(inputs_of)
        .max_by_key(|inputs| inputs.last().copied())?;

    let mut table = ByProgram::new(results);
    table.rows[0].extend(["geo. mean", "worst"].map(String::from));
    let mut compare = |label: &str, other: Setup, measure: fn(&Row) -> f64| {
        for &input in &inputs {
            table.summed_row(&format!("{label}, {}", short(input as f64)), |program| {
                let mut series = results.series(program, setup);
                let ours = series.rfind(|row| row.is_scale && row.elements <= input)?;
                Some(measure(ours) / measure(results.get(program, other, ours.elements)?))
            });
        }
    };
    compare("time / unchecked", Setup::Unchecked, |row| row.overhead);
    compare("peak memory / unchecked", Setup::Unchecked, Row::peak_bytes);
    compare("time / unchecked swipl -O", Setup::Swipl, |row| {
        row.overhead
    });
    table.summed_row("the first call's analysis, ms", |program| {
        let times = results
            .series(program, setup)
            .filter_map(|row| row.analysis);
        Some(times.min()?.as_secs_f64() * 1e3)
    });

    let (title, how) = match setup {
        Setup::Proved => (
            "With proofs",
            "Every assertion proved, or else checked under adaptive",
        ),
        _ => (
            "The default cache",
            "Every assertion checked under adaptive, with no proofs",
        ),
    };
    let mut note = format!("{how}, by the number of elements.");
    for &program in &results.programs {
        let largest = scale(program).next_back()?.elements;
        if Some(&largest) != inputs.last() {
            note += &format!(" {} stops at {}.", program.name, short(largest as f64));
        }
    }
    table.finish(title, &note)
}

fn policies(results: &Results) -> Option<Table> {
    let setups = results.featured_setups();
    let (&first, &last) = (setups.first()?, setups.last()?);
    let input = |program: &Program| Some(results.pair(program, first, last)?.0.elements);
    let mut table = ByProgram::new(results);
    table.row("elements", |program| Some(short(input(program)? as f64)));
    for &setup in &setups {
        table.row(&setup.to_string(), |program| {
            let row = results.get(program, setup, input(program)?)?;
            Some(format!(
                "{} ({})",
                ratio(row.overhead),
                ratio(row.nodes_per_call())
            ))
        });
    }
    let note =
        "Time over unchecked, and in brackets the nodes visited for each call of a predicate.";
    table
        .finish("The policies side by side", note)
        .filter(|_| setups != [Setup::Adaptive, Setup::Proved])
}

/// The ratio of two overheads, in time and in nodes.
fn versus((first, second): (&Row, &Row)) -> String {
    let nodes = first.nodes_per_call() / second.nodes_per_call();
    // With proofs, a run may visit no node at all.
    if !nodes.is_finite() {
        return ratio(first.overhead / second.overhead);
    }
    format!(
        "{} ({})",
        ratio(first.overhead / second.overhead),
        ratio(nodes)
    )
}

fn claims(results: &Results) -> Option<Table> {
    let (size, limit) = results.featured_cache()?;
    let mut table = ByProgram::new(results);
    let mut compare = |label: String, first, second| {
        table.row(&label, |program| {
            results.pair(program, first, second).map(versus)
        });
    };
    for setup in results.featured_setups() {
        if setup != Setup::Uncached {
            compare(
                format!("uncached / {}", setup.name()),
                Setup::Uncached,
                setup,
            );
        }
    }
    for policy in FIXED_POLICIES
        .into_iter()
        .filter(|_| limit != DepthLimit::Unlimited)
    {
        let [limited, unlimited] =
            [limit, DepthLimit::Unlimited].map(|it| Setup::Fixed(policy, size, it));
        compare(format!("{policy}: depth {limit} / inf"), limited, unlimited);
    }
    for size in BTreeSet::from([SMALL_CACHE, size]) {
        let [direct, lru] = FIXED_POLICIES.map(|policy| Setup::Fixed(policy, size, limit));
        compare(format!("size {size}: direct / lru"), direct, lru);
    }
    for setup in results.featured_setups() {
        table.row(&format!("{}: 10x the input", setup.label()), |program| {
            let tenth = |row: &Row| {
                results
                    .series(program, setup)
                    .find(|it| 10 * it.elements == row.elements)
            };
            results
                .series(program, setup)
                .rev()
                .find_map(|row| Some(versus((row, tenth(row)?))))
        });
    }
    let note = format!(
        "Ratios of overhead, and in brackets of nodes visited for each call, on the largest input that both sides ran. \
         Fixed caches have {size} entries and depth limit {limit} unless a row says otherwise. \
         \"10x the input\" is the factor by which the overhead grows, so 1 is a constant slowdown."
    );
    table.finish("The paper's claims", &note)
}

/// The paper's Table 1, for every size and depth limit.
pub(super) fn best_policies(results: &Results) -> Option<Table> {
    results.featured_cache()?;
    let mut table = ByProgram::new(results);
    table.row("assertions", |program| {
        Some(program.assertions().to_string())
    });
    table.row("regtypes", |program| Some(program.regtypes().to_string()));
    table.row("elements", |program| {
        Some(results.largest_swept(program)?.to_string())
    });
    for &size in results.sizes.iter().rev() {
        table.row(&format!("size {size}"), |program| {
            let elements = results.largest_swept(program)?;
            let best = |&limit: &DepthLimit| {
                let time = |policy| {
                    Some(
                        results
                            .get(program, Setup::Fixed(policy, size, limit), elements)?
                            .overhead,
                    )
                };
                Some(winner(time(Policy::Direct)?, time(Policy::Lru)?))
            };
            let letters: Option<Vec<_>> = results.depth_limits.iter().map(best).collect();
            Some(letters?.join(" "))
        });
    }
    let smallest = SMALL_CACHE.min(*results.sizes.last()?);
    for policy in [Policy::Direct, Policy::Lru, Policy::Adaptive] {
        table.row(&format!("max depth, {policy}"), |program| {
            let largest = results.largest_swept(program)?;
            let counts = |row: &&Row| match row.setup {
                Setup::Fixed(of, size, _) => of == policy && size >= smallest,
                setup => setup != Setup::Proved && setup.cache().policy == policy,
            };
            let rows = results.of(program).filter(|row| row.elements <= largest);
            let depths: BTreeSet<u64> = rows.filter(counts).map(Row::max_depth).collect();
            Some(match (depths.first()?, depths.last()?) {
                (least, most) if least == most => least.to_string(),
                (least, most) => format!("[{least}:{most}]"),
            })
        });
    }
    let limits: Vec<String> = results
        .depth_limits
        .iter()
        .map(ToString::to_string)
        .collect();
    let note = format!(
        "The faster of direct (D) and lru (L) at depth limits {}, in lower case if by less than {:.0}%. \
         The greatest check depth is a range over those limits, the sizes from {smallest} and the \
         inputs up to the one shown.",
        limits.join(", "),
        (TIE - 1.0) * 100.0
    );
    table.finish("Table 1: the best policy and the check depth", &note)
}

fn winner(direct: f64, lru: f64) -> &'static str {
    match direct / lru {
        ratio if ratio > TIE => "L",
        ratio if ratio > 1.0 => "l",
        ratio if ratio > 1.0 / TIE => "d",
        _ => "D",
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::{DepthLimit, Policy, Program, Results, Row, Setup, at_scale, best_policies};

    fn results(rows: &[(&str, usize, Setup, f64)]) -> Results {
        let row = |&(name, elements, setup, overhead)| Row {
            program: Program::named(name).unwrap(),
            elements,
            is_scale: true,
            setup,
            time: Duration::from_secs_f64(overhead),
            overhead,
            work: None,
            analysis: None,
        };
        Results::new(rows.iter().map(row).collect())
    }

    #[test]
    fn a_program_that_stops_early_counts_with_its_largest_input() {
        let runs = [
            ("set", 10, 1.0),
            ("set", 50, 8.0),
            ("avl", 10, 1.0),
            ("avl", 2000, 2.0),
        ];
        let rows = runs.map(|(name, elements, overhead)| {
            [
                (name, elements, Setup::Unchecked, 1.0),
                (name, elements, Setup::Adaptive, overhead),
            ]
        });
        let table = at_scale(&results(rows.as_flattened()), Setup::Adaptive).unwrap();
        assert_eq!(table.rows[0], ["", "set", "avl", "geo. mean", "worst"]);
        assert_eq!(
            table.rows[2],
            ["time / unchecked, 2k", "8.00", "2.00", "4.00", "8.00"]
        );
        assert!(table.note.ends_with("set stops at 50."));
    }

    #[test]
    fn table_1_names_the_faster_policy_and_marks_a_near_tie() {
        let rows = [(1, 5.0), (2, 9.9), (3, 10.1), (4, 20.0)].map(|(depth, direct)| {
            let setup = |policy| Setup::Fixed(policy, 8, DepthLimit::At(depth));
            [
                ("avl", 10, setup(Policy::Direct), direct),
                ("avl", 10, setup(Policy::Lru), 10.0),
            ]
        });
        let table = best_policies(&results(rows.as_flattened())).unwrap();
        assert_eq!(table.rows[4], ["size 8", "D d l L"]);
    }
}
