//! What is left of a failing run.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use contracts_runtime::{Explorer, explore};

#[track_caller]
fn assert_shrinks_to(mut explorer: Explorer, program: &str) {
    for seed in 0..4 {
        explorer = explorer.seed(seed).calls(100_000);
        assert_eq!(explorer.find().unwrap().program().trim_end(), program);
    }
}

#[test]
fn values_end_at_the_edge_of_the_failure() {
    assert_shrinks_to(
        explore!((n: u64, m: i32) => assert!(n < 1000 || m > -70)),
        "{ let n: u64 = 1000; let m: i32 = -70; assert!(n < 1000 || m > -70); }",
    );
    assert_shrinks_to(
        explore!((text: String) => assert!(!text.contains('é') || !text.starts_with('\n'))),
        r#"{ let text: String = "\né".to_owned(); assert!(!text.contains('é') || !text.starts_with('\n')); }"#,
    );
    assert_shrinks_to(
        explore!((items: Vec<u32>) => assert!(items.len() < 3)),
        "{ let items: Vec<u32> = vec![0, 0, 0]; assert!(items.len() < 3); }",
    );
}

#[test]
fn calls_that_undo_each_other_go_together() {
    // Without one of a pair the depth is wrong, and without what lies between them a mark is lost.
    for seed in 0..8 {
        let explorer = explore! {
            let (mut depth, mut marks) = (0_i32, 0);
            () => depth += 1,
            () => depth -= 1,
            () => marks += 1,
            () => assert!(depth != 0 || marks < 5),
        };
        let failure = explorer.seed(seed).calls(100_000).find().unwrap();
        let changes = failure.program().matches("depth += 1").count();
        assert_eq!(changes, 0, "{}", failure.program());
    }
}

#[test]
fn values_that_must_be_equal_shrink_together() {
    let explorer = explore! {
        let mut set = BTreeSet::<u64>::new();
        (key: u64) => set.insert(key),
        (key: u64) => assert!(key < 500 || !set.remove(&key)),
    };
    assert_shrinks_to(
        explorer,
        "let mut set = BTreeSet::<u64>::new();
{ let key: u64 = 500; set.insert(key); }
{ let key: u64 = 500; assert!(key < 500 || !set.remove(&key)); }",
    );
}

#[test]
fn calls_whose_values_add_up_become_one() {
    assert_shrinks_to(
        explore!(let mut sum = 0; (n in 0..2000_u32) => { sum += n; assert!(sum < 1999) }),
        "let mut sum = 0;\n{ let n: u32 = 1999; { sum += n; assert!(sum < 1999) }; }",
    );
}

#[test]
fn another_failure_on_the_way_is_not_taken() {
    let explorer = explore! {
        (n: u8) => {
            assert!(n != 0, "zero");
            assert!(n < 100, "large");
        }
    };
    let report = crate::panic_message(|| explorer.run_bytes(&[0, 200]));
    assert!(
        report.contains(":\nlarge\n") && report.contains("= 100;"),
        "{report}"
    );
}

#[test]
fn a_long_run_that_cannot_be_shortened_is_given_up_on() {
    let made = Rc::new(Cell::new(0));
    let counter = made.clone();
    let explorer = explore! {
        let mut length = 0;
        () => {
            counter.set(counter.get() + 1);
            length += 1;
            assert!(length < 3000);
        }
    };
    let report = crate::panic_message(|| explorer.run_bytes(&[0; 4000]));
    assert!(report.contains("shrunk to 3000 calls"));
    assert!(made.get() < 100_000, "{}", made.get());
}

#[test]
fn a_failure_in_a_range_or_a_destructor_is_replayed() {
    assert_shrinks_to(
        explore!(let items: Vec<u8> = vec![]; (n: u8, at in 0..items[0]) => n + at),
        "let items: Vec<u8> = vec![];\n{ let n: u8 = 0; let _ = (0..items[0]); }",
    );
    struct Balance(u8);
    impl Drop for Balance {
        fn drop(&mut self) {
            assert!(self.0 < 2);
        }
    }
    let explorer = explore!(let mut it = Balance(0); () => it.0 += 1);
    assert_eq!(explorer.find().unwrap().calls(), 2);
}

#[test]
fn a_failure_that_does_not_come_again_says_so() {
    let is_first = Cell::new(true);
    let explorer = explore!(() => assert!(!is_first.replace(false)));
    let report = explorer.find().unwrap().to_string();
    assert!(
        report.contains("assertion failed: !is_first.replace(false)"),
        "{report}"
    );
    assert!(report.contains("did not fail again"), "{report}");
}
