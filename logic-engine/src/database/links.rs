//! Predicates that stand for others.
//!
//! Compiled code calls a predicate of its own module. If that has no definition, its first call
//! links it to the one that its name means. From then on it has a copy of that one's entry, so a
//! call across modules costs what any other does.

use super::{Database, Entry, Meta, Module, Name};
use crate::code::{Block, Instr, PredId};
use crate::term::Functor;
use hashbrown::HashMap;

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
            self.pred_mut(target).followers.push(id);
            self.pred_mut(id).leader = Some(target);
            self.publish(id);
        }
    }

    /// The predicate whose code a call runs.
    pub(crate) fn leader(&self, id: PredId) -> PredId {
        self.pred(id).leader.unwrap_or(id)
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
            if let Some(leader) = self.pred_mut(id).leader.take() {
                self.pred_mut(leader).followers.retain(|&it| it != id);
            }
            self.invalidate(id);
        }
    }

    /// Works out where a predicate's calls start, and those of its followers.
    pub(super) fn publish(&mut self, id: PredId) {
        if let Some(leader) = self.pred(id).leader {
            self.pred_mut(id).bare = *self.entry(leader);
        }
        let pred = self.pred(id);
        self.entries[id.0 as usize] = match &pred.wrapper {
            Some((_, block)) if pred.is_wrapped => Entry::at(block.start()),
            _ => pred.bare,
        };
        for index in 0..self.pred(id).followers.len() {
            self.publish(self.pred(id).followers[index]);
        }
    }
}
