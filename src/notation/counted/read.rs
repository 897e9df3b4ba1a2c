//! Reads a counted file. The declared names cut the right sides.

use rustc_hash::FxHashSet;

use super::header::{Header, List, count_of};
use crate::base::error::{Diagnostic, Result};
use crate::base::words::{counted, ticked};
use crate::grammar::{Names, SymbolId};
use crate::input::lexicon::{ANYWHERE, Lexicon};
use crate::notation::marks;
use crate::notation::reader::Reader;

const LAYOUT: &str = "a counted file lists its terminals, then its nonterminals, \
                      each after their number, then its rules";

pub(in crate::notation) fn has_lists(text: &str) -> bool {
    Header::find(&content_lines(text)).is_some()
}

fn content_lines(text: &str) -> Vec<&str> {
    // `#` alone is a terminal in a list.
    let is_content =
        |line: &&str| !line.is_empty() && (*line == "#" || !marks::is_comment_line(line));
    text.lines()
        .map(marks::uncommented)
        .filter(is_content)
        .collect()
}

pub(in crate::notation) fn read(reader: &mut Reader<'_>) -> Result<()> {
    let lines = content_lines(reader.text);
    reader.check_size(lines.len())?;
    let Some((mut header, rule_lines)) = Header::find(&lines) else {
        let line = lines.iter().find(|line| has_arrow(line)).or(lines.first());
        let span = line.map_or(0..0, |line| reader.span(line));
        let message =
            "the file starts with a number, but the lists of symbols are missing or incomplete";
        reader.report(span, Diagnostic::error(message).cure(LAYOUT));
        return Ok(());
    };

    let heads: FxHashSet<&str> = rule_lines.iter().map(|line| split_rule(line).0).collect();
    let has_heads = |list: &List<'_>| list.names.iter().any(|name| heads.contains(name));
    if has_heads(&header.terminals) && !has_heads(&header.nonterminals) {
        std::mem::swap(&mut header.terminals, &mut header.nonterminals);
        let message = "the nonterminals are listed before the terminals, and are read as such";
        let note = Diagnostic::note(message).cure(LAYOUT);
        reader.report_on(header.nonterminals.count_line, note);
    }
    let named_start = header.nonterminals.take_start();
    for (list, noun) in [
        (&header.terminals, "terminal"),
        (&header.nonterminals, "nonterminal"),
    ] {
        check_count(reader, list.count_line, list.names.len(), noun);
    }
    if let Some(start) = named_start.or(header.nonterminals.names.first().copied()) {
        reader.start = Some(reader.builder.nonterminal(start));
    }

    let tally = RuleReader::new(reader, &header, rule_lines)?.read(reader, rule_lines)?;
    // Some people count the lines, and others the alternatives.
    if let Some(line) = header.rule_count_line
        && count_of(line) != Some(tally.lines)
    {
        check_count(reader, line, tally.alternatives, "rule");
    }
    Ok(())
}

fn check_count(reader: &mut Reader<'_>, line: &str, found: usize, noun: &str) {
    if let Some(declared) = count_of(line)
        && declared != found
    {
        let message = format!("{} declared, and {found} found", counted(declared, noun));
        let cure = "all that were found are used; correct the number, or look for a missing line";
        reader.report_on(line, Diagnostic::warning(message).cure(cure));
    }
}

