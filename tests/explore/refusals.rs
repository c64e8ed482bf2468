//! Which failed preconditions excuse a call.

use std::ops::{Deref, DerefMut, Index};

use contracts_runtime::{Explorer, contract_trait, ensures, explore, invariant, passes, requires};

#[derive(Default)]
struct Stack(Vec<u8>);

impl Stack {
    #[requires(!self.0.is_empty())]
    fn pop(&mut self) -> u8 {
        self.0.pop().unwrap()
    }

    #[requires(n % 2 == 0)]
    fn filled(n: u8) -> Vec<u8> {
        vec![0; n.into()]
    }

    #[requires(n > 9)]
    const fn scaled(&self, n: u8) -> u8 {
        n / 9
    }

    fn same(&mut self) -> &mut Self {
        self
    }
}

impl Index<usize> for Stack {
    type Output = u8;

    #[requires(at < self.0.len())]
    fn index(&self, at: usize) -> &u8 {
        &self.0[at]
    }
}

/// Has no contracts, and the same names.
#[derive(Default)]
struct Facade<T>(T);

impl Facade<Stack> {
    fn pop(&mut self) -> u8 {
        self.0.pop()
    }

    fn filled(n: u8) -> Vec<u8> {
        Stack::filled(n)
    }

    fn same(&mut self) -> &mut Self {
        self
    }
}

#[derive(Default)]
struct Handle(Box<Stack>);

impl Deref for Handle {
    type Target = Box<Stack>;

    fn deref(&self) -> &Box<Stack> {
        &self.0
    }
}

impl DerefMut for Handle {
    fn deref_mut(&mut self) -> &mut Box<Stack> {
        &mut self.0
    }
}

#[contract_trait]
trait Scale {
    #[requires(by > 0)]
    fn shrink(&self, by: u8) -> usize;
}

#[contract_trait]
impl Scale for Stack {
    fn shrink(&self, by: u8) -> usize {
        self.0.len() / usize::from(by)
    }
}

#[requires(at < items.len())]
fn nth<T: Copy>(items: &[T], at: usize) -> T {
    items[at]
}

mod relay {
    pub fn nth(items: &[u8], at: usize) -> u8 {
        super::nth(items, at)
    }
}

#[track_caller]
fn assert_blames_a_caller(explorer: Explorer) {
    let failure = explorer.seed(0).calls(3000).find().unwrap();
    assert!(
        failure.to_string().contains("blame: the caller"),
        "{failure}"
    );
}

#[test]
fn a_call_is_excused_however_it_is_spelt() {
    use nth as renamed;
    explore! {
        let (mut stack, mut handle) = (Stack::default(), Handle::default());
        let mut stacks = [Stack::default()];
        (n: u8) => for it in [&mut stack, &mut **handle, &mut stacks[0]] { it.0.push(n) },
        () => stack.pop(),
        () => Stack::pop(&mut stack),
        () => stack.same().same().pop(),
        () => stacks[0].pop(),
        () => handle.pop(),
        (n: u8) => Stack::filled(n).len(),
        (n: u8) => stack.scaled(n),
        (at in 0..9) => stack[at],
        (at in 0..9) => renamed(&stack.0, at),
        (at in 0..9) => assert_eq!(nth::<u8>(&stack.0, at), stack[at]),
        (at in 0..9) => Some(at).map(|at| nth(&stack.0, at)),
        (at in 0..9) => nth(&[nth(&stack.0, at)], 0),
        (by: u8) => stack.shrink(by),
        (by: u8) => Scale::shrink(&stack, by),
        (by: u8) => { let it: &dyn Scale = &stack; it.shrink(by) }
    }
    .seed(0)
    .calls(5000)
    .run();
}

#[test]
fn a_function_of_the_same_name_behind_one_without_a_contract_is_no_excuse() {
    let facade = Facade::<Stack>::default;
    assert_blames_a_caller(explore!(() => facade().pop()));
    assert_blames_a_caller(explore!(let mut it = facade(); () => it.pop()));
    assert_blames_a_caller(explore!(let mut it = facade(); () => it.same().pop()));
    assert_blames_a_caller(explore!(let mut it = facade(); () => Facade::pop(&mut it)));
    assert_blames_a_caller(explore!((n: u8) => Facade::filled(n)));
    assert_blames_a_caller(explore!((at: usize) => relay::nth(&[1], at)));
    // Nor is it one that the step names that function elsewhere.
    assert_blames_a_caller(explore!((at: usize) => nth(&[relay::nth(&[1], at)], 0)));
    assert_blames_a_caller(explore!((at: usize) => { nth(&[1], 0); relay::nth(&[1], at) }));
}

#[test]
fn a_precondition_in_the_start_or_in_a_condition_is_no_excuse() {
    #[requires(nth(&[1], at) == 1)]
    fn only(at: usize) {
        let _ = at;
    }
    assert_blames_a_caller(explore!((at: usize) => only(at)));
    assert_blames_a_caller(explore!(Stack::default().pop(); () => ()));
}

#[test]
fn a_precondition_that_catches_a_panic_still_excuses() {
    #[ensures(ret)]
    fn check(n: u8) -> bool {
        assert!(n > 3);
        true
    }
    #[requires(passes(|| check(n)))]
    fn large(n: u8) {
        assert!(n > 3);
    }
    explore!((n: u8) => large(n)).seed(0).calls(500).run();
}

#[test]
fn an_invariant_that_is_broken_on_entry_is_a_failure() {
    struct Even(u8);
    #[invariant(self.0 % 2 == 0)]
    impl Even {
        fn get(&self) -> u8 {
            self.0
        }
    }
    let explorer = explore! {
        let mut even = Even(0);
        (n: u8) => even.0 = n,
        () => even.get(),
    };
    let failure = explorer.seed(0).find().unwrap();
    assert!(failure.to_string().contains("blame: earlier code"));
    assert_eq!(failure.calls(), 2);
}

#[test]
fn a_step_may_take_the_state_and_give_it_back() {
    #[requires(n > 0)]
    #[ensures(ret.len() < 20)]
    fn push(mut list: Vec<u8>, n: u8) -> Vec<u8> {
        list.push(n);
        list
    }
    let explorer = explore! {
        let mut list = Vec::new();
        (n: u8) => list = push(list, n),
    };
    assert_eq!(explorer.seed(0).find().unwrap().calls(), 20);
}
