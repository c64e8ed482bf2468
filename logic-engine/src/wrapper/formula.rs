//! Conditions: literals joined by `,` and `;`.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Formula<L> {
    Literal(L),
    /// With no parts it is true.
    All(Vec<Formula<L>>),
    Any(Vec<Formula<L>>),
}

impl<L> Formula<L> {
    pub const TRUE: Self = Self::All(Vec::new());

    pub fn all(parts: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        <[Self; 1]>::try_from(flat).map_or_else(Self::All, |[only]| only)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        if parts.iter().any(Self::is_true) {
            return Self::TRUE;
        }
        <[Self; 1]>::try_from(parts).map_or_else(Self::Any, |[only]| only)
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    /// The formula with another in place of each literal.
    pub fn replace<M, E>(
        &self,
        with: &mut impl FnMut(&L) -> Result<Formula<M>, E>,
    ) -> Result<Formula<M>, E> {
        let mut each = |parts: &[Self]| -> Result<Vec<_>, E> {
            parts.iter().map(|part| part.replace(with)).collect()
        };
        match self {
            Self::All(parts) => each(parts).map(Formula::all),
            Self::Any(parts) => each(parts).map(Formula::any),
            Self::Literal(literal) => with(literal),
        }
    }

    /// Tests literals from left to right, and no more of them than the answer needs.
    pub fn holds<E>(&self, test: &mut impl FnMut(&L) -> Result<bool, E>) -> Result<bool, E> {
        let (parts, decisive) = match self {
            Self::Literal(literal) => return test(literal),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        for part in parts {
            if part.holds(test)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    pub fn literals(&self) -> Vec<&L> {
        match self {
            Self::Literal(literal) => vec![literal],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::literals).collect(),
        }
    }

    /// The text, with `and` and `or` between parts and parentheses around inner groups.
    pub fn show(&self, and: &str, or: &str, literal: &impl Fn(&L) -> String) -> String {
        let (parts, joint) = match self {
            Self::Literal(only) => return literal(only),
            Self::All(parts) => (parts, and),
            Self::Any(parts) => (parts, or),
        };
        let parts = parts.iter().map(|part| match part {
            Self::Literal(only) => literal(only),
            group => format!("({})", group.show(and, or, literal)),
        });
        parts.collect::<Vec<_>>().join(joint)
    }
}

impl<L: Clone + Ord> Formula<L> {
    /// A form shared by formulas that differ only in the order of their parts.
    pub fn sorted(&self) -> Self {
        let sort = |parts: &[Self]| {
            let mut parts: Vec<_> = parts.iter().map(Self::sorted).collect();
            parts.sort();
            parts.dedup();
            parts
        };
        match self {
            Self::Literal(_) => self.clone(),
            Self::All(parts) => Self::all(sort(parts)),
            Self::Any(parts) => Self::any(sort(parts)),
        }
    }
}
