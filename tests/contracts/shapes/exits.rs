//! The remaining ways out of a body.

use std::ops::ControlFlow;
use std::panic::Location;
use std::task::{Poll, ready};

use contracts_runtime::{ensures, requires};

use crate::support::{block_on, pause, violates};

macro_rules! give_up {
    ($value:expr) => {
        return $value
    };
}

macro_rules! twice {
    ($value:expr) => {
        2 * $value
    };
}

#[test]
fn let_else_and_match_arms() {
    #[ensures(ret != 0)]
    fn pick(first: Option<u8>, second: Option<u8>) -> u8 {
        let Some(first) = first else { return 0 };
        match second {
            Some(n) if n > 9 => return n - 10,
            _ => first,
        }
    }
    assert_eq!((pick(Some(1), None), pick(Some(1), Some(12))), (1, 2));
    violates(|| pick(None, None));
    violates(|| pick(Some(1), Some(10)));
}

#[test]
fn inside_the_arguments_of_standard_macros() {
    #[ensures(ret.is_some())]
    fn formatted(a: Option<u8>, b: Option<u8>) -> Option<String> {
        let list = vec![a?; 2];
        Some(format!("{list:?}{n}", n = b?))
    }
    #[ensures(ret.is_some())]
    fn asserted(a: Option<u8>) -> Option<u8> {
        assert!(a? > 0);
        a
    }
    assert_eq!(formatted(Some(1), Some(2)).unwrap(), "[1, 1]2");
    assert_eq!(asserted(Some(1)), Some(1));
    violates(|| formatted(None, Some(2)));
    violates(|| formatted(Some(1), None));
    violates(|| asserted(None));
}

#[test]
fn question_marks_on_control_flow_and_poll() {
    #[ensures(ret != ControlFlow::Break(0))]
    fn flow(step: ControlFlow<u8, u8>) -> ControlFlow<u8> {
        step?;
        ControlFlow::Continue(())
    }
    #[ensures(ret != Poll::Ready(Err(0)))]
    fn polled(step: Poll<Option<Result<u8, u8>>>) -> Poll<Result<u8, u32>> {
        step?.map(|item| Ok(item.unwrap_or(9)))
    }
    #[ensures(ret.is_ready())]
    fn waited(step: Poll<u8>) -> Poll<u8> {
        Poll::Ready(ready!(step) + 1)
    }
    assert_eq!(flow(ControlFlow::Break(1)), ControlFlow::Break(1));
    assert_eq!(polled(Poll::Ready(None)), Poll::Ready(Ok(9)));
    assert_eq!(polled(Poll::Ready(Some(Err(2)))), Poll::Ready(Err(2)));
    assert_eq!(polled(Poll::Pending), Poll::Pending);
    assert_eq!(waited(Poll::Ready(1)), Poll::Ready(2));
    violates(|| flow(ControlFlow::Break(0)));
    violates(|| polled(Poll::Ready(Some(Err(0)))));
    violates(|| waited(Poll::Pending));
}

#[test]
fn question_marks_in_every_position() {
    #[ensures(ret.is_ok())]
    fn parsed(text: &str) -> Result<i32, Box<dyn std::error::Error>> {
        text.parse::<i32>()?.checked_abs().ok_or("too small")?;
        #[cfg(any())]
        never_compiled()?;
        if text == "7" {
            Err("unlucky")?;
        }
        Ok(-text.parse::<i32>()? * 2)
    }
    assert_eq!(parsed("3").unwrap(), -6);
    violates(|| parsed("7"));
    violates(|| parsed("x"));
}

#[test]
fn a_conversion_sees_the_line_of_its_question_mark() {
    struct Traced(u32);
    impl From<u8> for Traced {
        #[track_caller]
        fn from(_: u8) -> Self {
            Traced(Location::caller().line())
        }
    }
    #[ensures(ret.is_err())]
    fn failing(line: &mut u32) -> Result<(), Traced> {
        *line = line!() + 1;
        Err(0_u8)?
    }
    let mut line = 0;
    assert_eq!(failing(&mut line).unwrap_err().0, line);
}

#[test]
fn nested_items_and_async_blocks_keep_their_own_exits() {
    #[ensures(ret == 3)]
    fn outer(extra: u8) -> u8 {
        fn inner() -> u8 {
            return 1;
        }
        inner() + block_on(async { return 2 }) + extra
    }
    assert_eq!(outer(0), 3);
    violates(|| outer(1));
}

