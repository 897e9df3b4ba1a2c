//! The grammar as JSON:
//! `{"start":"S","rules":[{"head":"S","body":[{"terminal":"a"},{"symbol":"S"}]}]}`.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::directives;
use super::reader::Reader;
use super::report::Span;
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::Limit;
use crate::base::normalize::composed;
use crate::base::pattern::Pattern;
use crate::base::words::json_text;
use crate::grammar::{Grammar, NonterminalId, Rule, Symbol, SymbolId};

const SHAPE: &str =
    r#"write {"start":"S","rules":[{"head":"S","body":[{"terminal":"a"},{"symbol":"S"}]}]}"#;
/// About what the JSON library needs to hold one value.
const VALUE_BYTES: usize = 200;
/// Where a fault of the whole document is shown.
const OPENING: Span = 0..1;

pub(super) fn read(reader: &mut Reader<'_>) -> Result<()> {
    // The library holds the whole document, which takes far more memory than its text.
    let values = reader.text.bytes().filter(|byte| b"{[,".contains(byte));
    let memory = values.count() * VALUE_BYTES;
    reader
        .options
        .limits
        .check(Limit::Memory, memory, "the grammar")?;
    let document: Value = match serde_json::from_str(reader.text) {
        Ok(document) => document,
        Err(fault) => {
            let span = fault_span(reader, &fault);
            refuse(
                reader,
                span,
                format!("this is not well-formed JSON: {fault}"),
            );
            return Ok(());
        }
    };
    let Some(rules) = document["rules"].as_array() else {
        refuse(reader, OPENING, "this JSON has no list of \"rules\"");
        return Ok(());
    };
    match name(&document["start"]) {
        Some(start) => reader.start = Some(reader.builder.nonterminal(&start)),
        None if document["start"].is_null() => {}
        None => refuse(reader, OPENING, "\"start\" is not a name"),
    }
    read_input(reader, &document)?;
    let spans = rule_spans(reader.text);
    debug_assert_eq!(spans.len(), rules.len());
    for (index, (rule, span)) in rules.iter().zip(spans).enumerate() {
        match read_rule(reader, rule) {
            Some((head, body)) => {
                reader.add_rule(head, &body, span, rule["probability"].as_f64())?;
            }
            None => refuse(
                reader,
                span,
                format!("rule {} has the wrong shape", index + 1),
            ),
        }
    }
    for part in document["parts"].as_array().into_iter().flatten() {
        match read_rule(reader, part) {
            Some((head, body)) => {
                reader.add_rule(head, &body, OPENING, part["probability"].as_f64())?;
            }
            None => refuse(reader, OPENING, "one of the \"parts\" has the wrong shape"),
        }
    }
    Ok(())
}

/// The keys that say how a text becomes terminals. An option wins over them.
fn read_input(reader: &mut Reader<'_>, document: &Value) -> Result<()> {
    let list = |key: &str| document[key].as_array().into_iter().flatten();
    let mut is_well_formed = true;
    let extension = reader.builder.extension();
    if let Some(name) = document["input"].as_str() {
        let input = directives::input_named(name);
        is_well_formed &= input.is_some();
        extension.input = reader.options.input.or(input).unwrap_or_default();
    }
    for token in list("tokens") {
        match token["name"].as_str().zip(token["pattern"].as_str()) {
            Some((name, source)) => {
                _ = extension
                    .tokens
                    .entry(name.into())
                    .or_insert(Pattern::new(source)?)
            }
            None => is_well_formed = false,
        }
    }
    for skip in list("skip") {
        match skip.as_str() {
            Some(source) => extension.skips.push(Pattern::new(source)?),
            None => is_well_formed = false,
        }
    }
    if !is_well_formed {
        let error = Diagnostic::error("\"input\", \"tokens\" or \"skip\" has the wrong shape");
        let cure =
            r#"write "input":"chars", "tokens":[{"name":"n","pattern":"[0-9]+"}], "skip":["--.*"]"#;
        reader.report(OPENING, error.cure(cure));
    }
    Ok(())
}

/// The head and the body; `None` if the rule has the wrong shape.
fn read_rule(reader: &mut Reader<'_>, rule: &Value) -> Option<(NonterminalId, Vec<SymbolId>)> {
    if !(rule["probability"].is_null() || rule["probability"].is_number()) {
        return None;
    }
    let head = reader.builder.nonterminal(&name(&rule["head"])?);
    let mut body = Vec::new();
    for symbol in rule["body"].as_array()? {
        body.push(
            match (
                name(&symbol["symbol"]),
                terminal_name(reader, &symbol["terminal"]),
            ) {
                (Some(name), None) => reader.builder.nonterminal_symbol(&name),
                (None, Some(name)) => reader.builder.terminal_symbol(&name),
                _ => return None,
            },
        );
    }
    Some((head, body))
}

