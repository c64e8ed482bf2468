//! Which nodes without children `adaptive` remembers: those that hold enough to be costly.

use crate::support::adaptive;
use contracts_runtime::{Prop, Regtype, measure};
use std::collections::BTreeMap;
use std::rc::Rc;

struct Ascii;
impl Prop<String> for Ascii {
    fn holds(text: &String) -> bool {
        text.is_ascii()
    }
}

#[derive(Regtype)]
struct Payload(String);

#[derive(Regtype)]
#[regtype(Plain = Text(Ascii) | Many([Plain]))]
enum Leaf<T> {
    Text(String),
    Generic(Vec<T>),
    Lines(Vec<String>),
    Shared(Option<Rc<str>>),
    Boxed(Box<Payload>),
    Entries(BTreeMap<usize, u8>),
    Foreign(#[regtype(like = Vec<u8>)] Box<[u8]>),
    Many(Vec<Rc<Leaf<T>>>),
}

#[measure]
fn count<T>(leaf: &Rc<Leaf<T>>) -> usize {
    match &**leaf {
        Leaf::Many(leaves) => leaves.iter().map(count).sum(),
        _ => 1,
    }
}

fn is_remembered(leaf: Leaf<u64>, check: fn(&Rc<Leaf<u64>>) -> bool) -> bool {
    let leaf = Rc::new(leaf);
    adaptive(|| {
        assert!(check(&Rc::new(Leaf::Many(vec![leaf.clone()]))));
        Rc::weak_count(&leaf) > 0
    })
}

#[test]
fn a_measure_remembers_a_leaf_for_what_it_holds() {
    let kinds: [fn(usize) -> Leaf<u64>; 7] = [
        |bytes| Leaf::Text("x".repeat(bytes)),
        |bytes| Leaf::Generic(vec![0; bytes / 8]),
        |bytes| Leaf::Lines(vec![String::new(), "x".repeat(bytes)]),
        |bytes| Leaf::Shared(Some("x".repeat(bytes).into())),
        |bytes| Leaf::Boxed(Box::new(Payload("x".repeat(bytes)))),
        |bytes| Leaf::Entries((0..bytes / 16).map(|key| (key, 0)).collect()),
        |bytes| Leaf::Foreign(vec![0; bytes].into()),
    ];
    for (kind, make) in kinds.into_iter().enumerate() {
        let remembered = [16, 512].map(|bytes| is_remembered(make(bytes), |it| count(it) == 1));
        assert_eq!(remembered, [false, true], "kind {kind}");
    }
}

#[test]
fn so_does_a_regtype_that_asks_a_prop() {
    let text = |bytes| Leaf::Text("x".repeat(bytes));
    let remembered = [16, 512].map(|bytes| is_remembered(text(bytes), Plain::holds));
    assert_eq!(remembered, [false, true]);
}

#[test]
fn a_node_may_be_costly_by_its_own_size() {
    #[derive(Regtype)]
    struct Page(#[regtype(opaque)] [u8; 512], Option<Rc<Page>>);
    #[measure]
    fn zeros(page: &Rc<Page>) -> usize {
        page.0.iter().filter(|byte| **byte == 0).count() + page.1.as_ref().map_or(0, zeros)
    }
    let last = Rc::new(Page([0; 512], None));
    adaptive(|| {
        assert_eq!(zeros(&Rc::new(Page([1; 512], Some(last.clone())))), 512);
        assert_eq!(Rc::weak_count(&last), 1);
    });
}