#[test]
fn the_body_may_use_the_wrappers_own_names() {
    #[ensures(ret > result && trace)]
    fn clash(result: u8, trace: bool, residual: Option<u8>) -> u8 {
        let (value, admitted, returns) = (1, 2, 3);
        'body: loop {
            match residual {
                Some(n) => return n,
                None => break 'body,
            }
        }
        value + admitted + returns + result * u8::from(trace)
    }
    assert_eq!((clash(1, true, None), clash(1, true, Some(2))), (7, 2));
    violates(|| clash(1, true, Some(1)));
}

#[test]
fn bodies_that_diverge() {
    #[ensures(ret > 0)]
    fn unfinished() -> u8 {
        todo!()
    }
    #[ensures(ret > 0)]
    fn looping(mut n: u8) -> u8 {
        loop {
            if n % 4 == 0 {
                return n;
            }
            n -= 1;
        }
    }
    #[ensures(code > 0)]
    fn endless(code: u8) -> ! {
        panic!("{code}")
    }
    #[ensures(ret > 0)]
    fn every_arm(pair: (bool, u8)) -> u8 {
        match pair.0 {
            true => todo!(),
            false => std::process::abort(),
        }
    }
    assert!(std::panic::catch_unwind(|| every_arm((true, 0))).is_err());
    assert!(std::panic::catch_unwind(unfinished).is_err());
    assert!(std::panic::catch_unwind(|| endless(0)).is_err());
    assert_eq!(looping(6), 4);
    violates(|| looping(3));
}

#[test]
fn a_hidden_return_may_borrow_and_coerce() {
    #[ensures(*ret != 0)]
    fn slot(items: &mut [u8], last: bool) -> &mut u8 {
        if last {
            give_up!(items.last_mut().unwrap());
        }
        &mut items[0]
    }
    #[ensures(ret.to_string() != "0")]
    async fn boxed(n: u8) -> Box<dyn std::fmt::Display> {
        pause().await;
        if n < 5 {
            give_up!(Box::new(n));
        }
        Box::new("many")
    }
    #[ensures(*ret != 0)]
    async fn later(items: &mut [u8]) -> &mut u8 {
        give_up!(&mut items[0]);
    }
    assert_eq!(*slot(&mut [1, 2], true), 2);
    assert_eq!(block_on(boxed(7)).to_string(), "many");
    assert_eq!(*block_on(later(&mut [4])), 4);
    violates(|| *slot(&mut [1, 0], true));
    violates(|| block_on(boxed(0)));
    violates(|| *block_on(later(&mut [0])));
}

#[test]
fn a_future_with_an_unknown_macro_stays_send() {
    use std::cell::Cell;
    #[ensures(ret > owned.get())]
    async fn sum(owned: Cell<u8>, lent: &mut Cell<u8>) -> u8 {
        pause().await;
        twice!(lent.get()) + owned.get()
    }
    fn sendable<F: Send>(future: F) -> F {
        future
    }
    assert_eq!(block_on(sendable(sum(Cell::new(1), &mut Cell::new(2)))), 5);
    violates(|| block_on(sum(Cell::new(1), &mut Cell::new(0))));
}

#[test]
fn unknown_macros_where_no_closure_will_do() {
    #[ensures(ret < 10)]
    const fn doubled(n: u8) -> u8 {
        if n == 0 {
            return 1;
        }
        twice!(n)
    }
    #[track_caller]
    #[ensures(ret.0 < 10)]
    fn located(name: String) -> (usize, u32) {
        (twice!(name.into_bytes().len()), Location::caller().line())
    }
    assert_eq!(const { doubled(2) + doubled(0) }, 5);
    assert_eq!(located("ab".into()), (4, line!()));
    violates(|| doubled(5));
    violates(|| located("abcde".into()));
}

#[test]
fn fragments_keep_their_precedence_in_a_rewritten_body() {
    macro_rules! define {
        ($factor:expr, $pattern:pat, $body:block, $ty:ty, $condition:expr) => {
            #[ensures(ret < 10 * $factor)]
            fn scaled(n: $ty) -> i32 {
                if let $pattern = *n {
                    return -$factor;
                }
                n * $factor
            }
            #[requires(!$condition)]
            #[ensures(ret == 1)]
            fn block() -> u8 $body
        };
    }
    define!(1 + 2, 0 | 1, { return 1 }, &i32, 1 > 2 || 2 > 3);
    assert_eq!((scaled(&0), scaled(&5), block()), (-3, 15, 1));
    violates(|| scaled(&10));
}
