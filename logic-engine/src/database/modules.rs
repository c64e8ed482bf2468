//! Modules, and which predicate a name means in each.

use hashbrown::{HashMap, HashSet};

use super::{Database, Kind, Origin};
use crate::code::PredId;
use crate::term::{Atom, Functor};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Module(u32);

impl Module {
    /// Shared by the files that declare none, and by queries.
    pub const USER: Module = Module(0);
    /// The built-ins and the library.
    pub const LIBRARY: Module = Module(1);
    /// Stands for any that is named and was never declared, such as `lists`. It defines nothing.
    pub const UNLOADED: Module = Module(2);
}

/// A predicate's name as one module has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub module: Module,
    pub functor: Functor,
}

impl Name {
    #[inline(always)]
    pub fn new(module: Module, functor: Functor) -> Name {
        Name { module, functor }
    }
}

impl std::hash::Hash for Name {
    /// One word, as `call/N` looks up a name each time.
    #[inline(always)]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.functor.header().bits() ^ u64::from(self.module.0) << 48);
    }
}

/// What a name means.
pub(crate) enum Meaning {
    Unknown,
    One(PredId),
    Several(Vec<PredId>),
}

impl Meaning {
    fn among(mut found: Vec<PredId>) -> Meaning {
        found.sort_unstable();
        found.dedup();
        match found[..] {
            [] => Meaning::Unknown,
            [only] => Meaning::One(only),
            _ => Meaning::Several(found),
        }
    }

    pub fn one(self) -> Option<PredId> {
        match self {
            Meaning::One(id) => Some(id),
            _ => None,
        }
    }
}

/// How an argument of a meta-predicate takes its caller's module along.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meta {
    Plain,
    Goal,
    /// A list of goals.
    Goals,
}

#[derive(Clone)]
pub(crate) enum Selection {
    Only(HashSet<Functor>),
    AllBut(HashSet<Functor>),
}

impl Selection {
    pub fn all() -> Self {
        Self::AllBut(HashSet::new())
    }

