//! A clause body as a tree of the goals that the code generator knows.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::code::{BuiltinId, MAX_PREDICATE_ARITY, Orders, Tags};
use crate::database::Database;
use crate::term::{Atom, AtomTable, Cell, Functor, Heap, Tag, View};

/// Cut levels are variables like any other, added to the clause's heap.
#[derive(Clone)]
pub(crate) enum Goal {
    /// With its number among the clause's calls.
    Call(Functor, Rc<[Cell]>, usize),
    Inline(Functor, BuiltinId, Rc<[Cell]>),
    Unify(Cell, Cell),
    Is(Cell, Cell),
    Test(Test),
    Fail,
    NeckCut,
    ClauseLevel(Cell),
    CurrentLevel(Cell),
    Cut(Cell),
    SoftCut(Cell),
    Branch(Rc<Branch>),
}

/// A goal that binds nothing. A test of one term has it on the left.
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub kind: TestKind,
    pub left: Cell,
    pub right: Cell,
}

#[derive(Clone, Copy)]
pub(crate) enum TestKind {
    Numbers(Orders),
    Terms(Orders),
    Identical(bool),
    Unifiable(bool),
    HasTag(Tags),
}

impl TestKind {
    pub fn negated(self) -> TestKind {
        match self {
            TestKind::Numbers(orders) => TestKind::Numbers(orders.complement()),
            TestKind::Terms(orders) => TestKind::Terms(orders.complement()),
            TestKind::Identical(wanted) => TestKind::Identical(!wanted),
            TestKind::Unifiable(wanted) => TestKind::Unifiable(!wanted),
            TestKind::HasTag(tags) => TestKind::HasTag(tags.complement()),
        }
    }
}

pub(crate) struct Branch {
    pub selector: Selector,
    pub first: Vec<Goal>,
    pub second: Vec<Goal>,
}

pub(crate) enum Selector {
    /// The first branch if all pass, and else the second. No choice point is needed.
    Tests(Vec<Test>),
    /// Both branches in turn, unless the first cuts to the level put in this variable.
    Choice(Cell),
}

