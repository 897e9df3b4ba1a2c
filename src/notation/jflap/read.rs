//! Reads either layout.

use roxmltree::{Document, Node};

use super::write::USUAL_START;
use crate::base::error::{Diagnostic, Result};
use crate::base::normalize::composed;
use crate::base::words::ticked;
use crate::grammar::SymbolId;
use crate::input::lexicon::{ANYWHERE, Lexicon};
use crate::notation::reader::Reader;

/// The XML library recurses on depth. JFLAP's files are under ten deep.
const DEEPEST_XML: usize = 64;
/// How markup opens and closes that is not an element.
const OTHER_MARKUP: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
const SAVE_AGAIN: &str = "save the grammar again from JFLAP";

pub(in crate::notation) fn read(reader: &mut Reader<'_>) -> Result<()> {
    let Some(document) = parse(reader) else {
        return Ok(());
    };
    let root = document.root_element();
    // Version 8 has an attribute where version 7 has an element.
    let type_element = child(root, &["type"]);
    let file_type = match root.attribute("type") {
        Some(file_type) => file_type.to_owned(),
        None => type_element.map(text_of).unwrap_or_default(),
    };
    if !root.has_tag_name("structure") || file_type.trim() != "grammar" {
        let message = format!("this is {}, not a grammar", described(file_type.trim()));
        let cure = "in JFLAP, use Convert to Grammar and save the result";
        let span = type_element.unwrap_or(root).range();
        reader.report(span, Diagnostic::error(message).cure(cure));
        return Ok(());
    }
    let variables = listed(root, "variable_alph");
    let terminals = listed(root, "terminal_alph");
    let alphabets = Alphabets {
        lexicon: reader.lexicon(variables.iter().chain(&terminals).map(String::as_str))?,
        variable_count: variables.len(),
    };
    if let Some(start) = listed(root, "start_var").first() {
        reader.start = Some(reader.builder.nonterminal(start));
    }
    for node in root.descendants() {
        if node.has_tag_name("production") {
            alphabets.read_rule(reader, node)?;
        }
    }
    if reader.start.is_none() && reader.options.start.is_none() {
        note_disputed_start(reader);
    }
    Ok(())
}

/// The variables, then the terminals; both empty in version 7.
struct Alphabets {
    lexicon: Lexicon,
    variable_count: usize,
}

impl Alphabets {
    fn read_rule(&self, reader: &mut Reader<'_>, production: Node<'_, '_>) -> Result<()> {
        let left = child(production, &["left", "lhs"]).unwrap_or(production);
        let right = child(production, &["right", "rhs"]);
        let left_text = text_of(left);
        let right_text = right.map(text_of).unwrap_or_default();
        let text = right_text.trim();
        let span = right.unwrap_or(production).range();
        if left_text.trim().is_empty() {
            // A row that is blank on both sides is no fault.
            if !text.is_empty() {
                let error = Diagnostic::error("the rule has no left side");
                reader.report(span, error.cure("give it a variable, or delete the row"));
            }
            return Ok(());
        }
        let [SymbolId::Nonterminal(head)] = self.symbols(reader, &left_text)[..] else {
            reader.not_context_free(left.range(), left_text.trim());
            return Ok(());
        };
        if let Some(note) = self.surprise(reader, &right_text) {
            reader.report(span.clone(), note);
        }
        reader.check_size(text.len())?;
        let body = if is_typed_empty(reader, text) {
            Vec::new()
        } else {
            self.symbols(reader, text)
        };
        reader.add_rule(head, &body, span, None).map(drop)
    }

    /// A note on a right side that JFLAP does not read as its author may have meant it.
    fn surprise(&self, reader: &Reader<'_>, right_side: &str) -> Option<Diagnostic> {
        let text = right_side.trim();
        if is_typed_empty(reader, text) {
            let note = Diagnostic::note(format!(
                "the typed {} is read as the empty string; JFLAP takes it for a terminal",
                ticked(text)
            ));
            return Some(note.cure("in JFLAP, leave the right side blank"));
        }
        // Listed alphabets leave no doubt about bars and spaces.
        if self.variable_count > 0 {
            return None;
        }
        if text.contains('|') && text.len() > 1 && !reader.builder.terminals.contains("|") {
            let note = Diagnostic::note("this | is a terminal, as it is in JFLAP");
            return Some(note.cure("for alternatives, give each a row of its own"));
        }
        if right_side.contains(' ') {
            let message = "the spaces here are skipped; JFLAP takes a space for a terminal";
            return Some(Diagnostic::note(message).cure("delete them"));
        }
        None
    }

