//! The lines that a file of any notation may have. They say how a text becomes terminals, and how
//! tightly those bind:
//!
//! ```text
//! %token name /[a-z]+/        %skip /#[^\n]*/        %input chars        %left + -
//! ```

use std::sync::Arc;

use super::options::{Notation, ReadOptions};
use super::report::placed;
use super::{detect, levels};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::pattern::Pattern;
use crate::base::source::{Source, span_in};
use crate::grammar::{Associativity, Extension, Input, Level};

const TOKEN: &str = "%token";
const SKIP: &str = "%skip";
const INPUT: &str = "%input";
const INPUTS: [Input; 2] = [Input::Tokens, Input::Characters];

enum Directive<'t> {
    Token(&'t str, &'t str),
    Skip(&'t str),
    Input(Input),
    Level(Level),
}

/// The text without these lines, and the options with what they say. An option wins over a line.
pub(super) fn take(text: String, options: &ReadOptions) -> Result<(String, ReadOptions)> {
    let mut options = options.clone();
    let mut extension = Extension::default();
    let mut errors = Vec::new();
    for (name, source) in &options.tokens {
        extension
            .tokens
            .insert(name.as_str().into(), Pattern::new(source)?);
    }
    for source in &options.skips {
        extension.skips.push(Pattern::new(source)?);
    }
    // Yacc's reader takes its own levels, which have types and aliases.
    let has_levels = Associativity::ALL
        .iter()
        .any(|own| text.contains(own.directive()))
        && options
            .notation
            .unwrap_or_else(|| detect::notation(&text, options.hint))
            != Notation::Yacc;
    let has_any = has_levels || [TOKEN, SKIP, INPUT].iter().any(|word| text.contains(word));
    let mut rest = String::new();
    for line in text.split_inclusive('\n').filter(|_| has_any) {
        let content = line.trim_start_matches('\u{feff}').trim();
        let level = || {
            levels::read(content)
                .filter(|_| has_levels)
                .map(Directive::Level)
        };
        let Some(directive) = directive(content).or_else(level) else {
            rest += line;
            continue;
        };
        let mut compiled = |source| match Pattern::new(source) {
            Ok(pattern) => Some(pattern),
            Err(error) => {
                errors.push((span_in(&text, source), error));
                None
            }
        };
        match directive {
            Directive::Input(input) => _ = options.input.get_or_insert(input),
            Directive::Level(level) => options.levels.push(level),
            Directive::Skip(source) => extension.skips.extend(compiled(source)),
            Directive::Token(name, source) => {
                if let Some(pattern) = compiled(source) {
                    extension.tokens.entry(name.into()).or_insert(pattern);
                }
                // To yacc the line declares the token too.
                if text.contains("\n%%") {
                    rest += &format!("{TOKEN} {name}");
                }
            }
        }
        rest.push('\n');
    }
    if !errors.is_empty() {
        let source = Source::verbatim(text);
        let errors = errors
            .into_iter()
            .map(|(span, error)| placed(&source, span, error));
        return Err(Error::Invalid(errors.collect()));
    }
    extension.input = options.input.unwrap_or_default();
    if extension.input == Input::Characters && !extension.skips.is_empty() {
        let error = Diagnostic::error("nothing is skipped in exact text");
        return Err(error
            .cure("leave out the pattern to skip, or add --input tokens")
            .into());
    }
    options.extension = Arc::new(extension);
    Ok((if has_any { rest } else { text }, options))
}

fn directive(line: &str) -> Option<Directive<'_>> {
    let (word, rest) = line.split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    match word {
        INPUT => input_named(rest).map(Directive::Input),
        SKIP => final_pattern(rest).map(Directive::Skip),
        TOKEN => {
            let (name, pattern) = rest.split_at(rest.find('/')?);
            let name = name.trim();
            let name = name
                .strip_prefix('<')
                .and_then(|own| own.strip_suffix('>'))
                .unwrap_or(name);
            let pattern = final_pattern(pattern).filter(|_| !name.is_empty())?;
            Some(Directive::Token(name, pattern))
        }
        _ => None,
    }
}

pub(super) fn input_named(name: &str) -> Option<Input> {
    INPUTS.into_iter().find(|input| input.to_string() == name)
}

/// The pattern that is the rest of a line, but for a comment.
fn final_pattern(text: &str) -> Option<&str> {
    let (pattern, after) = between_slashes(text)?;
    let after = after.trim_start();
    if after.is_empty()
        || ["//", "/*", "(*", "#", ";"]
            .iter()
            .any(|own| after.starts_with(own))
    {
        return Some(pattern);
    }
    // Its author has not escaped the slashes in it.
    text[1..].strip_suffix('/')
}

/// The pattern that `text` starts with, and what comes after its closing slash.
pub(super) fn between_slashes(text: &str) -> Option<(&str, &str)> {
    let inside = text
        .strip_prefix('/')
        .filter(|own| !own.starts_with(['/', '*']))?;
    let mut is_in_class = false;
    let mut characters = inside.char_indices();
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '[' | ']' => is_in_class = c == '[',
            '/' if !is_in_class => return Some((&inside[..at], &inside[at + 1..])),
            _ => {}
        }
    }
    None
}

/// The lines for a grammar, given the input that a reader would assume without them.
pub(super) fn write(extension: &Extension, assumed: Input) -> String {
    let mut text = String::new();
    if extension.input != assumed {
        text += &format!("{INPUT} {}\n", extension.input);
    }
    // Some patterns stand in the rules themselves.
    for (name, pattern) in extension
        .tokens
        .iter()
        .filter(|own| !own.0.starts_with('/'))
    {
        text += &format!("{TOKEN} {name} /{}/\n", escaped(&pattern.source));
    }
    for pattern in &extension.skips {
        text += &format!("{SKIP} /{}/\n", escaped(&pattern.source));
    }
    text
}

/// A pattern as it can stand between slashes, on one line.
fn escaped(source: &str) -> String {
    let mut text = String::new();
    let mut is_escaped = false;
    for c in source.chars() {
        let backslash = if is_escaped { "" } else { "\\" };
        match c {
            '/' => text += &format!("{backslash}/"),
            '\n' => text += &format!("{backslash}n"),
            '\r' => text += &format!("{backslash}r"),
            _ => text.push(c),
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    text
}
