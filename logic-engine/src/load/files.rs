//! Finding and reading files, and knowing which have been loaded.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use hashbrown::HashMap;

use super::{Loader, UnitId};
use crate::assertions;
use crate::database::Module;
use crate::machine::Outcome;
use crate::syntax::{Diagnostic, Location, Source, decode};

/// How many files may be in the middle of loading one another.
pub(super) const MAX_DEPTH: usize = 100;

/// Whether a file that has been loaded is loaded again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reload {
    Always,
    Never,
}

#[derive(Default)]
pub(super) struct Files {
    /// By canonical path.
    units: HashMap<PathBuf, UnitId>,
    /// For each unit, the names of its file and of those that it includes.
    source_names: Vec<Vec<Arc<str>>>,
    /// For each unit, the module that it has declared.
    modules: Vec<Module>,
    /// The files being read, innermost last.
    open: Vec<File>,
}

#[derive(Clone)]
struct File {
    /// As the user would write it.
    path: PathBuf,
    canonical: PathBuf,
}

impl Files {
    pub fn new_unit(&mut self) -> UnitId {
        self.source_names.push(Vec::new());
        self.modules.push(Module::USER);
        UnitId(self.source_names.len() - 1)
    }

    pub fn module(&self, unit: UnitId) -> Module {
        self.modules[unit.0]
    }

    pub fn set_module(&mut self, unit: UnitId, module: Module) {
        self.modules[unit.0] = module;
    }

    pub fn note_source(&mut self, unit: UnitId, name: &Arc<str>) {
        self.source_names[unit.0].push(name.clone());
    }

    pub fn is_reading(&self) -> bool {
        !self.open.is_empty()
    }

    fn is_open(&self, file: &File) -> bool {
        self.open
            .iter()
            .any(|open| open.canonical == file.canonical)
    }

    /// Looks beside the file being read, and tries the name with `.pl` too.
    fn find(&self, name: &Path) -> File {
        let directory = self.open.last().and_then(|file| file.path.parent());
        let mut path = directory.map_or_else(|| name.to_owned(), |directory| directory.join(name));
        let with_extension = path.with_added_extension("pl");
        if (!path.exists() || path.is_dir()) && with_extension.is_file() {
            path = with_extension;
        }
        let canonical = path.canonicalize().unwrap_or_else(|_| path.clone());
        File { path, canonical }
    }
}

impl Loader<'_> {
    /// Gives the file's unit, unless it cannot be read.
    pub(super) fn consult_file(
        &mut self,
        name: &Path,
        reload: Reload,
        at: Option<&Location>,
    ) -> Outcome<Option<UnitId>> {
        let files = &self.state().files;
        let file = files.find(name);
        let earlier = files.units.get(&file.canonical).copied();
        if files.is_open(&file) || (earlier.is_some() && reload == Reload::Never) {
            return Ok(earlier);
        }
        let Some(source) = self.open(&file, at) else {
            return Ok(None);
        };
        if let Some(earlier) = earlier {
            self.forget(earlier);
        }
        let files = &mut self.state().files;
        let unit = files.new_unit();
        files.units.insert(file.canonical.clone(), unit);
        let flags = std::mem::take(&mut self.machine.host.flags.ciao);
        let outcome = self.read_file(file, &source, unit);
        self.machine.host.flags.ciao = flags;
        outcome.map(|()| Some(unit))
    }

    pub(super) fn include(&mut self, name: &Path, at: &Location, unit: UnitId) -> Outcome<()> {
        let file = self.state().files.find(name);
        if self.state().files.is_open(&file) {
            self.report(Diagnostic::error(
                at,
                format!("{} includes itself", file.path.display()),
            ));
        } else if let Some(source) = self.open(&file, Some(at)) {
            self.read_file(file, &source, unit)?;
        }
        Ok(())
    }

    fn forget(&mut self, unit: UnitId) {
        let module = self.module(unit);
        if module != Module::USER {
            self.machine.database.clear_module(module);
        }
        for name in std::mem::take(&mut self.state().files.source_names[unit.0]) {
            assertions::forget_file(self.machine, &name);
        }
        self.remove_definitions(unit);
    }

    /// The file's text. If there is none, the reason is reported.
    fn open(&mut self, file: &File, at: Option<&Location>) -> Option<Arc<Source>> {
        let name = file.path.display().to_string();
        let text = match self.state().files.open.len() {
            MAX_DEPTH.. => Err(format!("files load one another more than {MAX_DEPTH} deep")),
            _ if cfg!(fuzzing) => Err("a fuzzed program may not read files".to_owned()),
            _ => read_text(&file.path, self.machine.limits.memory),
        };
        match text {
            Ok(text) => Some(Source::new(&name, &text)),
            Err(reason) => {
                self.report(Diagnostic::about_file(
                    at,
                    format!("cannot read {name}: {reason}"),
                ));
                None
            }
        }
    }

    fn read_file(&mut self, file: File, source: &Arc<Source>, unit: UnitId) -> Outcome<()> {
        self.state().files.open.push(file);
        let outcome = crate::stack::with_stack(|| self.read_source(source, unit));
        self.state().files.open.pop();
        outcome
    }
}

fn read_text(path: &Path, byte_limit: usize) -> Result<String, String> {
    use io::Read;
    let mut bytes = Vec::new();
    let read =
        fs::File::open(path).and_then(|file| file.take(byte_limit as u64).read_to_end(&mut bytes));
    if read.map_err(|error| error.to_string())? == byte_limit {
        return Err("it is larger than the memory limit".to_owned());
    }
    decode(&bytes).map_err(|error| format!("line {}: {}", error.line, error.reason))
}
