//! Gives predicates and clauses their code, on their first call.

use hashbrown::HashMap;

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
            Kind::Static if self.index(id, id, HashMap::new()) => {}
            Kind::Static | Kind::Dynamic => self.database.install_search(id),
            Kind::Version => {
                let targets = self.targets_of(id);
                if !self.index(id, self.database.original(id), targets) {
                    self.database.share_clauses(id);
                }
            }
        }
        Ok(self.database.bare_entry(id).code)
    }

    /// Compiles the clauses of `of` for `id`, and says whether they could be given an index.
    fn index(
        &mut self,
        id: PredId,
        of: PredId,
        targets: HashMap<ClauseId, Vec<Option<PredId>>>,
    ) -> bool {
        let mut own = HashMap::new();
        for clause in self.database.clauses_of(of) {
            match targets.get(&clause) {
                Some(targets) => _ = own.insert(clause, self.compile(clause, targets)),
                None => _ = self.clause_code(clause),
            }
        }
        self.database.build_index(id, of, own, self.stubs.fail())
    }

    /// A clause's code, compiled if this is its first use.
    #[inline]
    pub(super) fn clause_code(&mut self, id: ClauseId) -> Code {
        let clause = self.database.clause(id);
        if let Some(code) = &clause.code {
            return code.start();
        }
        let block = self.compile(id, &[]);
        let start = block.start();
        self.database.set_code(id, block);
        start
    }

    fn compile(&mut self, id: ClauseId, targets: &[Option<PredId>]) -> Block {
        let Some(source) = Source::new(self.database.clause(id)) else {
            return Block::new(vec![Instr::Interpret(id)]);
        };
        let context = Context {
            compiler: &mut self.compiler,
            database: &mut self.database,
            evaluables: &self.evaluables,
            registers: &mut self.registers,
            targets,
        };
        Block::new(context.compile(source))
    }
}
