use contracts_runtime::Regtype;

struct Even;
impl contracts_runtime::Prop<i64> for Even {
    fn holds(n: &i64) -> bool {
        n % 2 == 0
    }
}

#[derive(Regtype)]
#[regtype(WrongProp = Row { name: Even, .. })]
#[regtype(NotOptional = Row { count: Some(_), .. })]
#[regtype(NotSequence = Row { count: [_], .. })]
#[regtype(WrongLiteral = Row { count: "x", .. })]
#[regtype(Unknown = Row { count: Nowhere, .. })]
struct Row {
    name: String,
    count: u8,
}

fn main() {}
