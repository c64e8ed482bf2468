//! The files that a run leaves, and its summary.

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use super::results::Results;
use super::table::{Table, escape};
use super::{figures, tables};

pub(super) const PAGE: &str = "index.html";
const CSV: &str = "results.csv";

const PAGE_START: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>logic-engine bench</title>
<style>
body { max-width: 1040px; margin: 2em auto; padding: 0 1em; font: 15px/1.5 sans-serif; color: #222; background: #fff }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .2em .7em; border-bottom: 1px solid #ddd; text-align: right }
th:first-child { text-align: left }
figure { margin: 2em 0 }
svg { max-width: 100%; height: auto }
pre { overflow-x: auto }
</style>
</head>
<body>
<h1>The cost of run-time checks</h1>
<p>The experiments of Stulova, Morales and Hermenegildo, <cite>Practical Run-time Checking via
Unobtrusive Property Caching</cite> (TPLP 2015), run on logic-engine. Each benchmark inserts
pseudo-random keys into a data structure. A time is that of the fastest run. The axes are logarithmic.</p>
"#;

/// Fails now, and not after minutes of measuring, if the files cannot be written.
pub(super) fn prepare(out: &Path) -> Result<(), String> {
    fs::create_dir_all(out)
        .map_err(|error| format!("cannot make the directory {}: {error}", out.display()))?;
    let path = out.join(CSV);
    let is_new = !path.exists();
    let opened = fs::File::options()
        .append(true)
        .create(true)
        .open(&path)
        .map(drop);
    opened
        .and_then(|()| {
            if is_new {
                fs::remove_file(&path)
            } else {
                Ok(())
            }
        })
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

pub(super) struct Report<'a> {
    results: &'a Results,
    /// The command, the machine and how long it took.
    conditions: String,
    summary: Vec<Table>,
}

impl<'a> Report<'a> {
    pub(super) fn new(results: &'a Results, elapsed: Duration) -> Self {
        let args = env::args_os()
            .skip(1)
            .map(|arg| format!(" {}", arg.display()));
        let conditions = format!(
            "logic-engine{} (version {}{}) took {:.0} s on {}.",
            args.collect::<String>(),
            env!("CARGO_PKG_VERSION"),
            if cfg!(debug_assertions) {
                ", debug build"
            } else {
                ""
            },
            elapsed.as_secs_f64(),
            hardware(),
        );
        Self {
            results,
            conditions,
            summary: tables::summary(results),
        }
    }

    pub(super) fn summary(&self) -> String {
        let tables = self.summary.iter().map(|table| table.markdown() + "\n");
        tables.collect::<String>() + &self.conditions + "\n"
    }

    pub(super) fn write(&self, out: &Path) -> Result<(), String> {
        let write = |name: &str, text: &str| {
            let path = out.join(name);
            fs::write(&path, text)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))
        };
        let csv = self.results.csv();
        write(CSV, &csv)?;
        write("summary.md", &self.summary())?;

        let mut page = format!("{PAGE_START}<p>{}</p>\n", escape(&self.conditions));
        page.extend(self.summary.iter().map(Table::html));
        if let Some(table) = tables::best_policies(self.results) {
            write("table1.md", &table.markdown())?;
            page += &table.html();
        }
        page += "<h2>Figures</h2>\n";
        for figure in figures::all(self.results) {
            let svg = figure.svg();
            write(&format!("{}.svg", figure.name), &svg)?;
            page += &format!("<figure id=\"{}\">\n{svg}</figure>\n", figure.name);
        }
        page += &format!(
            "<details><summary>{CSV}</summary><pre>{}</pre></details>\n</body>\n</html>\n",
            escape(&csv)
        );
        write(PAGE, &page)
    }
}

/// The processor's model, where the system tells it, and the platform.
fn hardware() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or(String::new(), |(_, name)| format!("{}, ", name.trim()));
    format!("{model}{} {}", env::consts::ARCH, env::consts::OS)
}
