//! Gives predicates and clauses their code, on their first call.

use super::{Machine, Outcome};
use crate::code::{Block, ClauseId, Code, Instr, PredId};
use crate::compile::{Context, Source};
use crate::database::Kind;

impl Machine {
    /// Gives a predicate its code, and returns where the pending call goes on.
    #[cold]
    pub(super) fn prepare(&mut self, id: PredId) -> Outcome<Code> {
        match self.database.kind(id) {
            Kind::Undefined | Kind::Native => return self.call_undefined(self.database.name(id)),
            Kind::Dynamic => self.database.install_search(id),
            Kind::Static => {
                for clause in self.database.clauses_of(id) {
                    self.clause_code(clause);
                }
                self.database.build_index(id, self.stubs.fail());
            }
        }
        Ok(self.database.bare_entry(id).code)
    }

    /// A clause's code, compiled if this is its first use.
    #[inline]
    pub(super) fn clause_code(&mut self, id: ClauseId) -> Code {
        let clause = self.database.clause(id);
        if let Some(code) = &clause.code {
            return code.start();
        }
        let block = Block::new(match Source::new(clause) {
            Some(source) => self.compiling().compile(source),
            None => vec![Instr::Interpret(id)],
        });
        let start = block.start();
        self.database.set_code(id, block);
        start
    }

    fn compiling(&mut self) -> Context<'_> {
        Context {
            compiler: &mut self.compiler,
            database: &mut self.database,
            evaluables: &self.evaluables,
            registers: &mut self.registers,
        }
    }
}
