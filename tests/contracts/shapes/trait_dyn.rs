//! Trait contracts run through `dyn Trait`, even when the impl renames a parameter.

use contracts_runtime::{contract_trait, ensures, requires};

use crate::support::violates;

#[contract_trait]
trait Sink {
    fn stored(&self) -> usize;

    #[requires(!bytes.is_empty())]
    fn peek(&self, bytes: &[u8]) -> usize;

    #[ensures(self.stored() == old(self.stored()) + bytes.len())]
    fn put(&mut self, bytes: &[u8]);
}

struct Small(Vec<u8>);

#[contract_trait]
impl Sink for Small {
    fn stored(&self) -> usize {
        self.0.len()
    }

    fn peek(&self, data: &[u8]) -> usize {
        self.0.len() + data.len()
    }

    fn put(&mut self, data: &[u8]) {
        self.0.extend(data.iter().take(2));
    }
}

#[test]
fn runs() {
    let mut sink: Box<dyn Sink> = Box::new(Small(Vec::new()));
    sink.put(&[1, 2]);
    assert_eq!((sink.stored(), sink.peek(&[3])), (2, 3));
    violates(|| sink.peek(&[]));
    violates(|| sink.put(&[1, 2, 3]));
}
