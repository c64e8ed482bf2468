//! Makes a failing run shorter, and its values simpler, while it fails in the same way.

use std::collections::HashSet;
use std::rc::Rc;

use super::progress::Progress;
use super::run::{Call, Calls, Fault, Script};
use super::value::Value;

/// Effort is counted in calls, so that a seed gives the same program on any machine. A pass gives
/// up after so many calls, and so many replays of the run, have brought nothing.
const PATIENCE: (usize, usize) = (20_000, 12);
/// A simpler value is worth less than a shorter run: nobody reads the values of a long one.
const REWARD_FOR_A_VALUE: usize = 2000;
/// All passes together stop after this many times the patience.
const LIMIT: usize = 20;
/// What a replay costs besides its calls: the start, and building the report.
const OVERHEAD: usize = 4;
/// In a run of up to so many calls, every pair can be tried within the patience.
const SHORT: usize = 32;

struct Shrinker<'a> {
    script: &'a Script,
    calls: Vec<Call>,
    fault: Fault,
    /// Calls that may still be replayed: in all, and before this pass gives up.
    effort: usize,
    patience: usize,
    has_shrunk: bool,
    progress: Progress,
}

pub(super) fn shrink(script: &Script, calls: Vec<Call>, fault: Fault) -> (Vec<Call>, Fault) {
    let mut shrinker = Shrinker {
        script,
        effort: LIMIT * patience(&calls),
        calls,
        fault,
        patience: 0,
        has_shrunk: false,
        progress: Progress::new(),
    };
    let passes = [
        Shrinker::remove_steps,
        Shrinker::remove_stretches,
        Shrinker::remove_by_value,
        Shrinker::merge_calls,
        Shrinker::simplify_values,
        Shrinker::remove_pairs,
    ];
    let mut idle = 0;
    for pass in passes.iter().cycle() {
        (shrinker.patience, shrinker.has_shrunk) = (patience(&shrinker.calls), false);
        let length = shrinker.calls.len();
        pass(&mut shrinker);
        let is_simpler = shrinker.has_shrunk && !shrinker.is_tired();
        idle = if is_simpler || shrinker.calls.len() < length {
            0
        } else {
            idle + 1
        };
        if idle == passes.len() {
            break;
        }
    }
    (shrinker.calls, shrinker.fault)
}

fn patience(calls: &[Call]) -> usize {
    PATIENCE.0 + PATIENCE.1 * calls.len()
}

impl Shrinker<'_> {
    fn is_tired(&self) -> bool {
        self.effort == 0 || self.patience == 0
    }

    /// Takes these calls, up to the failure, if they fail in the same way.
    fn try_calls(&mut self, calls: &[Call]) -> bool {
        if self.is_tired() {
            return false;
        }
        let outcome = self.script.run(Calls::Again(calls), false);
        self.effort = self.effort.saturating_sub(calls.len() + OVERHEAD);
        self.patience = self.patience.saturating_sub(calls.len() + OVERHEAD);
        let length = self.calls.len();
        (self.progress).show(format_args!("shrinking: {length} calls"));
        let Some(fault) = outcome.fault.filter(|it| it.is_same_as(&self.fault)) else {
            return false;
        };
        (self.calls, self.fault, self.has_shrunk) = (outcome.made, fault, true);
        self.patience = match self.calls.len() < length {
            true => patience(&self.calls),
            false => self.patience + REWARD_FOR_A_VALUE,
        };
        true
    }

    /// The last call is the one that fails, so it stays.
    fn try_without(&mut self, is_removed: impl Fn(usize, &Call) -> bool) -> bool {
        let is_kept = |&(at, call): &_| at + 1 == self.calls.len() || !is_removed(at, call);
        let kept = self.calls.iter().enumerate().filter(is_kept);
        let kept: Vec<_> = kept.map(|it| it.1.clone()).collect();
        kept.len() < self.calls.len() && self.try_calls(&kept)
    }

    fn remove_steps(&mut self) {
        self.try_without(|_, call| call.is_refused);
        for step in 0..self.script.steps.len() {
            self.try_without(|_, call| call.step == step);
        }
    }

    fn remove_stretches(&mut self) {
        let mut size = self.calls.len();
        while size > 1 {
            size = size.div_ceil(2);
            // Later calls depend on earlier ones, so they go first.
            let mut end = self.calls.len().saturating_sub(1);
            while end > 0 && !self.is_tired() {
                let start = end.saturating_sub(size);
                self.try_without(|at, _| (start..end).contains(&at));
                end = start.min(self.calls.len());
            }
        }
    }

    /// Calls that undo or repeat each other, as an insert and a removal of one key do, may be far
    /// apart.
    fn remove_by_value(&mut self) {
        for index in 0..self
            .calls
            .iter()
            .map(|it| it.values.len())
            .max()
            .unwrap_or(0)
        {
            let mut seen = HashSet::new();
            let is_repeat = |it: &Call| !seen.insert((it.step, it.values.get(index).cloned()));
            let repeats: Vec<_> = self.calls.iter().map(is_repeat).collect();
            self.try_without(|at, call| repeats[at] && index < call.values.len());
        }
        for value in self.values() {
            if !self.is_tired() {
                self.try_without(|_, call| call.values.first() == Some(&value));
            }
        }
    }

    /// A push and a pop undo each other too, though they have no value in common.
    fn remove_pairs(&mut self) {
        if self.calls.len() <= SHORT {
            for later in (1..self.calls.len()).rev() {
                (0..later).any(|earlier| self.try_without(|at, _| at == earlier || at == later));
            }
        }
    }

    /// One call may do the work of two of the same step, with the sum of their values.
    fn merge_calls(&mut self) {
        for later in (1..self.calls.len()).rev() {
            let Some(call) = self.calls.get(later).filter(|_| !self.is_tired()).cloned() else {
                continue;
            };
            let is_alike = |it: &Call| it.step == call.step;
            let Some(earlier) = self.calls[..later].iter().rposition(is_alike) else {
                continue;
            };
            for (at, value) in call.values.iter().enumerate() {
                let mut calls = self.calls.clone();
                let merged = sum(&calls[earlier].values[at], value);
                Rc::make_mut(&mut calls[later].values)[at] = merged;
                calls.remove(earlier);
                if self.try_calls(&calls) {
                    break;
                }
            }
        }
    }

    /// Each that occurs, once, from the last call back.
    fn values(&self) -> Vec<Value> {
        let mut seen = HashSet::new();
        let all = self.calls.iter().rev().flat_map(|it| it.values.iter());
        all.filter(|it| seen.insert(*it)).cloned().collect()
    }

    /// All that a step has in one place at once; then equal values together, since the failure may
    /// need them equal; and then each alone.
    fn simplify_values(&mut self) {
        for (step, text) in self.script.steps.iter().enumerate() {
            for index in 0..text.values.len() {
                self.try_replacing(|_, call, at| {
                    ((call.step, at) == (step, index)).then(|| simplest(&call.values[at]))
                });
            }
        }
        for mut value in self.values() {
            simplify(value.clone(), &mut |simpler| {
                let replace =
                    |_, call: &Call, at| (call.values[at] == value).then(|| simpler.clone());
                let is_taken = self.try_replacing(replace);
                if is_taken {
                    value = simpler.clone();
                }
                is_taken
            });
        }
        for position in (0..self.calls.len()).rev() {
            let values = self.calls.get(position).map(|it| it.values.to_vec());
            for (index, value) in values.into_iter().flatten().enumerate() {
                simplify(value, &mut |simpler| {
                    self.try_replacing(|call, _, at| {
                        ((call, at) == (position, index)).then(|| simpler.clone())
                    })
                });
            }
        }
    }

    /// `replacement` gets a call's position, the call, and the index of one of its values.
    fn try_replacing(
        &mut self,
        replacement: impl Fn(usize, &Call, usize) -> Option<Value>,
    ) -> bool {
        if self.is_tired() {
            return false;
        }
        let (mut calls, mut is_changed) = (self.calls.clone(), false);
        for (position, call) in self.calls.iter().enumerate() {
            for (at, old) in call.values.iter().enumerate() {
                if let Some(new) = replacement(position, call, at).filter(|new| new != old) {
                    Rc::make_mut(&mut calls[position].values)[at] = new;
                    is_changed = true;
                }
            }
        }
        is_changed && self.try_calls(&calls)
    }
}

