//! `#[regtype(like = ..)]`: patterns through pointers and collections that we do not know.

use crate::support::{adaptive, under_every_policy, work};
use contracts_runtime::{Memoized, Prop, Regtype, Tracked, measure};
use std::collections::{BTreeMap, HashMap};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

struct Pointer<T: ?Sized>(Rc<T>);

impl<T: ?Sized> Deref for Pointer<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

fn pointer<T>(value: T) -> Pointer<T> {
    Pointer(Rc::new(value))
}

struct Row<T>(Vec<T>);

/// With the bound spelt out, as some crates do, a higher-ranked one would need `T: 'static`.
impl<'a, T: 'a> IntoIterator for &'a Row<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

struct Map<K, V>(Vec<(K, V)>);

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Box<dyn Iterator<Item = Self::Item> + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.0.iter().map(|(key, value)| (key, value)))
    }
}

struct Short;
impl Prop<&str> for Short {
    fn holds(text: &&str) -> bool {
        text.len() < 3
    }
}

struct Few;
impl<T> Prop<Row<T>> for Few {
    fn holds(row: &Row<T>) -> bool {
        row.0.len() < 3
    }
}

#[derive(Regtype)]
#[regtype(Good = End | Next(None | Some(Good)) | Deep(End) | Rows([[0..10]]) | Named([("a" | "b", Good)])
    | Paired([(1.., Some(true))]) | Counted(Few) | Text("ok") | Both((0, Good)))]
