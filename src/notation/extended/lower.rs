//! Definitions to plain rules, with a helper for each operator. The trees stay one to one:
//!
//! ```text
//! ( a | b )    G -> a | b             x*        R -> ε | R x
//! x?           O -> ε | x             x{2,}     N -> x x R
//! x{1,3}       N -> x O2      O2 -> ε | x O1    O1 -> ε | x
//! ```

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::exceptions::{self, Irregular};
use crate::base::characters::{CharSet, as_str, only_character};
use crate::base::error::{Diagnostic, Result};
use crate::base::normalize::composed;
use crate::base::pattern::Pattern;
use crate::base::words::{ticked, ticked_list};
use crate::extended::Helpers;
use crate::grammar::{Copies, Definition, Expression, Helper, Input, Operation, SymbolId};
use crate::notation::reader::Reader;

/// Any short name is one slip from many others.
const SHORTEST_MISSPELT: usize = 5;
/// No more pairs of names are compared for a slip.
const MOST_COMPARISONS: usize = 100_000;

/// The definitions of each head.
pub(super) type Rules<'d> = IndexMap<&'d str, Vec<&'d Definition>>;

pub(super) fn add_rules(
    reader: &mut Reader<'_>,
    definitions: Vec<Definition>,
    start: Option<String>,
) -> Result<()> {
    let definitions: Arc<[Definition]> = definitions.into();
    let mut rules = Rules::new();
    for definition in definitions.iter() {
        rules.entry(&definition.head).or_default().push(definition);
        // The user's names come first, so that no helper takes one.
        reader.builder.nonterminal(&definition.head);
    }
    for name in definitions.iter().flat_map(Definition::names) {
        if !rules.contains_key(name) {
            reader.builder.nonterminal(name);
            reader.builder.extension().token_names.insert(name.into());
        }
    }
    // Nor may a class take the name of a literal.
    for expression in definitions.iter().flat_map(Definition::expressions) {
        if let Operation::Literal(text) = &expression.operation {
            reader.builder.terminal_symbol(text);
        }
    }
    reader.start = start.as_ref().map(|name| reader.builder.nonterminal(name));
    let asked_for = reader.options.start.as_deref();
    let start = asked_for
        .map(|name| name.trim_matches(['<', '>']))
        .or(start.as_deref())
        .or(rules.keys().next().copied());
    reader.in_use = reached(&rules, start, |_| true);
    let core_rules = definitions.iter().filter(|own| own.head_span.is_empty());
    reader.in_use.extend(core_rules.map(|own| own.head.clone()));
    let tokens = &reader.builder.spellings.extension.tokens;
    let live = reached(&rules, start, |name| !tokens.contains_key(name));

    let mut lowering = Lowering {
        helpers: Helpers::new(reader.options.limits),
        is_exact: reader.builder.extension().input == Input::Characters,
        reader,
        rules: &rules,
        by_text: FxHashMap::default(),
        is_live: false,
    };
    for definition in definitions.iter() {
        lowering.is_live = live.contains(&definition.head);
        let head = lowering.reader.builder.nonterminal(&definition.head);
        for alternative in &definition.alternatives {
            let body = lowering.body(alternative)?;
            let span = alternative.span.clone();
            lowering.reader.add_rule(head, &body, span, None)?;
        }
    }
    lowering.helpers.finish(&mut reader.builder);
    let live_definitions = definitions.iter().filter(|own| live.contains(&own.head));
    let expressions: Vec<&Expression> =
        live_definitions.flat_map(Definition::expressions).collect();
    warn_of_prose(reader, &expressions);
    warn_of_slips(reader, &expressions, &rules);
    reader.builder.extension().definitions = Arc::clone(&definitions);
    Ok(())
}

/// The heads that `start` leads to, through those that `is_entered` allows.
fn reached(
    rules: &Rules<'_>,
    start: Option<&str>,
    is_entered: impl Fn(&str) -> bool,
) -> FxHashSet<String> {
    let mut reached = FxHashSet::default();
    let mut pending = Vec::from_iter(start);
    while let Some(name) = pending.pop() {
        if let Some(definitions) = rules.get(name)
            && is_entered(name)
            && reached.insert(name.to_owned())
        {
            pending.extend(definitions.iter().flat_map(|own| own.names()));
        }
    }
    reached
}

fn warn_of_prose(reader: &mut Reader<'_>, expressions: &[&Expression]) {
    let is_prose = |own: &&&Expression| matches!(own.operation, Operation::Prose);
    let prose: Vec<&&Expression> = expressions.iter().filter(is_prose).collect();
    if let Some(first) = prose.first() {
        let texts = ticked_list(prose.iter().map(|own| &own.text));
        let warning = Diagnostic::warning(format!("prose derives nothing: {texts}"))
            .cure("write it as rules or a class, or give its rule a pattern with --token");
        reader.report(first.span.clone(), warning);
    }
}

