//! Stops a library predicate that is going round a cyclic list.
//!
//! Testing each list first would make `member/2` and `append/3` pay for all of it. Instead a poll
//! now and then looks at the call that it happens to fall on, which is where a loop spends its time.

use super::{Exception, Machine, Origin, Outcome};
use crate::code::PredId;
use crate::term::{Atom, Cell, ListEnd};

/// Calls between two looks, at least.
const INTERVAL: u64 = 4096;
/// Calls that pay for each list element that a look has read.
const CALLS_PER_ELEMENT: u64 = 32;
/// One could fall by chance on a short walk that was about to end.
const SIGHTINGS: u32 = 4;

/// The library's loops, with the arguments that each walks in step. They end when one of those does.
const WALKS: &[(&str, usize, &[usize])] = &[
    ("append", 3, &[0, 2]),
    ("delete", 3, &[0]),
    ("group_pairs_by_key", 2, &[0]),
    ("intersection", 3, &[0]),
    ("nextto", 3, &[2]),
    ("ord_memberchk", 2, &[1]),
    ("select", 4, &[1, 3]),
    ("subset", 2, &[0]),
    ("subtract", 3, &[0]),
    ("union", 3, &[0]),
    ("$append", 3, &[0, 2]),
    ("$foldl", 4, &[0]),
    ("$foldl", 5, &[0, 1]),
    ("$insertion", 5, &[0, 3, 4]),
    ("$list_of", 2, &[0]),
    ("$maplist", 2, &[0]),
    ("$maplist", 3, &[0, 1]),
    ("$maplist", 4, &[0, 1, 2]),
    ("$maplist", 5, &[0, 1, 2, 3]),
    ("$member", 3, &[0]),
    ("$nth_search", 5, &[0]),
    ("$ord_split", 4, &[0]),
    ("$ord_split", 4, &[1]),
    ("$pairs", 3, &[0, 1, 2]),
    ("$partition", 4, &[0]),
    ("$reverse", 4, &[0, 1]),
    ("$same_key", 4, &[0]),
    ("$same_length", 2, &[0, 1]),
    ("$select", 4, &[0, 3]),
];

#[derive(Default)]
pub(super) struct CycleCheck {
    /// The count of calls at which to look next.
    due: u64,
    sightings: u32,
}

impl CycleCheck {
    pub(super) fn starting_at(steps: u64) -> Self {
        Self {
            due: steps + INTERVAL,
            sightings: 0,
        }
    }
}

impl Machine {
    /// At a poll on the way into `predicate`, whose arguments are in the registers.
    pub(super) fn look_for_endless_walk(&mut self, pred: PredId) -> Outcome<()> {
        if self.steps() < self.meter.cycle_check.due {
            return Ok(());
        }
        let mut elements = 0;
        let is_ours = self.database.origin(pred) != Origin::User;
        let predicate = self.database.functor(pred);
        let called = (self.atoms.name(predicate.name()), predicate.arity());
        let endless = (WALKS.iter())
            .filter(|&&(name, arity, _)| is_ours && (name, arity) == called)
            .find_map(|(_, _, lists)| self.endless_list(lists, &mut elements));
        self.meter.cycle_check.due = self.steps() + INTERVAL + CALLS_PER_ELEMENT * elements;
        let Some(list) = endless else { return Ok(()) };
        self.meter.cycle_check.sightings += 1;
        if self.meter.cycle_check.sightings < SIGHTINGS {
            return Ok(());
        }
        self.meter.cycle_check.sightings = 0;
        Err(Exception::type_error("list", list))
    }

    /// A cyclic one of these arguments, if none of them has an end.
    fn endless_list(&self, arguments: &[usize], elements: &mut u64) -> Option<Cell> {
        let mut cyclic = None;
        for &argument in arguments {
            let list = self.registers[argument];
            let mut length = 0;
            let end = self.heap.walk_list(list, |_| length += 1);
            *elements += length;
            let tail = |list, _| Some(self.heap.match_args::<2>(list, Atom::DOT)?[1]);
            match end {
                ListEnd::Var(_) => {}
                // An improper list stops where the walk did.
                ListEnd::Other if (0..=length).try_fold(list, tail).is_some() => {
                    cyclic = Some(list)
                }
                _ => return None,
            }
        }
        cyclic
    }
}
