//! Signs, in a file that has been read, that it is written in another dialect.

use super::attempt::{Attempt, File};
use super::dialect::{Arrow, Choice, Names};
use super::document::{Alternative, Document, WrittenRule};
use super::empties;
use super::pieces::{Piece, PieceKind};
use super::style::is_short;
use super::weight_clues::final_weights;
use crate::notation::marks;
use crate::notation::options::Symbols;
use crate::notation::report::Span;

/// In the order in which they are asked. Each sees the file as read with the choices before it.
pub(super) const FINDERS: [fn(&File<'_>, &Attempt<'_>) -> Vec<Clue>; 9] = [
    verbatim_names,
    terminator,
    final_weights,
    comma_between_symbols,
    other_bars,
    // Another bar makes other alternatives, each with an end of its own.
    final_weights,
    empties::sure,
    empties::doubtful,
    declared_symbols,
];

const TERMINATORS: [char; 3] = [';', '.', ','];
/// A semicolon between symbols is too common to warn of.
const OTHER_BARS: [(char, Strength); 3] = [
    ('/', Strength::Possible),
    (',', Strength::Possible),
    (';', Strength::Faint),
];
const CLITICS: [&str; 8] = ["s", "re", "d", "ll", "ve", "m", "t", "em"];
/// A grammar can have a list or two, but with this many it would be nothing else.
const MANY_LISTS: usize = 3;

pub(super) struct Clue {
    pub(super) choice: Choice,
    pub(super) strength: Strength,
    /// Where it shows.
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strength {
    /// Taken, and too common to tell.
    Usual,
    /// Taken, since no other reading makes sense.
    Sure,
    /// Taken with a warning, unless it makes less sense.
    Likely,
    /// Taken if it makes more sense, and warned of if it makes as much.
    Possible,
    /// Taken if it makes more sense.
    Faint,
}

pub(super) fn clue(choice: Choice, strength: Strength, span: Span) -> Vec<Clue> {
    vec![Clue {
        choice,
        strength,
        span,
    }]
}

/// A treebank's tags and clitics, which the usual dialect would take for quotes and bars.
fn verbatim_names(file: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let verbatim = |strength, span| clue(Choice::Names(Names::Verbatim), strength, span);
    let document = &attempt.document;
    let starts_with_clitic = |text: &str| {
        let word = text.split(char::is_whitespace).next().unwrap_or(text);
        CLITICS.iter().any(|own| own.eq_ignore_ascii_case(word))
    };
    // In `'re | 'd`, the second quote does not close the first.
    let is_paired = |piece: &&Piece<'_>| {
        piece.kind == PieceKind::Quoted
            && starts_with_clitic(&piece.text)
            && piece.text.ends_with(char::is_whitespace)
            && starts_with_clitic(marks::near(&file.text[piece.span.end..]))
    };
    let mut heads = document.rules.iter().map(|rule| &rule.head);
    let binarised = heads.clone().find(|head| head.text.contains("|<"));
    // The usual dialect has taken the rule of `#` for a comment.
    let has_rule_for_hash = file
        .text
        .lines()
        .any(|line| line.trim_start().starts_with("# -> "));
    let hash = document
        .pieces()
        .find(|piece| has_rule_for_hash && piece.bare_text() == Some("#"));
    if let Some(piece) = binarised.or(hash).or(document.pieces().find(is_paired)) {
        return verbatim(Strength::Sure, piece.span.clone());
    }
    let is_tag = |after: &str| after.starts_with('\'') && after[1..].trim_start().starts_with("->");
    let unclosed = file.text.match_indices(['\'', '’']).find(|&(at, quote)| {
        let after = marks::near(&file.text[at + quote.len()..]);
        !file.text[..at].ends_with(char::is_alphanumeric)
            && (starts_with_clitic(after) || is_tag(after))
    });
    match (
        unclosed,
        heads.find(|head| !head.text.contains(char::is_alphanumeric)),
    ) {
        (Some((at, quote)), _) if attempt.outcome.is_err() => {
            verbatim(Strength::Sure, at..at + quote.len())
        }
        (_, Some(tag)) => verbatim(Strength::Faint, tag.span.clone()),
        _ => Vec::new(),
    }
}