/// A name without rules is a token, so a misspelt one would pass in silence.
fn warn_of_slips(reader: &mut Reader<'_>, expressions: &[&Expression], rules: &Rules<'_>) {
    let extension = Arc::clone(&reader.builder.spellings.extension);
    let mut seen = FxHashSet::default();
    for expression in expressions {
        let Some(name) = expression.name() else {
            continue;
        };
        let is_token = extension.input == Input::Tokens
            && !rules.contains_key(name)
            && !extension.tokens.contains_key(name);
        let could_be_slip = name.len() >= SHORTEST_MISSPELT && name.contains(char::is_lowercase);
        if !is_token || !could_be_slip || !seen.insert(name) {
            continue;
        }
        if seen.len().saturating_mul(rules.len()) > MOST_COMPARISONS {
            return;
        }
        let is_near = |head: &&&str| {
            head.len().abs_diff(name.len()) <= 1
                && head.len() < u8::MAX.into()
                && strsim::osa_distance(head, name) == 1
        };
        if let Some(head) = rules.keys().find(is_near) {
            let message = format!("{} has no rules, and is read as a terminal", ticked(name));
            let cure = format!("if it is a slip for {}, mend it", ticked(head));
            reader.report(
                expression.span.clone(),
                Diagnostic::warning(message).cure(cure),
            );
        }
    }
}

struct Lowering<'l, 't> {
    reader: &'l mut Reader<'t>,
    rules: &'l Rules<'l>,
    helpers: Helpers,
    /// The helpers for prose and exceptions, which their rules do not identify.
    by_text: FxHashMap<&'l str, SymbolId>,
    is_exact: bool,
    /// Whether the start symbol reaches the present rule.
    is_live: bool,
}

