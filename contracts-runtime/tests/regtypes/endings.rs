//! Checks that run while something is being torn down.

use crate::environment::{in_child, is_child};
use crate::support::{Positive, changed, panic_text, perfect, sum};
use contracts_runtime::{Regtype, measure, requires};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread;

#[derive(Regtype)]
#[regtype(Short = Chain(None | Some(Chain(None))))]
struct Chain(Option<Box<Chain>>);

#[requires(Short::holds(chain))]
fn is_single(chain: &Chain) -> bool {
    chain.0.is_none()
}

/// Runs every kind of check when it is dropped, and sends whether all gave the right answer.
struct Inspector(Sender<bool>);

impl Drop for Inspector {
    fn drop(&mut self) {
        let tree = perfect(5);
        let is_right = Positive::holds(&tree)
            && Positive::check(&changed(&tree, 3, 0)).is_err()
            && sum(&tree) == 31
            && is_single(&Chain(None));
        self.0.send(is_right).unwrap();
    }
}

#[test]
fn in_a_destructor_while_unwinding() {
    let (sender, results) = channel();
    panic_text(|| {
        let _inspector = Inspector(sender);
        panic!("on purpose");
    });
    assert!(results.recv().unwrap());
}

#[test]
fn in_a_thread_locals_destructor_before_or_after_the_caches() {
    thread_local! {
        static OLDER: std::cell::Cell<Option<Inspector>> = const { std::cell::Cell::new(None) };
        static NEWER: std::cell::Cell<Option<Inspector>> = const { std::cell::Cell::new(None) };
    }
    for uses_caches in [true, false] {
        let (sender, results) = channel();
        let run = move || {
            OLDER.set(Some(Inspector(sender.clone())));
            if uses_caches {
                drop(Inspector(sender.clone()));
            }
            NEWER.set(Some(Inspector(sender)));
        };
        thread::spawn(run).join().unwrap();
        assert_eq!(
            results.iter().collect::<Vec<_>>(),
            vec![true; 2 + usize::from(uses_caches)]
        );
    }
}

#[test]
fn the_process_may_exit_while_a_table_is_in_use() {
    struct Fatal(bool);
    impl Clone for Fatal {
        fn clone(&self) -> Self {
            if self.0 {
                std::process::exit(0);
            }
            Self(true)
        }
    }
    #[measure]
    fn counted(_: &Rc<Chain>) -> (String, Fatal) {
        ("owned".into(), Fatal(false))
    }
    #[measure]
    fn atomic(_: &Arc<Chain>) -> (String, Fatal) {
        ("owned".into(), Fatal(false))
    }
    let (rc, arc) = (Rc::new(Chain(None)), Arc::new(Chain(None)));
    match std::env::var("POINTER").as_deref() {
        Ok("rc") if is_child() => drop([counted(&rc), counted(&rc)]),
        Ok("arc") if is_child() => drop([atomic(&arc), atomic(&arc)]),
        _ => {
            let name = "endings::the_process_may_exit_while_a_table_is_in_use";
            for pointer in ["rc", "arc"] {
                assert!(!in_child(name, &[("POINTER", pointer)]).contains("test result"));
            }
        }
    }
}
