//! Finds the rules in the lines: heads, alternatives, continuations, directives.

use super::declarations::{self, OtherLines};
use super::dialect::{Arrow, DIALECT_DIRECTIVE, Dialect, Names};
use super::document::{Document, NONTERMINALS_DIRECTIVE, WrittenRule};
use super::lines::{self, RuleStart};
use super::pieces::{Piece, PieceKind, Scanner};
use super::weights::Weight;
use super::{ebnf, labels, titles};
use crate::base::error::{Diagnostic, Result};
use crate::notation::options::Notation;
use crate::notation::reader::Reader;
use crate::notation::report::Span;
use crate::notation::{bnf, marks};

/// In a file without arrows, the list of nonterminals is looked for in this many lines.
const HEADER_LINES: usize = 4;

pub(super) fn read<'t>(
    reader: &mut Reader<'t>,
    notation: Notation,
    dialect: &Dialect,
) -> Result<Document<'t>> {
    let lines = lines::content(reader.text, notation, dialect.names);
    let head_of = |line: &&'t str| Some(lines::rule_start(line.trim_start(), dialect)?.head);
    let heads = |first: usize| lines[first..].iter().filter_map(head_of);
    let has_brackets = notation == Notation::Bnf
        || (reader.options.notation.is_none()
            && dialect.arrow != Arrow::Columns
            && heads(0).next().is_some_and(bnf::is_bracketed));
    // Without arrows a list looks like a rule, but for the one that has every left side.
    let ends_header = |&length: &usize| {
        let heads = heads(length).collect();
        let (lists, others): (Vec<&str>, Vec<&str>) = lines[..length]
            .iter()
            .partition(|line| labels::lists_all(line, &heads));
        let could_be_rule =
            |line: &&'t str| line.contains(char::is_uppercase) && head_of(line).is_some();
        lists.len() == 1 && !others.iter().any(could_be_rule)
    };
    let header_length = match dialect.arrow {
        Arrow::Columns => (2..=HEADER_LINES.min(lines.len()))
            .find(ends_header)
            .unwrap_or(0),
        _ => 0,
    };
    let mut finder = RuleFinder {
        reader,
        dialect,
        scanner: Scanner {
            has_brackets,
            has_primed_names: heads(0).any(|head| head.ends_with(marks::is_prime)),
            verbatim_heads: (dialect.names == Names::Verbatim).then(|| heads(0).collect()),
            arrow: marks::ARROW,
            has_usual_arrow: dialect.arrow == Arrow::Usual,
            breaks_seen: 0,
            has_noted_hash: false,
            comments: Vec::new(),
        },
        rules: Vec::new(),
        document: Document {
            has_brackets,
            ..Document::default()
        },
        other_lines: OtherLines::default(),
        line_end: LineEnd::Plain,
    };
    finder.other_lines.above.extend(&lines[..header_length]);
    for (index, line) in lines.iter().enumerate().skip(header_length) {
        finder.line(line, lines.get(index + 1).copied())?;
    }
    Ok(finder.finish())
}

/// A rule before it is divided at its bars.
struct OpenRule<'t> {
    weight: Option<Weight>,
    head: Piece<'t>,
    indent: usize,
    pieces: Vec<Piece<'t>>,
}

struct RuleFinder<'r, 't> {
    reader: &'r mut Reader<'t>,
    dialect: &'r Dialect,
    scanner: Scanner<'t>,
    rules: Vec<OpenRule<'t>>,
    document: Document<'t>,
    /// Those below are below the rules so far.
    other_lines: OtherLines<'t>,
    /// Of the last line that was read.
    line_end: LineEnd,
}

#[derive(Clone, Copy, PartialEq)]
enum LineEnd {
    Plain,
    /// A backslash joins the next line to it.
    Joined,
}

