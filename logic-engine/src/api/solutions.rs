//! A running query and its answers.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Index;
use std::sync::atomic::Ordering;

use crate::error::Error;
use crate::machine::{Machine, Query};
use crate::syntax::{OpTable, WriteOptions, write_tree};
use crate::term::{Atom, Cell, Exporter, Term};

/// A goal on the heap, with the variables whose values are wanted.
pub(super) type Goal = (Cell, Vec<(String, Cell)>);

/// The solutions of a query, each found when it is asked for. Dropping this ends the query.
#[must_use = "a query runs only when its solutions are asked for"]
pub struct Solutions<'e> {
    machine: &'e mut Machine,
    /// A query of `true`, whose end frees the goal's cells, and then the goal's own.
    queries: Vec<Query>,
    variables: Vec<(String, Cell)>,
}

impl<'e> Solutions<'e> {
    pub(super) fn open(
        machine: &'e mut Machine,
        build_goal: impl FnOnce(&mut Machine) -> Result<Goal, Error>,
    ) -> Result<Self, Error> {
        machine.interrupt.store(false, Ordering::Relaxed);
        let queries = vec![machine.open_query(Atom::TRUE.into())];
        let mut solutions = Self {
            machine,
            queries,
            variables: Vec::new(),
        };
        solutions.advance()?;
        let (goal, variables) = build_goal(solutions.machine)?;
        solutions.variables = variables;
        solutions.queries.push(solutions.machine.open_query(goal));
        Ok(solutions)
    }

    /// Finds the next solution and leaves it on the heap.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        let Some(query) = self.queries.last_mut() else {
            return Ok(false);
        };
        let found = self.machine.next_solution(query);
        let flushed = self.machine.flush_output();
        let found = found.and_then(|found| flushed.map(|()| found));
        let found = found.map_err(|exception| Error::from_exception(self.machine, exception));
        if !matches!(found, Ok(true)) {
            self.close();
        }
        found
    }

    /// Whether the query has a choice left to try. If not, there are no more solutions.
    pub fn may_have_more(&self) -> bool {
        self.queries
            .last()
            .is_some_and(|query| self.machine.has_alternatives(query))
    }

    /// The machine and the query's variables, to look at a solution without copying it.
    #[cfg(feature = "cli")]
    pub(crate) fn in_place(&mut self) -> (&mut Machine, &[(String, Cell)]) {
        (self.machine, &self.variables)
    }

    fn export(&self) -> Result<Solution, Error> {
        let mut exporter = Exporter::new(&self.machine.heap, &self.machine.atoms);
        let bindings = self
            .variables
            .iter()
            .map(|(name, cell)| (name.clone(), exporter.export(*cell)));
        let bindings = bindings.collect();
        match exporter.met_cycle {
            true => Err(Error::CyclicTerm),
            false => Ok(Solution { bindings }),
        }
    }

    fn close(&mut self) {
        while let Some(query) = self.queries.pop() {
            self.machine.close_query(query);
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.advance() {
            Ok(found) => found.then(|| self.export()),
            Err(error) => Some(Err(error)),
        }
    }
}

impl FusedIterator for Solutions<'_> {}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        self.close();
    }
}

impl fmt::Debug for Solutions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").finish_non_exhaustive()
    }
}

/// The values of a query's variables. Those whose names start with `_` are left out.
///
/// It prints as `X = 1, Y = [a]`, or as `true` if there are none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    bindings: Vec<(String, Term)>,
}

impl Solution {
    /// The value of the variable with this name. Indexing does the same, and panics if there is none.
    pub fn get(&self, name: &str) -> Option<&Term> {
        self.iter()
            .find_map(|(known, value)| (known == name).then_some(value))
    }

    /// Each name and value, in the order of the query.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.bindings.iter().map(|(name, value)| (&**name, value))
    }
}

impl Index<&str> for Solution {
    type Output = Term;

    fn index(&self, name: &str) -> &Term {
        self.get(name)
            .unwrap_or_else(|| panic!("the query has no variable {name}"))
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = WriteOptions::binding();
        let mut separator = "";
        for (name, value) in self.iter() {
            write!(
                f,
                "{separator}{name} = {}",
                write_tree(value, OpTable::standard(), &options)
            )?;
            separator = ", ";
        }
        if self.bindings.is_empty() {
            f.write_str("true")
        } else {
            Ok(())
        }
    }
}
