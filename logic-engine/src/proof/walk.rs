//! Follows one clause from its head to its end, along all its paths at once.

use hashbrown::HashSet;

use super::door::Door;
use super::effects::{self, Effect, Solutions, Use};
use super::numbers::{self, any_number};
use super::pattern::{Argument, Pattern};
use super::solver::{Solver, Traits};
use super::store::{NodeId, Store};
use super::types::{Atoms, Forms, Ranges, Structures, Type, Types};
use crate::code::{Orders, Tags};
use crate::compile::{Branch, Goal, Parsed, Selector, Test, TestKind};
use crate::database::Name;
use crate::stack::with_stack;
use crate::term::{Cell, Functor, Heap, Tag, View};

/// More paths than this are merged into one.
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
    solver: &'s mut Solver<'m>,
    clause: &'s Parsed,
    clause_level: Option<Cell>,
    /// How each of the clause's calls is to enter its predicate.
    pub doors: Vec<Option<Door>>,
    pub traits: Traits,
}

impl<'s, 'm> Walk<'s, 'm> {
    pub fn new(solver: &'s mut Solver<'m>, clause: &'s Parsed) -> Self {
        Self {
            solver,
            clause,
            clause_level: None,
            doors: vec![None; clause.calls],
            traits: Traits::default(),
        }
    }

