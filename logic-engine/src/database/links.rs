//! Predicates that stand for others.
//!
//! Compiled code calls a predicate of its own module. If that has no definition, its first call
//! links it to the one that its name means. From then on it has a copy of that one's entry, so a
//! call across modules costs what any other does.

use super::{Database, Entry, Meta, Module, Name};
use crate::code::{Block, Instr, PredId};
use crate::term::Functor;
use hashbrown::HashMap;

/// Whose code a predicate runs after its wrapper.
#[derive(Clone, Copy)]
pub(super) enum Delegation {
    Own,
    /// All that a call of another would.
    Through(PredId),
    PastWrapper(PredId),
}

/// Where a predicate's calls start.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// At the prover if proofs are being made, and else as for `Direct`.
    Undecided,
    /// At its wrapper, if it has one.
    Direct,
    Via(PredId),
}

impl Delegation {
    fn delegate(self) -> Option<PredId> {
        match self {
            Self::Own => None,
            Self::Through(delegate) | Self::PastWrapper(delegate) => Some(delegate),
        }
    }
}

impl Route {
    fn delegate(self) -> Option<PredId> {
        match self {
            Self::Via(delegate) => Some(delegate),
            Self::Undecided | Self::Direct => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Links {
    pub newest_namesakes: HashMap<Functor, PredId>,
    /// The undefined predicates whose calls go to others.
    linked: Vec<PredId>,
}

impl Database {
    /// Every predicate with this functor, defined or not.
    pub(super) fn namesakes(&self, functor: Functor) -> impl Iterator<Item = PredId> {
        let newest = self.links.newest_namesakes.get(&functor).copied();
        std::iter::successors(newest, |&id| self.pred(id).namesake)
    }

    /// Whether a call from a module has to add that module to some arguments.
    pub(crate) fn qualifies(&self, from: Module, callee: PredId) -> bool {
        let Name { module, .. } = self.name(callee);
        // The library runs a goal with no module as one of `user`.
        let is_understood = module == from || (from, module) == (Module::USER, Module::LIBRARY);
        !is_understood && !self.meta(callee).is_empty()
    }

    /// Empty, unless it is a meta-predicate.
    pub(crate) fn meta(&self, id: PredId) -> &[Meta] {
        &self.pred(id).meta
    }

    pub(crate) fn set_meta(&mut self, id: PredId, meta: Box<[Meta]>) {
        self.pred_mut(id).meta = meta;
        self.note_change(id);
        self.unlink_namesakes(id);
    }

    /// Sends the calls of an undefined predicate to `target`.
    pub(crate) fn link(&mut self, id: PredId, target: PredId) {
        let from = self.name(id).module;
        self.links.linked.push(id);
        if self.qualifies(from, target) {
            let module = self.module_name(from);
            let block = Block::new(vec![Instr::Qualify { module, target }]);
            self.install(id, Entry::at(block.start()), vec![block]);
        } else {
            self.set_delegation(id, Delegation::Through(target));
        }
    }

    /// The predicate whose code a call runs.
    pub(crate) fn delegate(&self, id: PredId) -> PredId {
        self.pred(id).delegation.delegate().unwrap_or(id)
    }

    /// A predicate has come or gone, so its name may mean another one now.
    pub(super) fn unlink_namesakes(&mut self, id: PredId) {
        let functor = self.functor(id);
        if self.pred(id).namesake.is_some() || self.links.newest_namesakes[&functor] != id {
            self.unlink(|name| name.functor == functor);
        }
    }

    pub(super) fn unlink_all(&mut self) {
        self.unlink(|_| true);
    }

    fn unlink(&mut self, is_chosen: impl Fn(Name) -> bool) {
        let preds = &self.preds;
        let chosen = self
            .links
            .linked
            .extract_if(.., |id| is_chosen(preds[id.0 as usize].name));
        for id in chosen.collect::<Vec<_>>() {
            self.set_delegation(id, Delegation::Own);
            self.invalidate(id);
        }
    }

    pub(super) fn set_delegation(&mut self, id: PredId, delegation: Delegation) {
        let old = std::mem::replace(&mut self.pred_mut(id).delegation, delegation);
        self.change_delegate(id, old.delegate(), delegation.delegate());
    }

    pub(super) fn set_route(&mut self, id: PredId, route: Route) {
        let old = std::mem::replace(&mut self.pred_mut(id).route, route);
        self.change_delegate(id, old.delegate(), route.delegate());
    }

    fn change_delegate(&mut self, id: PredId, old: Option<PredId>, new: Option<PredId>) {
        if let Some(delegators) = old.map(|old| &mut self.pred_mut(old).delegators)
            && let Some(place) = delegators.iter().rposition(|&it| it == id)
        {
            delegators.swap_remove(place);
        }
        if let Some(new) = new {
            self.pred_mut(new).delegators.push(id);
        }
        self.publish(id);
    }

    /// Works out where a predicate's calls start, and those of its delegators.
    pub(super) fn publish(&mut self, id: PredId) {
        self.update_entries(id);
        let mut pending = self.pred(id).delegators.clone();
        while let Some(id) = pending.pop() {
            if self.update_entries(id) {
                pending.extend(&self.pred(id).delegators);
            }
        }
    }

    /// Says whether either has changed.
    fn update_entries(&mut self, id: PredId) -> bool {
        let pred = self.pred(id);
        let bare = match pred.delegation {
            Delegation::Own => pred.bare,
            Delegation::Through(delegate) => *self.entry(delegate),
            Delegation::PastWrapper(delegate) => *self.bare_entry(delegate),
        };
        let entry = match (pred.route, &pred.wrapper) {
            (Route::Via(delegate), _) => *self.entry(delegate),
            (Route::Undecided, _) if self.versions.is_proving && Self::is_provable(pred) => {
                Entry::at(pred.stubs.start().skip(2))
            }
            (_, Some((_, block))) if pred.is_wrapped => Entry::at(block.start()),
            _ => bare,
        };
        let old_bare = std::mem::replace(&mut self.pred_mut(id).bare, bare);
        (
            std::mem::replace(&mut self.entries[id.0 as usize], entry),
            old_bare,
        ) != (entry, bare)
    }
}