impl Goal {
    /// Visits the terms of the goal, and of the goals inside it.
    pub(super) fn for_each_term(&self, visit: &mut impl FnMut(Cell)) {
        match self {
            Goal::Call(_, args, _) | Goal::Inline(_, _, args) => {
                args.iter().copied().for_each(visit)
            }
            &(Goal::Unify(left, right)
            | Goal::Is(left, right)
            | Goal::Test(Test { left, right, .. })) => {
                visit(left);
                visit(right);
            }
            Goal::Fail | Goal::NeckCut => {}
            &(Goal::ClauseLevel(level)
            | Goal::CurrentLevel(level)
            | Goal::Cut(level)
            | Goal::SoftCut(level)) => visit(level),
            Goal::Branch(branch) => {
                match &branch.selector {
                    Selector::Tests(tests) => tests
                        .iter()
                        .for_each(|&test| Goal::Test(test).for_each_term(visit)),
                    &Selector::Choice(level) => visit(level),
                }
                branch
                    .first
                    .iter()
                    .chain(&branch.second)
                    .for_each(|goal| goal.for_each_term(visit));
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Inlined {
    Unify,
    Is,
    Once,
    Findall,
    Test(TestKind),
}

/// The system predicates that are compiled to instructions of their own.
pub(super) struct InlinedGoals(HashMap<Functor, Inlined>);

impl InlinedGoals {
    pub(super) fn new(atoms: &mut AtomTable) -> InlinedGoals {
        let numbers = |orders| Inlined::Test(TestKind::Numbers(orders));
        let terms = |orders| Inlined::Test(TestKind::Terms(orders));
        let tags = |tags: &[Tag]| Inlined::Test(TestKind::HasTag(Tags::of(tags)));
        let table = [
            ("=", 2, Inlined::Unify),
            ("is", 2, Inlined::Is),
            ("once", 1, Inlined::Once),
            ("findall", 3, Inlined::Findall),
            ("<", 2, numbers(Orders::LESS)),
            (">", 2, numbers(Orders::GREATER)),
            ("=:=", 2, numbers(Orders::EQUAL)),
            (">=", 2, numbers(Orders::LESS.complement())),
            ("=<", 2, numbers(Orders::GREATER.complement())),
            ("=\\=", 2, numbers(Orders::EQUAL.complement())),
            ("@<", 2, terms(Orders::LESS)),
            ("@>", 2, terms(Orders::GREATER)),
            ("@>=", 2, terms(Orders::LESS.complement())),
            ("@=<", 2, terms(Orders::GREATER.complement())),
            ("==", 2, Inlined::Test(TestKind::Identical(true))),
            ("\\==", 2, Inlined::Test(TestKind::Identical(false))),
            ("\\=", 2, Inlined::Test(TestKind::Unifiable(false))),
            ("var", 1, tags(&[Tag::Ref])),
            (
                "nonvar",
                1,
                Inlined::Test(TestKind::HasTag(Tags::of(&[Tag::Ref]).complement())),
            ),
            ("atom", 1, tags(&[Tag::Atom])),
            ("integer", 1, tags(&[Tag::Int, Tag::Wide])),
            ("float", 1, tags(&[Tag::Float])),
            ("number", 1, tags(&[Tag::Int, Tag::Wide, Tag::Float])),
            (
                "atomic",
                1,
                tags(&[Tag::Int, Tag::Wide, Tag::Float, Tag::Atom]),
            ),
            ("compound", 1, tags(&[Tag::Struct])),
            ("callable", 1, tags(&[Tag::Atom, Tag::Struct])),
        ];
        InlinedGoals(
            table
                .into_iter()
                .map(|(name, arity, goal)| (Functor::new(atoms.intern(name), arity), goal))
                .collect(),
        )
    }
}

/// The goals of a body that `checked_body` has passed, and how many of them are calls.
pub(super) fn read(
    heap: &mut Heap,
    body: Cell,
    inlined: &InlinedGoals,
    database: &Database,
) -> (Vec<Goal>, usize) {
    let level = heap.var();
    let mut reader = Reader {
        heap,
        inlined,
        database,
        at_neck: true,
        calls: 0,
    };
    let mut scope = CutScope {
        level,
        is_clause: true,
        is_used: false,
    };
    let mut goals = reader.sequence(body, &mut scope);
    if scope.is_used {
        goals.insert(0, Goal::ClauseLevel(level));
    }
    (goals, reader.calls)
}

/// What a cut cuts to.
struct CutScope {
    level: Cell,
    is_clause: bool,
    is_used: bool,
}

struct Reader<'a> {
    heap: &'a mut Heap,
    inlined: &'a InlinedGoals,
    database: &'a Database,
    /// Whether the machine still knows the clause's level: no call or choice has come yet.
    at_neck: bool,
    calls: usize,
}

impl Reader<'_> {
    fn sequence(&mut self, body: Cell, scope: &mut CutScope) -> Vec<Goal> {
        let mut goals = Vec::new();
        self.append(body, scope, &mut goals);
        goals
    }

    fn append(&mut self, goal: Cell, scope: &mut CutScope, goals: &mut Vec<Goal>) {
        let Some((functor, args)) = self.heap.callable(goal) else {
            return self.call(Functor::new(Atom::CALL, 1), &[goal], goals);
        };
        let args = &args.to_vec()[..];
        match (functor, args) {
            (Functor::AND, &[left, right]) => {
                self.append(left, scope, goals);
                self.append(right, scope, goals);
            }
            (Functor::OR, &[left, right]) => match self.heap.view(left) {
                View::Compound(arrow)
                    if matches!(arrow.functor, Functor::IF | Functor::SOFT_IF) =>
                {
                    let parts = [self.heap.arg(arrow, 0), self.heap.arg(arrow, 1), right];
                    self.conditional(arrow.functor, parts, scope, goals);
                }
                _ => {
                    self.at_neck = false;
                    let (first, second) = (self.sequence(left, scope), self.sequence(right, scope));
                    goals.push(branch(Selector::Choice(self.heap.var()), first, second));
                }
            },
            (Functor::IF | Functor::SOFT_IF, &[condition, then]) => {
                self.conditional(functor, [condition, then, Atom::FAIL.into()], scope, goals);
            }
            (Functor::NOT, &[negated]) if self.is_plain(negated) => {
                self.conditional(
                    Functor::IF,
                    [negated, Atom::FAIL.into(), Atom::TRUE.into()],
                    scope,
                    goals,
                );
            }
            (_, []) if functor.name() == Atom::TRUE => {}
            (_, []) if matches!(functor.name(), Atom::FAIL | Atom::FALSE) => goals.push(Goal::Fail),
            (_, []) if functor.name() == Atom::CUT && scope.is_clause && self.at_neck => {
                goals.push(Goal::NeckCut)
            }
            (_, []) if functor.name() == Atom::CUT => {
                scope.is_used = true;
                goals.push(Goal::Cut(scope.level));
            }
            _ => self.simple_goal(functor, args, goals),
        }
    }

    fn simple_goal(&mut self, functor: Functor, args: &[Cell], goals: &mut Vec<Goal>) {
        match self.inlined.0.get(&functor) {
            Some(Inlined::Unify) => goals.push(Goal::Unify(args[0], args[1])),
            Some(Inlined::Is) => goals.push(Goal::Is(args[0], args[1])),
            Some(&Inlined::Test(kind)) => {
                goals.push(Goal::Test(Test {
                    kind,
                    left: args[0],
                    right: args.get(1).copied().unwrap_or(Cell::NIL),
                }));
            }
            Some(Inlined::Once) if self.is_plain(args[0]) => {
                let level = self.heap.var();
                goals.push(Goal::CurrentLevel(level));
                self.append(
                    args[0],
                    &mut CutScope {
                        level,
                        is_clause: false,
                        is_used: true,
                    },
                    goals,
                );
                goals.push(Goal::Cut(level));
            }
            Some(Inlined::Findall) if self.is_plain(args[1]) => {
                self.simple_goal(Functor::new(Atom::BAG_OPEN, 1), &args[2..], goals);
                self.at_neck = false;
                let (mut collect, mut close) = (self.opaque(args[1]), Vec::new());
                self.simple_goal(Functor::new(Atom::BAG_ADD, 1), &args[..1], &mut collect);
                collect.push(Goal::Fail);
                self.simple_goal(
                    Functor::new(Atom::BAG_CLOSE, 2),
                    &[args[2], Cell::NIL],
                    &mut close,
                );
                goals.push(branch(Selector::Choice(self.heap.var()), collect, close));
            }
            _ => match self.database.inline_builtin(functor) {
                Some(run) => goals.push(Goal::Inline(functor, run, args.into())),
                None => self.call(functor, args, goals),
            },
        }
    }

    fn call(&mut self, functor: Functor, args: &[Cell], goals: &mut Vec<Goal>) {
        if args.len() > MAX_PREDICATE_ARITY {
            // `call/1` raises the error.
            let goal = self.heap.compound(functor.name(), args);
            return self.call(Functor::new(Atom::CALL, 1), &[goal], goals);
        }
        self.at_neck = false;
        goals.push(Goal::Call(functor, args.into(), self.calls));
        self.calls += 1;
    }

    /// Whether every goal in a meta-argument is known, so that it can be compiled in place.
    fn is_plain(&self, goal: Cell) -> bool {
        self.heap.callable(goal).is_some_and(|(functor, args)| {
            !functor.is_control() || args.iter().all(|&arg| self.is_plain(arg))
        })
    }

    /// The goals of a term whose cuts are local to it.
    fn opaque(&mut self, goal: Cell) -> Vec<Goal> {
        let mut scope = CutScope {
            level: self.heap.var(),
            is_clause: false,
            is_used: false,
        };
        let mut goals = self.sequence(goal, &mut scope);
        if scope.is_used {
            goals.insert(0, Goal::CurrentLevel(scope.level));
        }
        goals
    }

    fn conditional(
        &mut self,
        arrow: Functor,
        [condition, then, otherwise]: [Cell; 3],
        scope: &mut CutScope,
        goals: &mut Vec<Goal>,
    ) {
        let mut first = self.opaque(condition);
        let as_test = |goal: &Goal| {
            if let Goal::Test(test) = goal {
                Some(*test)
            } else {
                None
            }
        };
        let selector = match first.iter().map(as_test).collect() {
            Some(tests) => {
                first.clear();
                Selector::Tests(tests)
            }
            None => {
                self.at_neck = false;
                let level = self.heap.var();
                first.push(if arrow == Functor::IF {
                    Goal::Cut(level)
                } else {
                    Goal::SoftCut(level)
                });
                Selector::Choice(level)
            }
        };
        let at_neck = self.at_neck;
        self.append(then, scope, &mut first);
        let at_neck_after_first = std::mem::replace(&mut self.at_neck, at_neck);
        let second = self.sequence(otherwise, scope);
        self.at_neck &= at_neck_after_first;

        match (&selector, &first[..], &second[..]) {
            (Selector::Tests(tests), [Goal::Fail], []) if tests.len() == 1 => {
                goals.push(Goal::Test(Test {
                    kind: tests[0].kind.negated(),
                    ..tests[0]
                }));
            }
            _ => goals.push(branch(selector, first, second)),
        }
    }
}

fn branch(selector: Selector, first: Vec<Goal>, second: Vec<Goal>) -> Goal {
    Goal::Branch(Rc::new(Branch {
        selector,
        first,
        second,
    }))
}
