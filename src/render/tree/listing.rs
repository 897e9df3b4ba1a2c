//! The formats that list a tree's nodes without placing them.

use std::ops::Range;

use super::layout;
use super::series::Series;
use super::text::{self, UNICODE};
use crate::base::error::Result;
use crate::base::words::is_unprintable;
use crate::grammar::Symbol;
use crate::render::latex;
use crate::render::out::Out;
use crate::render::probability::{probability_text, write_probability_keys};
use crate::tree::{Node, Tree};

/// In LaTeX, deeper nodes are not indented further.
const DEEPEST_INDENT: usize = 30;

pub(super) fn write_levels(out: &mut Out, tree: &Tree) -> Result<()> {
    let vertices = layout::vertices(tree);
    for level in layout::levels(&vertices).iter() {
        for (position, &index) in level.iter().enumerate() {
            if position > 0 {
                out.push(" ");
            }
            out.push(&text::label(tree, vertices[index as usize], &UNICODE).text);
            out.expect(0)?;
        }
        out.line("")?;
    }
    Ok(())
}

pub(super) fn write_brackets(out: &mut Out, tree: &Tree, series: &mut Series) -> Result<()> {
    series.write(out, tree, |out, node, closed| {
        node.push_bracketed(out.text_mut(), closed);
        Ok(())
    })?;
    if let Some(log) = tree.log_probability() {
        out.put(format_args!(" [{}]", probability_text(log)))?;
    }
    out.push("\n");
    out.expect(0)
}

/// An empty rule is `(A)`. The treebanks' `-NONE-` would be a leaf that the sentence does not have.
pub(super) fn write_penn(out: &mut Out, tree: &Tree, series: &mut Series) -> Result<()> {
    series.write(out, tree, |out, node, closed| {
        node.push_bracketed_with(out.text_mut(), closed, push_penn_name);
        Ok(())
    })?;
    out.push("\n");
    out.expect(0)
}

fn push_penn_name(text: &mut String, name: &str) {
    for c in name.chars() {
        match c {
            '(' => text.push_str("-LRB-"),
            ')' => text.push_str("-RRB-"),
            _ if c.is_whitespace() => text.push('_'),
            _ if is_unprintable(c) => text.extend(c.escape_default()),
            _ => text.push(c),
        }
    }
    // NLTK would take a bracket right after a backslash for a part of the name.
    if name.ends_with('\\') {
        text.push(' ');
    }
}

pub(in crate::render) fn write_json(out: &mut Out, tree: &Tree) -> Result<()> {
    write_json_in(out, tree, &mut Series::default())
}

/// Written as text, node by node: a `serde_json::Value` would recurse on the tree's depth.
pub(super) fn write_json_in(out: &mut Out, tree: &Tree, series: &mut Series) -> Result<()> {
    series.write(out, tree, |out, node, closed| {
        write_json_node(out, tree, node, closed)
    })
}

#[inline]
fn write_json_node(out: &mut Out, tree: &Tree, node: Node<'_>, closed: usize) -> Result<()> {
    let is_terminal = node.rule_id().is_none();
    let is_root = node.index() == 0;
    // Before a first child stands its parent, which does not end there.
    let follows_sibling = !is_root && tree.node(node.index() - 1).end() == node.index();
    if follows_sibling {
        out.push(",");
    }
    if is_terminal {
        out.push("{\"terminal\":");
    } else {
        out.push("{\"symbol\":");
    }
    out.push_json_string(node.name());
    out.push(",\"span\":");
    push_range(out, node.span());
    if is_terminal && node.is_stand_in() {
        out.push(",\"nonterminal\":true");
    }
    if let Some(text) = node.text() {
        out.push(",\"text\":");
        out.push_json_string(&text);
    }
    if is_terminal && let Some(bytes) = node.bytes() {
        out.push(",\"bytes\":");
        push_range(out, bytes);
    }
    if is_root && let Some(log) = tree.log_probability() {
        write_probability_keys(out, log)?;
    }
    if is_terminal {
        out.push("}");
    } else {
        out.push(",\"children\":[");
    }
    for _ in 0..closed {
        out.push("]}");
    }
    Ok(())
}

#[inline(always)]
fn push_range(out: &mut Out, range: Range<usize>) {
    out.push("[");
    out.push_number(range.start);
    out.push(",");
    out.push_number(range.end);
    out.push("]");
}

pub(super) fn write_latex(out: &mut Out, tree: &Tree) -> Result<()> {
    out.line("% Needs \\usepackage{forest}.\n\\begin{forest}")?;
    out.line("  for tree={parent anchor=south, child anchor=north, l sep=8pt, s sep=10pt}")?;
    let mut depth = 1;
    for (node, closed) in tree.nested() {
        out.put("  ".repeat(depth.min(DEEPEST_INDENT)))?;
        match node.symbol() {
            Symbol::Terminal(name) if node.is_stand_in() => {
                out.put(format_args!("[{{\\textrm{{{}}}}}]", latex::escaped(name)))?
            }
            Symbol::Terminal(name) => out.put(format_args!("[{{{}}}]", latex::terminal(name)))?,
            Symbol::Nonterminal(name) => {
                let empty = if node.children().next().is_none() {
                    format!(" [{{{}}}]", latex::empty_mark(tree.grammar().empty_mark()))
                } else {
                    String::new()
                };
                out.put(format_args!(
                    "[{{\\textrm{{{}}}}}{empty}",
                    latex::escaped(name)
                ))?;
                depth += 1;
            }
        }
        out.line("]".repeat(closed))?;
        depth -= closed;
    }
    out.line("\\end{forest}")
}