fn sum(first: &Value, second: &Value) -> Value {
    match (first, second) {
        (Value::Text(first), Value::Text(second)) => {
            Value::Text([&**first, second].concat().into())
        }
        (Value::Bytes(first), Value::Bytes(second)) => {
            Value::Bytes([&**first, second].concat().into())
        }
        _ => {
            let sum = first.bits().wrapping_add(second.bits()) as i128;
            Value::Number {
                magnitude: sum.unsigned_abs(),
                is_negative: sum < 0,
            }
        }
    }
}

fn simplest(value: &Value) -> Value {
    match value {
        Value::Number { .. } => Value::number(0),
        Value::Text(_) => Value::Text("".into()),
        Value::Bytes(_) => Value::Bytes([].into()),
    }
}

/// Offers simpler and simpler values to `take`, which says whether it took each.
fn simplify(value: Value, take: &mut dyn FnMut(&Value) -> bool) {
    match value {
        Value::Number {
            magnitude,
            is_negative,
        } => {
            let magnitude = lower(magnitude, |magnitude| {
                take(&Value::Number {
                    magnitude,
                    is_negative,
                })
            });
            if is_negative {
                take(&Value::number(magnitude));
            }
        }
        Value::Text(text) => {
            let mut take = |it: &[char]| take(&Value::Text(String::from_iter(it).into()));
            let mut chars = shorten(text.chars().collect(), &mut take);
            for at in 0..chars.len() {
                let old = std::mem::replace(&mut chars[at], 'a');
                if old == 'a' || !take(&chars) {
                    chars[at] = old;
                }
            }
        }
        Value::Bytes(bytes) => {
            let mut take = |it: &[u8]| take(&Value::Bytes(it.into()));
            let mut bytes = shorten(bytes.to_vec(), &mut take);
            for at in (0..bytes.len()).rev() {
                bytes[at] = lower(bytes[at].into(), |byte| {
                    bytes[at] = byte as u8;
                    take(&bytes)
                }) as u8;
            }
        }
    }
}

/// Tries small numbers first, and then bisects.
fn lower(mut taken: u128, mut take: impl FnMut(u128) -> bool) -> u128 {
    let mut least = 0;
    while least < taken {
        let next = least + ((taken - least) / 2).min(least.saturating_mul(least / 2));
        match take(next) {
            true => taken = next,
            false => least = next + 1,
        }
    }
    taken
}

fn shorten<T: Copy>(mut items: Vec<T>, take: &mut impl FnMut(&[T]) -> bool) -> Vec<T> {
    let mut size = items.len();
    while size > 0 {
        for start in (0..items.len()).step_by(size).rev() {
            let after = items.get(start + size..).unwrap_or_default();
            let shorter = [&items[..start.min(items.len())], after].concat();
            if shorter.len() < items.len() && take(&shorter) {
                items = shorter;
            }
        }
        // An element of a list is a flag and a number, so no small size is left out.
        size = if size > 18 {
            size / 2
        } else {
            (size - 1).min(9)
        };
    }
    items
}
