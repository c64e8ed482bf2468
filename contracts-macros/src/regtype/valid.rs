//! Refuses regtypes that no value satisfies, and those whose check would never end.
//!
//! Names from outside the derive are given the benefit of the doubt.

use super::model::{Meaning, Pattern, Position, Regtype};
use super::subject::{as_path, type_arguments};
use super::syntax::Head;
use std::collections::{BTreeMap, BTreeSet};
use syn::{Error, Path, Result};

pub(super) fn validate(all: &[Regtype<'_>]) -> Result<()> {
    let heads: Vec<_> = all.iter().map(|it| it.head).collect();
    refuse_loops(all, &heads)?;
    refuse_empty(all, &heads)
}

/// `A = B | Nil` with `B = A` asks about the same value for ever.
fn refuse_loops(all: &[Regtype<'_>], heads: &[&Head]) -> Result<()> {
    let reached = closure(all, heads, |regtype| {
        let names = regtype.body.alternatives.iter();
        names.filter_map(|it| name_of(&it.pattern)).collect()
    });
    match all
        .iter()
        .enumerate()
        .find(|(index, _)| reached[*index].locals.contains(index))
    {
        None => Ok(()),
        Some((_, Regtype { head, .. })) => {
            let advice = format!(
                "`{}` leads back to itself on the same value: remove that alternative, or put it \
                 inside a constructor",
                head.name
            );
            Err(Error::new(head.name.span(), advice))
        }
    }
}

fn name_of(pattern: &Pattern) -> Option<&Path> {
    match pattern {
        Pattern::Name(path, _) => Some(path),
        _ => None,
    }
}

#[derive(Clone, Default, PartialEq)]
struct Reached {
    locals: BTreeSet<usize>,
    parameters: BTreeSet<usize>,
}

/// What each regtype leads to, over any number of steps, through the names that `names` picks.
fn closure<'a>(
    all: &'a [Regtype<'_>],
    heads: &[&Head],
    names: impl Fn(&'a Regtype<'_>) -> Vec<&'a Path>,
) -> Vec<Reached> {
    let mut known = vec![Reached::default(); all.len()];
    loop {
        let step = |regtype: &'a Regtype<'_>| {
            let (mut reached, mut pending) = (Reached::default(), names(regtype));
            while let Some(path) = pending.pop() {
                match Meaning::of(path, &regtype.parameters, heads) {
                    Meaning::Parameter(index) => reached.parameters.extend([index]),
                    Meaning::Local(index) => {
                        reached
                            .locals
                            .extend(known[index].locals.iter().chain([&index]));
                        let arguments = type_arguments(path);
                        let used = known[index].parameters.iter();
                        pending.extend(used.filter_map(|&at| as_path(arguments.get(at)?)));
                    }
                    Meaning::Foreign => {}
                }
            }
            reached
        };
        let next: Vec<_> = all.iter().map(step).collect();
        if next == known {
            return known;
        }
        known = next;
    }
}

fn refuse_empty(all: &[Regtype<'_>], heads: &[&Head]) -> Result<()> {
    let instance = |index: usize| (index, vec![true; all[index].parameters.len()]);
    let mut search = Search {
        all,
        heads,
        inhabited: (0..all.len())
            .map(|index| (instance(index), false))
            .collect(),
    };
    search.settle();
    let reached = closure(all, heads, |regtype| {
        let mut names = Vec::new();
        (regtype.body).for_each(&mut |_, it| names.extend(name_of(&it.pattern)));
        names
    });
    // A regtype that is empty only because it uses another is not the one to mend.
    let empty = (0..all.len()).filter(|&index| !search.inhabited[&instance(index)]);
    match empty.min_by_key(|index| !reached[*index].locals.contains(index)) {
        None => Ok(()),
        Some(index) => {
            let name = &all[index].head.name;
            let advice = format!(
                "nothing can satisfy `{name}`: every alternative needs another `{name}` inside it. \
                 Add one that ends the recursion, such as a leaf or `None`"
            );
            Err(Error::new(name.span(), advice))
        }
    }
}

/// Finds which regtypes have a value, given which of their arguments do.
struct Search<'a> {
    all: &'a [Regtype<'a>],
    heads: &'a [&'a Head],
    inhabited: BTreeMap<(usize, Vec<bool>), bool>,
}

impl Search<'_> {
    fn settle(&mut self) {
        loop {
            let before = self.inhabited.clone();
            for (instance, _) in before.iter().filter(|(_, is_inhabited)| !**is_inhabited) {
                let regtype = &self.all[instance.0];
                let is_inhabited = self.position(&regtype.body, regtype, &instance.1);
                self.inhabited.insert(instance.clone(), is_inhabited);
            }
            if self.inhabited == before {
                return;
            }
        }
    }

    fn position(&mut self, position: &Position, owner: &Regtype<'_>, arguments: &[bool]) -> bool {
        position.alternatives.iter().any(|it| match &it.pattern {
            Pattern::Name(path, _) => self.name(path, owner, arguments),
            Pattern::Every(_) | Pattern::EveryPair(_) => true,
            other => (other.parts().into_iter()).all(|part| self.position(part, owner, arguments)),
        })
    }

    fn name(&mut self, path: &Path, owner: &Regtype<'_>, arguments: &[bool]) -> bool {
        match Meaning::of(path, &owner.parameters, self.heads) {
            Meaning::Foreign => true,
            Meaning::Parameter(index) => arguments[index],
            Meaning::Local(index) => {
                let passed = (type_arguments(path).into_iter())
                    .map(|ty| as_path(ty).is_none_or(|path| self.name(path, owner, arguments)))
                    .collect();
                *self.inhabited.entry((index, passed)).or_insert(false)
            }
        }
    }
}
