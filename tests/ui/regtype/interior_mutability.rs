use contracts_runtime::Regtype;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::{Mutex, atomic::AtomicU8};

struct Unknown;

#[derive(Regtype)]
struct Generic<T>(T);

#[derive(Regtype)]
struct Fields {
    cell: Cell<u8>,
    nested: Option<Rc<RefCell<Fields>>>,
    mutex: Mutex<u8>,
    atomic: AtomicU8,
    weak: Weak<Fields>,
    unknown: Unknown,
    argument: Generic<Cell<u8>>,
}

fn main() {}
