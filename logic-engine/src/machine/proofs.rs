//! When the machine asks for proofs, and what it does with them.

use hashbrown::HashMap;

use super::Machine;
use super::checks::OnViolation;
use crate::code::{ClauseId, Code, PredId};
use crate::proof::{Destination, Program, Prover};

/// Calls that pay for making a program's proofs again.
const CALLS_PER_NEW_START: u64 = 200_000;

#[derive(Default)]
pub(super) struct Proofs {
    prover: Prover,
    /// The count of calls at the last new start.
    started_at: u64,
}

impl Machine {
    pub(crate) fn program(&self) -> Program<'_> {
        Program {
            database: &self.database,
            compiler: &self.compiler,
            atoms: &self.atoms,
            automaton: &self.checks.automaton,
            decisions: &self.checks.decisions,
            carries_on: self.checks.settings.on_violation != OnViolation::Throw,
        }
    }

    fn destination(&mut self) -> (&mut Prover, Destination<'_>) {
        let destination = Destination {
            database: &mut self.database,
            decisions: &mut self.checks.decisions,
            automaton: &self.checks.automaton,
            audits: self.checks.settings.cache.audit,
        };
        (&mut self.proofs.prover, destination)
    }

    /// Decides where a predicate's calls from outside go, and returns where the pending one does.
    #[cold]
    #[inline(never)]
    pub(super) fn prove(&mut self, pred: PredId) -> Code {
        let mut prover = std::mem::take(&mut self.proofs.prover);
        prover.analyse(self.program(), pred);
        self.proofs.prover = prover;
        let (prover, mut destination) = self.destination();
        prover.route(&mut destination, pred);
        self.database.entry(pred).code
    }

    pub(super) fn targets_of(&mut self, version: PredId) -> HashMap<ClauseId, Vec<Option<PredId>>> {
        let (prover, mut destination) = self.destination();
        prover.targets(&mut destination, version)
    }

    /// Between queries: frees the proofs that have ended, and allows new ones.
    pub(crate) fn restart_proofs(&mut self) {
        if self.queries.is_empty() && self.database.has_ended_proofs() {
            self.database.reset_proofs();
            self.checks.decisions.forget_proofs();
            self.proofs.started_at = self.steps();
        }
    }

    /// The same once enough has run, or short queries that each end the proofs would do little else.
    pub(super) fn restart_proofs_if_due(&mut self) {
        if self.steps() - self.proofs.started_at >= CALLS_PER_NEW_START {
            self.restart_proofs();
        }
    }
}
