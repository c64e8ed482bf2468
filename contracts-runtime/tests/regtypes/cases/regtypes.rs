//! The regtype grammar: enums, structs, nesting, parameters, ranges, sequences, own leaves.
#![allow(dead_code)]
use contracts_runtime::{Prop, Regtype, pred};
use std::{panic::catch_unwind, rc::Rc};

#[derive(Debug, Regtype)]
#[regtype(Nnf = Var(0..26) | Not(Var(0..26)) | And(Nnf, Nnf) | Any([Nnf]))]
enum Formula {
    Var(u32),
    Not(Box<Formula>),
    And(Rc<Formula>, Rc<Formula>),
    Any(Vec<Formula>),
}

#[derive(Regtype)]
#[regtype(Each<E> = Empty | Fork(Each<E>, E, Each<E>))]
enum Tree<T> {
    Empty,
    Fork(Rc<Tree<T>>, T, Rc<Tree<T>>),
}

struct Even;
impl Prop<i64> for Even {
    fn holds(n: &i64) -> bool {
        n % 2 == 0
    }
}

#[derive(Regtype)]
#[regtype(IsRed = Red)]
#[regtype(IsBlack = Black)]
enum Color {
    Red,
    Black,
}

type Link<K> = Option<Rc<Node<K>>>;

#[derive(Regtype)]
#[regtype(BlackRoot = Node { color: IsBlack, left: None | Some(RedBlack), right: None | Some(RedBlack), .. })]
#[regtype(RedBlack = BlackRoot | Node { color: IsRed, left: None | Some(BlackRoot), right: None | Some(BlackRoot), .. })]
struct Node<K> {
    color: Color,
    left: Link<K>,
    key: K,
    right: Link<K>,
}

// The contract asks nothing of `K`: no `Debug`, no `'static`, no trait of ours.
#[pred(calls = RedBlack::holds(node))]
fn key<K>(node: &Rc<Node<K>>) -> &K {
    &node.key
}

#[pred(calls = Nnf::holds(&f), success = Nnf::holds(&ret))]
fn negate_badly(f: Formula) -> Formula {
    Formula::Not(Box::new(f))
}

fn node<K>(color: Color, left: Link<K>, key: K) -> Rc<Node<K>> {
    Rc::new(Node {
        color,
        left,
        key,
        right: None,
    })
}

pub fn main() {
    use Formula::{And, Any, Not, Var};
    let not = |f| Not(Box::new(f));
    assert!(Nnf::holds(&Any(vec![
        Var(1),
        And(Rc::new(not(Var(2))), Rc::new(Var(3)))
    ])));
    assert!(!Nnf::holds(&Any(vec![Var(1), not(not(Var(2)))])));
    let mismatch = Nnf::check(&Any(vec![Var(1), Var(26)]))
        .unwrap_err()
        .to_string();
    assert!(
        mismatch.contains("Nnf") && mismatch.contains("26"),
        "{mismatch}"
    );
    assert!(matches!(negate_badly(Var(1)), Not(_)));
    assert!(catch_unwind(|| negate_badly(not(Var(1)))).is_err());

    let leaf = |n: i64| Tree::Fork(Rc::new(Tree::Empty), n, Rc::new(Tree::Empty));
    assert!(Each::<Even>::holds(&leaf(4)));
    assert!(!Each::<Even>::holds(&Tree::Fork(
        Rc::new(leaf(3)),
        4,
        Rc::new(Tree::Empty)
    )));

    let word = String::from("borrowed");
    let tree = node(
        Color::Black,
        Some(node(Color::Red, None, word.as_str())),
        word.as_str(),
    );
    assert_eq!(*key(&tree), "borrowed");
    assert!(catch_unwind(|| *key(&node(Color::Red, Some(node(Color::Red, None, 1)), 2))).is_err());
}
