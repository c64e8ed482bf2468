//! The directives that make modules and join them, and what can be wrong with those.

use std::path::Path;

use hashbrown::HashSet;

use super::{Loader, Reload, UnitId};
use crate::assertions;
use crate::database::{Import, Kind, Meaning, Meta, Module, Name, Origin, Selection};
use crate::machine::Outcome;
use crate::syntax::{Diagnostic, Location, quote_atom};
use crate::term::{Cell, Functor, Term, parts};

/// Why a file is loaded. A list of names narrows what is imported from it.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Consult,
    EnsureLoaded,
    Use(Option<Cell>),
    Reexport(Option<Cell>),
}

/// Declarations that can be judged only when all the files are read, as they may import each other.
#[derive(Default)]
pub(super) struct Unconfirmed {
    imports: Vec<(Module, Import, Option<Location>)>,
    exports: Vec<(Name, Location)>,
}

impl Loader<'_> {
    /// `:- module(Name, Exports)`. In Ciao's notation, either may be a variable.
    pub(super) fn declare_module(
        &mut self,
        name: Cell,
        exports: Cell,
        at: &Location,
        unit: UnitId,
    ) -> Outcome<()> {
        let machine = &mut *self.machine;
        let name = match machine.heap.deref(name).is_var() {
            true => {
                let stem = Path::new(&*at.file).file_stem().unwrap_or_default();
                machine.atoms.intern(&stem.to_string_lossy())
            }
            false => machine.expect_atom(name)?,
        };
        let module = machine.database.declare_module(name);
        self.state().files.set_module(unit, module);
        self.export(exports, at, module)
    }

    pub(super) fn export(&mut self, spec: Cell, at: &Location, module: Module) -> Outcome<()> {
        if self.machine.heap.deref(spec).is_var() {
            self.machine.database.export(module, None);
            return Ok(());
        }
        for item in self.items(spec) {
            if self.is_operator(item) {
                self.run_goal(module, item, at)?;
                continue;
            }
            let name = Name::new(module, self.predicate(module, item)?.functor);
            self.machine.database.export(module, Some(name.functor));
            self.state().unconfirmed.exports.push((name, at.clone()));
        }
        Ok(())
    }

    fn is_operator(&mut self, item: Cell) -> bool {
        let op = self.machine.atoms.intern("op");
        self.machine.heap.match_args::<3>(item, op).is_some()
    }

    /// Loads the file, or files, that a term names, and imports their exports into a module.
    pub fn bring_in(
        &mut self,
        spec: Cell,
        request: Request,
        into: Module,
        at: Option<&Location>,
    ) -> Outcome<()> {
        for spec in self
            .machine
            .expect_list(spec)
            .unwrap_or_else(|_| vec![spec])
        {
            match self.path(spec)? {
                Some(path) => self.bring_in_file(&path, request, into, at)?,
                None => self.import_library(request, into)?,
            }
        }
        Ok(())
    }

    pub fn bring_in_file(
        &mut self,
        path: &Path,
        request: Request,
        into: Module,
        at: Option<&Location>,
    ) -> Outcome<()> {
        let (reload, names, is_asked_for) = match request {
            Request::Consult => (Reload::Always, None, false),
            Request::EnsureLoaded => (Reload::Never, None, false),
            Request::Use(names) | Request::Reexport(names) => (Reload::Never, names, true),
        };
        let names = self.selection(names, into)?;
        let Some(unit) = self.consult_file(path, reload, at)? else {
            return Ok(());
        };
        let from = self.module(unit);
        let import = Import {
            from,
            is_weak: !is_asked_for || from == Module::USER && matches!(names, Selection::AllBut(_)),
            names,
            is_reexported: matches!(request, Request::Reexport(_)),
        };
        if !is_asked_for {
            self.add_to_program(from);
        }
        self.import(into, import, at);
        Ok(())
    }

    /// Makes a module a part of the program that queries see.
    pub(super) fn add_to_program(&mut self, module: Module) {
        if module != Module::USER {
            self.machine.database.mark_consulted(module);
        }
    }

    pub(super) fn import(&mut self, into: Module, import: Import, at: Option<&Location>) {
        if !import.is_weak {
            self.state()
                .unconfirmed
                .imports
                .push((into, import.clone(), at.cloned()));
        }
        if import.from != into {
            self.machine.database.import(into, import);
            assertions::note_import(self.machine);
        }
    }

    /// The library is always loaded, and is not divided as other systems' are.
    fn import_library(&mut self, request: Request, into: Module) -> Outcome<()> {
        self.machine.database.import_library(into);
        if let Request::Reexport(names) = request
            && let Selection::Only(names) = self.selection(names, into)?
        {
            for functor in names {
                self.machine.database.export(into, Some(functor));
            }
        }
        Ok(())
    }

    /// Reads `[p/1, q//2]` or `except([p/1])`.
    fn selection(&mut self, names: Option<Cell>, module: Module) -> Outcome<Selection> {
        let Some(names) = names.filter(|&it| self.machine.atom_name(it) != Some("all")) else {
            return Ok(Selection::all());
        };
        let except = self.machine.atoms.intern("except");
        let left_out = self.machine.heap.match_args(names, except).map(|[it]| it);
        let mut functors = HashSet::new();
        for item in self.machine.expect_list(left_out.unwrap_or(names))? {
            if !self.is_operator(item) {
                functors.insert(self.predicate(module, item)?.functor);
            }
        }
        Ok(match left_out {
            Some(_) => Selection::AllBut(functors),
            None => Selection::Only(functors),
        })
    }

    /// As in Ciao, every module that declares a predicate `multifile` means the same one.
    pub(super) fn declare_multifile(&mut self, mut name: Name, declared_in: Module) -> Outcome<()> {
        let database = &mut self.machine.database;
        let own = database.defined(name);
        let is_unused = own.is_none_or(|id| database.clauses_of(id).is_empty());
        if name.module == declared_in && name.module != Module::USER && is_unused {
            let import = Import {
                from: Module::USER,
                names: Selection::Only(HashSet::from_iter([name.functor])),
                is_reexported: false,
                is_weak: false,
            };
            database.import(declared_in, import);
            name.module = Module::USER;
            if let Some(own) = own {
                let was_dynamic = database.kind(own) == Kind::Dynamic;
                database.reset(own, Kind::Undefined, Origin::User);
                if was_dynamic {
                    self.machine.declare_dynamic(name)?;
                }
            }
        }
        let id = self.machine.declare_static(name)?;
        self.machine.database.set_multifile(id);
        Ok(())
    }

    /// `:- meta_predicate p(0, ?)`, in the notation of SWI-Prolog or of Ciao.
    pub(super) fn declare_meta(&mut self, spec: Cell, module: Module) -> Outcome<()> {
        for head in self.items(spec) {
            let (name, head) = self.machine.expect_goal(module, head)?;
            let meta: Box<[_]> = self
                .machine
                .export(head)
                .args()
                .iter()
                .map(meta_of)
                .collect();
            if meta.iter().any(|&it| it != Meta::Plain) {
                let id = self.machine.database.intern(name);
                self.machine.database.set_meta(id, meta);
            }
        }
        Ok(())
    }

    /// Reports the imports and exports that lead nowhere, or to two predicates.
    pub(super) fn confirm_modules(&mut self) {
        let Unconfirmed { imports, exports } = std::mem::take(&mut self.state().unconfirmed);
        for (name, at) in exports {
            if matches!(self.machine.database.resolve(name), Meaning::Unknown) {
                let predicate = self.machine.predicate_name(name.functor);
                self.report(Diagnostic::warning(
                    &at,
                    format!("{predicate} is exported and not defined"),
                ));
            }
        }
        // Of two imports that clash, the later is the one to report.
        let (mut errors, mut clashes) = (Vec::new(), HashSet::new());
        for (into, import, at) in imports.into_iter().rev() {
            let mut functors = match &import.names {
                Selection::Only(names) => names.iter().copied().collect(),
                Selection::AllBut(_) => self.machine.database.offered_by(import.from),
            };
            functors.sort_unstable_by(|left: &Functor, right| right.cmp(left));
            for functor in functors.into_iter().filter(|&it| import.names.has(it)) {
                let fault = self.fault_of(Name::new(into, functor), &import, &mut clashes);
                errors.extend(fault.map(|it| Diagnostic::about_file(at.as_ref(), it)));
            }
        }
        self.errors.extend(errors.into_iter().rev());
    }

    fn fault_of(&self, name: Name, import: &Import, clashes: &mut HashSet<Name>) -> Option<String> {
        let (machine, database) = (&*self.machine, &self.machine.database);
        let module = |it| quote_atom(machine.atoms.name(database.module_name(it))).to_string();
        let predicate = || machine.predicate_name(name.functor);
        if !database.exports(Name::new(import.from, name.functor)) {
            return matches!(import.names, Selection::Only(_)).then(|| {
                format!(
                    "module {} does not export {}",
                    module(import.from),
                    predicate()
                )
            });
        }
        let Meaning::Several(found) = database.imported_by(name, false) else {
            return None;
        };
        let sources: Vec<_> = found
            .iter()
            .map(|&id| module(database.name(id).module))
            .collect();
        (database.defined(name).is_none() && clashes.insert(name)).then(|| {
            format!(
                "{} is imported from both {}: leave it out of one with an import list",
                predicate(),
                sources.join(" and ")
            )
        })
    }
}

fn meta_of(argument: &Term) -> Meta {
    match parts(argument) {
        _ if matches!(argument, Term::Int(_)) => Meta::Goal,
        (":" | "^" | "//" | "goal" | "clause" | "fact" | "spec", []) | ("pred", [_]) => Meta::Goal,
        ("primitive", [inner]) if inner.name() != Some("primitive") => meta_of(inner),
        ("list", [inner]) if inner.name() != Some("list") && meta_of(inner) == Meta::Goal => {
            Meta::Goals
        }
        _ => Meta::Plain,
    }
}
