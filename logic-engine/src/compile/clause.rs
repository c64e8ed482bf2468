//! Code for the head and the control flow of a clause.

use super::Context;
use super::goals::{Branch, Goal, Selector, Test, TestKind};
use super::registers::{Allocation, for_each_variable, sequence_moves};
use crate::code::{BuiltinId, Copies, Instr, Offset, Operands, PredId, Reg};
use crate::database::{Module, Name};
use crate::term::{Atom, Cell, Functor, Heap, View};

/// How many terms of a clause's goals may be compiled twice, once in each of two branches.
const DUPLICATION_BUDGET: usize = 96;

/// A control construct to compile after its clause.
struct Subroutine {
    /// The position of its `CallLocal`.
    call: usize,
    parameters: Vec<Cell>,
    goal: Goal,
}

pub(super) struct Generator<'a> {
    pub(super) heap: &'a Heap,
    pub(super) context: Context<'a>,
    module: Module,
    /// Facts do not add to the constant pool: a large table of them would fill it.
    pub(super) is_rule: bool,
    pub(super) code: Vec<Instr>,
    pub(super) state: Allocation,
    /// The tests that fail the clause if they do not pass.
    failing_tests: Vec<usize>,
    subroutines: Vec<Subroutine>,
    duplication_budget: usize,
}

impl<'a> Generator<'a> {
    pub(super) fn new(heap: &'a Heap, context: Context<'a>, module: Module, is_rule: bool) -> Self {
        Generator {
            heap,
            context,
            module,
            is_rule,
            code: Vec::new(),
            state: Allocation::new(0, 0),
            failing_tests: Vec::new(),
            subroutines: Vec::new(),
            duplication_budget: DUPLICATION_BUDGET,
        }
    }

    pub(super) fn generate(mut self, head: Cell, goals: &[Goal]) -> Vec<Instr> {
        let heap = self.heap;
        self.routine(heap.callable(head).map_or(&[], |(_, args)| args), goals);
        while let Some(Subroutine {
            call,
            parameters,
            goal,
        }) = self.subroutines.pop()
        {
            self.point_here(call);
            self.routine(&parameters, &[goal]);
        }
        if !self.failing_tests.is_empty() {
            for test in std::mem::take(&mut self.failing_tests) {
                self.point_here(test);
            }
            self.code.push(Instr::Fail);
        }
        self.code
    }

    /// Makes the instruction at `position` jump to the next one emitted.
    fn point_here(&mut self, position: usize) {
        let distance = (self.code.len() - position) as Offset;
        match &mut self.code[position] {
            Instr::CallLocal { target: offset, .. }
            | Instr::TryElse {
                otherwise: offset, ..
            }
            | Instr::CompareNumbers {
                otherwise: offset, ..
            }
            | Instr::CompareTerms {
                otherwise: offset, ..
            }
            | Instr::Identical {
                otherwise: offset, ..
            }
            | Instr::Unifiable {
                otherwise: offset, ..
            }
            | Instr::HasTag {
                otherwise: offset, ..
            } => *offset = distance,
            _ => unreachable!("only a jump has a target"),
        }
    }

    fn routine(&mut self, parameters: &[Cell], goals: &[Goal]) {
        self.state = Allocation::new(
            self.heap.len(),
            parameters.len().max(widest_call(goals)) as Reg,
        );
        self.count_uses(parameters, goals);
        self.hint_next_call(goals);
        // Variables first: they cost nothing, and one that is not used again frees its register.
        let mut patterns = Vec::new();
        for (reg, &parameter) in (0..).zip(parameters) {
            self.state.hold(reg);
            match self.new_variable(parameter) {
                Some(_) => self.match_term(reg, parameter),
                None => patterns.push((reg, parameter)),
            }
        }
        for (reg, pattern) in patterns {
            self.match_term(reg, pattern);
        }
        self.path(goals);
    }

    fn count_uses(&mut self, terms: &[Cell], goals: &[Goal]) {
        let variables = &mut self.state.variables;
        variables.iter_mut().for_each(|variable| variable.uses = 0);
        let mut count = |term| {
            for_each_variable(self.heap, term, &mut |variable| {
                variables[variable].uses += 1
            })
        };
        terms.iter().copied().for_each(&mut count);
        goals.iter().for_each(|goal| goal.for_each_term(&mut count));
        (0..self.heap.len()).for_each(|variable| self.state.release_if_dead(variable));
    }

