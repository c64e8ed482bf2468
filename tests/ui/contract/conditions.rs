use contracts_runtime::{ensures, pred, requires};

#[pred(calls = n > 0)]
#[pred(success = ret > 0)]
fn voided_calls(n: i32) -> i32 {
    n
}

#[requires(ret > 0)]
fn result_on_entry() -> i32 {
    1
}

#[ensures(old(ret) > 0)]
fn old_result() -> i32 {
    1
}

#[requires(old(n) > 0)]
fn old_on_entry(n: i32) {}

#[ensures(result > 0 && result < 9)]
fn other_name() -> i32 {
    1
}

struct Counter {
    n: u8,
}

impl Counter {
    #[ensures(self.n == old(self).n + 1)]
    fn bump(&mut self) {
        self.n += 1;
    }
}

#[ensures(old(n, 1) > 0)]
fn old_of_two(n: i32) {}

#[ensures(ret = 1)]
fn assignment() -> i32 {
    1
}

#[requires(let Some(m) = n && m > 0)]
fn binding(n: Option<i32>) {}

#[ensures(|output| output > 0)]
fn closure() -> i32 {
    1
}

#[requires(n? > 0)]
fn leaves(n: Option<i32>) -> Option<i32> {
    n
}

#[requires(async { true }.await)]
async fn suspends() {}

#[ensures(n == 0 || ret > sum(n - 1))]
const fn sum(n: u32) -> u32 {
    n * (n + 1) / 2
}

fn main() {}
