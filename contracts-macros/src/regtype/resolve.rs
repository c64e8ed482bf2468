//! Decides what each name in a regtype means, and holds constructors to the type's definition.

use super::bounds::substitute;
use super::data::{Constructor, Data, Style};
use super::model::{Alternative, Meaning, Pattern, Position, Regtype, only_name};
use super::subject::{Subject, as_path, type_arguments};
use super::syntax::{Body, Choice, Form, Head, compact};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use syn::spanned::Spanned;
use syn::{Error, Ident, Member, Path, Result};

pub(super) fn resolve<'a>(
    (head, body): (&'a Head, &Body),
    heads: &[&Head],
    data: &Data,
    runtime: &TokenStream,
) -> Result<Regtype<'a>> {
    // `Each<T>` on a `Tree<T>` is natural to write, but one impl cannot have two `T`s.
    let rename = |name: &Ident| match data.is_generic(name) {
        true => format_ident!("{name}Regtype", span = name.span()),
        false => name.clone(),
    };
    let parameters: Vec<_> = head.parameters.iter().map(rename).collect();
    let scope = Scope {
        head,
        heads,
        data,
        runtime,
        parameters: &parameters,
    };
    Ok(Regtype {
        head,
        body: scope.position(&body.choice, Subject::new(&data.ty))?,
        bounds: body.bounds.clone(),
        parameters,
    })
}

struct Scope<'a> {
    head: &'a Head,
    parameters: &'a [Ident],
    heads: &'a [&'a Head],
    data: &'a Data,
    runtime: &'a TokenStream,
}