impl<'l, 't: 'l> Lowering<'l, 't> {
    fn body(&mut self, expression: &'l Expression) -> Result<Vec<SymbolId>> {
        let mut body = Vec::new();
        for item in expression.items() {
            body.extend(self.symbol(item)?);
        }
        Ok(body)
    }

    /// `None` for the empty string.
    fn symbol(&mut self, expression: &'l Expression) -> Result<Option<SymbolId>> {
        let text = &*expression.text;
        let builder = &mut self.reader.builder;
        Ok(Some(match &expression.operation {
            Operation::Name(name) => builder.nonterminal_symbol(name),
            Operation::Literal(literal) if literal.is_empty() => return Ok(None),
            Operation::Literal(literal) => self.literal(literal),
            Operation::Caseless(literal) => self.caseless(text, literal)?,
            Operation::Class(set) if text == "." => Helpers::class(builder, "any character", set),
            Operation::Class(set) => Helpers::class(builder, text, set),
            Operation::Pattern(pattern) => {
                let tokens = &mut builder.extension().tokens;
                tokens.insert(text.into(), (**pattern).clone());
                builder.terminal_symbol(text)
            }
            Operation::Sequence(_) => self.group(text, std::slice::from_ref(expression))?,
            Operation::Choice(alternatives) => self.group(text, alternatives)?,
            Operation::Repeat(_, Copies::NONE) => return Ok(None),
            Operation::Repeat(item, copies) => self.repetition(text, item, *copies)?,
            Operation::Prose | Operation::Except(_) => self.by_text(expression)?,
        }))
    }

    fn literal(&mut self, text: &str) -> SymbolId {
        let builder = &mut self.reader.builder;
        // A sentence of tokens is normalised before it is cut.
        let clean = composed(text);
        if self.is_exact || builder.extension().is_for_text() || clean.is_empty() {
            return builder.terminal_symbol(text);
        }
        builder.terminal_symbol(&clean)
    }

    fn caseless(&mut self, name: &str, text: &str) -> Result<SymbolId> {
        let builder = &mut self.reader.builder;
        if !self.is_exact && only_character(text).is_none() {
            let token = text.to_ascii_lowercase();
            if !builder.extension().tokens.contains_key(&*token) {
                let pattern = Pattern::new(&format!("(?i){}", regex_syntax::escape(text)))?;
                // A literal comes before any other pattern.
                let tokens = &mut builder.extension().tokens;
                tokens.shift_insert(0, (*token).into(), pattern);
            }
            return Ok(builder.terminal_symbol(&token));
        }
        let mut body = Vec::new();
        for c in text.chars() {
            let other = other_case(c);
            body.push(if other == c {
                builder.terminal_symbol(as_str(c))
            } else {
                Helpers::class(builder, &format!("[{c}{other}]"), &either_case(c))
            });
        }
        match body[..] {
            [only] => Ok(only),
            _ => self.helper(name, Helper::Literal(text.into()), vec![body]),
        }
    }

    fn group(&mut self, name: &str, alternatives: &'l [Expression]) -> Result<SymbolId> {
        let mut bodies = Vec::new();
        let mut seen = FxHashSet::default();
        for alternative in alternatives {
            let body = self.body(alternative)?;
            if seen.insert(body.clone()) {
                bodies.push(body);
            } else {
                self.reader.repeats(alternative.span.clone());
            }
        }
        self.helper(name, Helper::Group, bodies)
    }

    fn repetition(&mut self, name: &str, item: &'l Expression, copies: Copies) -> Result<SymbolId> {
        // A group of one alternative needs no helper here.
        let mut copy = match &item.operation {
            Operation::Choice(alternatives) if alternatives.len() == 1 => {
                self.body(&alternatives[0])?
            }
            _ => self.body(item)?,
        };
        // No copy and an empty copy must stay two rules.
        if copy.is_empty() {
            copy.push(self.helper("()", Helper::Group, vec![Vec::new()])?);
        }
        let optional = copies.most.map(|most| most - copies.least);
        let symbols = copies
            .most
            .unwrap_or(copies.least)
            .saturating_mul(copy.len() as u64);
        self.helpers
            .foresee(optional.unwrap_or(0).saturating_mul(2), symbols)?;
        let name_for = |own: Copies| match item.items() {
            _ if own == copies => name.to_owned(),
            [_] => format!("{}{}", item.text, own.suffix()),
            _ => format!("({}){}", item.text, own.suffix()),
        };

        let mut rest = None;
        if optional.is_none() {
            let bodies = vec![Vec::new(), copy.clone()];
            rest = Some(self.helper(&name_for(Copies::STAR), Helper::Star, bodies)?);
        }
        for most in 1..=optional.unwrap_or(0) {
            let bodies = vec![Vec::new(), copy.iter().copied().chain(rest).collect()];
            rest = Some(self.helper(&name_for(Copies::up_to(most)), Helper::Option, bodies)?);
        }
        if let Some(whole) = rest.filter(|_| copies.least == 0) {
            return Ok(whole);
        }
        let mut body = copy.repeat(copies.least as usize);
        body.extend(rest);
        self.helper(name, Helper::Repetition, vec![body])
    }

    fn by_text(&mut self, expression: &'l Expression) -> Result<SymbolId> {
        // A long text is cut short, and so may be that of two expressions.
        let key = &self.reader.text[expression.span.clone()];
        let is_prose = matches!(expression.operation, Operation::Prose);
        if let Some(&known) = self.by_text.get(key) {
            return Ok(known);
        }
        let name = &*expression.text;
        let builder = &mut self.reader.builder;
        let limits = self.reader.options.limits;
        if !is_prose {
            match exceptions::automaton(expression, self.rules, builder.extension(), limits) {
                Ok(automaton) => {
                    let helpers = &mut self.helpers;
                    let symbol =
                        helpers.with_automaton(builder, name, Helper::State, &automaton)?;
                    self.by_text.insert(key, symbol);
                    return Ok(symbol);
                }
                Err(Irregular::Failed(error)) => return Err(error),
                Err(Irregular::Recursive(head)) if self.is_live => {
                    let error = Diagnostic::error(format!(
                        "the exception {} cannot be read: {} is recursive, and only a regular \
                         language can be on either side",
                        ticked(name),
                        ticked(&head)
                    ));
                    let cure = "write out what is left, or choose a start that does not need it";
                    self.reader
                        .report(expression.span.clone(), error.cure(cure));
                }
                Err(Irregular::Recursive(_)) => {}
            }
        }
        let nothing = self
            .helpers
            .fresh(&mut self.reader.builder, name, Helper::Prose)?;
        if is_prose {
            self.by_text.insert(key, SymbolId::Nonterminal(nothing));
        }
        Ok(SymbolId::Nonterminal(nothing))
    }

    fn helper(
        &mut self,
        name: &str,
        helper: Helper,
        bodies: Vec<Vec<SymbolId>>,
    ) -> Result<SymbolId> {
        self.helpers
            .with_bodies(&mut self.reader.builder, name, helper, bodies)
    }
}

fn other_case(c: char) -> char {
    if c.is_ascii_lowercase() {
        c.to_ascii_uppercase()
    } else {
        c.to_ascii_lowercase()
    }
}

pub(super) fn either_case(c: char) -> CharSet {
    [c, other_case(c)]
        .into_iter()
        .map(|own| own..=own)
        .collect()
}
