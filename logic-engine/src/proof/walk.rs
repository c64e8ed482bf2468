//! Follows one clause from its head to its end, along all its paths at once.

use super::conditions::{fail_to_unify, pass, value_of};
use super::effects::{self, Effect, Solutions, Use};
use super::entry::{self, EntryPoint};
use super::pattern::{Argument, Pattern};
use super::store::Store;
use super::summary::{Behaviour, Callees, Summary};
use super::types::{Type, Types};
use crate::code::PredId;
use crate::compile::{Branch, Goal, Parsed, Selector, Test};
use crate::database::Name;
use crate::stack::with_stack;
use crate::term::{Cell, Functor};

/// A unification makes no more paths than this, and a branch that does has them merged into one.
const MOST_PATHS: usize = 8;

/// One way to have come to a point of the clause.
#[derive(Clone, Default)]
pub(super) struct Path {
    store: Store,
    /// Whether a choice point that the body made may be left.
    pub has_choices: bool,
    /// Whether the later clauses have been cut off.
    pub is_committed: bool,
    /// The levels, by their variables, that a cut to which leaves no choice point of the body.
    clean_levels: Vec<Cell>,
}

pub(super) struct Walk<'s, 'm> {
    callees: &'s mut dyn Callees<'m>,
    clause: &'s Parsed,
    clause_level: Option<Cell>,
    /// Whether a unification has split a path by the alternatives of a type.
    has_cases: bool,
    /// How each of the clause's calls is to enter its predicate.
    pub entries: Vec<Option<EntryPoint>>,
    pub behaviour: Behaviour,
}

impl<'s, 'm> Walk<'s, 'm> {
    pub fn new(callees: &'s mut dyn Callees<'m>, clause: &'s Parsed) -> Self {
        Self {
            callees,
            clause,
            clause_level: None,
            has_cases: false,
            entries: vec![None; clause.calls],
            behaviour: Behaviour::default(),
        }
    }

    /// The paths that reach the end, each with the types of the arguments there. `None` if the
    /// head cannot match.
    pub fn run(&mut self, pattern: &Pattern) -> Option<Vec<(Path, Vec<Type>)>> {
        let (heap, head) = (&self.clause.heap, self.clause.arguments());
        let (mut path, types) = (Path::default(), self.callees.types());
        let args: Vec<_> = pattern
            .0
            .iter()
            .map(|&it| path.store.add_argument(it))
            .collect();
        for (arg, term) in args.into_iter().zip(path.store.terms(heap, head, types)) {
            path.store.unify(arg, term, types)?;
        }
        let mut paths = Vec::new();
        self.split(path, 0, &mut paths);
        let paths = self.sequence(&self.clause.goals, paths);
        let types = self.callees.types();
        let exit = |mut path: Path| {
            let args = path
                .store
                .terms(heap, head, types)
                .into_iter()
                .zip(&pattern.0);
            let found = args.map(|(arg, given)| {
                let found = path.store.type_of(arg, types);
                types.meet(found, given.lasting())
            });
            let found = found.collect();
            (path, found)
        };
        Some(paths.into_iter().map(exit).collect())
    }

    fn sequence(&mut self, goals: &[Goal], mut paths: Vec<Path>) -> Vec<Path> {
        for goal in goals {
            // Once the fuel is gone, the solver throws away whatever this finds.
            if paths.is_empty() || !self.callees.types().spend(paths.len()) {
                return Vec::new();
            }
            match goal {
                Goal::Branch(branch) => paths = with_stack(|| self.branch(branch, paths)),
                &Goal::Unify(left, right) => paths = self.unify([left, right], paths),
                Goal::Call(functor, args, site) => self.call(*functor, args, *site, &mut paths),
                Goal::Inline(functor, _, args) => self.builtin(*functor, args, &mut paths),
                _ => paths.retain_mut(|path| self.step(goal, path).is_some()),
            }
        }
        paths
    }

