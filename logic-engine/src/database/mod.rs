//! Predicates and their clauses.
//!
//! Every clause is kept as a term. Code is compiled from it when it is first needed.

mod clauses;
mod entry;
mod index;
mod links;
mod modules;
mod reclaim;
mod search;
mod versions;

use hashbrown::HashMap;

pub(crate) use entry::Entry;
pub(crate) use modules::{Import, Meaning, Meta, Module, Name, Selection};
pub(crate) use search::{Call, Purpose, Search};

use crate::code::{Block, BuiltinId, ClauseId, Instr, Live, MAX_PREDICATE_ARITY, PredId, Wrapper};
use crate::term::{Functor, Stored};
pub(crate) use clauses::Clause;
use clauses::{ClauseList, Clauses};
use links::{Delegation, Route};

/// Who defined a predicate, which decides who may change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A program's first clause or declaration for it replaces the definition.
    Library,
    /// Changing it is a permission error.
    System,
    User,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Undefined,
    Static,
    Dynamic,
    /// Defined in Rust.
    Native,
    /// A copy of another predicate that counts on proofs. It has no name that a program can use.
    Version,
}

/// Where `assert` puts a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    First,
    Last,
}

struct Pred {
    name: Name,
    /// The next older predicate with the same functor.
    namesake: Option<PredId>,
    kind: Kind,
    origin: Origin,
    clauses: ClauseList,
    /// The entry that passes by the wrapper.
    bare: Entry,
    /// `Prepare`, `Clauses` and `Prove`: the entries that need no other code.
    stubs: Block,
    /// The blocks that `bare` leads to, other than the clauses' own.
    code: Vec<Block>,
    wrapper: Option<(u32, Block)>,
    is_wrapped: bool,
    /// Set for a built-in that compiled code runs in place, without a call.
    inline: Option<BuiltinId>,
    meta: Box<[Meta]>,
    is_multifile: bool,
    delegation: Delegation,
    route: Route,
    /// The predicates whose delegation or route is this one.
    delegators: Vec<PredId>,
}

