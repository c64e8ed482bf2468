//! What is known of a clause's variables at one point of one path through it.
//!
//! It is a graph of terms, with a type at each place where the clause has not looked. A type stays
//! true whatever is bound later, so aliasing matters only for knowing that a variable is unbound.

use std::rc::Rc;

use hashbrown::HashMap;

use super::pattern::{Argument, Pattern};
use super::types::{Type, Types};
use crate::stack::with_stack;
use crate::term::{Cell, Functor, Heap, View};

/// A structure that may be of more alternatives is not split into cases.
const MOST_ALTERNATIVES: usize = 8;

pub(super) type NodeId = usize;

#[derive(Clone)]
enum Node {
    /// The same term as another.
    Link(NodeId),
    /// An unbound variable that is nowhere but where the graph shows it.
    Fresh,
    /// An unbound variable that may also be any other `Free`, or be inside any `Leaf`.
    Free,
    Leaf(Type),
    /// With what is known of it beside what is known of its arguments.
    Structure(Functor, Rc<[NodeId]>, Type),
}

/// The graph has no cycles: where a term would have one, it has a leaf.
#[derive(Clone, Default)]
pub(super) struct Store {
    nodes: Vec<Node>,
    /// By their address in the clause. One that is missing has not occurred yet.
    variables: HashMap<usize, NodeId>,
}

