//! In a `#[contract_trait]` impl, `#[instrument]` names its span after the method.
use contracts_runtime::{contract_trait, ensures};
use tracing::{Event, Id, Metadata, span};

struct Names;

impl tracing::Subscriber for Names {
    fn new_span(&self, span: &span::Attributes<'_>) -> Id {
        assert_eq!(span.metadata().name(), "fetch");
        Id::from_u64(1)
    }
    fn enabled(&self, _: &Metadata<'_>) -> bool {
        true
    }
    fn record(&self, _: &Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn event(&self, _: &Event<'_>) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}

#[contract_trait]
trait Source {
    #[ensures(ret > 0)]
    fn fetch(&self) -> u8;
}

#[contract_trait]
impl Source for () {
    #[tracing::instrument]
    fn fetch(&self) -> u8 {
        1
    }
}

fn main() {
    tracing::subscriber::with_default(Names, || ().fetch());
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
