use contracts_runtime::{Memoized, Regtype};
use smallvec::SmallVec;
use std::cell::Cell;
use std::rc::Rc;

#[derive(Regtype)]
struct Unmarked(SmallVec<[u8; 2]>);

#[derive(Regtype)]
struct Quoted(#[regtype(like = "Vec<u8>")] SmallVec<[u8; 2]>);

#[derive(Regtype)]
struct NoType(#[regtype(like)] SmallVec<[u8; 2]>);

#[derive(Regtype)]
struct Both(#[regtype(like = Vec<u8>, opaque)] SmallVec<[u8; 2]>);

#[derive(Regtype)]
#[regtype(like = Vec<u8>)]
struct OnTheType(u8);

#[derive(Regtype)]
struct HidesACell(#[regtype(like = Vec<u8>)] SmallVec<[Cell<u8>; 2]>);

#[derive(Regtype)]
struct NamesACell(#[regtype(like = Vec<Cell<u8>>)] SmallVec<[Cell<u8>; 2]>);

#[derive(Regtype)]
struct LacksTheMemo(#[regtype(like = Rc<u8>)] triomphe::Arc<Memoized<u8>>);

#[derive(Regtype)]
struct NotASequence(#[regtype(like = Vec<u8>)] triomphe::Arc<u8>);

#[derive(Regtype)]
struct ForeignModel(#[regtype(like = triomphe::Arc<u8>)] triomphe::Arc<u8>);

#[derive(Regtype)]
#[regtype(Digits = UnmarkedWithPattern([0..10]))]
struct UnmarkedWithPattern(SmallVec<[u8; 2]>);

#[derive(Regtype)]
#[regtype(Digit = WrongWithPattern(0..10))]
struct WrongWithPattern(#[regtype(like = Rc<Memoized<u8>>)] triomphe::Arc<u8>);

fn main() {}
