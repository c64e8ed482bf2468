use contracts_runtime::Regtype;

#[derive(Regtype)]
#[regtype(uncahced)]
struct OnType(u8);

#[derive(Regtype)]
struct OnField(#[regtype(opaqe)] std::cell::Cell<u8>);

#[derive(Regtype)]
#[regtype(opaque)]
struct Misplaced(u8);

#[derive(Regtype)]
#[regtype(Nameless(0..10))]
struct Nameless(u8);

#[derive(Regtype)]
enum OnVariant {
    #[regtype(opaque)]
    Only(u8),
}

fn main() {}