    pub fn has(&self, functor: Functor) -> bool {
        match self {
            Self::Only(chosen) => chosen.contains(&functor),
            Self::AllBut(left_out) => !left_out.contains(&functor),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Import {
    pub from: Module,
    pub names: Selection,
    pub is_reexported: bool,
    /// Nobody asked for these names, so any other import comes first, and they cannot clash.
    pub is_weak: bool,
}

struct Scope {
    name: Atom,
    exports: HashSet<Functor>,
    exports_all: bool,
    imports: Vec<Import>,
    /// Whether it has imported a `library(_)`.
    imports_library: bool,
    /// Whether its file was loaded as a part of the program, and not just for its exports.
    is_consulted: bool,
}

impl Scope {
    fn new(name: Atom) -> Self {
        Self {
            name,
            exports: HashSet::new(),
            exports_all: false,
            imports: Vec::new(),
            imports_library: false,
            is_consulted: false,
        }
    }
}

pub(super) struct Modules {
    scopes: Vec<Scope>,
    by_name: HashMap<Atom, Module>,
}

impl Default for Modules {
    fn default() -> Self {
        let mut scopes = Vec::from([Atom::USER, Atom::SYSTEM, Atom::UNLOADED].map(Scope::new));
        scopes[Module::USER.0 as usize].exports_all = true;
        scopes[Module::UNLOADED.0 as usize].imports_library = true;
        Self {
            scopes,
            by_name: HashMap::from_iter([(Atom::USER, Module::USER)]),
        }
    }
}

impl Database {
    fn scope(&self, module: Module) -> &Scope {
        &self.modules.scopes[module.0 as usize]
    }

    /// Whatever changes here may change the meaning of any name.
    fn scope_mut(&mut self, module: Module) -> &mut Scope {
        self.unlink_all();
        self.end_proofs();
        &mut self.modules.scopes[module.0 as usize]
    }

    #[inline]
    pub(crate) fn module_named(&self, name: Atom) -> Option<Module> {
        self.modules.by_name.get(&name).copied()
    }

    pub(crate) fn module_name(&self, module: Module) -> Atom {
        self.scope(module).name
    }

    /// The module of this name, which starts out empty.
    pub(crate) fn declare_module(&mut self, name: Atom) -> Module {
        let Modules { scopes, by_name } = &mut *self.modules;
        *by_name.entry(name).or_insert_with(|| {
            scopes.push(Scope::new(name));
            Module(scopes.len() as u32 - 1)
        })
    }

    /// Drops a module's exports and imports, before its file is read again.
    pub(crate) fn clear_module(&mut self, module: Module) {
        let scope = self.scope_mut(module);
        *scope = Scope {
            is_consulted: scope.is_consulted,
            ..Scope::new(scope.name)
        };
    }

    /// With `None`, exports all that the module defines.
    pub(crate) fn export(&mut self, module: Module, functor: Option<Functor>) {
        let scope = self.scope_mut(module);
        scope.exports.extend(functor);
        scope.exports_all |= functor.is_none();
    }

    pub(crate) fn import(&mut self, into: Module, import: Import) {
        self.scope_mut(into).imports.push(import);
    }

    pub(crate) fn import_library(&mut self, into: Module) {
        self.scope_mut(into).imports_library = true;
    }

    pub(crate) fn mark_consulted(&mut self, module: Module) {
        self.scope_mut(module).is_consulted = true;
    }

    /// A module's own predicates come first, then its imports, then the library. A name that is
    /// none of these still means the only predicate that has it.
    #[inline(always)]
    pub(crate) fn resolve(&self, name: Name) -> Meaning {
        (self.defined(name)).map_or_else(|| self.resolve_elsewhere(name), Meaning::One)
    }

    fn resolve_elsewhere(&self, name: Name) -> Meaning {
        if let Some(id) = self.find(name)
            && self.delegate(id) != id
        {
            return Meaning::One(self.delegate(id));
        }
        let library = self.defined(Name::new(Module::LIBRARY, name.functor));
        match (self.imported(name), library) {
            (Meaning::Unknown, Some(id)) => Meaning::One(self.replacement(name).unwrap_or(id)),
            (Meaning::Unknown, None) => Meaning::among(self.definitions(name.functor).collect()),
            (imported, _) => imported,
        }
    }

    /// The program's own version of a library predicate, for a module that did not ask for the
    /// library's. What a module that is only imported keeps to itself is never that.
    fn replacement(&self, Name { module, functor }: Name) -> Option<PredId> {
        if self.scope(module).imports_library {
            return None;
        }
        if module != Module::USER {
            let users = Name::new(Module::USER, functor);
            return self.defined(users).or_else(|| self.imported(users).one());
        }
        let is_consulted = |&id: &PredId| self.scope(self.name(id).module).is_consulted;
        Meaning::among(self.definitions(functor).filter(is_consulted).collect()).one()
    }

    /// The predicates that programs have defined with this functor, in any module.
    fn definitions(&self, functor: Functor) -> impl Iterator<Item = PredId> {
        (self.namesakes(functor))
            .filter(|&id| self.kind(id) != Kind::Undefined && self.origin(id) == Origin::User)
    }

    pub(crate) fn imported(&self, name: Name) -> Meaning {
        let imports = &self.scope(name.module).imports;
        if imports.is_empty() || self.definitions(name.functor).next().is_none() {
            return Meaning::Unknown;
        }
        match self.imported_by(name, false) {
            Meaning::Unknown => self.imported_by(name, true),
            asked_for => asked_for,
        }
    }

    /// What a name means by the weak imports, or by the others.
    pub(crate) fn imported_by(&self, name: Name, is_weak: bool) -> Meaning {
        let imports = self.scope(name.module).imports.iter();
        let sources = imports.filter(|it| it.is_weak == is_weak && it.names.has(name.functor));
        let exporters = self.exporters(sources.map(|it| it.from).collect(), name.functor);
        let own = |module| self.defined(Name::new(module, name.functor));
        Meaning::among(exporters.into_iter().filter_map(own).collect())
    }

    /// Whether a module that imports all of this one gets the name.
    pub(crate) fn exports(&self, name: Name) -> bool {
        !self.exporters(vec![name.module], name.functor).is_empty()
    }

    /// The modules that export a name: among these, and among those whose names they pass on.
    fn exporters(&self, mut pending: Vec<Module>, functor: Functor) -> Vec<Module> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        while let Some(module) = pending.pop() {
            if !seen.insert(module) {
                continue;
            }
            let scope = self.scope(module);
            let is_own = self.defined(Name::new(module, functor)).is_some();
            let is_listed = scope.exports.contains(&functor);
            if is_listed || scope.exports_all && is_own {
                found.push(module);
                if is_own {
                    continue;
                }
            }
            let passed_on = (scope.imports.iter())
                .filter(|it| (is_listed || it.is_reexported) && it.names.has(functor));
            pending.extend(passed_on.map(|it| it.from));
        }
        found
    }

    /// Every name that a module may export.
    pub(crate) fn offered_by(&self, module: Module) -> Vec<Functor> {
        let (mut pending, mut seen) = (vec![module], HashSet::<_>::from_iter([module]));
        let mut offered: Vec<Functor> = Vec::new();
        while let Some(module) = pending.pop() {
            let scope = self.scope(module);
            offered.extend(&scope.exports);
            if scope.exports_all {
                let names = self.user_predicates().map(|id| self.name(id));
                offered.extend(names.filter(|it| it.module == module).map(|it| it.functor));
            }
            let reexported = scope.imports.iter().filter(|it| it.is_reexported);
            pending.extend(reexported.map(|it| it.from).filter(|&it| seen.insert(it)));
        }
        offered.sort_unstable();
        offered
    }
}
