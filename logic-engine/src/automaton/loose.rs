//! States that accept whatever binding could bring into another state.

use super::{Automaton, Kinds, Rule, StateId};
use crate::term::Term;

impl Automaton {
    /// The state that is `strict` with an unbound variable allowed anywhere. A test that is no
    /// regular type is put off until its term is ground.
    pub fn loosened(&mut self, strict: StateId) -> StateId {
        let mut pending = Vec::new();
        let root = self.reserve_loose(strict, &mut pending);
        while let Some((strict, loose)) = pending.pop() {
            let mut rules = vec![Rule::Kinds(Kinds::VAR)];
            for rule in self[strict].rules.clone() {
                let mut each = |states: Vec<StateId>| -> Vec<_> {
                    let states = states.into_iter();
                    states
                        .map(|it| self.reserve_loose(it, &mut pending))
                        .collect()
                };
                let rule = match rule {
                    Rule::Compound(functor, args) => Rule::Compound(functor, each(args)),
                    Rule::EachArgument(state) => Rule::EachArgument(each(vec![state])[0]),
                    Rule::Include(state) => Rule::Include(each(vec![state])[0]),
                    Rule::All(states) => Rule::All(each(states)),
                    Rule::Test(_) | Rule::Goal(_) => {
                        rules.push(Rule::Goal(Term::compound("$nonground", [Term::Var(0)])));
                        rule
                    }
                    Rule::Kinds(_) | Rule::UpTo(_) | Rule::Constant(_) => rule,
                };
                rules.push(rule);
            }
            self.define(loose, rules);
        }
        root
    }

    fn reserve_loose(&mut self, strict: StateId, pending: &mut Vec<(StateId, StateId)>) -> StateId {
        match strict {
            StateId::ANY | StateId::GROUND => StateId::ANY,
            StateId::VAR => strict,
            _ => self.loose.get(&strict).copied().unwrap_or_else(|| {
                let loose = self.reserve(self[strict].name.clone());
                // A later binding can take the verdict back.
                self.set_cacheable(loose, false);
                self.loose.insert(strict, loose);
                pending.push((strict, loose));
                loose
            }),
        }
    }
}
