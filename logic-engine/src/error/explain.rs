//! Puts an uncaught term into words.

use crate::syntax::{OpTable, WriteOptions, write_tree};
use crate::term::Term;

/// Predicates of full Prologs whose absence is by design.
const FILE_PREDICATES: [&str; 5] = ["open", "see", "seen", "tell", "told"];

/// One line that says what went wrong and where, and ends with the term that a program can catch.
pub(super) fn explain(ball: &Term) -> String {
    let (Some("error"), [formal, context]) = (ball.name(), ball.args()) else {
        return format!("uncaught exception: {}", brief(ball));
    };
    let Some(cause) = cause(formal) else {
        return format!("uncaught exception: {}", brief(ball));
    };
    let source = match (context.name(), context.args()) {
        (Some("context"), [source, _]) => source,
        _ => context,
    };
    let is_own_source =
        formal.name() == Some("existence_error") && formal.args().last() == Some(source);
    match source.name() {
        Some("/") if !is_own_source => format!("{}: {cause} [{}]", brief(source), brief(formal)),
        _ => format!("{cause} [{}]", brief(formal)),
    }
}

fn cause(formal: &Term) -> Option<String> {
    Some(match (formal.name()?, formal.args()) {
        ("instantiation_error", []) => "an argument is not sufficiently instantiated".to_owned(),
        ("type_error", [kind, culprit]) if kind.name() == Some("evaluable") => {
            format!("{} is not an arithmetic function", brief(culprit))
        }
        ("type_error" | "domain_error", [kind, culprit]) => {
            format!("expected {}, found {}", words(kind), brief(culprit))
        }
        ("existence_error", [kind, culprit]) => {
            let name = culprit.args().first().and_then(Term::name);
            let is_by_design = name.is_some_and(|name| FILE_PREDICATES.contains(&name));
            let note = if is_by_design {
                ": file streams are not supported"
            } else {
                ""
            };
            format!("unknown {} {}{note}", words(kind), brief(culprit))
        }
        ("ambiguous_procedure", [culprit, modules]) => {
            let modules: Vec<_> = modules.as_list()?.into_iter().map(brief).collect();
            format!(
                "{} is defined in each of the modules {}: import one, or write Module:Goal",
                brief(culprit),
                modules.join(", ")
            )
        }
        ("permission_error", [action, kind, culprit]) => {
            format!(
                "no permission to {} {} {}",
                words(action),
                words(kind),
                brief(culprit)
            )
        }
        ("evaluation_error", [what]) => match what.name()? {
            "zero_divisor" => "division by zero".to_owned(),
            "int_overflow" => "the result does not fit in 64 bits".to_owned(),
            "undefined" => "the result is undefined".to_owned(),
            _ => words(what),
        },
        ("resource_error", [what]) if what.name() == Some("memory") => {
            "the memory limit was reached: is there a runaway recursion?".to_owned()
        }
        ("resource_error", [what]) => format!("out of {}", words(what)),
        ("representation_error", [limit]) => format!("beyond the limit of {}", words(limit)),
        ("syntax_error", [_]) => "syntax error".to_owned(),
        ("format", [_]) => "the format does not suit its arguments".to_owned(),
        ("rust_error", [_]) => "the Rust function returned an error".to_owned(),
        ("rust_panic", [_]) => "Rust code panicked".to_owned(),
        ("io_error", [action, _]) => format!("cannot {}", words(action)),
        _ => return None,
    })
}

fn words(term: &Term) -> String {
    brief(term).replace('_', " ")
}

fn brief(term: &Term) -> String {
    write_tree(term, OpTable::standard(), &WriteOptions::brief())
}
