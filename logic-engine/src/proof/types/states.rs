//! How types relate to the automaton's states, which are what tests ask about.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{Atoms, Forms, Ranges, Structures, Type, Types};
use crate::automaton::{Kinds, Rule, StateId};
use crate::stack::with_stack;
use crate::term::{Functor, Term};

/// How many states are tried when a type is classified.
const MOST_CANDIDATES: usize = 24;

/// A state with more rules is known only by its name.
const MOST_RULES: usize = 256;

/// The rules of a state, sorted by what they accept.
#[derive(Default)]
pub(super) struct Accepted {
    has_variables: bool,
    /// The constants that are sure to be accepted.
    constants: Forms,
    /// Any structure whose arguments are all in one of these.
    each: Vec<StateId>,
    compounds: Vec<(Functor, Vec<StateId>)>,
    intersections: Vec<Vec<StateId>>,
    /// What may be accepted beside all that.
    doubtful: Forms,
}

/// The states that a type could be within, by what it starts with.
#[derive(Default)]
pub(super) struct Candidates {
    by_functor: HashMap<Functor, Vec<StateId>>,
    with_some_ints: Vec<StateId>,
    indexed: usize,
}

impl Types<'_> {
    fn accepted(&mut self, state: StateId) -> Rc<Accepted> {
        if let Some(accepted) = self.table.accepted.get(&state) {
            return Rc::clone(accepted);
        }
        let mut it = Accepted::default();
        let (mut ints, mut atoms, mut kinds) = (Vec::new(), Vec::new(), Kinds::default());
        let mut rules = self.program.automaton.reachable_rules(state);
        if rules.len() > MOST_RULES {
            rules.retain(|rule| matches!(rule, Rule::Kinds(_) | Rule::All(_)));
            it.doubtful = Forms::with_arguments(Type::ANY);
        }
        for rule in rules {
            match rule {
                Rule::Kinds(more) => kinds = kinds.or(more),
                Rule::UpTo(most) => ints.push((0, most)),
                Rule::Constant(Term::Int(value)) => ints.push((value, value)),
                Rule::Constant(Term::Atom(name)) => atoms.extend(self.program.atoms.find(&name)),
                Rule::Constant(_) => it.doubtful.has_floats = true,
                Rule::Compound(functor, args) => it.compounds.push((functor, args)),
                Rule::EachArgument(each) => it.each.push(each),
                Rule::All(states) => it.intersections.push(states),
                Rule::Test(_) => {
                    it.doubtful = it.doubtful.union(&Forms::with_arguments(Type::GROUND))
                }
                Rule::Include(_) | Rule::Goal(_) => unreachable!("only cached states are known"),
            }
        }
        ints.extend(kinds.includes(Kinds::INT).then_some((i64::MIN, i64::MAX)));
        it.each
            .extend(kinds.includes(Kinds::STRUCT).then_some(StateId::ANY));
        it.has_variables = kinds.includes(Kinds::VAR);
        it.constants = Forms::numbers(Ranges::of(ints), kinds.includes(Kinds::FLOAT));
        it.constants.atoms = match kinds.includes(Kinds::ATOM) {
            true => Atoms::All,
            false => Atoms::of(atoms),
        };
        Rc::clone(self.table.accepted.entry(state).or_insert(Rc::new(it)))
    }

    /// `None` if the state may accept an unbound variable.
    pub(super) fn forms_of_state(&mut self, state: StateId) -> Option<Forms> {
        let accepted = self.accepted(state);
        if accepted.has_variables {
            return None;
        }
        let compounds = accepted
            .compounds
            .iter()
            .map(|(functor, args)| (*functor, args.iter().map(|&it| self.of_state(it)).collect()));
        let compounds = Forms::of_structures(Structures::Only(compounds.collect()));
        let mut forms = accepted
            .constants
            .union(&accepted.doubtful)
            .union(&compounds);
        for &each in &accepted.each {
            forms = forms.union(&Forms::of_structures(Structures::All(self.of_state(each))));
        }
        for states in &accepted.intersections {
            let all = self.of_states(states.clone());
            forms = forms.union(&*with_stack(|| self.forms(all))?);
        }
        Some(forms)
    }

    /// Whether every term of a type is sure to be in a state.
    pub fn is_within(&mut self, of: Type, state: StateId) -> bool {
        self.program.automaton[state].is_cacheable && self.included(of, state, &mut Vec::new())
    }

    /// `assumed` has the questions that this one is part of. Meeting one of them again is a step
    /// of induction on the term, which is finite as far as its type describes it.
    fn included(&mut self, of: Type, state: StateId, assumed: &mut Vec<(Type, StateId)>) -> bool {
        let question = (of, state);
        if state == StateId::ANY || of == Type::NONE || self.states(of).contains(&state) {
            return true;
        }
        if let Some(&answer) = self.table.inclusions.get(&question) {
            return answer;
        }
        if assumed.contains(&question) {
            return true;
        }
        if !self.spend(1 + assumed.len() / 8) {
            return false;
        }
        assumed.push(question);
        let answer = with_stack(|| self.follows_rules(of, state, assumed));
        assumed.pop();
        // A yes may rest on an outer question, which is still open.
        if (!answer || assumed.is_empty()) && !self.is_exhausted() {
            self.table.inclusions.insert(question, answer);
        }
        answer
    }

    fn follows_rules(
        &mut self,
        of: Type,
        state: StateId,
        assumed: &mut Vec<(Type, StateId)>,
    ) -> bool {
        let accepted = self.accepted(state);
        let mut intersections = accepted.intersections.iter();
        if accepted.has_variables
            || intersections.any(|all| all.iter().all(|&it| self.included(of, it, assumed)))
        {
            return true;
        }
        let Some(forms) = self.forms(of) else {
            return false;
        };
        let constants = &accepted.constants;
        if !forms.ints.is_within(&constants.ints)
            || forms.has_floats && !constants.has_floats
            || !forms.atoms.is_within(&constants.atoms)
        {
            return false;
        }
        match &forms.structures {
            &Structures::All(arg) => accepted
                .each
                .iter()
                .any(|&it| self.included(arg, it, assumed)),
            Structures::Only(alternatives) => alternatives.iter().all(|(functor, args)| {
                let compounds = accepted.compounds.iter().filter(|it| it.0 == *functor);
                let each = accepted.each.iter().map(|&it| vec![it; args.len()]);
                let rules: Vec<_> = compounds.map(|it| it.1.clone()).chain(each).collect();
                self.is_covered(args, rules.iter().map(|it| &it[..]).collect(), assumed)
            }),
        }
    }

    /// Whether arguments of these types are always in the states of some rule. It may be a
    /// different rule for each case of an argument.
    fn is_covered(
        &mut self,
        args: &[Type],
        rules: Vec<&[StateId]>,
        assumed: &mut Vec<(Type, StateId)>,
    ) -> bool {
        let mut accepts = |rule: &&[StateId]| {
            (args.iter().zip(*rule)).all(|(&arg, &it)| self.included(arg, it, assumed))
        };
        if rules.iter().any(&mut accepts) {
            return true;
        }
        if rules.len() < 2 {
            return false;
        }
        self.cases(args[0])
            .unwrap_or(vec![args[0]])
            .into_iter()
            .all(|case| {
                let mut open = rules.clone();
                open.retain(|rule| {
                    [args[0], case]
                        .iter()
                        .any(|&it| self.included(it, rule[0], assumed))
                });
                let rests = open.into_iter().map(|rule| &rule[1..]).collect();
                !self.is_exhausted() && with_stack(|| self.is_covered(&args[1..], rests, assumed))
            })
    }

    /// Some of the program's states that a type with these forms may be within.
    pub(super) fn candidates(&mut self, forms: &Forms) -> Vec<StateId> {
        let (automaton, candidates) = (self.program.automaton, &mut self.table.candidates);
        for state in automaton.sealed_states().skip(candidates.indexed) {
            candidates.indexed += 1;
            for rule in automaton[state]
                .rules
                .iter()
                .filter(|_| automaton[state].is_cacheable)
            {
                let states = match rule {
                    Rule::Compound(functor, _) => {
                        candidates.by_functor.entry(*functor).or_default()
                    }
                    Rule::UpTo(_) | Rule::Constant(Term::Int(_)) => &mut candidates.with_some_ints,
                    _ => continue,
                };
                if states.last() != Some(&state) {
                    states.push(state);
                }
            }
        }
        let states = match &forms.structures {
            Structures::Only(all) if !all.is_empty() => candidates.by_functor.get(&all[0].0),
            _ => Some(&candidates.with_some_ints).filter(|_| !forms.ints.is_empty()),
        };
        // An older state may belong to a regtype that has been read again.
        let newest = states.into_iter().flatten().rev().take(MOST_CANDIDATES);
        newest.copied().collect()
    }
}