impl Scope<'_> {
    fn position(&self, choice: &Choice, subject: Subject) -> Result<Position> {
        let alternatives = choice.0.iter().map(|term| {
            Ok(Alternative {
                pattern: self.pattern(&term.form, &subject)?,
                span: term.span,
                text: term.form.to_string(),
            })
        });
        Ok(Position {
            alternatives: alternatives.collect::<Result<_>>()?,
            subject,
        })
    }

    fn pattern(&self, form: &Form, subject: &Subject) -> Result<Pattern> {
        let runtime = self.runtime;
        Ok(match form {
            Form::Any => Pattern::Any,
            Form::Literal(tokens) => Pattern::Literal(tokens.clone()),
            Form::Path(path) if self.is_option(path, "None", subject) => Pattern::None,
            Form::Path(path) if self.is_option(path, "Some", subject) => {
                return Err(Error::new_spanned(
                    path,
                    "`Some` takes one pattern: write `Some(_)`",
                ));
            }
            Form::Path(path) => self.bare(path, subject)?,
            Form::Call(path, arguments, gap) if self.is_option(path, "Some", subject) => {
                match (arguments.as_slice(), gap) {
                    ([inner], None) => {
                        Pattern::Some(self.position(inner, subject.in_option(runtime))?)
                    }
                    _ => {
                        return Err(Error::new_spanned(
                            path,
                            "`Some` takes one pattern: write `Some(_)`",
                        ));
                    }
                }
            }
            Form::Call(path, arguments, gap) => self.call(path, arguments, *gap)?,
            Form::Record(path, fields, is_open) => self.record(path, fields, *is_open)?,
            Form::Tuple(parts) => Pattern::Tuple(
                (parts.iter().enumerate())
                    .map(|(index, part)| self.position(part, subject.in_tuple(runtime, index)))
                    .collect::<Result<_>>()?,
            ),
            Form::Every(element) => match only_tuple(element) {
                Some([first, second]) => Pattern::EveryPair(Box::new([
                    self.position(first, subject.in_pairs(runtime, 0))?,
                    self.position(second, subject.in_pairs(runtime, 1))?,
                ])),
                _ => Pattern::Every(self.position(element, subject.in_sequence(runtime))?),
            },
        })
    }

    /// An enum may have a `None` or `Some` of its own.
    fn is_option(&self, path: &Path, name: &str, subject: &Subject) -> bool {
        path.is_ident(name) && (subject.is_option() || self.find(path).is_none())
    }

    /// The constructor that `Fork`, `Self::Fork` or `Tree::Fork` names.
    fn find(&self, path: &Path) -> Option<(usize, Ident)> {
        let names: Vec<_> = path.segments.iter().map(|it| &it.ident).collect();
        let is_own = |name: &Ident| name == "Self" || *name == self.data.name;
        let name = match names[..] {
            _ if !type_arguments(path).is_empty() => return None,
            [name] if !self.data.is_enum && name == "Self" => &self.data.name,
            [name] => name,
            [owner, name] if self.data.is_enum && is_own(owner) => name,
            _ => return None,
        };
        let index = (self.data.constructors.iter()).position(|it| it.name == *name)?;
        Some((index, name.clone()))
    }

    fn constructor(&self, path: &Path) -> Result<(usize, Ident, &Constructor)> {
        let (index, name) = self.find(path).ok_or_else(|| self.unknown(path))?;
        Ok((index, name, &self.data.constructors[index]))
    }

    fn unknown(&self, path: &Path) -> Error {
        let (wrong, owner) = (compact(path), &self.data.name);
        let all = &self.data.constructors;
        let advice = match self.nearest_constructor(&wrong) {
            Some(meant) => format!("did you mean `{}`?", meant.example()),
            None if all.is_empty() => "it has none".to_owned(),
            None => format!(
                "write {}, or name a regtype or `Prop` for a value of another type",
                listed(all.iter().map(Constructor::example))
            ),
        };
        let kind = if self.data.is_enum {
            "variant"
        } else {
            "constructor"
        };
        Error::new_spanned(path, format!("`{owner}` has no {kind} `{wrong}`: {advice}"))
    }

    fn nearest_constructor(&self, wrong: &str) -> Option<&Constructor> {
        nearest(wrong, self.data.constructors.iter(), |it| {
            it.name.to_string()
        })
    }

    /// A path on its own: a constructor without fields, a regtype, a parameter or a `Prop`.
    fn bare(&self, path: &Path, subject: &Subject) -> Result<Pattern> {
        let meaning = Meaning::of(path, &self.head.parameters, self.heads);
        let is_unclaimed = meaning == Meaning::Foreign && subject.is_own(self.data);
        let is_parameter = matches!(meaning, Meaning::Parameter(_));
        if let Some((index, name)) = self.find(path).filter(|_| !is_parameter) {
            let constructor = &self.data.constructors[index];
            if constructor.style == Style::Unit {
                return Ok(Pattern::Constructor(index, name, Vec::new()));
            } else if is_unclaimed {
                return Err(wrong_fields(path, constructor));
            }
        }
        let is_near_miss = |name: &Ident| {
            (self.nearest_constructor(&name.to_string())).is_some_and(|it| it.style == Style::Unit)
        };
        if is_unclaimed && path.get_ident().is_some_and(is_near_miss) {
            let escape = format!(
                "a `Prop` of that name can be written `self::{}`",
                compact(path)
            );
            return Err(Error::new_spanned(
                path,
                format!("{} ({escape})", self.unknown(path)),
            ));
        }
        let mut names = path.segments.iter().rev().map(|it| &it.ident);
        let last_two = names.next().zip(names.next());
        if let Some((variant, owner)) = last_two.filter(|(_, owner)| subject.is_named(owner)) {
            let advice = format!(
                "a pattern names constructors of `{}` alone: put `#[regtype(Is{variant} = {variant})]` \
                 on `{owner}`, and write `Is{variant}` here",
                self.data.name
            );
            return Err(match *owner == self.data.name {
                true => self.unknown(path),
                false => Error::new_spanned(path, advice),
            });
        }
        self.check_arguments(path)?;
        let renamed = self.parameters.iter().map(Ident::to_token_stream);
        let tokens = substitute(path, &self.head.parameters, &renamed.collect::<Vec<_>>());
        Ok(Pattern::Name(syn::parse2(tokens)?, meaning))
    }

    fn check_arguments(&self, path: &Path) -> Result<()> {
        let arguments = type_arguments(path);
        let expected = match Meaning::of(path, &self.head.parameters, self.heads) {
            Meaning::Local(index) => Some((
                self.heads[index].parameters.len(),
                self.heads[index].to_string(),
            )),
            Meaning::Parameter(index) => Some((0, self.head.parameters[index].to_string())),
            Meaning::Foreign => None,
        };
        if let Some((count, head)) = expected.filter(|(count, _)| *count != arguments.len()) {
            let name = only_name(path).to_token_stream();
            let advice = format!(
                "`{name}` takes {}: write `{head}`",
                counted(count, "parameter")
            );
            return Err(Error::new_spanned(path, advice));
        }
        arguments
            .into_iter()
            .try_for_each(|argument| match argument {
                syn::Type::Infer(_) => {
                    let advice =
                        "an argument is the name of a regtype or `Prop`, as in `Each<Even>`";
                    Err(Error::new_spanned(argument, advice))
                }
                _ => as_path(argument).map_or(Ok(()), |path| self.check_arguments(path)),
            })
    }

    fn call(&self, path: &Path, arguments: &[Choice], gap: Option<usize>) -> Result<Pattern> {
        let (index, name, constructor) = self.constructor(path)?;
        let skipped = (constructor.fields.len().checked_sub(arguments.len()))
            .filter(|&skipped| constructor.style == Style::Tuple && (skipped == 0 || gap.is_some()))
            .ok_or_else(|| wrong_fields(path, constructor))?;
        let fields = arguments.iter().enumerate().map(|(place, argument)| {
            let is_after_gap = gap.is_some_and(|gap| place >= gap);
            self.field(
                constructor,
                place + if is_after_gap { skipped } else { 0 },
                argument,
            )
        });
        Ok(Pattern::Constructor(
            index,
            name,
            fields.collect::<Result<_>>()?,
        ))
    }

    fn record(&self, path: &Path, given: &[(Member, Choice)], is_open: bool) -> Result<Pattern> {
        let (index, name, constructor) = self.constructor(path)?;
        let mut fields: Vec<(usize, Position)> = Vec::new();
        for (member, choice) in given {
            let place = (constructor
                .fields
                .iter()
                .position(|it| it.member == *member))
            .ok_or_else(|| unknown_field(member, constructor))?;
            if fields.iter().any(|(seen, _)| *seen == place) {
                let advice = "this field already has a pattern: join alternatives with `|`";
                return Err(Error::new(member.span(), advice));
            }
            fields.push(self.field(constructor, place, choice)?);
        }
        let is_given = |member| given.iter().any(|(it, _)| it == member);
        match (constructor.fields.iter()).find(|it| !is_open && !is_given(&it.member)) {
            None => Ok(Pattern::Constructor(index, name, fields)),
            Some(missing) => {
                let missing = compact(&missing.member);
                let advice = format!(
                    "the field `{missing}` has no pattern: add `{missing}: _`, or end with `..`"
                );
                Err(Error::new_spanned(path, advice))
            }
        }
    }

    fn field(
        &self,
        owner: &Constructor,
        index: usize,
        choice: &Choice,
    ) -> Result<(usize, Position)> {
        Ok((
            index,
            self.position(choice, Subject::of_field(&owner.fields[index]))?,
        ))
    }
}

