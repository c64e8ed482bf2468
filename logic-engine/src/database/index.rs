//! The code that picks a static predicate's clauses by the principal functor of an argument.

use hashbrown::HashMap;

use super::clauses::Clauses;
use super::entry::Case;
use super::{Database, Entry};
use crate::code::{Block, ClauseId, Code, Instr, Key, PredId, Reg, SwitchTable};

/// How many arguments a call may be switched on, while more than one clause is left.
const MAX_SWITCHES: usize = 2;

impl Database {
    /// Gives a static predicate, or a version of one, its index over the clauses of `of`. Each has
    /// its code in `own`, or else shares the code that the clause has. Says whether there was room.
    pub(crate) fn build_index(
        &mut self,
        id: PredId,
        of: PredId,
        own: HashMap<ClauseId, Block>,
        fail: Code,
    ) -> bool {
        let ids = self.clauses_of(of);
        ids.iter().for_each(|&id| self.clauses[id].is_linked = true);
        let candidates: Vec<Candidate> = (ids.into_iter())
            .filter_map(|id| Some((id, own.get(&id).or(self.clauses[id].code.as_ref())?)))
            .collect();
        let mut builder = Builder {
            clauses: &self.clauses,
            arity: self.functor(id).arity(),
            fail,
            blocks: Vec::new(),
        };
        let Some(entry) = builder.entry(&candidates, 0, MAX_SWITCHES) else {
            return false;
        };
        let mut blocks = builder.blocks;
        blocks.extend(own.into_values());
        self.install(id, entry, blocks);
        true
    }
}

type Candidate<'code> = (ClauseId, &'code Block);

struct Builder<'db> {
    clauses: &'db Clauses,
    arity: usize,
    fail: Code,
    blocks: Vec<Block>,
}

impl Builder<'_> {
    /// Switches on the first argument from `from` on that tells the clauses apart.
    ///
    /// A clause with a variable there belongs to every case. `None` means that repeating such
    /// clauses would make the code too large.
    fn entry(&mut self, candidates: &[Candidate], from: usize, switches: usize) -> Option<Entry> {
        let clauses = self.clauses;
        let is_keyed = |&arg: &usize| {
            candidates
                .iter()
                .any(|&(id, _)| clauses[id].argument_key(arg) != Key::ANY)
        };
        let Some(arg) = (from..self.arity)
            .find(is_keyed)
            .filter(|_| candidates.len() > 1 && switches > 0)
        else {
            return Some(Entry::at(self.chain(candidates)));
        };

        let mut budget = 1024 + 8 * candidates.len();
        let mut unkeyed: Vec<Candidate> = Vec::new();
        let mut groups: Vec<(Key, Vec<Candidate>)> = Vec::new();
        let mut positions: HashMap<Key, usize> = HashMap::new();
        for &candidate in candidates {
            let key = clauses[candidate.0].argument_key(arg);
            if key == Key::ANY {
                budget = budget.checked_sub(groups.len())?;
                groups
                    .iter_mut()
                    .for_each(|(_, group)| group.push(candidate));
                unkeyed.push(candidate);
                continue;
            }
            let position = *positions.entry(key).or_insert(groups.len());
            if position == groups.len() {
                budget = budget.checked_sub(unkeyed.len())?;
                groups.push((key, unkeyed.clone()));
            }
            groups[position].1.push(candidate);
        }

        let codes: Vec<Code> = groups
            .iter()
            .map(|(_, group)| self.narrowed(group, arg + 1, switches - 1))
            .collect();
        let other = self.chain(&unkeyed);
        let table = SwitchTable {
            cases: groups
                .iter()
                .map(|&(key, _)| key)
                .zip(codes.iter().copied())
                .collect(),
            unbound: match self.entry(candidates, arg + 1, switches - 1) {
                Some(entry) => entry.code,
                None => self.chain(candidates),
            },
            other,
        };
        let reg = arg as Reg;
        let mut entry = Entry::at(self.emit(vec![Instr::Switch {
            reg,
            table: Box::new(table),
        }]));

        let mut cases: Vec<_> = groups
            .iter()
            .zip(codes)
            .filter(|((key, _), _)| !key.is_boxed())
            .collect();
        if cases.len() <= Entry::CASES {
            entry.other = other;
        }
        if cases.len() <= 2 * Entry::CASES {
            // Recursion spends its time on structures, so they are tested first.
            cases.sort_by_key(|((key, _), _)| !key.is_structure());
            entry.indexed = Some(reg);
            for (case, ((key, group), code)) in entry.cases.iter_mut().zip(cases) {
                *case = match group[..] {
                    [(_, block)] => Case::of_clause(*key, reg, block),
                    _ => Case::new(*key, code),
                };
            }
        }
        Some(entry)
    }

    /// Code for the clauses that share a key. It switches again if two of them have different
    /// keys in a later argument. One key among variables is more often an output than an input.
    fn narrowed(&mut self, group: &[Candidate], from: usize, switches: usize) -> Code {
        let clauses = self.clauses;
        let has_two_keys = |&arg: &usize| {
            let mut keys = group
                .iter()
                .map(|&(id, _)| clauses[id].argument_key(arg))
                .filter(|&key| key != Key::ANY);
            keys.next()
                .is_some_and(|first| keys.any(|key| key != first))
        };
        let entry = (from..self.arity)
            .find(has_two_keys)
            .and_then(|arg| self.entry(group, arg, switches));
        entry.map_or_else(|| self.chain(group), |entry| entry.code)
    }

    /// Code that tries the candidates in order.
    fn chain(&mut self, candidates: &[Candidate]) -> Code {
        match *candidates {
            [] => self.fail,
            [(_, only)] => only.start(),
            [(_, first), ref middle @ .., (_, last)] => {
                let mut instrs = vec![Instr::Try {
                    arity: self.arity as u16,
                    clause: first.start(),
                }];
                instrs.extend(middle.iter().map(|&(_, clause)| Instr::Retry {
                    clause: clause.start(),
                }));
                instrs.push(Instr::Trust {
                    clause: last.start(),
                });
                self.emit(instrs)
            }
        }
    }

    fn emit(&mut self, instrs: Vec<Instr>) -> Code {
        let block = Block::new(instrs);
        let start = block.start();
        self.blocks.push(block);
        start
    }
}
