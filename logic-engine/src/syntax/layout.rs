//! Lays a clause out over several lines, as people write it.

use hashbrown::{HashMap, HashSet};

use super::{
    ARGUMENT_PRIORITY, MAX_PRIORITY, OpTable, WriteOptions, chars, variable_letter, write_tree,
};
use crate::term::Term;

const INDENT: usize = 4;
/// Control constructs nested deeper than this are written on one line.
const MAX_LEVEL: usize = 20;

/// The source text of a clause, or `None` if it is longer than `max_length` bytes.
pub(crate) fn format_clause(clause: &Term, ops: &OpTable, max_length: usize) -> Option<String> {
    let options = WriteOptions {
        spaced: true,
        max_length,
        var_names: variable_names(clause),
        ..WriteOptions::writeq()
    };
    let mut layout = Layout {
        ops,
        options,
        text: String::new(),
    };
    match (clause.name(), clause.args()) {
        (Some(":-"), [head, body]) if *body == Term::atom("true") => {
            layout.term(head, MAX_PRIORITY - 1)
        }
        (Some(neck @ (":-" | "-->")), [head, body]) => {
            layout.term(head, MAX_PRIORITY - 1);
            layout.text.extend([" ", neck]);
            layout.new_line(1);
            layout.conjunction(body, 1);
        }
        _ => layout.term(clause, MAX_PRIORITY),
    }
    let stop = if layout.text.ends_with(chars::is_symbol) {
        " .\n"
    } else {
        ".\n"
    };
    (!layout.is_full()).then(|| layout.text + stop)
}

/// `A`, `B` and so on, and `_` for a variable that occurs once.
fn variable_names(clause: &Term) -> HashMap<usize, String> {
    let mut order = Vec::new();
    let mut is_repeated = HashMap::new();
    // Two visits to a shared subterm show that its variables repeat, so there is no third.
    let (mut seen, mut seen_again) = (HashSet::new(), HashSet::new());
    let mut pending = vec![clause];
    while let Some(term) = pending.pop() {
        match term {
            Term::Var(number) => {
                let is_first = !is_repeated.contains_key(number);
                is_repeated.insert(*number, !is_first);
                order.extend(is_first.then_some(*number));
            }
            Term::Compound(compound)
                if compound
                    .shared_address()
                    .is_none_or(|it| seen.insert(it) || seen_again.insert(it)) =>
            {
                pending.extend(compound.args().iter().rev());
            }
            _ => {}
        }
    }
    let mut letters = (0..).map(variable_letter);
    let mut name = |number| is_repeated[&number].then(|| letters.next()).flatten();
    order
        .into_iter()
        .map(|number| (number, name(number).unwrap_or_else(|| "_".to_owned())))
        .collect()
}

struct Layout<'a> {
    ops: &'a OpTable,
    options: WriteOptions,
    text: String,
}

impl Layout<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.options.max_length
    }

    fn term(&mut self, term: &Term, priority: u16) {
        self.options.priority = priority;
        self.text
            .push_str(&write_tree(term, self.ops, &self.options));
    }

    fn new_line(&mut self, level: usize) {
        self.text.push('\n');
        self.text.push_str(&" ".repeat(level * INDENT));
    }

    fn conjunction(&mut self, mut goals: &Term, level: usize) {
        while let (Some(","), [first, rest], false) = (goals.name(), goals.args(), self.is_full()) {
            self.goal(first, level);
            self.text.push(',');
            self.new_line(level);
            goals = rest;
        }
        self.goal(goals, level);
    }

    fn goal(&mut self, mut goal: &Term, level: usize) {
        let is_control = matches!(
            (goal.name(), goal.args()),
            (Some(";" | "->" | "*->"), [_, _])
        );
        if !is_control || level > MAX_LEVEL {
            return self.term(goal, ARGUMENT_PRIORITY);
        }
        self.text.push_str("(   ");
        while let (Some(";"), [branch, rest], false) = (goal.name(), goal.args(), self.is_full()) {
            self.branch(branch, level);
            self.text.push_str(";   ");
            goal = rest;
        }
        self.branch(goal, level);
        self.text.push(')');
    }

    fn branch(&mut self, mut branch: &Term, level: usize) {
        if let (Some(arrow @ ("->" | "*->")), [condition, then]) = (branch.name(), branch.args()) {
            self.conjunction(condition, level + 1);
            self.new_line(level);
            self.text.push_str(&format!("{arrow:INDENT$}"));
            branch = then;
        }
        self.conjunction(branch, level + 1);
        self.new_line(level);
    }
}
