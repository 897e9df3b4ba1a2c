//! A tree drawn with characters, from the top down or on its side.

use std::borrow::Cow;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::canvas;
use super::layout::{self, Placement, Vertex};
use crate::base::error::Result;
use crate::base::words::visible;
use crate::grammar::{Symbol, terminal_text};
use crate::render::out::{FAINT, NONTERMINAL, Out, TERMINAL, is_plain_word};
use crate::tree::Tree;

/// Columns between neighbouring subtrees.
const GAP: i64 = 2;

/// A tree from the top down.
pub(super) struct Drawing<'t> {
    tree: &'t Tree,
    pen: &'t Pen,
    vertices: Vec<Vertex>,
    placement: Placement,
}

impl<'t> Drawing<'t> {
    pub(super) fn new(tree: &'t Tree, pen: &'t Pen) -> Self {
        let vertices = layout::vertices(tree);
        let width_of = |vertex| match ascii_label(tree, vertex) {
            Some(text) => text.len() as i64,
            None => label(tree, vertex, pen).width as i64,
        };
        let placement = layout::place(&vertices, |own| own.parent(), |&own| width_of(own), GAP);
        Self {
            tree,
            pen,
            vertices,
            placement,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.placement.width as usize
    }

    pub(super) fn write(&self, out: &mut Out) -> Result<()> {
        if self.pen.is_ascii && !out.has_color() {
            let page = canvas::draw(
                &self.vertices,
                &self.placement.centres,
                #[inline(always)]
                |vertex| ascii_label(self.tree, vertex),
            );
            if let Some(page) = page {
                out.push(&page);
                return out.expect(0);
            }
        }
        self.write_by_lines(out)
    }

    fn write_by_lines(&self, out: &mut Out) -> Result<()> {
        let levels = layout::levels(&self.vertices);
        // A level takes two lines, each at least as far as its last vertex.
        let line_lengths = levels
            .iter()
            .filter_map(|level| level.last())
            .map(|&last| self.centre(last as usize));
        out.expect(
            line_lengths
                .fold(0, usize::saturating_add)
                .saturating_mul(2),
        )?;
        for (depth, level) in levels.iter().enumerate() {
            if depth > 0 {
                out.push_styled(FAINT, |out| self.push_connectors(out, level));
                out.push("\n");
            }
            self.write_labels(out, level)?;
        }
        Ok(())
    }

    fn centre(&self, index: usize) -> usize {
        self.placement.centres[index] as usize
    }

    fn write_labels(&self, out: &mut Out, level: &[u32]) -> Result<()> {
        let mut column = 0;
        for &index in level {
            let label = label(self.tree, self.vertices[index as usize], self.pen);
            let start = self.centre(index as usize) - label.width.saturating_sub(1) / 2;
            debug_assert!(start >= column, "two labels overlap");
            out.push_repeated(' ', start - column);
            out.push_painted(label.style, &label.text);
            out.expect(0)?;
            column = start + label.width;
        }
        out.push("\n");
        out.expect(0)
    }

    /// The line that joins a level to its parents.
    fn push_connectors(&self, out: &mut Out, level: &[u32]) {
        let pen = self.pen;
        // The first column that is not yet drawn.
        let mut column = 0;
        let mut draw = |filler: char, at: usize, mark: char| {
            out.push_repeated(filler, at - column);
            out.text_mut().push(mark);
            column = at + 1;
        };
        let parent_of = |index: u32| self.vertices[index as usize].parent();
        for siblings in level.chunk_by(|&a, &b| parent_of(a) == parent_of(b)) {
            let first = self.centre(siblings[0] as usize);
            let last = self.centre(siblings[siblings.len() - 1] as usize);
            if siblings.len() == 1 {
                draw(' ', first, pen.only_child);
                continue;
            }
            let parent = first.midpoint(last);
            debug_assert_eq!(
                parent_of(siblings[0]).map(|it| self.centre(it)),
                Some(parent)
            );
            draw(' ', first, pen.first_child);
            let mut previous = first;
            for &sibling in &siblings[1..] {
                let child = self.centre(sibling as usize);
                if previous < parent && parent < child {
                    draw(pen.across, parent, pen.parent);
                }
                let mark = if child == last {
                    pen.last_child
                } else if child == parent {
                    pen.parent_over_child
                } else {
                    pen.middle_child
                };
                draw(pen.across, child, mark);
                previous = child;
            }
        }
    }
}

/// A tree on its side, a vertex a line.
pub(super) fn write_outline(out: &mut Out, tree: &Tree, pen: &Pen) -> Result<()> {
    let vertices = layout::vertices(tree);
    // The indents alone are quadratic in the depth.
    let depths = vertices.iter().map(|vertex| vertex.depth as usize);
    let total_depth = depths.fold(0, usize::saturating_add);
    out.expect(total_depth.saturating_mul(pen.last_branch.below.len()))?;
    let mut indent = String::new();
    // For each ancestor, the length of its children's indent.
    let mut indent_lengths = vec![0];
    for vertex in vertices {
        let depth = vertex.depth as usize;
        if depth > 0 {
            indent_lengths.truncate(depth);
            indent.truncate(indent_lengths[depth - 1]);
            let branch = if vertex.is_last_child {
                &pen.last_branch
            } else {
                &pen.branch
            };
            out.push_styled(FAINT, |out| {
                out.push(&indent);
                out.push(branch.before);
            });
            indent += branch.below;
            indent_lengths.push(indent.len());
        }
        let label = label(tree, vertex, pen);
        out.push_painted(label.style, &label.text);
        out.push("\n");
        out.expect(0)?;
    }
    Ok(())
}

pub(super) struct Label<'t> {
    pub(super) text: Cow<'t, str>,
    /// In columns.
    width: usize,
    style: Style,
}

