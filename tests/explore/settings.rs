//! Seeds, budgets, switches and what is printed.

use std::cell::RefCell;
use std::rc::Rc;
use std::thread;
use std::time::Duration;

use contracts_runtime::{Explorer, OnViolation, ensures, explore, requires};

use crate::isolated::isolated;
use crate::panic_message;

#[requires(n % 2 == 0)]
#[ensures(ret < 100)]
fn half(n: u8) -> u8 {
    assert!(n.is_multiple_of(2), "the body ran");
    n / 2
}

fn halves() -> Explorer {
    explore!((n: u8) => half(n))
}

fn values_drawn(configure: impl FnOnce(Explorer) -> Explorer) -> Vec<u64> {
    let drawn = Rc::new(RefCell::new(Vec::new()));
    let log = drawn.clone();
    configure(explore!((n: u64) => log.borrow_mut().push(n))).run();
    drawn.take()
}

#[test]
fn a_seed_gives_the_same_calls_whatever_the_budget() {
    let drawn = values_drawn(|it| it.seed(1).calls(3000));
    assert_eq!(drawn.len(), 3000);
    assert_eq!(drawn[..700], values_drawn(|it| it.seed(1).calls(700)));
    assert_ne!(drawn, values_drawn(|it| it.seed(2).calls(3000)));
    assert_ne!(
        values_drawn(|it| it.calls(99)),
        values_drawn(|it| it.calls(99))
    );
}

#[test]
fn the_seed_and_calls_in_a_report_find_it_again() {
    let report = halves().find().unwrap().to_string();
    let [seed, calls] = ["CONTRACTS_SEED=", "CONTRACTS_CALLS="].map(|name| {
        let number = report.split_once(name).unwrap().1.split_whitespace().next();
        number.unwrap().parse().unwrap()
    });
    let again = |calls| halves().seed(seed).calls(calls).find();
    assert_eq!(again(calls).unwrap().to_string(), report);
    assert!(again(calls - 1).is_none());
}

#[test]
fn the_environment_overrides_the_code() {
    isolated(
        &[("CONTRACTS_SEED", "5"), ("CONTRACTS_CALLS", "1_200")],
        || {
            let drawn = values_drawn(|it| it.seed(1).calls(3));
            assert_eq!(drawn.len(), 1200);
            assert_eq!(drawn, values_drawn(|it| it.seed(2)));
        },
    );
}

#[test]
fn a_bad_variable_is_named() {
    let errors = isolated(&[("CONTRACTS_CALLS", "many")], || {
        assert_eq!(values_drawn(|it| it.calls(3)).len(), 3);
    });
    assert!(
        errors.contains("bad value \"many\" for CONTRACTS_CALLS"),
        "{errors}"
    );
}

#[test]
fn slow_steps_end_a_default_search_early() {
    let made = Rc::new(RefCell::new(0));
    let count = made.clone();
    explore!(() => { thread::sleep(Duration::from_millis(1)); *count.borrow_mut() += 1 }).run();
    assert!((1000..1100).contains(&made.take()));
}

#[test]
fn the_response_to_violations_does_not_matter_and_only_other_threads_print() {
    let errors = isolated(&[], || {
        for response in [OnViolation::Panic, OnViolation::Warn, OnViolation::Record] {
            contracts_runtime::set_on_violation(response);
            let report = halves().find().unwrap().to_string();
            assert!(report.starts_with("success violation") && report.contains("= 200;"));
        }
        assert!(contracts_runtime::take_violations().is_empty());
        assert!(explore!((n: u8) => assert!(n < 9)).find().is_some());
        let explorer = explore!(() => thread::spawn(|| panic!("elsewhere")).join());
        explorer.calls(1).run();
    });
    assert_eq!(errors.matches("panicked").count(), 1, "{errors}");
    assert!(
        errors.contains("elsewhere") && !errors.contains("violation in"),
        "{errors}"
    );
}

#[test]
fn checks_that_are_off_or_sampled_are_refused() {
    isolated(&[], || {
        for checks in ["off", "explore::settings::half=off", "1/1000000"] {
            contracts_runtime::set_checks(checks).unwrap();
            for said in [
                panic_message(|| halves().run()),
                panic_message(|| halves().run_bytes(&[0, 2])),
            ] {
                assert!(said.starts_with("checks are off for calls of `explore::settings::half`"));
            }
        }
        contracts_runtime::set_checks("some::other=off").unwrap();
        assert!(panic_message(|| halves().run()).starts_with("success violation"));
    });
}

#[test]
fn a_step_whose_range_is_always_empty_is_named() {
    let explorer = explore!((n: u8) => n, (n in 0..0) => half(n));
    let said = panic_message(|| explorer.calls(500).run());
    assert!(
        said.starts_with("no call of `half(n)` was admitted"),
        "{said}"
    );
}

#[test]
fn any_bytes_are_a_run() {
    let explorer = explore! {
        let mut text = String::new();
        (more: String, _: Option<Vec<f32>>, _: i128) => text += &more,
        (at in 0..=text.len()) => text.get(at..),
        (n: u8) => half(n % 100),
    };
    let bytes: Vec<u8> = (0..600_u32).map(|it| (it * it % 251) as u8).collect();
    for length in 0..bytes.len() {
        explorer.run_bytes(&bytes[length..]);
    }
}