    /// `None` if the goal is sure to fail.
    fn step(&mut self, goal: &Goal, path: &mut Path) -> Option<()> {
        let (heap, types) = (&self.clause.heap, self.callees.types());
        let store = &mut path.store;
        match *goal {
            Goal::Is(result, expression) => {
                let value = value_of(heap, expression, store, types);
                let value = store.add_argument(Argument::Typed(types.of_forms(value)));
                let result = store.term(heap, result, types);
                store.unify(result, value, types)?;
            }
            Goal::Test(test) => pass(heap, test, store, types)?,
            Goal::Fail => return None,
            Goal::NeckCut => (path.has_choices, path.is_committed) = (false, true),
            Goal::ClauseLevel(level) => {
                self.clause_level = Some(level);
                path.note_level(level);
            }
            Goal::CurrentLevel(level) => path.note_level(level),
            Goal::Cut(level) => {
                path.has_choices &= !path.clean_levels.contains(&level);
                path.is_committed |= self.clause_level == Some(level);
            }
            Goal::SoftCut(_) => {}
            Goal::Branch(_) | Goal::Unify(..) | Goal::Call(..) | Goal::Inline(..) => {
                unreachable!("they take all paths")
            }
        }
        Some(())
    }

    fn branch(&mut self, branch: &Branch, mut first: Vec<Path>) -> Vec<Path> {
        let (heap, types) = (&self.clause.heap, self.callees.types());
        types.spend(first.iter().map(|path| path.store.size() / 8).sum());
        let mut second = first.clone();
        match branch.selector {
            Selector::Tests(ref tests) => {
                first.retain_mut(|path| {
                    tests
                        .iter()
                        .all(|&it| pass(heap, it, &mut path.store, types).is_some())
                });
                if let [test] = tests[..] {
                    let kind = test.kind.negated();
                    second.retain_mut(|path| {
                        pass(heap, Test { kind, ..test }, &mut path.store, types).is_some()
                    });
                }
            }
            Selector::Choice(level) => {
                for path in &mut first {
                    path.note_level(level);
                    path.has_choices = true;
                }
                if let [Goal::Unify(left, right), Goal::Cut(cut), ..] = branch.first[..]
                    && cut == level
                {
                    second.retain_mut(|path| {
                        fail_to_unify(heap, [left, right], &mut path.store, types).is_some()
                    });
                }
            }
        }
        let mut paths = self.sequence(&branch.first, first);
        paths.extend(self.sequence(&branch.second, second));
        match paths.len() > MOST_PATHS {
            true => vec![Path::merge(paths, self.callees.types())],
            false => paths,
        }
    }

    /// Adds a path for each alternative that the structures from node `first` on may be.
    fn split(&mut self, path: Path, first: usize, paths: &mut Vec<Path>) {
        let most = MOST_PATHS.saturating_sub(paths.len());
        let stores = path.store.cases(first, most, self.callees.types());
        self.has_cases |= stores.len() > 1;
        paths.extend(stores.into_iter().map(|store| Path {
            store,
            clean_levels: path.clean_levels.clone(),
            ..path
        }));
    }

    fn unify(&mut self, terms: [Cell; 2], paths: Vec<Path>) -> Vec<Path> {
        let mut unified = Vec::new();
        for mut path in paths {
            let (first, types) = (path.store.size(), self.callees.types());
            let [left, right] = terms.map(|it| path.store.term(&self.clause.heap, it, types));
            if path.store.unify(left, right, types).is_some() {
                self.split(path, first, &mut unified);
            }
        }
        unified
    }

    fn call(&mut self, functor: Functor, args: &[Cell], site: usize, paths: &mut Vec<Path>) {
        self.behaviour.makes_calls = true;
        let Some(pred) = self.callees.resolve(Name::new(self.clause.module, functor)) else {
            return self.apply(None, args, paths);
        };
        let (heap, types) = (&self.clause.heap, self.callees.types());
        let plan = types.program.plan(pred);
        if types.program.database.is_builtin(pred) && plan.is_none() {
            return self.builtin(functor, args, paths);
        }
        let nodes: Vec<_> = paths
            .iter_mut()
            .map(|path| path.store.terms(heap, args, types))
            .collect();
        let patterns = paths
            .iter()
            .zip(&nodes)
            .map(|(path, args)| path.store.pattern(args, types).widen(plan, types));
        let patterns = patterns.collect();
        let summaries = self.enter(pred, site, patterns);

        let (types, mut each) = (self.callees.types(), nodes.iter().zip(summaries));
        paths.retain_mut(|path| {
            let (args, summary) = each.next().expect("each path has a pattern");
            self.behaviour.may_end_proofs |= summary.behaviour.may_end_proofs;
            path.has_choices |= summary.behaviour.leaves_choices;
            path.store.expose(args, types);
            summary.exit.is_some_and(|exit| {
                (args.iter().zip(exit))
                    .all(|(&arg, known)| path.store.constrain(arg, known, types).is_some())
            })
        });
    }

