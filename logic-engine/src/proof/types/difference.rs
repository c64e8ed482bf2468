//! Parts of a type: what is left when some terms are ruled out, and its cases.

use std::rc::Rc;

use super::{Atoms, Forms, MOST_FORMS, Structures, Type, Types};
use crate::stack::with_stack;
use crate::term::{Cell, Heap, View};

impl Types<'_> {
    /// What is left of a type when its term has not unified with one whose variables are new and
    /// distinct.
    pub fn unmatched(&mut self, of: Type, heap: &Heap, term: Cell) -> Type {
        let compound = match heap.view(term) {
            View::Var(_) => return Type::NONE,
            View::Compound(compound) => compound,
            constant => return self.without(of, constant),
        };
        self.refine(of, |types, forms| {
            let Structures::Only(all) = &mut forms.structures else {
                return;
            };
            let mut left = Vec::new();
            for (functor, args) in all.iter() {
                if *functor != compound.functor || !types.spend(1) {
                    left.push((*functor, args.clone()));
                    continue;
                }
                // Some argument does not match, so there is an alternative for each that may not.
                let before = left.len();
                for (index, &term) in heap.args(compound).iter().enumerate() {
                    let mut differing = args.clone();
                    differing[index] = with_stack(|| types.unmatched(args[index], heap, term));
                    if differing == *args || left.len() >= MOST_FORMS {
                        left.truncate(before);
                        left.push((*functor, args.clone()));
                        break;
                    }
                    left.extend((differing[index] != Type::NONE).then_some((*functor, differing)));
                }
            }
            *all = left;
        })
    }

    /// What is left of a type when its term has been found not to be this constant.
    pub fn without(&mut self, of: Type, constant: View) -> Type {
        self.refine(of, |_, forms| match (constant, &mut forms.atoms) {
            (View::Int(value), _) => forms.ints = forms.ints.without(value),
            (View::Atom(atom), Atoms::Only(atoms)) => atoms.retain(|&it| it != atom),
            _ => {}
        })
    }

    fn refine(&mut self, of: Type, remove: impl FnOnce(&mut Self, &mut Forms)) -> Type {
        let Some(whole) = self.forms(of) else {
            return of;
        };
        let mut forms = Forms::clone(&whole);
        remove(self, &mut forms);
        match forms == *whole {
            true => of,
            false => self.intern(self.states(of).to_vec(), Some(Rc::new(forms))),
        }
    }

    /// Types that together have all its terms: its numbers, each atom and each alternative.
    pub(super) fn cases(&mut self, of: Type) -> Option<Vec<Type>> {
        let forms = self.forms(of)?;
        let mut cases = vec![Forms::numbers(forms.ints.clone(), forms.has_floats)];
        match &forms.atoms {
            Atoms::Only(all) => {
                cases.extend(all.iter().map(|&it| Forms::of_atoms(Atoms::of([it]))))
            }
            Atoms::All => cases.push(Forms::of_atoms(Atoms::All)),
        }
        match &forms.structures {
            Structures::Only(all) => cases.extend(
                (all.iter()).map(|it| Forms::of_structures(Structures::Only(vec![it.clone()]))),
            ),
            any => cases.push(Forms::of_structures(any.clone())),
        }
        cases.retain(|it| !it.is_empty());
        self.spend(cases.len())
            .then(|| cases.into_iter().map(|it| self.of_forms(it)).collect())
    }
}
