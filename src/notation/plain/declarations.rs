//! The lines above and below the rules: lists of symbols, the start symbol, a tuple, counts.
//!
//! Labels come in many languages and are often missing, so a list is known by what is in it.

use rustc_hash::FxHashSet;

use super::document::Document;
use super::labels::{Topic, is_tuple, items, split_label, topic, without_remark};
use super::{titles, weights};
use crate::base::error::Diagnostic;
use crate::notation::marks;
use crate::notation::reader::Reader;

/// The names of the sets in a textbook's tuple, such as `V` or `Vn`, have no more letters.
const LONGEST_SET_NAME: usize = 2;
/// What people write under the last rule.
const ENDINGS: [&str; 5] = ["end", "fim", "fin", "eof", "done"];

/// The lines that are not rules.
#[derive(Default)]
pub(super) struct OtherLines<'t> {
    pub(super) above: Vec<&'t str>,
    pub(super) below: Vec<&'t str>,
}

/// Puts what the lines declare into `document`. Returns the lines that are not understood.
pub(super) fn read<'t>(
    reader: &mut Reader<'t>,
    document: &mut Document<'t>,
    lines: &OtherLines<'t>,
) -> OtherLines<'t> {
    let mut unknown = OtherLines::default();
    if document.rules.is_empty() {
        unknown.above.clone_from(&lines.above);
    }
    if document.rules.is_empty() || lines.above.len() + lines.below.len() == 0 {
        return unknown;
    }
    let bodies = document.pieces().map(|piece| &*piece.text);
    let mut found = Declarations {
        heads: document.heads(),
        characters: bodies.flat_map(str::chars).collect(),
        ..Declarations::default()
    };
    for &line in &lines.above {
        if titles::is_underline(line) || found.take_labelled(line) {
            continue;
        }
        if found.section.is_none() && titles::is_title(line, &found.heads) {
            let note = Diagnostic::note("this line is read as a title, and skipped");
            reader.report_on(line, note.cure("start it with // to make it a comment"));
        } else if !found.take_bare(line) {
            unknown.above.push(line);
        }
    }
    found.section = None;
    let mut first_skipped = None;
    for &line in &lines.below {
        let may_declare = |found: &Declarations<'_, '_>| {
            found.section.is_some() || items(line).iter().any(|own| found.heads.contains(own))
        };

        if line == ")"
            || titles::is_underline(line)
            || found.take_labelled(line)
            || (may_declare(&found) && found.take_bare(line))
        {
            continue;
        }
        if found.can_be_skipped(line) {
            first_skipped.get_or_insert(line);
        } else {
            unknown.below.push(line);
        }
    }
    if let Some(line) = first_skipped {
        let warning = Diagnostic::warning("what stands below the rules is skipped");
        let cure = "start a line with | if it is an alternative; give sentences after the grammar";
        reader.report_on(line, warning.cure(cure));
    }
    if let Some(line) = found.first_list {
        let note = Diagnostic::note("this is read as a declaration, and not as a rule");
        reader.report_on(line, note);
    }
    let start = found.start().map(str::to_owned);
    let Declarations {
        nonterminals,
        terminals,
        first_list,
        ..
    } = found;
    document.start = document.start.take().or(start);
    if !document.has_brackets {
        document.declared.extend(nonterminals);
    }
    document.declared_terminals = terminals;
    document.has_declarations = first_list.is_some();
    unknown
}

#[derive(Default)]
struct Declarations<'d, 't> {
    heads: FxHashSet<&'d str>,
    /// Those of the right sides.
    characters: FxHashSet<char>,
    /// What the last label announced, if its list may go on.
    section: Option<Topic>,
    named_start: Option<&'t str>,
    /// The nonterminals that have a line to themselves.
    lone_names: Vec<&'t str>,
    nonterminals: Vec<&'t str>,
    terminals: FxHashSet<&'t str>,
    first_list: Option<&'t str>,
}

