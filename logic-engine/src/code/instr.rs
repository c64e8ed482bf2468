//! The instruction set.

use super::{
    BuiltinId, ClauseId, Code, Copies, Live, Offset, Operands, Orders, PredId, Reg, Shape,
    SwitchTable, Tags, Wrapper,
};
use crate::arithmetic::{Binary, Unary};
use crate::term::{Atom, Cell, Functor, Tag};

/// One step of the machine. A test that does not pass jumps `otherwise` instructions ahead.
#[repr(u8)]
pub(crate) enum Instr {
    // Matching.
    GetConstant {
        reg: Reg,
        value: Cell,
    },
    GetValue {
        left: Reg,
        right: Reg,
    },
    Get1(Shape),
    Get2(Shape),
    Get3(Shape),
    Get4(Shape),
    Get5(Shape),
    Get6(Shape),
    /// As `Get2`, where only the second argument is fresh: the usual way to extend a list.
    GetOpenPair(Shape),
    /// As `Get1` and the rest, where every argument is fresh.
    Unpack1(Shape),
    Unpack2(Shape),
    Unpack3(Shape),
    Unpack4(Shape),
    Unpack5(Shape),
    Unpack6(Shape),
    /// Matches a structure too wide for a `Shape`, to be taken apart by `GetArgument`.
    GetWide {
        reg: Reg,
        functor: Functor,
    },
    GetArgument {
        to: Reg,
        from: Reg,
        index: u32,
    },

    // Building.
    PutVariable {
        to: Reg,
    },
    PutConstant {
        to: Reg,
        value: Cell,
    },
    PutBoxed {
        to: Reg,
        tag: Tag,
        bits: u64,
    },
    Put1(Shape),
    Put2(Shape),
    Put3(Shape),
    Put4(Shape),
    Put5(Shape),
    Put6(Shape),
    /// As `Put1` and the rest, where no argument is fresh.
    Pack1(Shape),
    Pack2(Shape),
    Pack3(Shape),
    Pack4(Shape),
    Pack5(Shape),
    Pack6(Shape),
    PutWide {
        to: Reg,
        functor: Functor,
        args: Box<[Reg]>,
    },

    // Registers and frames.
    Move(Copies<7>),
    /// Makes a frame of `size` slots, then acts as `Save`.
    Allocate {
        size: u16,
        saves: Copies<6>,
    },
    Save(Copies<6>),
    Load(Copies<7>),

    // Calls. The instruction before every return address says which slots are live there.
    Call {
        live: Live,
        pred: PredId,
        moves: Copies<4>,
    },
    /// Calls a control construct that was compiled as a subroutine of its clause.
    CallLocal {
        live: Live,
        target: Offset,
    },
    /// Never run: it stands before a return address that follows no call.
    ReturnPoint(Live),
    Execute {
        pred: PredId,
        moves: Copies<4>,
    },
    DeallocateExecute {
        pred: PredId,
        moves: Copies<4>,
    },
    Proceed,
    DeallocateProceed,

    // Choice.
    Switch {
        reg: Reg,
        table: Box<SwitchTable>,
    },
    Try {
        arity: u16,
        clause: Code,
    },
    Retry {
        clause: Code,
    },
    Trust {
        clause: Code,
    },
    /// Opens a disjunction, saving `saved` registers. `level` gets the level that cuts it.
    TryElse {
        saved: u16,
        level: Reg,
        has_frame: bool,
        otherwise: Offset,
    },
    TrustElse,
    /// The alternative of a choice point that has none left.
    Discard,
    Fail,
    /// A cut before the clause's first call.
    NeckCut,
    ClauseLevel {
        to: Reg,
    },
    CurrentLevel {
        to: Reg,
    },
    Cut {
        level: Reg,
    },
    SoftCut {
        level: Reg,
    },

    // Arithmetic.
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Quotient(Operands),
    Modulo(Operands),
    Apply2(Operands, Binary),
    Apply1 {
        to: Reg,
        from: Reg,
        apply: Unary,
    },
    Evaluate {
        to: Reg,
        from: Reg,
    },

    // Tests and other built-ins that need no call.
    CompareNumbers {
        orders: Orders,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    CompareTerms {
        orders: Orders,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    Identical {
        wanted: bool,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    Unifiable {
        wanted: bool,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    HasTag {
        tags: Tags,
        reg: Reg,
        otherwise: Offset,
    },
    /// `compare/3` into a new variable.
    Order(Operands),
    /// `arg/3` into a new variable.
    Argument(Operands),
    Inline {
        args: [Reg; 3],
        functor: Functor,
        run: BuiltinId,
    },

    // Whole predicates.
    /// Prepares a predicate's code on its first call since it changed.
    Prepare(PredId),
    /// Finds out what can be proved of a predicate, on its first call from outside.
    Prove(PredId),
    /// Adds the caller's module to the goals among the arguments of a meta-predicate.
    Qualify {
        module: Atom,
        target: PredId,
    },
    Builtin {
        functor: Functor,
        run: BuiltinId,
    },
    RetryBuiltin,
    Foreign(PredId),
    /// Tries a predicate's clauses through the database's own index.
    Clauses(PredId),
    RetryClauses,
    /// Runs a clause from its stored term.
    Interpret(ClauseId),
    /// `call/N`, with `extra` arguments after the goal.
    CallGoal {
        extra: u16,
    },
    EnterCatch,
    LeaveCatch,
    /// A wrapper's entry check. It is followed by a `ReturnPoint` and `CheckSuccess`.
    CheckCalls(Wrapper),
    /// The same for one arity each, which spares a loop.
    CheckCalls1(Wrapper),
    CheckCalls2(Wrapper),
    CheckCalls3(Wrapper),
    CheckCalls4(Wrapper),
    CheckCalls5(Wrapper),
    CheckCalls6(Wrapper),
    CheckCalls7(Wrapper),
    CheckCalls8(Wrapper),

    CheckSuccess(Wrapper),
    /// The alternative of the choice point that watches a call for its failure and its exceptions.
    CheckFailure,

    // The two ends of a query.
    Solved,
    Exhausted,
}

const _: () = assert!(size_of::<Instr>() == 32);

impl Instr {
    pub(crate) fn check_calls(wrapper: Wrapper) -> Instr {
        let instr = match wrapper.arity {
            1 => Instr::CheckCalls1,
            2 => Instr::CheckCalls2,
            3 => Instr::CheckCalls3,
            4 => Instr::CheckCalls4,
            5 => Instr::CheckCalls5,
            6 => Instr::CheckCalls6,
            7 => Instr::CheckCalls7,
            8 => Instr::CheckCalls8,
            _ => Instr::CheckCalls,
        };
        instr(wrapper)
    }
}