impl Store {
    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn find(&self, mut id: NodeId) -> NodeId {
        while let Node::Link(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn has_met(&self, variable: usize) -> bool {
        self.variables.contains_key(&variable)
    }

    pub fn add_argument(&mut self, argument: Argument) -> NodeId {
        let node = match argument {
            Argument::Fresh => Node::Fresh,
            Argument::Free => Node::Free,
            Argument::Skeleton(functor, _) => {
                let args = (0..functor.arity()).map(|_| self.add(Node::Fresh));
                Node::Structure(functor, args.collect(), Type::ANY)
            }
            Argument::Typed(known) => Node::Leaf(known),
        };
        self.add(node)
    }

    /// The node for a term of the clause.
    pub fn term(&mut self, heap: &Heap, term: Cell, types: &mut Types) -> NodeId {
        match heap.view(term) {
            View::Var(address) => *self.variables.entry(address).or_insert_with(|| {
                self.nodes.push(Node::Fresh);
                self.nodes.len() - 1
            }),
            View::Compound(compound) => {
                let args = with_stack(|| self.terms(heap, heap.args(compound), types));
                self.add(Node::Structure(compound.functor, args.into(), Type::ANY))
            }
            constant => self.add(Node::Leaf(types.of_constant(constant))),
        }
    }

    pub fn terms(&mut self, heap: &Heap, terms: &[Cell], types: &mut Types) -> Vec<NodeId> {
        terms
            .iter()
            .map(|&term| self.term(heap, term, types))
            .collect()
    }

    pub fn type_of(&self, id: NodeId, types: &mut Types) -> Type {
        match &self.nodes[self.find(id)] {
            &Node::Leaf(known) => known,
            Node::Structure(functor, args, known) if types.spend(1) => {
                let args =
                    with_stack(|| args.iter().map(|&arg| self.type_of(arg, types)).collect());
                let built = types.of_structure(*functor, args);
                types.meet(built, *known)
            }
            _ => Type::ANY,
        }
    }

    /// The nodes without arguments that can be reached from these, with whether by several paths.
    fn ends(&self, roots: &[NodeId], types: &mut Types) -> HashMap<NodeId, bool> {
        let (mut seen, mut pending) = (HashMap::new(), roots.to_vec());
        while let Some(id) = pending.pop().map(|id| self.find(id)) {
            let is_repeated = seen.contains_key(&id);
            // A second visit shows that all below is repeated too, so there is no third.
            if seen.insert(id, is_repeated) != Some(true)
                && let Node::Structure(_, args, _) = &self.nodes[id]
            {
                pending.extend(args.iter());
            }
        }
        types.spend(seen.len());
        seen.retain(|&id, _| !matches!(self.nodes[id], Node::Structure(..)));
        seen
    }

    /// Whether a node may have a variable that others have without the graph's showing it.
    fn may_share(&self, id: NodeId, types: &mut Types) -> bool {
        match self.nodes[id] {
            Node::Free => true,
            Node::Leaf(known) => !types.is_ground(known),
            _ => false,
        }
    }

    /// What a callee knows, which sees nothing but these.
    pub fn pattern(&self, args: &[NodeId], types: &mut Types) -> Pattern {
        let ends = self.ends(args, types);
        let sharing = ends.keys().filter(|&&id| self.may_share(id, types)).count();
        let is_fresh = |&id: &NodeId| match (&self.nodes[self.find(id)], ends.get(&self.find(id))) {
            (Node::Fresh, Some(false)) => true,
            (Node::Free, Some(false)) => sharing == 1,
            _ => false,
        };
        let argument = |&id: &NodeId| match &self.nodes[self.find(id)] {
            _ if is_fresh(&id) => Argument::Fresh,
            Node::Fresh | Node::Free => Argument::Free,
            Node::Structure(functor, args, _) if args.iter().all(is_fresh) => Argument::Skeleton(
                *functor,
                types.of_structure(*functor, vec![Type::ANY; args.len()]),
            ),
            _ => Argument::Typed(self.type_of(id, types)),
        };
        Pattern(args.iter().map(argument).collect())
    }

    /// Anything may have bound the variables in these terms.
    pub fn expose(&mut self, roots: &[NodeId], types: &mut Types) {
        let ends = self.ends(roots, types);
        if ends.keys().any(|&id| self.may_share(id, types)) {
            self.bind_shared(types);
        }
        self.replace_fresh(ends.into_keys(), Node::Leaf(Type::ANY));
    }

    /// A variable has been bound that may be any `Free`.
    fn bind_shared(&mut self, types: &mut Types) {
        types.spend(self.nodes.len() / 16);
        for node in self.nodes.iter_mut().filter(|it| matches!(it, Node::Free)) {
            *node = Node::Leaf(Type::ANY);
        }
    }

    fn replace_fresh(&mut self, ids: impl Iterator<Item = NodeId>, with: Node) {
        for id in ids {
            if matches!(self.nodes[id], Node::Fresh) {
                self.nodes[id] = with.clone();
            }
        }
    }

    /// Notes that a term has a type as it is now. `None` if it cannot have.
    pub fn constrain(&mut self, id: NodeId, to: Type, types: &mut Types) -> Option<()> {
        let id = self.find(id);
        match self.nodes[id].clone() {
            _ if to == Type::ANY => {}
            Node::Leaf(known) => {
                self.nodes[id] =
                    Node::Leaf(Some(types.meet(known, to)).filter(|&it| it != Type::NONE)?)
            }
            Node::Structure(functor, args, known) => {
                let both = types.meet(known, to);
                if both == known || !types.spend(1) {
                    return Some(());
                }
                self.nodes[id] = Node::Structure(functor, args.clone(), both);
                let own: Vec<_> = args.iter().map(|&arg| self.type_of(arg, types)).collect();
                for (&arg, to) in args.iter().zip(types.arguments(both, functor, &own)?) {
                    with_stack(|| self.constrain(arg, to, types))?;
                }
            }
            _ => types.forms(to).is_none().then_some(())?,
        }
        Some(())
    }

    /// Notes that a term is an unbound variable. `None` if it cannot be.
    pub fn constrain_unbound(&mut self, id: NodeId, types: &mut Types) -> Option<()> {
        let id = self.find(id);
        match self.nodes[id] {
            Node::Leaf(known) if types.forms(known).is_none() => self.nodes[id] = Node::Free,
            Node::Fresh | Node::Free => {}
            _ => return None,
        }
        Some(())
    }

    /// `None` if the unification is sure to fail.
    pub fn unify(&mut self, left: NodeId, right: NodeId, types: &mut Types) -> Option<()> {
        let rank = |&id: &NodeId| match self.nodes[id] {
            Node::Fresh => 0,
            Node::Free => 1,
            Node::Leaf(_) => 2,
            _ => 3,
        };
        let mut ids = [self.find(left), self.find(right)];
        ids.sort_by_key(rank);
        let [less, more] = ids;
        let known = match (self.nodes[less].clone(), self.nodes[more].clone()) {
            _ if less == more => return Some(()),
            (Node::Structure(functor, args, known), Node::Structure(other, others, also)) => {
                (functor == other).then_some(())?;
                if !types.spend(1) {
                    self.expose(&ids, types);
                    return Some(());
                }
                for (&arg, &other) in args.iter().zip(others.iter()) {
                    with_stack(|| self.unify(arg, other, types))?;
                }
                self.constrain(less, also, types)?;
                return self.constrain(more, known, types);
            }
            (Node::Fresh, _) | (Node::Free, Node::Free) => Type::ANY,
            (Node::Free, _) => {
                // Its aliases get the other term, whose own variables stay unbound.
                self.bind_shared(types);
                self.replace_fresh(self.ends(&[more], types).into_keys(), Node::Free);
                Type::ANY
            }
            (Node::Leaf(known), _) => {
                self.expose(&ids, types);
                known
            }
            _ => unreachable!("they are in order, and neither is a link"),
        };
        let ends = self.ends(&[more], types);
        self.nodes[less] = match ends.contains_key(&less) {
            false => Node::Link(more),
            true => {
                self.replace_fresh(ends.into_keys(), Node::Free);
                Node::Leaf(types.meet(known, Type::NONVAR))
            }
        };
        self.constrain(more, known, types)
    }

    /// At most so many stores, or else one, that together stand for this one. In each, the
    /// structures from node `first` on are of one of their type's alternatives, so that what is
    /// learnt of one argument tells of the others.
    pub fn cases(&self, first: NodeId, most: usize, types: &mut Types) -> Vec<Store> {
        let mut stores = vec![self.clone()];
        // A structure comes after its arguments, and may decide what they are.
        for node in self.nodes[first..].iter().rev() {
            let Node::Structure(functor, args, known) = node else {
                continue;
            };
            let forms = types.forms(*known).unwrap_or_default();
            let alternatives = forms.structures.with_functor(*functor);
            if !(2..=MOST_ALTERNATIVES).contains(&alternatives.len()) {
                continue;
            }
            let mut cases = Vec::new();
            for (store, alternative) in
                (stores.iter()).flat_map(|store| alternatives.iter().map(move |it| (store, it)))
            {
                types.spend(store.size() / 8);
                let (mut case, mut each) = (store.clone(), args.iter().zip(alternative));
                let is_possible = each.all(|(&arg, &to)| case.constrain(arg, to, types).is_some());
                cases.extend(is_possible.then_some(case));
            }
            if cases.len() <= most {
                stores = cases;
            }
        }
        stores
    }

    /// One store for what is true in each of several.
    pub fn merge(mut stores: Vec<Store>, types: &mut Types) -> Store {
        let mut variables: Vec<usize> = stores
            .iter()
            .flat_map(|it| it.variables.keys())
            .copied()
            .collect();
        variables.sort_unstable();
        variables.dedup();
        let mut pattern_of = |store: &mut Store| {
            let mut node = |it| {
                store
                    .variables
                    .get(it)
                    .copied()
                    .unwrap_or_else(|| store.add(Node::Fresh))
            };
            let nodes: Vec<_> = variables.iter().map(&mut node).collect();
            store.pattern(&nodes, types).widen(None, types)
        };
        let patterns: Vec<_> = stores.iter_mut().map(&mut pattern_of).collect();
        let common = patterns
            .into_iter()
            .reduce(|left, right| left.join(&right, types));
        let mut merged = Store::default();
        for (variable, argument) in variables
            .into_iter()
            .zip(common.into_iter().flat_map(|it| it.0))
        {
            let node = merged.add_argument(argument);
            merged.variables.insert(variable, node);
        }
        merged
    }
}
