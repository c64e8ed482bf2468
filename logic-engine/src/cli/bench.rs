//! The flags of `bench`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use contracts_runtime::__private::regcheck::{parse_depth_limit, parse_size};
use contracts_runtime::Policy;

use super::Options;
use crate::bench::{self, DepthLimit, Narrowing, PROGRAMS, Plan, Program};

/// The keys alone would take most of the default memory limit.
const MAX_ELEMENTS: u64 = 10_000_000;

#[derive(Args)]
pub(super) struct BenchArgs {
    /// Fewer cache sizes, depth limits, inputs and repeats: seconds, not minutes
    #[arg(long)]
    quick: bool,
    /// Where to write results.csv, the tables, the figures and index.html
    #[arg(long, value_name = "DIR", default_value = "bench-results")]
    out: PathBuf,
    /// Run these benchmarks [default: all but okasaki]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(PROGRAMS.iter().map(|it| it.name)).try_map(|name| Program::named(&name).ok_or("no such benchmark")))]
    programs: Vec<&'static Program>,
    /// Run only these policies beside the unchecked baseline
    #[arg(long, value_name = "POLICY,...", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(["adaptive", "lru", "direct", "none"]).try_map(|name| name.parse::<Policy>()))]
    policies: Vec<Policy>,
    /// Cache sizes for lru and direct [default: the powers of two from 1 to 256]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = parse_size)]
    sizes: Vec<usize>,
    /// Depth limits for lru and direct [default: 1,2,3,4,5,inf]
    #[arg(long, value_name = "N|inf,...", value_delimiter = ',')]
    #[arg(value_parser = |text: &str| parse_depth_limit(text).map(DepthLimit::from))]
    depths: Vec<DepthLimit>,
    /// Run everything on these numbers of elements. Without adaptive, time grows with their square
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_ELEMENTS))]
    elements: Vec<usize>,
    /// Do not compare with SWI-Prolog, even if swipl is installed
    #[arg(long)]
    no_swipl: bool,
}

pub(super) fn bench(args: BenchArgs, options: &Options) -> ExitCode {
    let mut narrowing = Narrowing {
        programs: args.programs,
        policies: args.policies,
        sizes: args.sizes,
        depth_limits: args.depths,
        elements: args.elements,
        skips_swipl: args.no_swipl,
    };
    narrowing.policies.extend(options.cache);
    narrowing.sizes.extend(options.cache_size);
    narrowing
        .depth_limits
        .extend(options.depth_limit.map(|limit| DepthLimit::from(limit.0)));
    let outcome = match options.checks {
        Some(_) => Err("bench runs with checks both on and off: leave out --checks".to_owned()),
        None if options.prove.is_some() => {
            Err("bench runs with proofs both on and off: leave out --prove".to_owned())
        }
        None if options.stats => {
            Err("bench writes its counts to results.csv: leave out --stats".to_owned())
        }
        None => bench::run(&Plan::new(args.quick, &narrowing), &args.out, &|| {
            options.engine()
        }),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            bench::note(&format!("error: {error}"));
            ExitCode::from(super::run::ERROR)
        }
    }
}