impl<'t> Declarations<'_, 't> {
    fn take_labelled(&mut self, line: &'t str) -> bool {
        // As NLTK prints a grammar.
        if let Some((_, name)) = line.split_once("(start state = ") {
            return self.take_start(&[name.trim_end_matches(')')]);
        }
        let (label, value) = split_label(without_remark(line));
        let topic = topic(label);
        let is_set_name = label.len() < line.len() && label.chars().count() <= LONGEST_SET_NAME;
        let is_set_name = is_set_name && line[label.len()..].trim_start().starts_with([':', '=']);
        if value.is_empty() && (topic.is_some() || is_set_name) {
            self.section = topic.filter(|&topic| topic != Topic::Rules);
            return true;
        }
        let is_taken = match topic {
            Some(Topic::Start) => self.take_start(&items(value)),
            Some(Topic::Symbols) => self.take_value(line, value, Some(Topic::Symbols)),
            Some(Topic::Rules) => is_tuple(value) && self.take_value(line, value, None),
            None => is_set_name && self.take_value(line, value, None),
        };
        if is_taken {
            self.section = None;
        }
        is_taken
    }

    fn take_bare(&mut self, line: &'t str) -> bool {
        let value = without_remark(line);
        if self.section == Some(Topic::Start) {
            self.section = None;
            return self.take_start(&items(value));
        }
        // `TOP ; 1.0` is the start symbol with its probability.
        let weighted = weights::trailing(value).filter(|found| !found.weight.is_whole);
        let value = weighted.map_or(value, |found| found.before.trim_end_matches([';', ':']));
        self.take_value(line, value, self.section)
    }

    fn take_start(&mut self, items: &[&'t str]) -> bool {
        match *items {
            [name] if self.heads.contains(name) => self.named_start = Some(name),
            _ => return false,
        }
        true
    }

    fn take_value(&mut self, line: &'t str, value: &'t str, topic: Option<Topic>) -> bool {
        let is_taken = if is_tuple(value) {
            self.take_tuple(value)
        } else {
            self.take_list(&items(value), topic)
        };
        if is_taken {
            self.first_list.get_or_insert(line);
        }
        is_taken
    }

    /// `({S, A}, {a, b}, P, S)`, `(V, Σ, R, S)`, or several sets in a row.
    fn take_tuple(&mut self, tuple: &'t str) -> bool {
        let mut outside = Vec::new();
        for part in tuple.split('}') {
            let (before, set) = part.split_once('{').unwrap_or((part, ""));
            outside.extend(before.split(|c| !marks::is_word_char(c)));
            if !set.is_empty() && !self.take_list(&items(set), Some(Topic::Symbols)) {
                return false;
            }
        }
        outside.retain(|name| !name.is_empty());
        // The start symbol is the last part or the one before, and `P` and `R` name the rules.
        let mut last_two = outside.into_iter().rev().take(2);
        if tuple.starts_with(['(', '<', '⟨'])
            && let Some(start) = last_two.find(|name| self.heads.contains(name))
        {
            self.named_start = Some(start);
        }
        true
    }

    fn take_list(&mut self, items: &[&'t str], topic: Option<Topic>) -> bool {
        let head_count = items.iter().filter(|own| self.heads.contains(*own)).count();
        let is_in_rules = |item: &&&str| item.chars().all(|c| self.characters.contains(&c));
        let used_count = items.iter().filter(is_in_rules).count();
        let are_numbers = items.iter().all(|item| item.parse::<usize>().is_ok());
        let is_labelled = topic.is_some();
        match *items {
            [] => return false,
            [name] if head_count == 1 => self.lone_names.push(name),
            // Counts of symbols or of rules.
            _ if are_numbers && !is_labelled && (items.len() == 1 || used_count < items.len()) => {}
            _ if head_count == 0 && (is_labelled || 2 * used_count >= items.len()) => {
                // A list with nothing of the rules in it says nothing of their terminals.
                self.terminals
                    .extend(items.iter().filter(|_| used_count > 0));
            }
            // Without a label, this could be a rule that has lost its arrow.
            [first, ..]
                if head_count > 0 && (is_labelled || self.is_list_of_names(first, items)) =>
            {
                self.nonterminals.extend(items);
            }
            _ => return false,
        }
        true
    }

    fn is_list_of_names(&self, first: &str, items: &[&str]) -> bool {
        let is_like_first = |item: &&str| {
            self.heads.contains(item)
                || (item.starts_with(char::is_uppercase) && item.len() <= first.len() + 1)
        };
        let distinct: FxHashSet<&str> = items.iter().copied().collect();
        self.heads.contains(first)
            && distinct.len() == items.len()
            && 2 * items.len() > self.heads.len()
            && items.iter().all(is_like_first)
    }

    /// A name by itself is the start symbol, unless it is one of a list with a name a line.
    fn start(&self) -> Option<&'t str> {
        let lone = match self.lone_names[..] {
            [only] => Some(only),
            [ref earlier @ .., last] if earlier.contains(&last) => Some(last),
            _ => None,
        };
        self.named_start.or(lone)
    }

    /// Programs that read such files often take sentences to test from the same file. A rule that
    /// has lost its arrow would start with a name, or have one.
    fn can_be_skipped(&self, line: &str) -> bool {
        let is_name = |c: char| self.heads.contains(&*c.encode_utf8(&mut [0; 4]));
        let has_name = line
            .split(|c| !marks::is_word_char(c))
            .any(|word| self.heads.contains(word))
            || line.chars().any(|c| c.is_uppercase() && is_name(c));
        let is_terminal = |c: char| c.is_whitespace() || self.characters.contains(&c);
        let could_be_rule = line.starts_with(char::is_uppercase)
            || (line.contains(char::is_whitespace)
                && !line.contains(':')
                && !line.chars().all(is_terminal));
        ENDINGS.contains(&line.to_lowercase().as_str())
            || !(has_name
                || could_be_rule
                || line.contains(marks::is_bar)
                || line.starts_with(['<', '%']))
    }
}
