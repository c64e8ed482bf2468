//! Locals and then parameters drop in their usual order, named or not.

use contracts_runtime::ensures;

use std::cell::RefCell;

use crate::support::violates;

thread_local!(static DROPS: RefCell<String> = const { RefCell::new(String::new()) });

struct Noisy(char);

impl Drop for Noisy {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops.push(self.0));
    }
}

#[ensures(ret == a.0)]
fn work(a: Noisy, _: Noisy, _c: Noisy, d: Noisy) -> char {
    let _x = Noisy('x');
    let _y = Noisy('y');
    a.0.min(d.0)
}

#[test]
fn runs() {
    assert_eq!(work(Noisy('a'), Noisy('b'), Noisy('c'), Noisy('d')), 'a');
    assert_eq!(DROPS.take(), "yxdcba", "drop order changed");
    violates(|| work(Noisy('z'), Noisy('b'), Noisy('c'), Noisy('d')));
}
