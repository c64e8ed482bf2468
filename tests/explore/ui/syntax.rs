use contracts_runtime::explore;

fn main() {
    explore!(let mut items = vec![0];).run();
    explore! {
        let mut items = vec![0];
        item: u8 => items.push(item),
    }
    .run();
    explore! {
        let mut items = vec![0];
        (item) => items.push(item),
    }
    .run();
    explore! {
        let mut items = vec![0];
        (item: u8) => items.push(item);
        () => items.pop(),
    }
    .run();
    explore! {
        let mut items = vec![0];
        (item: u8) => items.push(item),
        () -> items.pop(),
    }
    .run();
    explore! {
        let mut items = vec![0];
        (item: u8) => items.push(item)
        () => items.pop(),
    }
    .run();
}
