//! The user's text in Markdown.

use crate::base::words::visible;

pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        _ if "\\`*_[]|~$#!".contains(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    visible(text).chars().map(escape).collect()
}
