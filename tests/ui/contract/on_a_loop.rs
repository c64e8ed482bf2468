use contracts_runtime::{ensures, invariant};

fn plain(n: u8) -> u8 {
    let mut sum = 0;
    #[invariant(sum <= n)]
    while sum < n {
        sum += 1;
    }
    sum
}

#[ensures(ret == n)]
fn with_a_contract(n: u8) -> u8 {
    let mut sum = 0;
    #[invariant(sum <= n)]
    for _ in 0..n {
        sum += 1;
    }
    sum
}

fn main() {}