impl Pred {
    fn new(id: PredId, name: Name) -> Self {
        let stubs = Block::new(vec![
            Instr::Prepare(id),
            Instr::Clauses(id),
            Instr::Prove(id),
        ]);
        Self {
            name,
            namesake: None,
            kind: Kind::Undefined,
            origin: Origin::User,
            clauses: ClauseList::default(),
            bare: Entry::at(stubs.start()),
            stubs,
            code: Vec::new(),
            wrapper: None,
            is_wrapped: false,
            inline: None,
            meta: Box::default(),
            is_multifile: false,
            delegation: Delegation::Own,
            route: Route::Undecided,
            delegators: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Database {
    ids: HashMap<Name, PredId>,
    preds: Vec<Pred>,
    /// Apart from `preds`, so that the entries in use share few cache lines.
    entries: Vec<Entry>,
    clauses: Clauses,
    /// Code that has been replaced, but that an open query may still be running.
    retired: Vec<Block>,
    /// Bytes in `retired` and in the predicates' `code`.
    code_bytes: usize,
    widest_wrapper: usize,
    modules: Box<modules::Modules>,
    links: Box<links::Links>,
    versions: Box<versions::Versions>,
    /// How often proofs have ended.
    epoch: u64,
}

impl Database {
    #[inline]
    pub(crate) fn find(&self, name: Name) -> Option<PredId> {
        self.ids.get(&name).copied()
    }

    /// The predicate with this name, which starts out undefined.
    pub(crate) fn intern(&mut self, name: Name) -> PredId {
        let next = PredId(self.preds.len() as u32);
        let id = *self.ids.entry(name).or_insert(next);
        if id == next {
            let namesake = self.links.newest_namesakes.insert(name.functor, id);
            self.put(
                id,
                Pred {
                    namesake,
                    ..Pred::new(id, name)
                },
            );
        }
        id
    }

    /// Fills a vacant place, or the next new one.
    fn put(&mut self, id: PredId, pred: Pred) {
        let index = id.0 as usize;
        if index == self.preds.len() {
            self.entries.push(pred.bare);
            self.preds.push(pred);
        } else {
            (self.entries[index], self.preds[index]) = (pred.bare, pred);
        }
    }

    #[inline(always)]
    fn pred(&self, id: PredId) -> &Pred {
        &self.preds[id.0 as usize]
    }

    fn pred_mut(&mut self, id: PredId) -> &mut Pred {
        &mut self.preds[id.0 as usize]
    }

    #[inline]
    pub(crate) fn defined(&self, name: Name) -> Option<PredId> {
        self.find(name)
            .filter(|&id| self.kind(id) != Kind::Undefined)
    }

    #[inline(always)]
    pub(crate) fn entry(&self, id: PredId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn bare_entry(&self, id: PredId) -> &Entry {
        &self.pred(id).bare
    }

    pub(crate) fn functor(&self, id: PredId) -> Functor {
        self.name(id).functor
    }

    pub(crate) fn name(&self, id: PredId) -> Name {
        self.pred(id).name
    }

    pub(crate) fn kind(&self, id: PredId) -> Kind {
        self.pred(id).kind
    }

    pub(crate) fn origin(&self, id: PredId) -> Origin {
        self.pred(id).origin
    }

    /// A predicate's clauses, in order.
    pub(crate) fn clauses_of(&self, id: PredId) -> Vec<ClauseId> {
        self.clauses.alive(&self.pred(id).clauses)
    }

    #[inline(always)]
    pub(crate) fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id]
    }

    pub(crate) fn set_code(&mut self, id: ClauseId, code: Block) {
        self.clauses.set_code(id, code);
    }

    /// Adds `Head :- Body`, whose body runs in a module, or a head alone.
    pub(crate) fn insert(
        &mut self,
        id: PredId,
        term: Stored,
        body: Option<Module>,
        position: Position,
    ) {
        let list = &mut self.preds[id.0 as usize].clauses;
        self.clauses
            .insert(list, id, term, body, position == Position::First);
    }

    pub(crate) fn erase(&mut self, clause: ClauseId) {
        let list = &mut self.preds[self.clauses[clause].pred.0 as usize].clauses;
        self.clauses.erase(list, clause);
    }

    /// Erases a predicate's clauses and gives it a new kind. Its wrapper stays.
    pub(crate) fn reset(&mut self, id: PredId, kind: Kind, origin: Origin) {
        for clause in self.clauses_of(id) {
            self.erase(clause);
        }
        self.pred_mut(id).origin = origin;
        self.set_kind(id, kind);
    }

    pub(crate) fn set_kind(&mut self, id: PredId, kind: Kind) {
        self.pred_mut(id).kind = kind;
        self.unlink_namesakes(id);
        self.invalidate(id);
    }

    pub(crate) fn is_multifile(&self, id: PredId) -> bool {
        self.pred(id).is_multifile
    }

    pub(crate) fn set_multifile(&mut self, id: PredId) {
        self.pred_mut(id).is_multifile = true;
    }

    pub(crate) fn set_inline(&mut self, id: PredId, run: BuiltinId) {
        self.pred_mut(id).inline = Some(run);
    }

    pub(crate) fn inline_builtin(&self, functor: Functor) -> Option<BuiltinId> {
        self.pred(self.defined(Name::new(Module::LIBRARY, functor))?)
            .inline
    }

    /// The predicates that programs have defined, oldest first.
    pub(crate) fn user_predicates(&self) -> impl Iterator<Item = PredId> {
        let all = (0..self.preds.len() as u32).map(PredId);
        all.filter(|&id| {
            !matches!(self.kind(id), Kind::Undefined | Kind::Version)
                && self.origin(id) == Origin::User
        })
    }

    /// The greatest arity of a predicate that has had a wrapper.
    pub(crate) fn widest_wrapper(&self) -> usize {
        self.widest_wrapper
    }

    pub(crate) fn bytes(&self) -> usize {
        self.preds.len() * (size_of::<Pred>() + size_of::<Entry>())
            + self.code_bytes
            + self.clauses.bytes()
    }

    /// Gives a predicate new code, which `bare` leads into.
    pub(crate) fn install(&mut self, id: PredId, bare: Entry, code: Vec<Block>) {
        self.code_bytes += code.iter().map(Block::bytes).sum::<usize>();
        let pred = &mut self.preds[id.0 as usize];
        self.retired.extend(std::mem::replace(&mut pred.code, code));
        pred.bare = bare;
        self.publish(id);
    }

    /// Makes calls search the clauses as they are at the time.
    pub(crate) fn install_search(&mut self, id: PredId) {
        self.install(
            id,
            Entry::at(self.pred(id).stubs.start().skip(1)),
            Vec::new(),
        );
    }

    /// Makes the next call prepare the predicate again.
    pub(crate) fn invalidate(&mut self, id: PredId) {
        self.note_change(id);
        self.install(id, Entry::at(self.pred(id).stubs.start()), Vec::new());
    }

    /// Sends every call of the predicate through a wrapper, or with `None` stops doing so.
    pub(crate) fn set_wrapper(&mut self, id: PredId, wrapper: Option<u32>) {
        let wrapper = wrapper.filter(|_| self.functor(id).arity() <= MAX_PREDICATE_ARITY);
        let old = self.wrapper(id);
        if old != wrapper {
            self.note_change(id);
            self.wrap(id, wrapper);
            self.versions.wrapped =
                self.versions.wrapped + usize::from(wrapper.is_some()) - usize::from(old.is_some());
            self.update_proving();
        }
    }

    /// The wrapper that its calls go through now.
    pub(crate) fn wrapper(&self, id: PredId) -> Option<u32> {
        let pred = self.pred(id);
        pred.wrapper
            .as_ref()
            .filter(|_| pred.is_wrapped)
            .map(|it| it.0)
    }

    pub(crate) fn is_builtin(&self, id: PredId) -> bool {
        self.kind(id) == Kind::Native && self.origin(id) != Origin::User
    }

    fn wrap(&mut self, id: PredId, wrapper: Option<u32>) {
        let pred = &mut self.preds[id.0 as usize];
        pred.is_wrapped = wrapper.is_some();
        if let Some(wrapper) = wrapper
            && pred
                .wrapper
                .as_ref()
                .is_none_or(|(current, _)| *current != wrapper)
        {
            self.widest_wrapper = self.widest_wrapper.max(pred.name.functor.arity());
            let arity = pred.name.functor.arity() as u16;
            let checks = Wrapper {
                arity,
                number: wrapper,
                pred: id,
            };
            let block = Block::new(vec![
                Instr::check_calls(checks),
                Instr::ReturnPoint(Live {
                    written: arity + 1,
                    ..Live::default()
                }),
                Instr::CheckSuccess(checks),
            ]);
            self.code_bytes += block.bytes();
            self.retired
                .extend(pred.wrapper.replace((wrapper, block)).map(|(_, old)| old));
        }
        self.publish(id);
    }
}
