//! Terms that own their parts and outlive the engine they came from.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

const CONS: &str = ".";
const NIL: &str = "[]";

/// A Prolog term, owned by Rust.
///
/// Cloning takes constant time. Dropping, comparing and printing use no native stack, however
/// deep the term is. Terms compare in Prolog's standard order and print as `writeq/1` does with
/// the standard operators.
///
/// ```
/// use logic_engine::Term;
///
/// let pair = Term::compound("-", [Term::atom("Key"), Term::list([1, 2].map(Term::Int))]);
/// assert_eq!(pair.to_string(), "'Key'-[1,2]");
/// assert_eq!(pair.args()[1].as_list().map(|items| items.len()), Some(2));
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Term {
    /// An unbound variable. Within one solution, equal numbers are the same variable.
    Var(usize),
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// An atom. The empty list is the atom `[]`.
    Atom(Arc<str>),
    /// A name with arguments. A list cell is `'.'(Head, Tail)`.
    Compound(Compound),
}

/// A name with one argument or more. [`Term::compound`] makes one.
#[derive(Clone)]
pub struct Compound(Arc<Node>);

struct Node {
    name: Arc<str>,
    args: Vec<Term>,
}

impl Compound {
    /// The name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The arguments.
    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    /// What identifies this compound, if a walk could come to it by more than one path.
    pub(crate) fn shared_address(&self) -> Option<usize> {
        (Arc::strong_count(&self.0) > 1).then(|| Arc::as_ptr(&self.0).addr())
    }
}

impl Term {
    /// An atom.
    pub fn atom(name: impl Into<Arc<str>>) -> Self {
        Self::Atom(name.into())
    }

    /// A compound, or an atom if there are no arguments.
    pub fn compound(name: impl Into<Arc<str>>, args: impl IntoIterator<Item = Term>) -> Self {
        let name = name.into();
        let args: Vec<_> = args.into_iter().collect();
        match args.is_empty() {
            true => Self::Atom(name),
            false => Self::Compound(Compound(Arc::new(Node { name, args }))),
        }
    }

    /// A proper list.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Self {
        let cons: Arc<str> = CONS.into();
        let items: Vec<_> = items.into_iter().collect();
        items.into_iter().rfold(Self::atom(NIL), |tail, head| {
            Self::compound(cons.clone(), [head, tail])
        })
    }

    /// The name of an atom or a compound.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Atom(name) => Some(name),
            Self::Compound(compound) => Some(compound.name()),
            _ => None,
        }
    }

    /// The arguments of a compound. Other terms have none.
    pub fn args(&self) -> &[Term] {
        match self {
            Self::Compound(compound) => compound.args(),
            _ => &[],
        }
    }

    /// The elements, if this is a proper list.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let (items, end) = self.list_parts();
        matches!(end, Self::Atom(name) if &**name == NIL).then_some(items)
    }

    /// The elements of as much of a list as this is, and what follows them.
    pub(crate) fn list_parts(&self) -> (Vec<&Term>, &Term) {
        let mut items = Vec::new();
        let mut rest = self;
        while let (Some(CONS), [head, tail]) = (rest.name(), rest.args()) {
            items.push(head);
            rest = tail;
        }
        (items, rest)
    }

    /// Compares everything but the arguments.
    fn compare_tops(&self, other: &Self) -> Ordering {
        use Term::{Atom, Compound, Float, Int, Var};
        let rank = |term: &Self| match term {
            Var(_) => 0,
            Int(_) | Float(_) => 1,
            Atom(_) => 2,
            Compound(_) => 3,
        };
        match (self, other) {
            (Var(a), Var(b)) => a.cmp(b),
            (Int(a), Int(b)) => a.cmp(b),
            (Float(a), Float(b)) => a.total_cmp(b),
            (Float(a), Int(b)) => compare_float_with_int(*a, *b),
            (Int(a), Float(b)) => compare_float_with_int(*b, *a).reverse(),
            _ => (rank(self), self.args().len(), self.name()).cmp(&(
                rank(other),
                other.args().len(),
                other.name(),
            )),
        }
    }
}

/// By exact value, and the float first if they are equal.
fn compare_float_with_int(float: f64, int: i64) -> Ordering {
    float
        .total_cmp(&(int as f64))
        .then((float as i128).cmp(&int.into()))
        .then(Ordering::Less)
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.args);
        while let Some(term) = orphans.pop() {
            if let Term::Compound(Compound(node)) = term
                && let Some(mut node) = Arc::into_inner(node)
            {
                orphans.append(&mut node.args);
            }
        }
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut pending = Vec::new();
        // Shared subterms are compared once, or a small graph could take exponential time.
        let mut seen = HashSet::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next {
            let order = left.compare_tops(right);
            if order.is_ne() {
                return order;
            }
            if let (Self::Compound(a), Self::Compound(b)) = (left, right)
                && !Arc::ptr_eq(&a.0, &b.0)
                && (a.shared_address().or(b.shared_address()).is_none()
                    || seen.insert((Arc::as_ptr(&a.0), Arc::as_ptr(&b.0))))
            {
                pending.extend(a.args().iter().zip(b.args()).rev());
            }
            next = pending.pop();
        }
        Ordering::Equal
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Term {}
