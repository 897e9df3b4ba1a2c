//! Small pieces of English and of safe text, for messages.

use std::borrow::Cow;
use std::fmt::Display;

/// How the empty string is shown.
pub(crate) const EMPTY_MARK: &str = "ε";
/// The most names that one message lists.
const NAMES_LISTED: usize = 8;
/// The most characters of the user's text that a message quotes.
const QUOTED_CHARS: usize = 60;

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: u64) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}

/// `1 rule`, `2 rules`.
pub(crate) fn counted(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", thousands(number))
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// The first `most` items, and how many are left out.
pub(crate) fn abridged(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = joined(items.by_ref().take(most), ", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {} more", thousands(rest as u64)),
    }
}

/// The user's text in a message: in backticks, safe to print, and not too long.
pub(crate) fn ticked(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARS) {
        Some((cut, _)) => format!("`{}...`", visible(&text[..cut])),
        None => format!("`{}`", visible(text)),
    }
}

/// The first few of some names, in a message.
pub(crate) fn ticked_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    abridged(
        names.into_iter().map(|name| ticked(name.as_ref())),
        NAMES_LISTED,
    )
}

/// Whether a character would steer a terminal, reorder text, or be illegal in XML.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with its unprintable characters spelled out.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    with_escapes(text, |c| c.escape_default().to_string()).into()
}

/// `text` as the content of an XML or HTML element or attribute.
pub(crate) fn xml_text(text: &str) -> String {
    visible(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// JSON with the unprintable characters escaped that JSON lets stand.
pub(crate) fn json_text(value: &serde_json::Value) -> String {
    let text = value.to_string();
    if !text.contains(is_unprintable) {
        return text;
    }
    with_escapes(&text, |c| format!("\\u{:04x}", u32::from(c)))
}

fn with_escapes(text: &str, escape: fn(char) -> String) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) {
            escaped.push_str(&escape(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
