//! The report's figures. One for which a narrowed run has no data is left out.

use contracts_runtime::Policy;
use plotters::style::RGBColor;

use super::plot::{Figure, Line, Panel};
use super::program::{PROGRAMS, Program};
use super::results::{Results, Row};
use super::setup::{DepthLimit, FIXED_POLICIES, Setup};

const ELEMENTS: &str = "elements inserted";
const OVERHEAD: &str = "time / unchecked";

/// Okabe and Ito's colours, which stay apart under colour blindness.
const PALETTE: [RGBColor; 7] = [
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(60, 60, 60),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
];

pub(super) fn all(results: &Results) -> Vec<Figure> {
    let mut figures = vec![by_policy(results), by_depth_limit(results)];
    for policy in FIXED_POLICIES {
        figures.push(by_size(results, policy));
    }
    for policy in FIXED_POLICIES {
        figures.extend(check_depth(results, policy));
    }
    figures.extend(
        results
            .programs
            .iter()
            .map(|program| times(results, program)),
    );
    figures.into_iter().filter_map(Figure::pruned).collect()
}

fn line(label: impl ToString, style: usize, points: impl Iterator<Item = (f64, f64)>) -> Line {
    let colour = PALETTE[style % PALETTE.len()];
    Line {
        label: label.to_string(),
        colour,
        marker: style,
        points: points.collect(),
    }
}

fn over_inputs(
    results: &Results,
    program: &Program,
    setup: Setup,
    measure: fn(&Row) -> f64,
) -> impl Iterator<Item = (f64, f64)> {
    results
        .series(program, setup)
        .map(move |row| (row.elements as f64, measure(row)))
}

/// A policy looks the same in every figure.
fn setup_line(
    results: &Results,
    program: &Program,
    setup: Setup,
    measure: fn(&Row) -> f64,
) -> Line {
    let style = match setup {
        Setup::Uncached => 0,
        Setup::Fixed(Policy::Direct, ..) => 1,
        Setup::Fixed(..) => 2,
        Setup::Adaptive => 3,
        Setup::Unchecked => 4,
        Setup::Swipl => 5,
        Setup::Proved => 6,
    };
    line(setup, style, over_inputs(results, program, setup, measure))
}

fn panel_for_each_program(
    results: &Results,
    y_label: &'static str,
    lines: impl Fn(&Program) -> Vec<Line>,
) -> Vec<Panel> {
    let panel = |program: &&Program| Panel {
        title: program.name.to_owned(),
        y_label,
        lines: lines(program),
    };
    results.programs.iter().map(panel).collect()
}

fn by_policy(results: &Results) -> Figure {
    Figure {
        name: "overhead".to_owned(),
        title: "Cost of checking every assertion, by cache policy and with proofs".to_owned(),
        x_label: ELEMENTS,
        shares_y_range: true,
        panels: panel_for_each_program(results, OVERHEAD, |program| {
            let setups = results.featured_setups().into_iter();
            setups
                .map(|setup| setup_line(results, program, setup, |row| row.overhead))
                .collect()
        }),
    }
}

/// The paper's Figure 1, with no cache, the default one and proofs in a third row.
fn by_depth_limit(results: &Results) -> Figure {
    let mut setups = Vec::new();
    for policy in FIXED_POLICIES {
        for limit in [DepthLimit::At(1), DepthLimit::At(2), DepthLimit::Unlimited] {
            setups.extend(
                results
                    .sizes
                    .last()
                    .map(|&size| Setup::Fixed(policy, size, limit)),
            );
        }
    }
    setups.extend([Setup::Uncached, Setup::Adaptive, Setup::Proved]);
    let panel = |setup: Setup| {
        let lines = PROGRAMS.iter().enumerate().map(|(style, program)| {
            line(
                program.name,
                style,
                over_inputs(results, program, setup, |row| row.overhead),
            )
        });
        Panel {
            title: setup.to_string(),
            y_label: OVERHEAD,
            lines: lines.collect(),
        }
    };
    Figure {
        name: "overhead-by-depth-limit".to_owned(),
        title: "Overhead by depth limit and policy".to_owned(),
        x_label: ELEMENTS,
        shares_y_range: true,
        panels: setups.into_iter().map(panel).collect(),
    }
}

fn by_size(results: &Results, policy: Policy) -> Figure {
    let mut panels = panel_for_each_program(results, OVERHEAD, |program| {
        let line_at = |(style, &limit): (usize, &DepthLimit)| {
            let elements = results.largest_swept(program);
            let point = |&size: &usize| {
                let row = results.get(program, Setup::Fixed(policy, size, limit), elements?)?;
                Some((size as f64, row.overhead))
            };
            line(
                format!("depth {limit}"),
                style,
                results.sizes.iter().filter_map(point),
            )
        };
        results
            .depth_limits
            .iter()
            .enumerate()
            .map(line_at)
            .collect()
    });
    for (panel, program) in panels.iter_mut().zip(&results.programs) {
        panel.title.extend(
            results
                .largest_swept(program)
                .map(|n| format!(", {n} elements")),
        );
    }
    Figure {
        name: format!("overhead-by-size-{policy}"),
        title: format!("Overhead of {policy} by cache size and depth limit"),
        x_label: "cache entries",
        shares_y_range: true,
        panels,
    }
}

/// The paper's Figure 3. Every other size is drawn, so that the lines can be told apart.
fn check_depth(results: &Results, policy: Policy) -> Option<Figure> {
    let (largest, limit) = results.featured_cache()?;
    let depth = |row: &Row| row.max_depth() as f64;
    let step = results.sizes.len().div_ceil(5);
    let panels = panel_for_each_program(results, "greatest check depth", |program| {
        let sizes = results
            .sizes
            .iter()
            .rev()
            .step_by(step)
            .zip([2, 6, 1, 5, 4]);
        let fixed = sizes.map(|(&size, style)| {
            let points = over_inputs(results, program, Setup::Fixed(policy, size, limit), depth);
            line(format!("size {size}"), style, points)
        });
        let [uncached, adaptive] = [Setup::Uncached, Setup::Adaptive]
            .map(|setup| setup_line(results, program, setup, depth));
        [uncached]
            .into_iter()
            .chain(fixed)
            .chain([adaptive])
            .collect()
    });
    results
        .has(Setup::Fixed(policy, largest, limit))
        .then(|| Figure {
            name: format!("check-depth-{policy}"),
            title: format!("Greatest check depth under {policy}, depth limit {limit}"),
            x_label: ELEMENTS,
            shares_y_range: false,
            panels,
        })
}

/// The paper's Figure 2.
fn times(results: &Results, program: &Program) -> Figure {
    let mut setups = results.featured_setups();
    setups.extend([Setup::Unchecked, Setup::Swipl]);
    let panel = |title: &str, y_label, measure: fn(&Row) -> f64| Panel {
        title: title.to_owned(),
        y_label,
        lines: setups
            .iter()
            .map(|&setup| setup_line(results, program, setup, measure))
            .collect(),
    };
    Figure {
        name: format!("time-{}", program.name),
        title: format!("Running time of {}", program.name),
        x_label: ELEMENTS,
        shares_y_range: false,
        panels: vec![
            panel("absolute", "milliseconds", |row| {
                row.time.as_secs_f64() * 1e3
            }),
            panel("relative", OVERHEAD, |row| row.overhead),
        ],
    }
}
