//! Control, and the parts of `findall/3`. The rest is in `library/control.pl`.

use super::Table;
use crate::code::{Instr, Live};
use crate::machine::{Exception, Machine, Origin, Outcome};
use crate::term::{Atom, Cell, Functor};

/// The greatest `N` of `call/N`.
const MAX_CALL_ARITY: u16 = 12;

pub(super) const INLINE: Table = &[
    ("$cut", 1, cut),
    ("$bag_open", 1, |m, args| {
        m.expect_partial_list(args[0])?;
        m.bags.open(m.choices.len());
        Ok(true)
    }),
    ("$bag_add", 1, |m, args| {
        m.bags.add(&mut m.heap, args[0]);
        if m.bags.bytes() > m.limits.memory {
            Err(Exception::resource("memory"))
        } else {
            Ok(true)
        }
    }),
    ("$bag_close", 2, |m, args| {
        let solutions = m.bags.close(&mut m.heap, args[1]);
        Ok(m.unify(args[0], solutions))
    }),
];

pub(super) const SYSTEM: Table = &[
    ("true", 0, |_, _| Ok(true)),
    // As a goal of its own, a cut has nothing to cut.
    ("!", 0, |_, _| Ok(true)),
    ("fail", 0, |_, _| Ok(false)),
    ("false", 0, |_, _| Ok(false)),
    ("repeat", 0, repeat),
    ("throw", 1, |m, args| {
        Err(if args[0].is_var() {
            Exception::instantiation()
        } else {
            m.throw(args[0])
        })
    }),
    ("halt", 0, |_, _| Err(Exception::Halt(0))),
    ("halt", 1, |m, args| {
        Err(Exception::Halt(m.expect_int(args[0])? as i32))
    }),
];

pub(super) const LIBRARY: Table = &[
    ("otherwise", 0, |_, _| Ok(true)),
    ("garbage_collect", 0, |m, _| {
        m.request_collection();
        Ok(true)
    }),
];

/// Defines the predicates that are instructions of the machine.
pub(super) fn install_instructions(machine: &mut Machine) {
    for extra in 0..MAX_CALL_ARITY {
        let call = Functor::new(Atom::CALL, usize::from(extra) + 1);
        machine.define_code(call, Origin::System, vec![Instr::CallGoal { extra }]);
    }
    let catch = machine.functor("catch", 3);
    let code = vec![
        Instr::EnterCatch,
        Instr::ReturnPoint(Live::default()),
        Instr::LeaveCatch,
    ];
    machine.define_code(catch, Origin::System, code);
}

/// Cuts for `'$interpret'/2`. A program may pass any level, so the query's barrier is kept.
fn cut(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let level = usize::try_from(machine.expect_int(args[0])?).unwrap_or(0);
    machine.cut(level.max(machine.barrier() + 1));
    Ok(true)
}

fn repeat(machine: &mut Machine, _: &[Cell]) -> Outcome {
    machine.push_retry(repeat, &[]);
    Ok(true)
}