fn terminator(_: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let rules = &attempt.document.rules;
    let Some(first) = rules.first() else {
        return Vec::new();
    };
    let ends_first = |&mark: &char| {
        first
            .last_bare_text()
            .is_some_and(|own| own.ends_with(mark))
    };
    let (Some(mark), Some(last)) = (
        TERMINATORS.into_iter().find(ends_first),
        first.pieces().last(),
    ) else {
        return Vec::new();
    };
    let last_texts = rules.iter().filter_map(|rule| rule.last_bare_text());
    let marked = last_texts.filter(|text| text.ends_with(mark)).count();
    let mut pieces = attempt.document.pieces();
    let strength = match rules.len() - marked {
        // One rule is too little to tell a full stop or a comma from a terminal.
        0 if marked == 1 && mark != ';' => return Vec::new(),
        // Where terminals are quoted, a bare mark is none.
        0 if pieces.any(|piece| piece.kind == PieceKind::Quoted) => Strength::Usual,
        0 => Strength::Sure,
        1 if marked > 1 && last.text.len() > 1 => Strength::Possible,
        _ => return Vec::new(),
    };
    let span = last.span.end - 1..last.span.end;
    clue(Choice::Terminator(Some(mark)), strength, span)
}

/// Whether the marks in an alternative could be bars: none is at an end, or inside brackets.
fn can_divide(text: &str, alternative: &Alternative<'_>, mark: char) -> bool {
    let written = &text[alternative.span.clone()];
    let is_whole = |part: &str| {
        let count = |brackets: [char; 3]| part.matches(brackets).count();
        let is_balanced = count(['(', '[', '{']) == count([')', ']', '}']);
        !part.trim().is_empty() && is_balanced
    };
    let is_quoted = |piece: &Piece<'_>| piece.kind != PieceKind::Bare && piece.text.contains(mark);
    !alternative.pieces.iter().any(is_quoted)
        && (alternative.pieces.is_empty()
            || !written.contains(mark)
            || written.split(mark).all(is_whole))
}

fn first_mark(document: &Document<'_>, mark: char) -> Option<Span> {
    let has_mark = |piece: &&Piece<'_>| piece.bare_text().is_some_and(|text| text.contains(mark));
    let piece = document.pieces().find(has_mark)?;
    Some(piece.span.clone())
}

