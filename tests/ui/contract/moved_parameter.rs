use contracts_runtime::{contract_trait, ensures, pred};

#[pred(success = ret.len() == name.len())]
fn bytes(name: String) -> Vec<u8> {
    name.into_bytes()
}

struct Builder(Vec<u8>);

impl Builder {
    #[ensures(ret.0.len() < old(self).0.len())]
    fn without_last(mut self) -> Self {
        self.0.pop();
        self
    }

    #[ensures(ret.0.len() > self.0.len() && !self.0.is_empty())]
    fn with(mut self, byte: u8) -> Self {
        self.0.push(byte);
        self
    }
}

#[contract_trait]
trait Sink {
    #[ensures(ret == items.len())]
    fn put(&mut self, items: Vec<u8>) -> usize;
}

#[ensures(ret.is_some() == name.is_some() || name.is_none())]
fn moved_by_a_method(name: Option<String>) -> Option<usize> {
    name.map(|name| name.len())
}

#[ensures(ret.len() == builder.0.len())]
fn moved_in_part(builder: Builder) -> Vec<u8> {
    builder.0
}

fn main() {}
