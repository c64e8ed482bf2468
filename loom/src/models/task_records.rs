use super::{Watched, check, in_parallel};
use crate::task_records::{Owner, StaticRef, SwappedList};

#[test]
fn a_record_has_one_owner_at_a_time() {
    fn visit((owner, count): &(Owner, Watched), task: usize) {
        if owner.try_set(8, task) {
            count.set(count.get() + 1);
            assert_eq!(owner.get(), (8, task));
            owner.clear();
        }
    }
    check(|| {
        let record = (Owner::new(), Watched::new(0));
        let (owner, count) = in_parallel(record, &[|it| visit(it, 1), |it| visit(it, 2)]);
        assert!(owner.get() == (0, 0) && count.get() > 0);
    });
}

#[test]
fn a_task_that_finds_an_evaluation_sees_whose_it_is() {
    type Record = (StaticRef<u8>, Watched);
    fn enter((contract, task): &Record) {
        task.set(7);
        contract.set(Some(&1));
    }
    fn look((contract, task): &Record) {
        assert!(contract.get().is_none() || task.get() == 7);
    }
    check(|| {
        drop(in_parallel(
            (StaticRef::new(), Watched::new(0)),
            &[enter, look],
        ))
    });
}

#[test]
fn notes_change_hands_whole() {
    fn add(notes: &SwappedList<Watched>) {
        let others = notes.swap(vec![Watched::new(1)]);
        assert!(others.iter().all(|note| note.get() == 1));
    }
    check(|| {
        let notes = in_parallel(SwappedList::new(), &[add, add]);
        assert_eq!(notes.swap(Vec::new()).len(), 1);
    });
}
