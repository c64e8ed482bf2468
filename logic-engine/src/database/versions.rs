//! Versions of predicates that count on proofs, and the end of those.
//!
//! A version does what its predicate does, with fewer tests. Whatever could make a proof wrong ends
//! them all, and so begins a new *epoch*: each version then stands for its predicate, so even code
//! that is running goes back to checking everything at its next call.

use hashbrown::HashSet;

use super::links::{Delegation, Route};
use super::{Database, Kind, Origin, Pred};
use crate::code::PredId;
use crate::term::Functor;

/// After proofs have ended this often, no more are made until [`Database::reset_proofs`].
const MOST_ENDINGS: u32 = 8;

#[derive(Default)]
pub(super) struct Versions {
    is_wanted: bool,
    /// How many predicates have their checks on.
    pub wrapped: usize,
    /// Whether a first call goes to the prover.
    pub is_proving: bool,
    /// The names that proofs count on.
    assumed: HashSet<Functor>,
    /// The predicates whose calls from outside have been given their route.
    routed: Vec<PredId>,
    /// Each version with its predicate. The first `ended` are of earlier epochs.
    all: Vec<(PredId, PredId)>,
    ended: usize,
    endings: u32,
    vacant: Vec<PredId>,
}

impl Database {
    #[inline(always)]
    pub(crate) fn epoch(&self) -> u64 {
        self.epoch
    }

    pub(crate) fn want_proofs(&mut self, is_wanted: bool) {
        self.versions.is_wanted = is_wanted;
        self.update_proving();
    }

    pub(crate) fn wants_proofs(&self) -> bool {
        self.versions.is_wanted && self.versions.wrapped > 0
    }

    /// Whether a call of it could gain from a proof. The library reaches assertions only by `call/N`.
    pub(super) fn is_provable(pred: &Pred) -> bool {
        pred.kind != Kind::Version && pred.is_wrapped
            || (pred.kind, pred.origin) == (Kind::Static, Origin::User)
    }

    pub(crate) fn provable(&self) -> impl Iterator<Item = PredId> {
        (0..self.preds.len() as u32)
            .map(PredId)
            .filter(|&id| Self::is_provable(self.pred(id)))
    }

    pub(super) fn update_proving(&mut self) {
        let is_proving = self.wants_proofs() && self.versions.endings < MOST_ENDINGS;
        if std::mem::replace(&mut self.versions.is_proving, is_proving) != is_proving {
            self.end_proofs();
            for id in self.provable().collect::<Vec<_>>() {
                self.publish(id);
            }
        }
    }

    pub(crate) fn assume(&mut self, names: impl Iterator<Item = Functor>) {
        self.versions.assumed.extend(names);
    }

    /// A predicate's clauses, kind or wrapper have changed.
    pub(super) fn note_change(&mut self, id: PredId) {
        if self.versions.assumed.contains(&self.functor(id)) {
            self.end_proofs();
        }
    }

    #[inline]
    pub(crate) fn end_proofs(&mut self) {
        if !self.versions.assumed.is_empty() {
            self.begin_epoch();
        }
    }

    #[cold]
    fn begin_epoch(&mut self) {
        self.epoch += 1;
        self.versions.assumed.clear();
        self.versions.endings += 1;
        for id in std::mem::take(&mut self.versions.routed) {
            self.set_route(id, Route::Undecided);
        }
        while let Some(&(version, pred)) = self.versions.all.get(self.versions.ended) {
            self.versions.ended += 1;
            self.set_delegation(version, Delegation::PastWrapper(pred));
            self.set_route(version, Route::Via(pred));
        }
        self.update_proving();
    }

    /// Whether proofs have ended since they were last reset.
    pub(crate) fn has_ended_proofs(&self) -> bool {
        self.versions.endings > 0
    }

    /// With no query open: frees all versions, and lets proofs be made however often they ended.
    pub(crate) fn reset_proofs(&mut self) {
        self.end_proofs();
        self.versions.ended = 0;
        for (version, pred) in std::mem::take(&mut self.versions.all) {
            self.pred_mut(pred).delegators.retain(|&it| it != version);
            let freed = self.pred_mut(version);
            let blocks = std::mem::take(&mut freed.code)
                .into_iter()
                .chain(freed.wrapper.take().map(|it| it.1));
            self.retired.extend(blocks);
            self.versions.vacant.push(version);
        }
        self.versions.endings = 0;
        self.update_proving();
    }

    /// Sends a predicate's calls from outside to a version, or with `None` the usual way.
    pub(crate) fn route(&mut self, id: PredId, version: Option<PredId>) {
        self.versions.routed.push(id);
        self.set_route(id, version.map_or(Route::Direct, Route::Via));
    }

    /// A version with clauses of its own, which are compiled on its first call.
    pub(crate) fn add_version(&mut self, of: PredId) -> PredId {
        let version = self
            .versions
            .vacant
            .pop()
            .unwrap_or(PredId(self.preds.len() as u32));
        let pred = Pred {
            kind: Kind::Version,
            origin: self.origin(of),
            route: Route::Direct,
            ..Pred::new(version, self.name(of))
        };
        self.put(version, pred);
        self.versions.all.push((version, of));
        version
    }

    /// The predicate that a version of this epoch is made from.
    pub(crate) fn original(&self, version: PredId) -> PredId {
        (self.find(self.name(version))).expect("a version has the name of its predicate")
    }

    /// Lets a version run its predicate's own clauses after all.
    pub(crate) fn share_clauses(&mut self, version: PredId) {
        self.set_delegation(version, Delegation::PastWrapper(self.original(version)));
    }

    /// A version that runs a wrapper, if it has one, and then `body` or the predicate's clauses.
    pub(crate) fn add_entry_point(
        &mut self,
        of: PredId,
        wrapper: Option<u32>,
        body: Option<PredId>,
    ) -> PredId {
        let entry = self.add_version(of);
        self.set_delegation(entry, Delegation::PastWrapper(body.unwrap_or(of)));
        self.wrap(entry, wrapper);
        entry
    }
}