/// The left and the right side. Without an arrow, the first white space divides them.
fn split_rule(line: &str) -> (&str, &str) {
    let (head, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let rest = rest.trim_start();
    match (marks::arrow_at(rest), marks::split_at_arrow(line)) {
        (Some(arrow), _) => (head, &rest[arrow.len()..]),
        (None, Some((head, _, body))) => (head.trim(), body),
        (None, None) => (head, rest),
    }
}

fn has_arrow(line: &str) -> bool {
    marks::split_at_arrow(line).is_some()
}

/// The declared nonterminals, and the left sides that are not declared but look like names.
fn nonterminals(reader: &mut Reader<'_>, header: &Header<'_>, lines: &[&str]) -> Result<Names> {
    let declared = &header.nonterminals.names;
    let mut names: Names = declared.iter().map(|&name| name.into()).collect();
    let terminals: FxHashSet<&str> = header.terminals.names.iter().copied().collect();
    let lexicon = reader.lexicon(declared.iter().chain(&header.terminals.names).copied())?;
    let most_have_arrows = 2 * lines.iter().filter(|line| has_arrow(line)).count() > lines.len();
    for line in lines.iter().filter(|line| !line.starts_with(marks::is_bar)) {
        let (head, body) = split_rule(line);
        if head.is_empty() || names.contains(head) {
            continue;
        }
        let is_spaced = head.contains(char::is_whitespace);
        let parts = lexicon.cut(head, ANYWHERE);
        let is_several_symbols = parts.iter().all(|part| part.name.is_some())
            && (is_spaced || terminals.contains(&head[parts[0].bytes.clone()]));
        let is_prose = is_spaced
            || (!has_arrow(line) && (most_have_arrows || body.split_whitespace().nth(1).is_some()));
        if is_several_symbols {
            reader.not_context_free(reader.span(head), head);
        } else if !is_prose {
            warn_of_undeclared(reader, head, "nonterminal");
            names.insert(head.into());
        }
    }
    Ok(names)
}

fn warn_of_undeclared(reader: &mut Reader<'_>, name: &str, noun: &str) {
    let message = format!("{} is not declared, and is read as a {noun}", ticked(name));
    let cure = format!("add it to the list of {noun}s");
    reader.report_on(name, Diagnostic::warning(message).cure(cure));
}

struct RuleReader {
    /// The nonterminals, then the terminals. `lexicon` numbers them in the same way.
    names: Names,
    nonterminal_count: usize,
    lexicon: Lexicon,
    has_bar_terminal: bool,
    has_noted_two_cuts: bool,
    /// The undeclared characters that have had their warning.
    warned_of: FxHashSet<String>,
}

/// How much of the text was rules.
#[derive(Default)]
struct Tally {
    lines: usize,
    alternatives: usize,
}

impl RuleReader {
    fn new(reader: &mut Reader<'_>, header: &Header<'_>, lines: &[&str]) -> Result<Self> {
        let mut names = nonterminals(reader, header, lines)?;
        let nonterminal_count = names.len();
        for &name in &header.terminals.names {
            let (index, _) = names.insert_full(name.into());
            if index < nonterminal_count {
                let error = Diagnostic::error(format!(
                    "{} is declared both as a terminal and as a nonterminal",
                    ticked(name)
                ));
                reader.report_on(name, error.cure("take it out of one list"));
            }
        }
        Ok(Self {
            lexicon: reader.lexicon(names.iter().map(AsRef::as_ref))?,
            names,
            nonterminal_count,
            has_bar_terminal: header.terminals.names.contains(&"|"),
            has_noted_two_cuts: false,
            warned_of: FxHashSet::default(),
        })
    }

    fn read(mut self, reader: &mut Reader<'_>, lines: &[&str]) -> Result<Tally> {
        let mut tally = Tally::default();
        let mut last_head = None;
        let bars_divide = !self.has_bar_terminal;
        for &line in lines {
            let (head, right_side) = match (last_head, line.strip_prefix(marks::is_bar)) {
                (Some(head), Some(continuation)) => (head, continuation),
                _ => split_rule(line),
            };
            if !self.is_nonterminal(head) {
                let warning = Diagnostic::warning("this line is not a rule, and is skipped");
                reader.report_on(line, warning.cure("start it with // if it is a comment"));
                continue;
            }
            last_head = Some(head);
            tally.lines += 1;
            for text in right_side
                .split(|c| bars_divide && marks::is_bar(c))
                .map(str::trim)
            {
                tally.alternatives += 1;
                reader.check_size(text.len())?;
                let body = self.body(reader, text);
                let head = reader.builder.nonterminal(head);
                let span = reader.span(if text.is_empty() { line } else { text });
                reader.add_rule(head, &body, span, None)?;
            }
        }
        Ok(tally)
    }

    fn is_nonterminal(&self, name: &str) -> bool {
        let index = self.names.get_index_of(name);
        index.is_some_and(|index| index < self.nonterminal_count)
    }

    fn body(&mut self, reader: &mut Reader<'_>, text: &str) -> Vec<SymbolId> {
        let mut body = Vec::new();
        // People list the usual marks among their terminals, and still mean the empty string.
        let is_usual_mark = matches!(text, "~" | "&" | "ε");
        if reader.is_empty_spelling(text) && (is_usual_mark || !self.names.contains(text)) {
            return body;
        }
        let is_spaced = text.contains(char::is_whitespace);
        for chunk in text.split_whitespace() {
            let (parts, other_cut) = self.lexicon.cuts(chunk, ANYWHERE);
            if other_cut.is_some() && parts.len() > 1 && !is_spaced && !self.has_noted_two_cuts {
                self.has_noted_two_cuts = true;
                let note = Diagnostic::note(
                    "the declared names cut this in more than one way; the longest is taken first",
                );
                reader.report_on(chunk, note.cure("space the symbols to choose"));
            }
            for part in parts {
                let name = &chunk[part.bytes];
                match part.name {
                    Some(index) if (index as usize) < self.nonterminal_count => {
                        body.push(reader.builder.nonterminal_symbol(name));
                    }
                    Some(_) => body.push(reader.builder.terminal_symbol(name)),
                    // One undeclared character is plainly one symbol.
                    None if name.chars().nth(1).is_none() => {
                        body.push(self.undeclared(reader, name))
                    }
                    None => {
                        let error = Diagnostic::error(format!(
                            "{} is not declared, so its symbols are unknown",
                            ticked(name)
                        ));
                        reader.report_on(name, error.cure("add them to the lists above the rules"));
                    }
                }
            }
        }
        body
    }

    fn undeclared(&mut self, reader: &mut Reader<'_>, character: &str) -> SymbolId {
        let (symbol, noun) = if character.starts_with(char::is_uppercase) {
            (reader.builder.nonterminal_symbol(character), "nonterminal")
        } else {
            (reader.builder.terminal_symbol(character), "terminal")
        };
        if self.warned_of.insert(character.to_owned()) {
            warn_of_undeclared(reader, character, noun);
        }
        symbol
    }
}
