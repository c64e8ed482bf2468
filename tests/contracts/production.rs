//! Leaving checks on: warnings that thin out, switches by function and type, and sampling.

use std::fmt::{self, Debug};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use contracts_runtime::{Blame, OnViolation, contract_trait, ensures, invariant, requires};
use contracts_runtime::{record_violations, set_checks, set_on_violation};
use contracts_runtime::{set_violation_handler, take_violations};

use crate::isolated::isolated;
use crate::support::report;

static FORMATTED: AtomicU32 = AtomicU32::new(0);

struct Loud(u32);

impl Debug for Loud {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", FORMATTED.fetch_add(1, Relaxed))
    }
}

struct Digits([Loud; 1]);

#[invariant(self.0.iter().all(|digit| digit.0 < 10))]
impl Digits {
    fn get(&self) -> u32 {
        self.0[0].0
    }

    #[track_caller]
    fn set(&mut self, digit: u32) {
        self.0[0].0 = digit;
    }
}

#[requires(n > 0)]
fn rare(n: u32) {}

#[test]
fn one_fault_gives_few_warnings_and_hides_no_other() {
    let said = isolated(&[("CONTRACTS_ON_VIOLATION", "warn")], || {
        (0..200_000).for_each(|_| _ = Digits([Loud(99)]).get());
        // The array and its element, in each of the eight that were shown.
        assert_eq!(FORMATTED.load(Relaxed), 2 * 8);
        Digits([Loud(1)]).set(99);
        rare(0);
    });
    assert_eq!(said.matches("violation in").count(), 8 + 2, "{said}");
    assert_eq!(said.matches("element [0]").count(), 8 + 1, "{said}");
    assert!(said.contains("100000 of these so far; the next report comes at 1000000"));
    assert!(said.contains("Digits::set") && said.contains("rare"));
}

#[test]
fn the_record_and_a_handler_get_every_violation() {
    static HANDLED: AtomicU32 = AtomicU32::new(0);
    isolated(&[("CONTRACTS_ON_VIOLATION", "warn")], || {
        let break_often = || (0..50).for_each(|_| _ = Digits([Loud(99)]).get());
        break_often();
        let (_, recorded) = record_violations(break_often);
        assert_eq!(recorded.len(), 50);
        assert!(
            recorded
                .iter()
                .all(|it| it.to_string().contains("element [0]"))
        );
        set_violation_handler(|_| _ = HANDLED.fetch_add(1, Relaxed));
        break_often();
        set_on_violation(OnViolation::Record);
        break_often();
        assert_eq!((HANDLED.load(Relaxed), take_violations().len()), (50, 50));
    });
}

#[test]
fn an_invariant_that_is_broken_on_entry_blames_earlier_code() {
    let text = report(|| Digits([Loud(99)]).set(1));
    assert!(text.starts_with("calls violation in"));
    assert!(text.contains(&format!(
        "blame: earlier code, as this was broken on entry from {}:",
        file!()
    )));
    let (_, found) = record_violations(|| Digits([Loud(1)]).set(99));
    assert_eq!(found[0].blame(), Blame::Function);
}

#[contract_trait]
trait Size {
    #[ensures(ret > 0)]
    fn size(&self) -> u8 {
        0
    }
}

struct Small<T>(T);
struct Large;

#[contract_trait]
impl<T> Size for Small<T> {}
#[contract_trait]
impl Size for Large {}

fn violations(times: usize, call: impl Fn()) -> usize {
    record_violations(|| (0..times).for_each(|_| call()))
        .1
        .len()
}

#[test]
fn a_type_or_one_of_its_functions_can_be_switched() {
    let calls: [fn(); 5] = [
        || _ = Small(1).size(),
        || _ = Small('a').size(),
        || _ = Large.size(),
        || _ = Digits([Loud(99)]).get(),
        || Digits([Loud(99)]).set(1),
    ];
    let checked = || calls.map(|call| violations(2, call) / 2);
    let variable = "contracts::production::Small=off";
    isolated(&[("CONTRACTS_CHECKS", variable)], || {
        assert_eq!(checked(), [0, 0, 1, 1, 1]);
        set_checks("contracts::production::Large::size,contracts::production::Digits::set")
            .unwrap();
        assert_eq!(checked(), [0, 0, 1, 0, 1]);
        assert!(set_checks("on,contracts::production::Large=1/0").is_err());
        assert_eq!(checked(), [0, 0, 1, 0, 1]);
        set_checks("on").unwrap();
        assert_eq!(checked(), [1; 5]);
    });
}

#[test]
fn a_sampled_call_is_checked_on_entry_and_on_exit_or_not_at_all() {
    static ENTRIES: AtomicU32 = AtomicU32::new(0);
    #[requires(ENTRIES.fetch_add(1, Relaxed) < u32::MAX)]
    #[ensures(ret > 0)]
    fn calling() -> u8 {
        0
    }
    #[requires(n + 1 > 0)]
    #[ensures(ret > n + 1)]
    fn computing(n: u8) -> u8 {
        n
    }
    isolated(&[("CONTRACTS_CHECKS", "1/10")], || {
        let exits = violations(20_000, || _ = calling());
        assert_eq!(exits, ENTRIES.load(Relaxed) as usize);
        // Over seven standard deviations on each side.
        for sampled in [
            exits,
            violations(20_000, || _ = computing(1)),
            violations(20_000, || rare(0)),
        ] {
            assert!((1700..2300).contains(&sampled), "{sampled}");
        }
    });
}
