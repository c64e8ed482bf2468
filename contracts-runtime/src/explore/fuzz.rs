//! Reads a run from a fuzzer's bytes.

use arbitrary::Unstructured;

use super::generate::parts;
use super::run::Source;
use super::value::{Domain, Part, Value};

pub(super) struct Input<'a> {
    pub bytes: Unstructured<'a>,
    pub steps: usize,
}

impl Input<'_> {
    fn up_to(&mut self, last: u128) -> u128 {
        self.bytes.int_in_range(0..=last).unwrap_or(0)
    }
}

impl Source for Input<'_> {
    fn step(&mut self) -> Option<usize> {
        // A choice among one would take no byte, and the run would never end.
        let last = (self.steps as u128 - 1).max(0xff);
        (!self.bytes.is_empty()).then(|| self.up_to(last) as usize % self.steps)
    }

    fn value(&mut self, _: usize, _: usize, domain: Domain) -> Value {
        let parts = match domain {
            Domain::Range(last) => return Value::number(self.up_to(last)),
            Domain::Type(name) => parts(name),
        };
        if let [part @ Part::Integer { bytes, .. }] = *parts {
            return Value::wrapped(self.up_to(u128::MAX >> (128 - 8 * bytes)), part);
        }
        let length = (self.up_to(0xff) as usize).min(self.bytes.len());
        let bytes = self.bytes.bytes(length).unwrap_or_default();
        match *parts {
            [Part::Text] => Value::Text(String::from_utf8_lossy(bytes).into()),
            _ => Value::Bytes(bytes.into()),
        }
    }
}