    /// Steers the variables that the next call takes into the registers that it takes them in.
    fn hint_next_call(&mut self, goals: &[Goal]) {
        self.state
            .variables
            .iter_mut()
            .for_each(|variable| variable.hint = None);
        self.add_hints(goals);
    }

    fn add_hints(&mut self, goals: &[Goal]) {
        for goal in goals {
            match goal {
                Goal::Call(_, args, _) => {
                    for (reg, &arg) in (0..).zip(args.iter()) {
                        if let View::Var(variable) = self.heap.view(arg) {
                            self.state.variables[variable].hint.get_or_insert(reg);
                        }
                    }
                    return;
                }
                Goal::Branch(branch) => {
                    self.add_hints(&branch.first);
                    self.add_hints(&branch.second);
                }
                _ => {}
            }
        }
    }

    /// Compiles goals that run to the end of the routine.
    fn path(&mut self, mut goals: &[Goal]) {
        while let [goal, rest @ ..] = goals {
            goals = rest;
            match goal {
                Goal::Call(functor, args, site) => {
                    let pred = self.callee(*functor, *site);
                    self.call(pred, args, rest.is_empty());
                    if rest.is_empty() {
                        return;
                    }
                    self.after_call(rest);
                }
                Goal::Branch(branch) if self.may_continue_inside(branch, rest) => {
                    return self.branch(branch, rest);
                }
                Goal::Branch(_) => {
                    self.call_subroutine(goal);
                    self.after_call(rest);
                }
                Goal::Fail => return self.code.push(Instr::Fail),
                &Goal::Unify(left, right) => self.unify(left, right),
                &Goal::Is(result, expression) => self.evaluate_into(result, expression),
                &Goal::Test(test) => {
                    let position = self.test(test);
                    self.failing_tests.push(position);
                }
                Goal::Inline(functor, run, args) => self.inline(*functor, *run, args),
                Goal::NeckCut => self.code.push(Instr::NeckCut),
                &Goal::ClauseLevel(level) => self.produce(level, |to| Instr::ClauseLevel { to }),
                &Goal::CurrentLevel(level) => self.produce(level, |to| Instr::CurrentLevel { to }),
                &Goal::Cut(level) => {
                    let [level] = self.operands([level]);
                    self.code.push(Instr::Cut { level });
                }
                &Goal::SoftCut(level) => {
                    let [level] = self.operands([level]);
                    self.code.push(Instr::SoftCut { level });
                }
            }
        }
        self.code.push(if self.state.frame.is_some() {
            Instr::DeallocateProceed
        } else {
            Instr::Proceed
        });
    }

    /// Emits a test whose jump is still to be set, and returns its position.
    fn test(&mut self, Test { kind, left, right }: Test) -> usize {
        let [left, right] = match kind {
            TestKind::Numbers(_) => self.expressions([left, right]),
            TestKind::HasTag(_) => [self.operands([left])[0]; 2],
            _ => self.operands([left, right]),
        };
        let otherwise = 0;
        self.code.push(match kind {
            TestKind::Numbers(orders) => Instr::CompareNumbers {
                orders,
                left,
                right,
                otherwise,
            },
            TestKind::Terms(orders) => Instr::CompareTerms {
                orders,
                left,
                right,
                otherwise,
            },
            TestKind::Identical(wanted) => Instr::Identical {
                wanted,
                left,
                right,
                otherwise,
            },
            TestKind::Unifiable(wanted) => Instr::Unifiable {
                wanted,
                left,
                right,
                otherwise,
            },
            TestKind::HasTag(tags) => Instr::HasTag {
                tags,
                reg: left,
                otherwise,
            },
        });
        self.code.len() - 1
    }

