//! Times the programs in `programs/` on this engine, SWI-Prolog and GNU Prolog.
//!
//! `cargo bench -p logic-engine --bench peers [-- PROGRAM... | scale]`
//!
//! Each system reports the processor time of the goal alone, so start-up and loading are left
//! out. The best of several runs counts, and all the answers must agree.

mod scale;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use logic_engine::Engine;

const RUNS: usize = 3;

#[derive(Clone, Copy)]
enum System {
    Ours,
    Swi,
    Gnu,
}

struct Measurement {
    milliseconds: f64,
    answer: String,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers")
}

impl System {
    fn name(self) -> &'static str {
        match self {
            System::Ours => "logic-engine",
            System::Swi => "swipl",
            System::Gnu => "gprolog",
        }
    }

    fn is_installed(self) -> bool {
        let version = Command::new(self.name())
            .arg("--version")
            .stdin(Stdio::null())
            .output();
        !version.is_err_and(|error| error.kind() == ErrorKind::NotFound)
    }

    /// What the driver prints.
    fn run(self, program: &Path) -> Result<String, String> {
        let driver = folder().join("driver.pl");
        let mut command = Command::new(self.name());
        match self {
            System::Ours => {
                let mut engine = Engine::new();
                let output = engine.capture_output();
                engine
                    .consult_files([program, &driver])
                    .map_err(|error| error.to_string())?;
                engine.once("measure").map_err(|error| error.to_string())?;
                return Ok(output.take());
            }
            System::Swi => command
                .args(["-O", "-q", "-g", "measure", "-t", "halt"])
                .args([program, &driver]),
            // Its stacks do not grow. The sizes are in kilobytes.
            System::Gnu => command
                .envs([
                    ("GLOBALSZ", "1000000"),
                    ("LOCALSZ", "200000"),
                    ("TRAILSZ", "200000"),
                ])
                .arg("--consult-file")
                .arg(program)
                .arg("--consult-file")
                .arg(&driver)
                .args(["--query-goal", "measure, halt"]),
        };
        let output = command
            .stdin(Stdio::null())
            .output()
            .map_err(|error| error.to_string())?;
        Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
    }

    fn measure(self, program: &Path) -> Result<Measurement, String> {
        let output = self.run(program)?;
        let figures = output
            .lines()
            .find_map(|line| line.strip_prefix("measured ")?.split_once(' '));
        let measurement = figures.and_then(|(time, answer)| {
            Some(Measurement {
                milliseconds: time.parse().ok()?,
                answer: answer.to_owned(),
            })
        });
        measurement.ok_or_else(|| format!("{} gave no answer:\n{output}", self.name()))
    }
}

/// Each system's best time. The runs alternate, so that a busy spell slows all of them.
fn best_times(systems: &[System], program: &Path) -> Result<Vec<f64>, String> {
    let mut best = vec![f64::INFINITY; systems.len()];
    let mut agreed = None;
    for _ in 0..RUNS {
        for (system, best) in systems.iter().zip(&mut best) {
            let Measurement {
                milliseconds,
                answer,
            } = system.measure(program)?;
            let agreed = agreed.get_or_insert_with(|| answer.clone());
            if answer != *agreed {
                return Err(format!("{} answers {answer}, not {agreed}", system.name()));
            }
            *best = best.min(milliseconds);
        }
    }
    Ok(best)
}

fn name_of(program: &Path) -> String {
    program
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether the command line names this part, or names none.
fn is_wanted(name: &str) -> bool {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    wanted.is_empty() || wanted.iter().any(|wanted| wanted == name)
}

fn programs() -> Result<Vec<PathBuf>, String> {
    let entries =
        std::fs::read_dir(folder().join("programs")).map_err(|error| error.to_string())?;
    let mut programs: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    programs.retain(|program| is_wanted(&name_of(program)));
    programs.sort();
    Ok(programs)
}

fn compare() -> Result<(), String> {
    if is_wanted("scale") {
        scale::report().map_err(|error| error.to_string())?;
    }
    let programs = programs()?;
    if programs.is_empty() {
        return Ok(());
    }
    let mut systems = vec![System::Ours];
    for peer in [System::Swi, System::Gnu] {
        if peer.is_installed() {
            systems.push(peer);
        } else {
            println!("{} is not installed, so it is skipped.", peer.name());
        }
    }

    println!("Milliseconds, and how many times as long as logic-engine that is.\n");
    print!("{:16}", "program");
    systems
        .iter()
        .for_each(|system| print!("{:>16}", system.name()));
    let mut log_ratios = vec![0.0; systems.len() - 1];
    for program in &programs {
        let name = name_of(program);
        let times = best_times(&systems, program).map_err(|error| format!("{name}: {error}"))?;
        print!("\n{name:16}{:16.0}", times[0]);
        for (time, log_ratio) in times[1..].iter().zip(&mut log_ratios) {
            print!("{time:9.0}{:6.2}x", time / times[0]);
            *log_ratio += (time / times[0]).ln();
        }
    }
    if !log_ratios.is_empty() {
        print!("\n{:32}", "geometric mean");
    }
    log_ratios
        .iter()
        .for_each(|sum| print!("{:15.2}x", (sum / programs.len() as f64).exp()));
    println!();
    Ok(())
}

fn main() -> ExitCode {
    compare().map_or_else(
        |error| {
            eprintln!("\n{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
