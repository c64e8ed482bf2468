use contracts_runtime::explore;

struct Opaque;

fn double(n: u8) -> u8 {
    n * 2
}

fn main() {
    let _ = explore!((it: Opaque) => drop(it));
    let _ = explore!((it: Missing) => drop(it));
    let _ = explore!((x in 0.0..1.0) => x);
    let _ = explore!((n in [1, 2]) => double(n));
    let _ = explore!((n: u16) => double(n));
    let _ = explore!((n: u8) => double(n, n));
    let _ = explore!((n: u8) => doubel(n));
    let _ = explore!((n: u8) => itmes.push(n));
    let _ = explore!(let it = Opaque; (n: u8) => it.quadruple(n));
}
