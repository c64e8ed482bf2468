//! Walks over owned terms. None uses the native stack.

use super::Term;

/// Builds a value for each subterm from the values of its arguments, left to right.
pub(crate) fn fold<T>(term: &Term, mut build: impl FnMut(&Term, Vec<T>) -> T) -> T {
    let mut ancestors = Vec::new();
    let (mut term, mut built) = (term, Vec::new());
    loop {
        if let Some(arg) = term.args().get(built.len()) {
            ancestors.push((term, std::mem::take(&mut built)));
            term = arg;
            continue;
        }
        let value = build(term, built);
        let Some(parent) = ancestors.pop() else {
            return value;
        };
        (term, built) = parent;
        built.push(value);
    }
}

/// Every occurrence of a variable.
pub(crate) fn variables(term: &Term) -> Vec<usize> {
    let mut found = Vec::new();
    fold(term, |term, _| {
        if let Term::Var(number) = term {
            found.push(*number);
        }
    });
    found
}

pub(crate) fn substitute(term: &Term, mut value_of: impl FnMut(usize) -> Term) -> Term {
    fold(term, |term, args| match term {
        Term::Var(number) => value_of(*number),
        Term::Compound(compound) => Term::compound(compound.name(), args),
        atomic => atomic.clone(),
    })
}

/// The name and arguments of an atom or a compound.
pub(crate) fn parts(term: &Term) -> (&str, &[Term]) {
    (term.name().unwrap_or_default(), term.args())
}

/// What a chain of one binary operator joins, from left to right.
pub(crate) fn operands<'a>(term: &'a Term, operator: &str) -> Vec<&'a Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match parts(term) {
            (name, [left, right]) if name == operator => pending.extend([right, left]),
            _ => found.push(term),
        }
    }
    found
}