    fn inline(&mut self, functor: Functor, run: BuiltinId, args: &[Cell]) {
        match (functor.name(), args) {
            (Atom::COMPARE, &[order, left, right]) if self.new_variable(order).is_some() => {
                let [left, right] = self.operands([left, right]);
                self.produce(order, |to| Instr::Order(Operands { to, left, right }));
            }
            (Atom::ARG, &[position, term, arg]) => {
                let [left, right] = self.operands([position, term]);
                self.produce(arg, |to| Instr::Argument(Operands { to, left, right }));
            }
            _ => {
                let regs: Vec<Reg> = args.iter().map(|&arg| self.operand(arg, None)).collect();
                self.state.release_all(&regs);
                self.code.push(Instr::Inline {
                    args: std::array::from_fn(|index| regs[index % regs.len()]),
                    functor,
                    run,
                });
            }
        }
    }

    fn callee(&mut self, functor: Functor, site: usize) -> PredId {
        let target = self.context.targets.get(site).copied().flatten();
        target.unwrap_or_else(|| {
            self.context
                .database
                .intern(Name::new(self.module, functor))
        })
    }

    fn call(&mut self, pred: PredId, args: &[Cell], is_last: bool) {
        let moves = self.pass_arguments(args, !is_last);
        let (early, late) = moves.split_at(moves.len().saturating_sub(4));
        self.emit_moves(early);
        let moves = Copies::new(late);
        self.code.push(match (is_last, self.state.frame) {
            (false, _) => Instr::Call {
                live: self.state.live_slots(),
                pred,
                moves,
            },
            (true, Some(_)) => Instr::DeallocateExecute { pred, moves },
            (true, None) => Instr::Execute { pred, moves },
        });
    }

    /// Builds the arguments of a call, and returns the moves that put them in place.
    fn pass_arguments(&mut self, args: &[Cell], returns: bool) -> Vec<[Reg; 2]> {
        // Structures first: building one may free the register that a variable wants.
        let mut order: Vec<(Reg, Cell)> = (0..).zip(args.iter().copied()).collect();
        order.sort_by_key(|&(_, arg)| !matches!(self.heap.view(arg), View::Compound(_)));
        let moves = order
            .into_iter()
            .map(|(reg, arg)| [reg, self.operand(arg, Some(reg))])
            .collect();
        if returns {
            self.save_variables();
        }
        sequence_moves(moves)
    }

    fn emit_moves(&mut self, moves: &[[Reg; 2]]) {
        self.code
            .extend(moves.chunks(7).map(|chunk| Instr::Move(Copies::new(chunk))));
    }

    /// Puts in the frame, which it makes if need be, each variable that is needed later.
    fn save_variables(&mut self) {
        let state = &mut self.state;
        let mut saves = Vec::new();
        for variable in &mut state.variables {
            if let (Some(reg), None) = (variable.reg, variable.slot) {
                variable.slot = Some(state.slots);
                saves.push([state.slots, reg]);
                state.slots += 1;
            }
        }
        let mut chunks = saves.chunks(6);
        let frame = *state.frame.get_or_insert_with(|| {
            self.code.push(Instr::Allocate {
                size: 0,
                saves: Copies::new(chunks.next().unwrap_or_default()),
            });
            self.code.len() - 1
        });
        self.code
            .extend(chunks.map(|chunk| Instr::Save(Copies::new(chunk))));
        if let Instr::Allocate { size, .. } = &mut self.code[frame] {
            *size = state.slots.max(*size);
        }
    }

    /// Loads, in as few instructions as can be, what is needed up to the next call or branch.
    fn after_call(&mut self, rest: &[Goal]) {
        self.state.forget_registers();
        self.hint_next_call(rest);
        self.preload(rest);
    }

    fn preload(&mut self, goals: &[Goal]) {
        let heap = self.heap;
        for goal in goals {
            if matches!(goal, Goal::Branch(_)) {
                break;
            }
            goal.for_each_term(&mut |term| {
                for_each_variable(heap, term, &mut |variable| self.load(variable, None))
            });
            if matches!(goal, Goal::Call(..)) {
                break;
            }
        }
    }

