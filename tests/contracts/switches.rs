//! The environment variables and the Rust API, and contracts in awkward places.

use std::panic::catch_unwind;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread;

use contracts_runtime::__private::until_violation;
use contracts_runtime::record_violations;
use contracts_runtime::{Kind, OnViolation, ensures, requires};
use contracts_runtime::{set_checks, set_on_violation, set_violation_handler, take_violations};

use crate::isolated::isolated;
use crate::support::report;

#[requires(n > 0)]
fn positive(n: u8) -> u8 {
    n
}

mod inner {
    #[contracts_runtime::requires(!text.is_empty())]
    pub fn named(text: &str) {}
}

/// Whether this module and `inner` are being checked.
fn checked() -> (bool, bool) {
    let outer = until_violation(|| positive(0));
    (
        outer.is_err(),
        until_violation(|| inner::named("")).is_err(),
    )
}

#[test]
fn checks_off_evaluates_nothing() {
    #[requires(n - 1 < 9)]
    fn overflowing(n: u8) {}
    #[requires(10 / n > 0)]
    fn dividing(n: u8) {}
    #[ensures(ret == old(Vec::<u8>::new()[0]))]
    fn same(n: u8) -> u8 {
        n
    }
    isolated(&[("CONTRACTS_CHECKS", "off")], || {
        overflowing(0);
        dividing(0);
        assert_eq!((same(0), checked()), (0, (false, false)));
    });
}

#[test]
fn module_paths_select_and_the_api_overrides_them() {
    isolated(
        &[("CONTRACTS_CHECKS", "contracts::switches::inner")],
        || {
            assert_eq!([checked(), checked()], [(false, true); 2]);
            set_checks("contracts::switches::inner=off").unwrap();
            assert_eq!(thread::spawn(checked).join().unwrap(), (true, false));
            let error = set_checks("on,app=maybe").unwrap_err().to_string();
            assert!(error.contains("\"app=maybe\""), "{error}");
            assert_eq!(checked(), (true, false));
            set_checks("on").unwrap();
            assert_eq!(checked(), (true, true));
        },
    );
}

#[test]
fn switching_on_during_a_call_does_not_check_half_of_it() {
    #[ensures(ret == old(items.to_vec()).len())]
    fn switch_on(items: &[u8]) -> usize {
        set_checks("on").unwrap();
        9
    }
    isolated(&[("CONTRACTS_CHECKS", "off")], || {
        switch_on(&[]);
        report(|| switch_on(&[]));
    });
}

#[test]
fn bad_values_are_named_and_checks_stay_on() {
    let variables = [
        ("CONTRACTS_CHECKS", "0"),
        ("CONTRACTS_ON_VIOLATION", "shrug"),
    ];
    let errors = isolated(&variables, || drop(report(|| positive(0))));
    assert!(errors.contains("\"0\" for CONTRACTS_CHECKS"), "{errors}");
    assert!(
        errors.contains("\"shrug\" for CONTRACTS_ON_VIOLATION"),
        "{errors}"
    );
}

#[test]
fn warn_prints_and_carries_on() {
    let errors = isolated(&[("CONTRACTS_ON_VIOLATION", "warn")], || {
        assert_eq!(positive(0), 0);
    });
    assert!(
        errors.starts_with("calls violation in `contracts::switches::positive`"),
        "{errors}"
    );
}

#[test]
fn warn_prefers_a_logger_even_one_with_contracts() {
    static LOGGED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    struct Logger;
    impl log::Log for Logger {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }
        fn log(&self, record: &log::Record) {
            inner::named("");
            LOGGED.lock().unwrap().push(record.args().to_string());
        }
        fn flush(&self) {}
    }
    let errors = isolated(&[], || {
        log::set_logger(&Logger).unwrap();
        log::set_max_level(log::LevelFilter::Error);
        set_on_violation(OnViolation::Warn);
        positive(0);
        assert!(matches!(&LOGGED.lock().unwrap()[..], [only] if only.contains("n > 0")));
    });
    assert!(
        errors.contains("::named`") && !errors.contains("::positive`"),
        "{errors}"
    );
}

#[test]
fn record_keeps_the_violations_of_all_threads() {
    isolated(&[("CONTRACTS_ON_VIOLATION", "record")], || {
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..50).for_each(|n| _ = positive(n % 2)));
            }
        });
        assert_eq!(take_violations().len(), 100);
        assert!(take_violations().is_empty());
    });
}

#[test]
fn a_violation_inside_a_handler_does_not_reenter_it() {
    static HANDLED: AtomicU32 = AtomicU32::new(0);
    isolated(&[], || {
        set_on_violation(OnViolation::Record);
        set_violation_handler(|violation| {
            assert_eq!(violation.kind, Kind::Calls);
            HANDLED.fetch_add(1, Relaxed);
            inner::named("");
        });
        inner::named("");
        positive(0);
        assert_eq!((HANDLED.load(Relaxed), take_violations().len()), (2, 2));
        set_on_violation(OnViolation::Panic);
        report(|| positive(0));
    });
}

#[test]
fn a_handler_may_panic_or_replace_itself() {
    isolated(&[], || {
        set_violation_handler(|_| {
            set_violation_handler(|_| std::panic::panic_any(2_u8));
            std::panic::panic_any(1_u8);
        });
        let payload = || {
            *catch_unwind(|| positive(0))
                .unwrap_err()
                .downcast::<u8>()
                .unwrap()
        };
        assert_eq!([payload(), payload(), payload()], [1, 2, 2]);
    });
}

struct Violating;

impl Drop for Violating {
    fn drop(&mut self) {
        inner::named("");
    }
}

#[test]
fn a_violation_while_unwinding_is_reported_without_an_abort() {
    let errors = isolated(&[], || {
        report(|| drop(Violating));
        let first = report(|| (Violating, positive(0)));
        assert!(first.contains("::positive`"));
    });
    assert_eq!(errors.matches("::named`").count(), 2, "{errors}");
}

#[test]
fn contracts_run_in_a_thread_locals_destructor() {
    struct Late;
    impl Drop for Late {
        #[requires(positive(0) == 0)]
        fn drop(&mut self) {
            inner::named("");
        }
    }
    thread_local!(static LATE: Late = const { Late });
    isolated(&[("CONTRACTS_ON_VIOLATION", "record")], || {
        let body = || LATE.with(|_| inner::named(""));
        thread::spawn(body).join().unwrap();
        assert_eq!(take_violations().len(), 3);
    });
}

#[test]
fn a_function_is_not_blamed_for_a_call_that_broke_its_precondition() {
    #[requires(!items.is_empty())]
    #[requires(items[0] > 0)]
    #[ensures(ret == old(items[0]))]
    fn first(items: &[u8]) -> u8 {
        1
    }
    let (_, violations) = record_violations(|| (first(&[]), first(&[2])));
    let kinds: Vec<_> = violations.iter().map(|v| v.kind).collect();
    assert_eq!(kinds, [Kind::Calls, Kind::Success]);
}

#[test]
fn captures_nest_and_let_other_panics_through() {
    let (inner, outer) = record_violations(|| {
        let inner = until_violation(|| (positive(0), inner::named("")));
        inner::named("");
        inner.err()
    });
    assert!(inner.unwrap().function.ends_with("::positive"));
    assert!(matches!(&outer[..], [only] if only.function.ends_with("::named")));
    let payload = catch_unwind(|| until_violation(|| panic!("own"))).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"own"));
    report(|| positive(0));
}
