//! A deep check also works on a stack that is not the thread's own.
#![forbid(unsafe_code)]
use contracts_runtime::Regtype;
use corosensei::{Coroutine, stack::DefaultStack};

#[derive(Regtype)]
#[regtype(Positives = Nil | Cons(1.., Positives))]
enum List {
    Nil,
    Cons(i64, Box<List>),
}

fn main() {
    let stack = DefaultStack::default(); // mapped before the thread's stack, so above it
    std::thread::spawn(move || {
        let list: &List = Box::leak(Box::new(
            (0..100_000).fold(List::Nil, |t, _| List::Cons(1, Box::new(t))),
        ));
        println!("on the thread: {}", Positives::holds(list));
        Coroutine::<(), (), (), _>::with_stack(stack, move |_, ()| {
            println!("in a coroutine: {}", Positives::holds(list));
        })
        .resume(());
    })
    .join()
    .unwrap();
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
