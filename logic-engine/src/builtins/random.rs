//! Random numbers. Each engine has its own generator.

use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::term::Cell;

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("random", 1, random),
    ("random_between", 3, random_between),
    ("set_random", 1, set_random),
];

fn random(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let value = machine.heap.float(machine.host.random.f64());
    Ok(machine.unify(args[0], value))
}

fn random_between(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let range = machine.expect_int(args[0])?..=machine.expect_int(args[1])?;
    if range.is_empty() {
        return Ok(false);
    }
    let value = machine.heap.int(machine.host.random.i64(range));
    Ok(machine.unify(args[2], value))
}

fn set_random(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let name = machine.atoms.intern("seed");
    let [seed] = machine
        .heap
        .match_args(args[0], name)
        .ok_or_else(|| Exception::domain("random_option", args[0]))?;
    let seed = machine.expect_int(seed)?;
    machine.host.random.seed(seed.cast_unsigned());
    Ok(true)
}