impl<'t> RuleFinder<'_, 't> {
    fn line(&mut self, line: &'t str, next: Option<&str>) -> Result<()> {
        let mut text = line.trim_start();
        let indent = line.len() - text.len();
        let end_above = self.line_end;
        self.line_end = LineEnd::Plain;
        if let Some(name) = marks::start_directive(text) {
            self.document.start = Some(self.head(marks::uncommented(name)).text.into_owned());
            return Ok(());
        }
        if text.starts_with(DIALECT_DIRECTIVE) {
            return Ok(());
        }
        if let Some(names) = text.strip_prefix(NONTERMINALS_DIRECTIVE) {
            self.document
                .declared
                .extend(marks::uncommented(names).split_whitespace());
            return Ok(());
        }
        if text.ends_with(" \\") && next.is_some_and(|next| self.may_be_joined(next, indent)) {
            self.line_end = LineEnd::Joined;
            text = &text[..text.len() - 1];
        }
        let arrow_follows = next.is_some_and(|next| marks::arrow_at(next.trim_start()).is_some());
        // A line can hold several rules.
        loop {
            let right_side = match self.split_rule(text) {
                Some(start) => self.open(start, indent),
                None if arrow_follows && bnf::is_bracketed(text) => {
                    let start = RuleStart {
                        weight: None,
                        head: text,
                        arrow: marks::ARROW,
                        body: "",
                    };
                    self.open(start, indent);
                    None
                }
                None => self.continuation(text, indent, end_above),
            };
            let (Some(right_side), Some(rule)) = (right_side, self.rules.last_mut()) else {
                return Ok(());
            };
            // What was below the rules is now between them.
            for line in self.other_lines.below.drain(..) {
                if !labels::is_heading(line) && !titles::is_underline(line) {
                    refuse_as_rule(self.reader, line, self.dialect);
                }
            }
            match self
                .scanner
                .scan(self.reader, right_side, &mut rule.pieces)?
            {
                Some(next_rule) => text = next_rule,
                None => return Ok(()),
            }
        }
    }

    /// A backslash is a terminal if the line after it stands well enough by itself.
    fn may_be_joined(&self, next: &str, indent: usize) -> bool {
        let is_indented = next.len() - next.trim_start().len() > indent;
        self.split_rule(next.trim_start()).is_none()
            && (is_indented || !next.starts_with(marks::is_bar))
    }

    /// The parts of `text`, if it starts a rule here.
    fn split_rule<'s>(&self, text: &'s str) -> Option<RuleStart<'s>> {
        let start = lines::rule_start(text, self.dialect)?;
        let is_first = self.rules.is_empty();
        let is_assignment = start.arrow == ":=" && !is_first && self.scanner.arrow != start.arrow;
        let is_declaration = self.dialect.arrow != Arrow::Usual
            && (labels::is_heading(text) || (is_first && labels::is_labelled(text)));
        (!is_assignment && !is_declaration).then_some(start)
    }

    fn head(&self, text: &'t str) -> Piece<'t> {
        let span = self.reader.span(text);
        match bnf::bracketed_at(text) {
            Some((name, length)) if length == text.len() && self.scanner.has_brackets => Piece {
                kind: PieceKind::Bracketed,
                text: name,
                span,
            },
            _ => Piece::bare(text, span),
        }
    }

    /// Starts a rule. Returns its right side if that is worth reading.
    fn open(&mut self, start: RuleStart<'t>, indent: usize) -> Option<&'t str> {
        let RuleStart {
            weight,
            head: text,
            arrow,
            body,
        } = start;
        self.scanner.arrow = arrow;
        let head = self.head(text);
        if text.is_empty() {
            self.open_without_head(head.span);
            return Some(body);
        }
        // As in `P(S -> a) = 0.5`.
        let opens_bracket = text.len() > 1 && text.contains('(') && !text.contains(')');
        let is_several_symbols = head.kind == PieceKind::Bare
            && (opens_bracket
                || text.contains(char::is_whitespace)
                || (self.scanner.has_brackets && text.contains('<')));
        if !is_several_symbols {
            self.rules.push(OpenRule {
                weight,
                head,
                indent,
                pieces: Vec::new(),
            });
            return Some(body);
        }
        if opens_bracket || text.contains(" = ") {
            let error = Diagnostic::error("this line starts with something other than a rule");
            let cure = "keep only the rules, one a line, without a name or braces around them";
            self.reader.report(head.span.clone(), error.cure(cure));
        } else {
            self.reader.not_context_free(head.span.clone(), text);
        }
        // A refused rule gets some right side, since one without would swallow the next line.
        let pieces = vec![head.clone()];
        self.rules.push(OpenRule {
            weight,
            head,
            indent,
            pieces,
        });
        None
    }

    /// An arrow under an arrow gives the rule above another alternative.
    fn open_without_head(&mut self, span: Span) {
        match self.rules.last_mut() {
            // In BNF, the head may have had a line to itself.
            Some(rule) if rule.pieces.is_empty() && self.scanner.has_brackets => {}
            Some(rule) => rule.pieces.push(Piece::bar(span.start)),
            None => {
                let error = Diagnostic::error("the rule has no left side");
                self.reader
                    .report(span, error.cure("put a nonterminal before the arrow"));
            }
        }
    }

    /// The text, if it carries on the rule above.
    fn continuation(
        &mut self,
        text: &'t str,
        indent: usize,
        end_above: LineEnd,
    ) -> Option<&'t str> {
        let Some(rule) = self.rules.last() else {
            self.other_lines.above.push(text);
            return None;
        };
        // In columns, a rule has one line.
        if self.dialect.arrow == Arrow::Columns && !text.starts_with(marks::is_bar) {
            self.other_lines.below.push(text);
            return None;
        }
        let is_open = rule
            .pieces
            .last()
            .is_none_or(|last| last.kind == PieceKind::Bar);
        let starts_with_bar = text.starts_with(marks::is_bar);
        if starts_with_bar && is_open {
            let warning =
                Diagnostic::warning("the blank before this bar is read as an empty alternative");
            self.reader.report_on(
                text,
                warning.cure("write ~ there if it is one, or else delete a bar"),
            );
        }
        let is_plain_bnf = self.scanner.has_brackets
            && (indent > rule.indent || text.starts_with(['<', '"', '\'']));
        let is_joined = end_above == LineEnd::Joined;
        if starts_with_bar || is_open || is_joined || is_plain_bnf || text == ";" {
            return Some(text);
        }
        if indent > rule.indent {
            let warning = Diagnostic::warning("this line is read as more of the alternative above");
            self.reader.report_on(
                text,
                warning.cure("start it with | if it is another alternative"),
            );
            return Some(text);
        }
        self.other_lines.below.push(text);
        None
    }

    fn finish(mut self) -> Document<'t> {
        self.document.comments = self.scanner.comments;
        for open in self.rules {
            let mut rule = WrittenRule {
                head: open.head,
                alternatives: Vec::new(),
            };
            rule.add_alternatives(&open.pieces);
            rule.alternatives[0].weight = open.weight;
            self.document.rules.push(rule);
        }
        let unknown = declarations::read(self.reader, &mut self.document, &self.other_lines);
        if self.document.rules.is_empty()
            && let Some(line) = unknown.above.first()
        {
            refuse_without_rules(self.reader, line);
            return self.document;
        }
        for line in unknown.above {
            let error =
                Diagnostic::error("this line is not a rule, and not a header that is understood");
            let cure = "write rules as `S -> a S b | ~` and name the start with `%start S`; \
                        start other lines with //";
            self.reader.report_on(line, error.cure(cure));
        }
        for line in unknown.below {
            refuse_as_rule(self.reader, line, self.dialect);
        }
        self.document
    }
}

fn refuse_without_rules(reader: &mut Reader<'_>, first_line: &str) {
    if ebnf::is_definition(first_line) {
        return ebnf::refuse_definition(reader, first_line);
    }
    let error = Diagnostic::error("no line is a rule: this looks like sentences, prose or a table");
    let cure = "give the grammar first, with rules such as `S -> a S b | ~`";
    reader.report_on(first_line, error.cure(cure));
}

fn refuse_as_rule(reader: &mut Reader<'_>, line: &str, dialect: &Dialect) {
    let (lack, arrow) = match dialect.arrow {
        Arrow::Usual if ebnf::is_definition(line) => return ebnf::refuse_definition(reader, line),
        Arrow::Usual => ("no arrow".to_owned(), marks::ARROW),
        Arrow::Mark(mark) => (
            format!("no `{mark}` after a name, as the others have"),
            mark,
        ),
        Arrow::Columns => ("only one column".to_owned(), ""),
    };
    let error = Diagnostic::error(format!("this line is not a rule: it has {lack}"));
    let cure = format!(
        "write `A {arrow} ...`, or start the line with | for an alternative or // for a comment; \
         a file holds one grammar"
    );
    reader.report_on(line, error.cure(cure));
}