/// The text is clean already, but its escapes can stand for characters that are not.
fn name(value: &Value) -> Option<Cow<'_, str>> {
    value.as_str().map(composed).filter(|name| !name.is_empty())
}

/// In real text every character counts, so there a terminal stays as it is.
fn terminal_name<'v>(reader: &Reader<'_>, value: &'v Value) -> Option<Cow<'v, str>> {
    if !reader.builder.spellings.extension.is_for_text() {
        return name(value);
    }
    value
        .as_str()
        .filter(|name| !name.is_empty())
        .map(Cow::from)
}

fn refuse(reader: &mut Reader<'_>, span: Span, message: impl Into<String>) {
    reader.report(span, Diagnostic::error(message).cure(SHAPE));
}

/// The library counts lines, and bytes within them, from 1.
fn fault_span(reader: &Reader<'_>, fault: &serde_json::Error) -> Span {
    let line = reader.text.lines().nth(fault.line().saturating_sub(1));
    let line = line.map_or(0..0, |line| reader.span(line));
    let at = (line.start + fault.column().saturating_sub(1)).min(line.end);
    at..at + 1
}

/// Where each item of the list of rules stands in a well-formed text. The JSON library keeps no
/// places.
fn rule_spans(text: &str) -> Vec<Span> {
    let is_rules = |key: &str| serde_json::from_str::<String>(key).is_ok_and(|key| key == "rules");
    // An object's items are its keys and values in turn. Of two equal keys the last counts.
    let members = items(text, text.len() - text.trim_start().len());
    let (members, _) = members.as_chunks();
    let rules = members
        .iter()
        .rfind(|[key, _]| is_rules(&text[key.clone()]));
    rules.map_or(Vec::new(), |[_, list]| items(text, list.start))
}

/// The items of the well-formed list or object whose opening bracket is at `opening`.
fn items(text: &str, opening: usize) -> Vec<Span> {
    let bytes = text.as_bytes();
    let trimmed = |item: Span| {
        let end = item.start + text[item.clone()].trim_end().len();
        end - text[item].trim().len()..end
    };
    let mut items = Vec::new();
    let mut depth = 0;
    let mut item_start = opening + 1;
    let mut at = item_start;
    loop {
        match bytes[at] {
            b'"' => {
                at += 1;
                while bytes[at] != b'"' {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth > 0 => depth -= 1,
            b']' | b'}' => break,
            b',' | b':' if depth == 0 => {
                items.push(trimmed(item_start..at));
                item_start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    let last = trimmed(item_start..at);
    if !last.is_empty() {
        items.push(last);
    }
    items
}

/// The grammar's keys and their values, without the braces around them.
pub(crate) fn grammar_json(grammar: &Grammar) -> String {
    let own_count = grammar.own_rules().count();
    let rules: Vec<String> = grammar
        .rules()
        .map(|rule| json_text(&rule_json(rule)))
        .collect();
    let (own, parts) = rules.split_at(own_count);
    let mut text = format!(
        "\"start\":{},\"rules\":[{}]",
        json_text(&json!(grammar.start())),
        own.join(",")
    );
    if !parts.is_empty() {
        text += &format!(",\"parts\":[{}]", parts.join(","));
    }
    let extension = grammar.extension();
    if extension.is_for_text() {
        let patterns = extension
            .tokens
            .iter()
            .map(|(name, own)| (&**name, own.source.clone()));
        let class_of = |own| Some((grammar.terminal_name(own), grammar.class(own)?.to_string()));
        let tokens = patterns.chain(grammar.terminal_ids().filter_map(class_of));
        let tokens = tokens.map(|(name, pattern)| json!({ "name": name, "pattern": pattern }));
        let skips = extension.skips.iter().map(|own| &*own.source);
        text += &format!(
            ",\"input\":\"{}\",\"tokens\":{},\"skip\":{}",
            extension.input,
            json_text(&tokens.collect()),
            json_text(&skips.collect())
        );
    }
    text
}

fn rule_json(rule: Rule<'_>) -> Value {
    let symbol = |symbol| match symbol {
        Symbol::Terminal(name) => json!({ "terminal": name }),
        Symbol::Nonterminal(name) => json!({ "symbol": name }),
    };
    let mut object =
        json!({ "head": rule.head(), "body": rule.body().map(symbol).collect::<Value>() });
    if let Some(probability) = rule.probability() {
        object["probability"] = probability.into();
    }
    object
}