/// The parts of a choice that is one tuple.
fn only_tuple(choice: &Choice) -> Option<&[Choice]> {
    match choice.0.as_slice() {
        [only] => match &only.form {
            Form::Tuple(parts) => Some(parts),
            _ => None,
        },
        _ => None,
    }
}

fn wrong_fields(path: &Path, constructor: &Constructor) -> Error {
    let kind = if constructor.style == Style::Named {
        "named field"
    } else {
        "field"
    };
    let (name, fields) = (&constructor.name, counted(constructor.fields.len(), kind));
    Error::new_spanned(
        path,
        format!("`{name}` has {fields}: write `{}`", constructor.example()),
    )
}

fn unknown_field(member: &Member, constructor: &Constructor) -> Error {
    let wrong = compact(member);
    let advice = match nearest(&wrong, constructor.fields.iter(), |it| compact(&it.member)) {
        Some(meant) => format!("did you mean `{}`?", compact(&meant.member)),
        None => format!("write `{}`", constructor.example()),
    };
    Error::new(
        member.span(),
        format!("`{}` has no field `{wrong}`: {advice}", constructor.name),
    )
}

/// The candidate that `wrong` is most likely a slip for, if any is close.
fn nearest<T>(wrong: &str, all: impl Iterator<Item = T>, name: impl Fn(&T) -> String) -> Option<T> {
    let wrong = wrong.to_lowercase();
    let scored = all.map(|it| (strsim::osa_distance(&wrong, &name(&it).to_lowercase()), it));
    let close =
        scored.filter(|(distance, _)| *distance <= wrong.len().div_ceil(4).min(wrong.len() / 2));
    close
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, it)| it)
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = if names.len() > SHOWN { ", .." } else { "" };
    let names: Vec<_> = names.take(SHOWN).map(|name| format!("`{name}`")).collect();
    names.join(", ") + more
}
