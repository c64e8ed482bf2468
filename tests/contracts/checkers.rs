//! Checkers as crates already have them, and which calls and values an invariant binds.

use std::rc::Rc;

use contracts_runtime::__private::until_violation;
use contracts_runtime::{Blame, Memoized, Policy, Regtype, with_cache};
use contracts_runtime::{invariant, measure, passes, record_violations, requires, set_checks};

use crate::culprits::culprits;
use crate::isolated::isolated;
use crate::support::{block_on, report};

#[requires(passes(|| assert!(n > 0, "{n} is too small")))]
#[requires(passes(|| u8::try_from(n)), passes(|| n.checked_sub(2)), passes(|| n != 2))]
fn take(n: u32) {}

#[test]
fn a_report_says_how_the_checker_failed() {
    take(3);
    let [panicked] = &culprits(|| take(0))[..] else {
        panic!("one culprit")
    };
    assert!(panicked.starts_with(&format!("the checker panicked at {}:", file!())));
    assert!(panicked.ends_with(": 0 is too small"));
    assert_eq!(
        culprits(|| take(300)),
        ["the checker gave Err(TryFromIntError(()))"]
    );
    assert_eq!(culprits(|| take(1)), ["the checker gave None"]);
    assert_eq!(culprits(|| take(2)), ["the checker gave false"]);
}

#[test]
fn only_the_report_is_printed_and_other_panics_still_are() {
    let said = isolated(&[("CONTRACTS_ON_VIOLATION", "warn")], || {
        take(0);
        std::panic::set_hook(Box::new(|info| eprintln!("own hook: {info}")));
        take(0);
        assert!(passes(|| std::thread::spawn(|| panic!("elsewhere"))
            .join()
            .is_err()));
        std::panic::catch_unwind(|| panic!("afterwards")).unwrap_err();
    });
    assert_eq!(said.matches("too small\n").count(), 2, "{said}");
    assert_eq!(said.matches("violation in").count(), 2, "{said}");
    assert_eq!(said.matches("own hook").count(), 2, "{said}");
    assert!(said.contains("elsewhere") && said.contains("afterwards"));
}

#[test]
fn a_secret_stays_out_of_a_checkers_message() {
    #[requires(passes(|| assert_eq!(pin, 0)))]
    #[redact(pin)]
    fn enter(pin: u32) {}
    assert!(!report(|| enter(98765)).contains("98765"));
}

#[test]
fn a_contract_that_a_checker_breaks_is_not_lost() {
    #[requires(passes(|| take(n)))]
    fn outer(n: u32) {}
    assert!(report(|| outer(1)).contains("::take`"));
    assert!(
        until_violation(|| outer(1))
            .unwrap_err()
            .function
            .ends_with("::take")
    );
}

#[derive(Regtype)]
struct Fork<T>(T, bool, [Option<Rc<Memoized<Fork<T>>>>; 3]);

#[measure]
fn is_sound<T>(fork: &Option<Rc<Memoized<Fork<T>>>>) -> bool {
    // It goes on past a failure, so that later ones could be taken for steps.
    (fork.iter()).all(|it| it.2.iter().fold(it.1, |all, child| all & is_sound(child)))
}

#[test]
fn a_node_without_debug_is_found_by_the_calls_that_lead_to_it() {
    #[requires(is_sound(fork))]
    fn visit(fork: &Option<Rc<Memoized<Fork<u8>>>>) {}
    let fork = |is_sound, children| Some(Rc::new(Fork(0, is_sound, children).into()));
    let leaf = |is_sound| fork(is_sound, [None, None, None]);
    for policy in [Policy::Adaptive, Policy::None] {
        let middle = fork(true, [None, leaf(true), leaf(false)]);
        let later = fork(true, [leaf(false), None, None]);
        let root = fork(true, [None, middle, later]);
        for _ in ["fresh", "remembered"] {
            let found = with_cache(policy, || culprits(|| visit(&root)));
            assert!(
                found[0].ends_with("the way down: call 2, then 3"),
                "{found:?}"
            );
        }
    }
}

#[invariant(self.0 % 2 == 0)]
pub struct Even(u8);

#[invariant(only = outermost)]
#[invariant(self.0 < 100, only = mutators, only = outermost)]
impl Even {
    pub fn get(&self) -> u8 {
        self.0
    }

    pub fn add(&mut self, n: u8) {
        self.0 += n;
    }

    fn privately(&mut self) {
        self.add(1);
        self.add(1);
    }

    pub async fn later(&mut self) {
        self.0 += 1;
    }

    pub fn with(&mut self, visit: impl FnOnce(&mut Self)) {
        visit(self);
    }

    /// Moves the other, and then points its name elsewhere.
    pub fn take_from(&self, mut other: &mut Self) -> &u8 {
        std::convert::identity(other).0 -= self.0 / 2;
        let mut spare = Even(1);
        other = &mut spare;
        other.0 += 2;
        &self.0
    }

    #[contracts_runtime::ensures(other.0 == n)]
    pub fn assign(other: &mut Even, n: u8) {
        other.0 = n;
    }

    pub fn lend(other: &mut Self) -> &mut u8 {
        &mut other.0
    }
}

fn blamed<R>(call: impl FnOnce() -> R) -> Vec<Blame> {
    record_violations(call)
        .1
        .iter()
        .map(|it| it.blame())
        .collect()
}

#[test]
fn only_the_outermost_call_on_a_value_is_checked() {
    assert_eq!(blamed(|| Even(0).privately()), []);
    assert_eq!(blamed(|| Even(0).with(|it| it.add(1))), [Blame::Function]);
    assert_eq!(
        blamed(|| Even(0).with(|_| Even(0).with(Even::privately))),
        []
    );
    assert_eq!(
        blamed(|| Even(0).with(|_| _ = Even(1).get())),
        [Blame::Earlier]
    );
    assert_eq!(blamed(|| block_on(Even(0).later())), [Blame::Function]);

    let mut even = Even(0);
    report(|| even.with(|it| it.0 = 1));
    assert_eq!(blamed(|| even.get()), [Blame::Earlier]);
}

#[test]
fn a_call_is_nested_even_if_the_outer_one_is_switched_off() {
    isolated(&[], || {
        set_checks("contracts::checkers::Even::with=off").unwrap();
        Even(0).with(|it| it.add(1));
    });
}

#[test]
fn each_invariant_has_its_own_options() {
    assert_eq!(blamed(|| Even(200).get()), []);
    assert_eq!(blamed(|| Even(200).add(0)), [Blame::Earlier]);
    assert_eq!(blamed(|| Even(201).get()), [Blame::Earlier]);
}

#[test]
fn another_mutable_value_is_checked_if_it_was_sound() {
    assert_eq!(blamed(|| *Even(4).take_from(&mut Even(8))), []);
    assert_eq!(
        blamed(|| *Even(2).take_from(&mut Even(8))),
        [Blame::Function]
    );
    assert_eq!(blamed(|| *Even(4).take_from(&mut Even(7))), []);
    assert_eq!(blamed(|| Even::assign(&mut Even(0), 1)), [Blame::Function]);
    assert_eq!(blamed(|| *Even::lend(&mut Even(0)) += 1), []);
}