/// The label, if it is ASCII that needs neither quotes nor escapes.
#[inline(always)]
fn ascii_label(tree: &Tree, vertex: Vertex) -> Option<&str> {
    let empty = tree.grammar().empty_mark();
    let Some(node) = vertex.node(tree) else {
        return is_plain_word(empty).then_some(empty);
    };
    let name = node.name();
    (is_plain_word(name) && name != empty && name != ASCII_EMPTY).then_some(name)
}

#[inline(always)]
pub(super) fn label<'t>(tree: &'t Tree, vertex: Vertex, pen: &Pen) -> Label<'t> {
    if let Some(node) = vertex.node(tree)
        && let Some(name) = ascii_label(tree, vertex)
    {
        let is_terminal = node.rule_id().is_none();
        return Label {
            text: name.into(),
            width: name.len(),
            style: if is_terminal { TERMINAL } else { NONTERMINAL },
        };
    }
    any_label(
        vertex.node(tree).map(|node| node.symbol()),
        pen.empty_mark(tree),
    )
}

/// `None` is the `ε` under an empty rule.
#[cold]
fn any_label<'t>(symbol: Option<Symbol<'t>>, empty: &'t str) -> Label<'t> {
    let (text, style): (Cow<'t, str>, _) = match symbol {
        None => (empty.into(), FAINT),
        // Quotes tell such a terminal from the empty string.
        Some(Symbol::Terminal(name)) if name == empty => (format!("'{name}'").into(), TERMINAL),
        Some(Symbol::Terminal(name)) => (terminal_text(name), TERMINAL),
        Some(Symbol::Nonterminal(name)) => (visible(name), NONTERMINAL),
    };
    let width = text.width();
    Label { text, width, style }
}

const ASCII_EMPTY: &str = "~";

/// The characters that lines are drawn with.
pub(super) struct Pen {
    /// Whether these are the marks that `canvas` draws.
    is_ascii: bool,
    first_child: char,
    middle_child: char,
    last_child: char,
    only_child: char,
    parent: char,
    parent_over_child: char,
    across: char,
    branch: Branch,
    last_branch: Branch,
    /// Whether even the mark of the empty string must be ASCII.
    is_strict: bool,
}

impl Pen {
    fn empty_mark<'t>(&self, tree: &'t Tree) -> &'t str {
        let own = tree.grammar().empty_mark();
        if self.is_strict && !own.is_ascii() {
            ASCII_EMPTY
        } else {
            own
        }
    }
}

/// In an outline: what stands before a child, and below that on its descendants' lines.
struct Branch {
    before: &'static str,
    below: &'static str,
}

pub(super) const ASCII: Pen = Pen {
    is_ascii: true,
    first_child: '.',
    middle_child: '.',
    last_child: '.',
    only_child: '|',
    parent: '+',
    parent_over_child: '+',
    across: '-',
    branch: Branch {
        before: "+- ",
        below: "|  ",
    },
    last_branch: Branch {
        before: "`- ",
        below: "   ",
    },
    is_strict: true,
};

/// The lines of [`ASCII`], for text that may have any character.
pub(super) const TEXT: Pen = Pen {
    is_strict: false,
    ..ASCII
};

pub(super) const UNICODE: Pen = Pen {
    is_ascii: false,
    first_child: '┌',
    middle_child: '┬',
    last_child: '┐',
    only_child: '│',
    parent: '┴',
    parent_over_child: '┼',
    across: '─',
    branch: Branch {
        before: "├─ ",
        below: "│  ",
    },
    last_branch: Branch {
        before: "└─ ",
        below: "   ",
    },
    is_strict: false,
};