    /// The listed names, and a symbol for each other character.
    fn symbols(&self, reader: &mut Reader<'_>, text: &str) -> Vec<SymbolId> {
        let builder = &mut reader.builder;
        let mut symbols = Vec::new();
        for part in self.lexicon.cut(text, ANYWHERE) {
            let text = &text[part.bytes];
            match part.name {
                Some(number) if (number as usize) < self.variable_count => {
                    symbols.push(builder.nonterminal_symbol(text));
                }
                Some(_) => symbols.push(builder.terminal_symbol(text)),
                None => {
                    for (at, c) in text.char_indices() {
                        let name = &text[at..at + c.len_utf8()];
                        symbols.push(if c.is_uppercase() {
                            builder.nonterminal_symbol(name)
                        } else {
                            builder.terminal_symbol(name)
                        });
                    }
                }
            }
        }
        symbols
    }
}

fn is_typed_empty(reader: &Reader<'_>, text: &str) -> bool {
    matches!(text, "λ" | "ε" | "ϵ") || reader.options.empty.iter().any(|own| own == text)
}

fn note_disputed_start(reader: &mut Reader<'_>) {
    let names = &reader.builder.nonterminals;
    let Some(first) = reader
        .builder
        .first_head()
        .map(|head| &*names[head.index()])
    else {
        return;
    };
    if first != USUAL_START && names.contains(USUAL_START) {
        let note = Diagnostic::note(format!(
            "the start symbol is {}, as in JFLAP 7; JFLAP 8 starts this file at `{USUAL_START}`",
            ticked(first)
        ));
        let cure = format!("choose with --start {first} or --start {USUAL_START}");
        reader.report_on_first_rule(note.cure(cure));
    }
}

/// `None` comes with an error in the report.
fn parse<'t>(reader: &mut Reader<'t>) -> Option<Document<'t>> {
    if let Some(at) = too_deep(reader.text) {
        let message =
            format!("the XML is nested more than {DEEPEST_XML} deep, which no JFLAP file is");
        reader.report(at..at + 1, Diagnostic::error(message).cure(SAVE_AGAIN));
        return None;
    }
    let fault = match Document::parse(reader.text) {
        Ok(document) => return Some(document),
        Err(fault) => fault,
    };
    // The library counts lines, and characters within them, from 1.
    let line = reader.text.lines().nth(fault.pos().row as usize - 1);
    let span = line.map_or(0..0, |line| {
        let column = line.char_indices().nth(fault.pos().col as usize - 1);
        reader.span(&line[column.map_or(0, |(at, _)| at)..])
    });
    let error = Diagnostic::error(format!("this is not well-formed XML: {fault}"));
    reader.report(span, error.cure(SAVE_AGAIN));
    None
}

/// Where the nesting of tags first passes [`DEEPEST_XML`]. Markup that is not closed is left for
/// the library to refuse.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    loop {
        at += text[at..].find('<')?;
        let markup = &text[at..];
        let other = OTHER_MARKUP
            .iter()
            .find(|(opening, _)| markup.starts_with(opening));
        if let Some((opening, closing)) = other {
            at += opening.len() + markup[opening.len()..].find(closing)?;
        } else if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
            at += markup.find('>')?;
        } else {
            let end = end_of_tag(markup)?;
            if !markup[..end].ends_with('/') {
                depth += 1;
            }
            if depth > DEEPEST_XML {
                return Some(at);
            }
            at += end;
        }
    }
}

/// The first `>` outside the quotes of attributes.
fn end_of_tag(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    for (at, c) in tag.char_indices() {
        match (open_quote, c) {
            (None, '>') => return Some(at),
            (None, '\'' | '"') => open_quote = Some(c),
            (Some(quote), _) if c == quote => open_quote = None,
            _ => {}
        }
    }
    None
}

/// The names in one of version 8's lists.
fn listed(root: Node<'_, '_>, list_type: &str) -> Vec<String> {
    let Some(list) = root
        .children()
        .find(|node| node.attribute("type") == Some(list_type))
    else {
        return Vec::new();
    };
    list.children()
        .filter(Node::is_element)
        .map(|item| text_of(item).trim().to_owned())
        .filter(|name| !name.is_empty())
        .collect()
}

fn described(file_type: &str) -> String {
    let what = match file_type {
        "" => return "some other XML file".to_owned(),
        "fa" | "fsa" => "finite automaton",
        "pda" => "pushdown automaton",
        "turing" | "turingbb" => "Turing machine",
        "mealy" | "moore" => "Mealy or Moore automaton",
        "re" | "regex" => "regular expression",
        "lsystem" => "Lindenmayer system",
        _ => return format!("a JFLAP file of type {}", ticked(file_type)),
    };
    format!("a JFLAP {what}")
}

fn child<'a, 'x>(parent: Node<'a, 'x>, names: &[&str]) -> Option<Node<'a, 'x>> {
    parent
        .children()
        .find(|node| names.contains(&node.tag_name().name()))
}

/// The text is clean already, but its entities can stand for characters that are not.
fn text_of(node: Node<'_, '_>) -> String {
    let texts = node.children().filter(Node::is_text);
    let text: String = texts.filter_map(|text| text.text()).collect();
    composed(&text).into_owned()
}