enum Layers {
    End,
    Next(#[regtype(like = Option<Rc<Self>>)] Option<Pointer<Layers>>),
    Deep(#[regtype(like = Box<Tracked<Arc<Self>>>)] Pointer<Tracked<Pointer<Layers>>>),
    Rows(#[regtype(like = Vec<Rc<[u8]>>)] Row<Pointer<Row<u8>>>),
    Named(#[regtype(like = BTreeMap<String, Box<Self>>)] Map<String, Pointer<Layers>>),
    Paired(#[regtype(like = Vec<(u8, Option<bool>)>)] Row<(u8, Row<bool>)>),
    Counted(#[regtype(like = Vec<u8>)] Row<u8>),
    Text(#[regtype(like = Box<str>)] Pointer<str>),
    Both(#[regtype(like = (u8, Rc<Self>))] (u8, Pointer<Layers>)),
}

#[test]
fn every_pattern_looks_through_every_layer() {
    use Layers::{Both, Counted, Deep, End, Named, Next, Paired, Rows, Text};
    let text = |text: &str| Text(Pointer(text.into()));
    let rows = |last| {
        Rows(Row(vec![
            pointer(Row(vec![1])),
            pointer(Row(vec![2, last])),
        ]))
    };
    let named = |name: &str, it| Named(Map(vec![(name.to_owned(), pointer(it))]));
    let deep = |it| Deep(pointer(Tracked::new(pointer(it))));
    let cases = [
        (Next(None), None),
        (Next(Some(pointer(text("ok")))), None),
        (Next(Some(pointer(text("no")))), Some("Next.0.Text.0")),
        (deep(End), None),
        (deep(Next(None)), Some("Deep.0")),
        (rows(9), None),
        (rows(10), Some("Rows.0.[1].[1]")),
        (named("b", End), None),
        (named("c", End), Some("Named.0.[0].0")),
        (named("a", text("")), Some("Named.0.[0].1.Text.0")),
        (Paired(Row(vec![(1, Row(vec![true]))])), None),
        (Paired(Row(vec![(1, Row(vec![]))])), Some("Paired.0.[0].1")),
        (Counted(Row(vec![1, 2])), None),
        (Counted(Row(vec![1, 2, 3])), Some("Counted.0")),
        (Both((0, pointer(End))), None),
        (
            Both((0, pointer(rows(11)))),
            Some("Both.0.1.Rows.0.[1].[1]"),
        ),
    ];
    under_every_policy(|| {
        for (value, place) in &cases {
            let path = Good::check(value).err();
            let path = path.map(|it| it.path().collect::<Vec<_>>().join("."));
            assert_eq!(
                (Good::holds(value), path.as_deref()),
                (place.is_none(), *place)
            );
        }
    });
}

trait Kind {
    type Pointer<T>: Deref<Target = T>;
    fn hold<T>(value: T) -> Self::Pointer<T>;
}

struct Foreign;
impl Kind for Foreign {
    type Pointer<T> = Pointer<T>;

    fn hold<T>(value: T) -> Pointer<T> {
        pointer(value)
    }
}

struct Atomic;
impl Kind for Atomic {
    type Pointer<T> = Arc<T>;

    fn hold<T>(value: T) -> Arc<T> {
        Arc::new(value)
    }
}

type Children<K, P> = Row<<P as Kind>::Pointer<Memoized<Node<K, P>>>>;
type StandardChildren<K, P> = Vec<Rc<Memoized<Node<K, P>>>>;
type StandardLabels<K> = HashMap<K, Rc<K>>;

#[derive(Regtype)]
#[regtype(Each<E> = Node { key: E, children: [Each<E>], .. })]
struct Node<K, P: Kind> {
    #[regtype(like = Rc<K>)]
    key: P::Pointer<K>,
    #[regtype(like = StandardChildren<K, P>)]
    children: Children<K, P>,
    #[regtype(like = StandardLabels<K>)]
    _labels: Map<K, P::Pointer<K>>,
}

#[measure]
fn size<K, P: Kind>(node: &Memoized<Node<K, P>>) -> usize {
    1 + node.children.0.iter().map(|it| size(it)).sum::<usize>()
}

fn tree<K: Copy, P: Kind>(height: u32, key: K) -> Memoized<Node<K, P>> {
    let children = (0..height.min(1) * 2).map(|_| P::hold(tree(height - 1, key)));
    Memoized::new(Node {
        key: P::hold(key),
        children: Row(children.collect()),
        _labels: Map(Vec::new()),
    })
}

#[test]
fn it_is_generic_over_the_pointers_kind_and_keys_may_borrow() {
    fn on<P: Kind>() {
        let text = String::from("abc");
        let mut root = tree::<_, P>(6, &text[..2]);
        assert!(Each::<Short>::holds(&root) && size(&root) == 127);
        root.children.0.push(P::hold(tree(0, &text[..1])));
        let checking = work(|| assert!(Each::<Short>::holds(&root)));
        assert_eq!((checking.misses, checking.hits), (4, 2));
        root.children.0.push(P::hold(tree(1, &text[..])));
        assert!(!Each::<Short>::holds(&root) && size(&root) == 131);
    }
    adaptive(on::<Foreign>);
    adaptive(on::<Atomic>);
}

#[test]
fn a_standard_pointer_inside_a_foreign_layer_is_remembered() {
    #[derive(Regtype)]
    #[regtype(Bushy = Bush([Bushy]))]
    struct Bush(#[regtype(like = Vec<Rc<Bush>>)] Row<Rc<Bush>>);
    fn bush(height: u32) -> Rc<Bush> {
        let children = (0..height.min(1) * 3).map(|_| bush(height - 1));
        Rc::new(Bush(Row(children.collect())))
    }
    adaptive(|| {
        let root = bush(5);
        assert!(Bushy::holds(&root));
        assert_eq!(work(|| assert!(Bushy::holds(&root.0.0[1]))).hits, 1);
        assert_eq!(work(|| assert!(Bushy::holds(&*root))).hits, 3);
    });
}

#[test]
fn foreign_pointers_may_form_a_deep_graph() {
    #[derive(Regtype)]
    #[regtype(Finite = Fork([Finite]))]
    struct Fork(#[regtype(like = Vec<Rc<Fork>>)] Vec<Pointer<Fork>>);
    let double = |below: Rc<Fork>, _| Rc::new(Fork(vec![Pointer(below.clone()), Pointer(below)]));
    let graph = (0..50_000).fold(Rc::new(Fork(vec![])), double);
    assert!(Finite::holds(&*graph));
    std::mem::forget(graph);
}
