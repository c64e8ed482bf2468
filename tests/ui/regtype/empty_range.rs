use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(Backwards = Number(9..=1))]
struct Number(u8);

fn main() {}