fn comma_between_symbols(file: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let Attempt {
        dialect, document, ..
    } = attempt;
    let Some(span) = first_mark(document, ',') else {
        return Vec::new();
    };
    let heads = document.heads();
    let has_short_names = heads.iter().all(|name| is_short(name));
    let is_one_symbol = |part: &&str| {
        let name = part.trim_matches(['<', '>']);
        heads.contains(name)
            || part.chars().nth(1).is_none()
            || (part
                .chars()
                .all(|c| marks::is_word_char(c) || "-\"".contains(c))
                && !(has_short_names && part.contains(char::is_uppercase)))
    };
    let is_in_columns = dialect.arrow == Arrow::Columns;
    // What parts the first two columns parts the others too, unless those are packed alternatives.
    let has_comma_after_head = |rule: &WrittenRule<'_>| {
        file.text[rule.head.span.end..]
            .trim_start()
            .starts_with(',')
    };
    if is_in_columns && !has_short_names && document.rules.iter().all(has_comma_after_head) {
        return clue(Choice::Separator(Some(',')), Strength::Sure, span);
    }
    let mut lists = 0;
    let mut has_tight_comma = false;
    for alternative in document.alternatives() {
        let Some(last) = alternative.pieces.last() else {
            continue;
        };
        let written = &file.text[alternative.span.start..last.span.end];
        // A spreadsheet fills its short rows with commas.
        let filled = if is_in_columns {
            written.trim_end_matches(',')
        } else {
            written
        };
        let parts: Vec<&str> = filled.split(',').map(str::trim).collect();
        if parts.iter().any(|part| part.is_empty()) || !parts.iter().all(is_one_symbol) {
            return Vec::new();
        }
        if parts.len() > 1
            && parts
                .iter()
                .any(|part| heads.contains(part.trim_matches(['<', '>'])))
        {
            lists += 1;
            has_tight_comma |= !written.contains(" ,");
        }
    }
    let is_recursive = |rule: &WrittenRule<'_>| {
        let mut words = rule.pieces().flat_map(|piece| piece.text.split(','));
        words.any(|word| word == rule.head.text)
    };
    let strength = match lists {
        0 => return Vec::new(),
        _ if is_in_columns => Strength::Likely,
        MANY_LISTS.. if heads.len() > 2 && (has_tight_comma || dialect.arrow != Arrow::Usual) => {
            Strength::Likely
        }
        _ if !has_tight_comma || document.rules.iter().any(is_recursive) => return Vec::new(),
        _ => Strength::Possible,
    };
    clue(Choice::Separator(Some(',')), strength, span)
}

/// An author has one bar, so these are looked for only in a file without `|`.
fn other_bars(file: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let Attempt {
        dialect, document, ..
    } = attempt;
    let has_bars = document
        .rules
        .iter()
        .any(|rule| rule.alternatives.len() > 1);
    // One weight is not for several alternatives.
    if has_bars || document.weights().next().is_some() {
        return Vec::new();
    }
    let mut clues = Vec::new();
    for (mark, strength) in OTHER_BARS {
        if dialect.separator != Some(mark)
            && let Some(span) = first_mark(document, mark)
            && document
                .alternatives()
                .all(|own| can_divide(file.text, own, mark))
            && !document
                .rules
                .iter()
                .any(|rule| rule.head.text.contains(mark))
        {
            // Nobody puts a space before a comma that parts alternatives.
            let is_spaced_comma = file.text[span.start..].starts_with(',');
            let strength = if is_spaced_comma {
                Strength::Faint
            } else {
                strength
            };
            clues.extend(clue(Choice::Bar(Some(mark)), strength, span));
        }
    }
    // Whoever packs symbols has spaces to spare.
    let heads = document.heads();
    let is_packed =
        |piece: &Piece<'_>| piece.text.chars().nth(1).is_some() && !heads.contains(&*piece.text);
    if clues.is_empty()
        && (dialect.arrow != Arrow::Usual || document.has_declarations)
        && heads.iter().all(|head| is_short(head))
        && let Some(spaced) = document
            .alternatives()
            .find(|own| own.is_spaced() && own.pieces.iter().any(is_packed))
    {
        return clue(Choice::Bar(Some(' ')), Strength::Faint, spaced.span.clone());
    }
    clues
}

/// The file's own list of terminals tells whether it spells them.
fn declared_symbols(_: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let document = &attempt.document;
    let declared = &document.declared_terminals;
    let heads = document.heads();
    let is_symbol = |piece: &Piece<'_>| {
        let is_listed = |text| declared.contains(text) || heads.contains(text);
        piece
            .bare_text()
            .is_none_or(|text| is_listed(text) || marks::is_empty_spelling(text, &[]))
    };
    let symbols = if attempt.undeclared().is_empty() {
        return Vec::new();
    } else if declared.iter().all(|name| name.chars().count() == 1) {
        Symbols::Letters
    } else if document.pieces().all(is_symbol) {
        Symbols::Words
    } else {
        return Vec::new();
    };
    let span = document.rules[0].head.span.clone();
    clue(Choice::Symbols(Some(symbols)), Strength::Faint, span)
}