    /// Chooses one entry point for a call that has these patterns, and says what it does for each.
    fn enter(&mut self, pred: PredId, site: usize, patterns: Vec<Pattern>) -> Vec<Summary> {
        let types = self.callees.types();
        let plan = types.program.plan(pred);
        let joined = (patterns.iter().cloned())
            .reduce(|left, right| left.join(&right, types).widen(plan, types))
            .expect("a call that no path reaches is not followed");
        let (mut entry, summary) = entry::call(self.callees, pred, joined);
        self.behaviour.is_specialized |= (entry.as_ref())
            .is_some_and(|it| it.proof.is_some() || summary.behaviour.is_specialized);
        let mut summaries = vec![summary; patterns.len()];
        // The joined pattern has forgotten which arguments go together.
        if self.has_cases {
            let each = patterns.into_iter();
            let each = each.map(|pattern| entry::call(self.callees, pred, pattern));
            let proofs: Vec<_>;
            (proofs, summaries) = each
                .map(|(it, summary)| (it.and_then(|it| it.proof), summary))
                .unzip();
            if let (Some(entry), Some(_)) = (&mut entry, &proofs[0])
                && proofs.iter().all(|it| *it == proofs[0])
            {
                entry.proof.clone_from(&proofs[0]);
            }
        }
        self.entries[site] = entry;
        summaries
    }

    fn builtin(&mut self, functor: Functor, args: &[Cell], paths: &mut Vec<Path>) {
        let name = self.callees.types().program.atoms.name(functor.name());
        self.apply(effects::of_builtin(name, functor.arity()), args, paths);
    }

    fn apply(&mut self, effect: Option<Effect>, args: &[Cell], paths: &mut Vec<Path>) {
        self.behaviour.may_end_proofs |= effect.is_none();
        let effect = effect.unwrap_or_else(|| Effect {
            arguments: vec![Use::Binds; args.len()],
            solutions: Solutions::Several(&[]),
        });
        let (heap, types) = (&self.clause.heap, self.callees.types());
        paths.retain_mut(
            |Path {
                 store, has_choices, ..
             }| {
                let args = store.terms(heap, args, types);
                match effect.solutions {
                    Solutions::None => return false,
                    Solutions::AtMostOne => {}
                    Solutions::Several(unless) => {
                        *has_choices |= !unless.iter().any(|&index| {
                            let known = store.type_of(args[index], types);
                            types.is_ground(known)
                        });
                    }
                }
                args.iter().zip(&effect.arguments).all(|(&arg, how)| {
                    let given = match how {
                        Use::Reads => return true,
                        Use::Binds => {
                            store.expose(&[arg], types);
                            return true;
                        }
                        Use::Gives(kind) => kind.as_type(types),
                        Use::Selects => {
                            let [position, whole] = [0, 1].map(|it| store.type_of(args[it], types));
                            types.argument_at(whole, position)
                        }
                    };
                    let node = store.add_argument(Argument::Typed(given));
                    given != Type::NONE && store.unify(arg, node, types).is_some()
                })
            },
        );
    }
}

impl Path {
    fn note_level(&mut self, level: Cell) {
        self.clean_levels
            .extend((!self.has_choices).then_some(level));
    }

    fn merge(paths: Vec<Path>, types: &mut Types) -> Path {
        let mut clean_levels = paths[0].clean_levels.clone();
        clean_levels.retain(|level| paths.iter().all(|it| it.clean_levels.contains(level)));
        Path {
            clean_levels,
            has_choices: paths.iter().any(|it| it.has_choices),
            is_committed: paths.iter().all(|it| it.is_committed),
            store: Store::merge(paths.into_iter().map(|it| it.store).collect(), types),
        }
    }
}
