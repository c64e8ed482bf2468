//! The `logic-engine` command.

mod bench;
mod options;
mod repl;
mod run;
mod terminal;
mod test;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::options::Options;

const EXIT_STATUSES: &str = "\
Exit status:
  0  the goal succeeded
  1  the goal failed
  2  bad usage, a load error or an uncaught error
  3  an assertion violation was uncaught or recorded";

/// A Prolog-subset engine with cached run-time checking of assertions
#[derive(Parser)]
#[command(name = "logic-engine", version, after_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    /// Load a program and run a goal once
    #[command(after_help = EXIT_STATUSES)]
    Run {
        /// Prolog source files, loaded as one program
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// The goal to run [default: main]
        #[arg(short, long, allow_hyphen_values = true)]
        goal: Option<String>,
    },
    /// Load a program and answer queries interactively
    Repl {
        /// Prolog source files, loaded as one program
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Run a program's `:- test` assertions, and exit with status 1 if one fails
    Test {
        /// Prolog source files, loaded as one program
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// After errors in loading, run the tests that did load, and then exit with status 2
        #[arg(short, long)]
        keep_going: bool,
    },
    /// Print the wrappers that check a program's assertions
    Expand {
        /// Prolog source files. Their goals are not run
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// Measure the cost of checks on the paper's seven benchmarks, and write a report
    Bench(bench::BenchArgs),
}

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let Cli { command, options } = Cli::parse();
    match command {
        Command::Bench(args) => bench::bench(args, &options),
        Command::Run { files, goal } => {
            run::with_engine(&options, |engine| run::run(engine, &files, goal.as_deref()))
        }
        Command::Repl { files } => run::with_engine(&options, |engine| repl::repl(engine, &files)),
        Command::Test { files, keep_going } => {
            run::with_engine(&options, |engine| test::test(engine, &files, keep_going))
        }
        Command::Expand { files } => {
            run::with_engine(&options, |engine| run::expand(engine, &files))
        }
    }
}