    /// The paths that reach the end, each with the types of the arguments there. `None` if the
    /// head cannot match.
    pub fn run(&mut self, pattern: &Pattern) -> Option<Vec<(Path, Vec<Type>)>> {
        let (heap, head) = (&self.clause.heap, self.clause.arguments());
        let (mut path, types) = (Path::default(), &mut self.solver.types);
        let args: Vec<_> = pattern
            .0
            .iter()
            .map(|&it| path.store.add_argument(it))
            .collect();
        for (arg, term) in args.into_iter().zip(path.store.terms(heap, head, types)) {
            path.store.unify(arg, term, types)?;
        }
        let paths = self.sequence(&self.clause.goals, vec![path]);
        let types = &mut self.solver.types;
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
            if paths.is_empty() || !self.solver.types.spend(paths.len()) {
                return Vec::new();
            }
            match goal {
                Goal::Branch(branch) => paths = with_stack(|| self.branch(branch, paths)),
                Goal::Call(functor, args, site) => self.call(*functor, args, *site, &mut paths),
                Goal::Inline(functor, _, args) => self.builtin(*functor, args, &mut paths),
                _ => paths.retain_mut(|path| self.step(goal, path).is_some()),
            }
        }
        paths
    }

    /// `None` if the goal is sure to fail.
    fn step(&mut self, goal: &Goal, path: &mut Path) -> Option<()> {
        let (heap, types) = (&self.clause.heap, &mut self.solver.types);
        let store = &mut path.store;
        match *goal {
            Goal::Unify(left, right) => {
                let [left, right] = [left, right].map(|it| store.term(heap, it, types));
                store.unify(left, right, types)?;
            }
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
            Goal::Branch(_) | Goal::Call(..) | Goal::Inline(..) => {
                unreachable!("they take all paths")
            }
        }
        Some(())
    }

    fn branch(&mut self, branch: &Branch, mut first: Vec<Path>) -> Vec<Path> {
        let (heap, types) = (&self.clause.heap, &mut self.solver.types);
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
            true => vec![Path::merge(paths, &mut self.solver.types)],
            false => paths,
        }
    }

    fn call(&mut self, functor: Functor, args: &[Cell], site: usize, paths: &mut Vec<Path>) {
        self.traits.makes_calls = true;
        let Some(pred) = self.solver.callee(Name::new(self.clause.module, functor)) else {
            return self.apply(None, args, paths);
        };
        if self.solver.is_builtin(pred) {
            return self.builtin(functor, args, paths);
        }
        let (heap, plan) = (&self.clause.heap, self.solver.plan(pred));
        let types = &mut self.solver.types;
        let nodes: Vec<_> = paths
            .iter_mut()
            .map(|path| path.store.terms(heap, args, types))
            .collect();
        let patterns = paths
            .iter()
            .zip(&nodes)
            .map(|(path, args)| path.store.pattern(args, types).widen(plan, types));
        let patterns: Vec<_> = patterns.collect();
        let Some(pattern) = patterns
            .into_iter()
            .reduce(|left, right| left.join(&right, types).widen(plan, types))
        else {
            return;
        };
        let (door, summary) = self.solver.call(pred, pattern);
        self.traits.is_disturbed |= summary.traits.is_disturbed;
        self.traits.is_special |= door
            .as_ref()
            .is_some_and(|door| self.solver.is_special(door));
        self.doors[site] = door;

        let (types, mut nodes) = (&mut self.solver.types, nodes.into_iter());
        paths.retain_mut(|path| {
            let args: Vec<NodeId> = nodes.next().unwrap_or_default();
            path.has_choices |= summary.traits.leaves_choices;
            path.store.expose(&args, types);
            summary.exit.as_ref().is_some_and(|exit| {
                (args.iter().zip(exit))
                    .all(|(&arg, &known)| path.store.constrain(arg, known, types).is_some())
            })
        });
    }

    fn builtin(&mut self, functor: Functor, args: &[Cell], paths: &mut Vec<Path>) {
        let name = self.solver.types.world.atoms.name(functor.name());
        self.apply(effects::of_builtin(name, functor.arity()), args, paths);
    }

    fn apply(&mut self, effect: Option<Effect>, args: &[Cell], paths: &mut Vec<Path>) {
        self.traits.is_disturbed |= effect.is_none();
        let effect = effect.unwrap_or_else(|| Effect {
            arguments: vec![Use::Binds; args.len()],
            solutions: Solutions::Several(&[]),
        });
        let (heap, types) = (&self.clause.heap, &mut self.solver.types);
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

/// The numbers that an expression may evaluate to.
fn value_of(heap: &Heap, expression: Cell, store: &mut Store, types: &mut Types) -> Forms {
    if let View::Compound(compound) = heap.view(expression) {
        let operand = |&arg: &Cell| with_stack(|| value_of(heap, arg, store, types));
        let args: Vec<_> = heap.args(compound).iter().map(operand).collect();
        return numbers::apply(types.world.atoms.name(compound.functor.name()), &args);
    }
    let node = store.term(heap, expression, types);
    let known = store.type_of(node, types);
    let forms = types.forms(known).filter(|forms| forms.has_only_numbers());
    forms.as_deref().cloned().unwrap_or_else(any_number)
}

/// Notes that a test has passed. `None` if it cannot.
fn pass(
    heap: &Heap,
    Test { kind, left, right }: Test,
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let sides = [(left, right), (right, left)];
    match kind {
        TestKind::Numbers(orders) => {
            for ((side, other), orders) in sides.into_iter().zip([orders, orders.mirrored()]) {
                compare(heap, side, orders, other, store, types)?;
            }
        }
        TestKind::Identical(true) => {
            for (side, other) in sides {
                let [side, other] = [side, other].map(|it| store.term(heap, it, types));
                store.constrain(side, store.type_of(other, types), types)?;
            }
        }
        TestKind::Identical(false) => {
            for (side, other) in sides
                .into_iter()
                .filter(|it| !heap.deref(it.1).is_pointer())
            {
                let side = store.term(heap, side, types);
                store.exclude(side, heap.view(other), types)?;
            }
        }
        TestKind::Unifiable(false) => fail_to_unify(heap, [left, right], store, types)?,
        TestKind::HasTag(tags) => have_tag(store.term(heap, left, types), tags, store, types)?,
        TestKind::Terms(_) | TestKind::Unifiable(true) => {}
    }
    Some(())
}

/// Narrows the integers that `side` may be.
fn compare(
    heap: &Heap,
    side: Cell,
    orders: Orders,
    other: Cell,
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let other = value_of(heap, other, store, types);
    if !heap.deref(side).is_var() || !other.has_only_ints() {
        return Some(());
    }
    // It has been evaluated, so it is bound.
    let allowed = Forms {
        ints: numbers::compared(&Ranges::all(), orders, &other.ints),
        ..Forms::with_arguments(Type::ANY)
    };
    let side = store.term(heap, side, types);
    store.constrain(side, types.of_forms(allowed), types)
}

fn have_tag(node: NodeId, tags: Tags, store: &mut Store, types: &mut Types) -> Option<()> {
    let has = |tag| tags.contains(Cell::pointer(tag, 0));
    let allowed = Forms {
        ints: if has(Tag::Int) {
            Ranges::all()
        } else {
            Ranges::default()
        },
        has_floats: has(Tag::Float),
        atoms: if has(Tag::Atom) {
            Atoms::All
        } else {
            Atoms::default()
        },
        structures: if has(Tag::Struct) {
            Structures::All(Type::ANY)
        } else {
            Structures::default()
        },
    };
    let known = store.type_of(node, types);
    match has(Tag::Ref) {
        true if allowed.is_empty() => store.constrain_unbound(node, types),
        true if types.forms(known).is_none() => Some(()),
        _ => store.constrain(node, types.of_forms(allowed), types),
    }
}

/// Notes that two terms do not unify. That says how one starts if the other is a constant, or a
/// structure of new and distinct variables.
fn fail_to_unify(
    heap: &Heap,
    [left, right]: [Cell; 2],
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let (term, other) = if heap.deref(left).is_var() {
        (left, right)
    } else {
        (right, left)
    };
    let View::Var(own) = heap.view(term) else {
        return Some(());
    };
    let mut seen = HashSet::<_>::from_iter([own]);
    let is_new = |&arg: &Cell| matches!(heap.view(arg), View::Var(it) if !store.has_met(it) && seen.insert(it));
    match heap.view(other) {
        View::Compound(compound) if !heap.args(compound).iter().all(is_new) => Some(()),
        start => {
            let term = store.term(heap, term, types);
            store.exclude(term, start, types)
        }
    }
}