    /// Whether the goals after a control construct can be compiled into its branches.
    fn may_continue_inside(&mut self, branch: &Branch, rest: &[Goal]) -> bool {
        let fails = |goals: &[Goal]| matches!(goals.last(), Some(Goal::Fail));
        if fails(&branch.first) || fails(&branch.second) {
            return true;
        }
        let mut cost = rest.len();
        rest.iter()
            .for_each(|goal| goal.for_each_term(&mut |_| cost += 1));
        let affordable = cost <= self.duplication_budget;
        if affordable {
            self.duplication_budget -= cost;
        }
        affordable
    }

    fn branch(&mut self, branch: &Branch, rest: &[Goal]) {
        let continued = |goals: &[Goal]| match goals.last() {
            Some(Goal::Fail) => goals.to_vec(),
            _ => [goals, rest].concat(),
        };
        let second_state;
        match &branch.selector {
            Selector::Tests(tests) => {
                second_state = self.state.clone();
                let jumps: Vec<usize> = tests.iter().map(|&test| self.test(test)).collect();
                self.alternative(&continued(&branch.first));
                jumps.into_iter().for_each(|jump| self.point_here(jump));
            }
            &Selector::Choice(level) => {
                let saved = self.gather_registers();
                second_state = self.state.clone();
                let has_frame = self.state.frame.is_some();
                let live = self.state.live_slots();
                let try_else = self.code.len();
                self.produce(level, |level| Instr::TryElse {
                    saved,
                    level,
                    has_frame,
                    otherwise: 0,
                });
                self.alternative(&continued(&branch.first));
                if has_frame {
                    self.code.push(Instr::ReturnPoint(live));
                }
                self.point_here(try_else);
                self.code.push(Instr::TrustElse);
            }
        }
        self.state = second_state;
        self.alternative(&continued(&branch.second));
    }

    fn alternative(&mut self, goals: &[Goal]) {
        self.count_uses(&[], goals);
        self.hint_next_call(goals);
        self.preload(goals);
        self.path(goals);
    }

    /// Moves the registers in use to the lowest ones, which a choice point saves, and counts them.
    fn gather_registers(&mut self) -> u16 {
        let held: Vec<Option<Reg>> = self
            .state
            .variables
            .iter()
            .map(|variable| variable.reg)
            .collect();
        let mut used: Vec<Reg> = held.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let count = used.len() as Reg;
        let gaps = (0..count).filter(|reg| !used.contains(reg));
        let moves: Vec<[Reg; 2]> = gaps
            .zip(used.iter().filter(|&&reg| reg >= count))
            .map(|(to, &from)| [to, from])
            .collect();
        self.emit_moves(&moves);
        self.state.forget_registers();
        for (variable, reg) in held
            .into_iter()
            .enumerate()
            .filter_map(|(variable, reg)| Some((variable, reg?)))
        {
            let moved = moves
                .iter()
                .find(|[_, from]| *from == reg)
                .map_or(reg, |&[to, _]| to);
            self.state.variables[variable].reg = Some(self.state.hold(moved));
        }
        count
    }

    /// Calls a control construct with the variables that it shares with the rest of the clause.
    fn call_subroutine(&mut self, goal: &Goal) {
        let mut inside = vec![0; self.heap.len()];
        goal.for_each_term(&mut |term| {
            for_each_variable(self.heap, term, &mut |variable| inside[variable] += 1)
        });
        let mut parameters = Vec::new();
        for (address, variable) in self
            .state
            .variables
            .iter_mut()
            .enumerate()
            .filter(|&(address, _)| inside[address] > 0)
        {
            variable.uses -= inside[address];
            if variable.uses > 0 || !variable.is_new() {
                variable.uses += 1;
                parameters.push(self.heap.at(address));
            }
        }
        let moves = self.pass_arguments(&parameters, true);
        self.emit_moves(&moves);
        self.subroutines.push(Subroutine {
            call: self.code.len(),
            parameters,
            goal: goal.clone(),
        });
        self.code.push(Instr::CallLocal {
            live: self.state.live_slots(),
            target: 0,
        });
    }
}

fn widest_call(goals: &[Goal]) -> usize {
    let width = |goal: &Goal| match goal {
        Goal::Call(_, args, _) => args.len(),
        Goal::Branch(branch) => widest_call(&branch.first).max(widest_call(&branch.second)),
        _ => 0,
    };
    goals.iter().map(width).max().unwrap_or(0)
}
