//! Trees as a picture: side by side, with the sentence along the bottom of each.

use super::differences::{self, Captioned};
use super::layout::{self, Vertex};
use crate::base::error::Result;

use crate::render::answer::span_text;
use crate::render::out::Out;
use crate::render::svg::{self, LABEL_HEIGHT, Look, MARGIN};
use crate::tree::Tree;

const LEVEL_HEIGHT: i64 = 52;
const NODE_GAP: i64 = 12;
const TREE_GAP: i64 = 48;
const CAPTION_HEIGHT: i64 = 26;
/// After two trees, a row takes more only within this width.
const ROW_WIDTH: i64 = 1_400;
const LEGEND: &str = "Outlined: where the trees differ";

pub(in crate::render) fn write(out: &mut Out, trees: &[Captioned]) -> Result<()> {
    let marks = differences::marks(trees);
    let mut rows: Vec<Row<'_>> = Vec::new();
    for ((tree, caption), marks) in trees.iter().zip(&marks) {
        let picture = Picture::new(tree, marks, caption.as_deref());
        match rows.last_mut() {
            Some(row) if row.has_room_for(&picture) => row.pictures.push(picture),
            _ => rows.push(Row {
                pictures: vec![picture],
            }),
        }
    }

    let has_legend = marks.iter().any(|marks| marks.contains(&true));
    let mut width = rows.iter().map(Row::width).max().unwrap_or(0);
    let mut height = rows.iter().map(Row::height).sum();
    if has_legend {
        width = width.max(svg::caption_width(LEGEND));
        height += CAPTION_HEIGHT;
    }
    width += 2 * MARGIN;

    let sentence = match trees.first() {
        Some((tree, _)) => span_text(&tree.sentence, tree.root().span()),
        None => String::new(),
    };
    svg::open(out, width, height, &format!("Derivation of {sentence}"))?;
    let mut top = MARGIN;
    for row in &rows {
        let mut left = (width - row.width()) / 2;
        let leaf_depth = row.depth();
        for picture in &row.pictures {
            picture.write(out, (left, top), leaf_depth)?;
            left += picture.width + TREE_GAP;
        }
        top += row.height();
    }
    if has_legend {
        svg::caption(out, (width / 2, height - MARGIN), LEGEND)?;
    }
    out.line("</svg>")
}

/// Trees side by side, with their sentences on one line. There is at least one.
struct Row<'t> {
    pictures: Vec<Picture<'t>>,
}

impl Row<'_> {
    fn has_room_for(&self, picture: &Picture<'_>) -> bool {
        self.pictures.len() < 2 || self.width() + TREE_GAP + picture.width <= ROW_WIDTH
    }

    fn width(&self) -> i64 {
        let gaps = TREE_GAP * (self.pictures.len() as i64 - 1);
        let widths = self.pictures.iter().map(|picture| picture.width);
        widths.sum::<i64>() + gaps
    }

    fn depth(&self) -> i64 {
        let depths = self.pictures.iter().map(|picture| picture.depth);
        depths.max().unwrap_or(0)
    }

    /// With the margins above and below.
    fn height(&self) -> i64 {
        self.pictures[0].caption_height() + self.depth() * LEVEL_HEIGHT + LABEL_HEIGHT + 2 * MARGIN
    }
}

/// One tree, laid out under its caption.
struct Picture<'t> {
    tree: &'t Tree,
    /// For each node, whether it is outlined.
    marks: &'t [bool],
    caption: Option<&'t str>,
    vertices: Vec<Vertex>,
    centres: Vec<i64>,
    width: i64,
    depth: i64,
}

impl<'t> Picture<'t> {
    fn new(tree: &'t Tree, marks: &'t [bool], caption: Option<&'t str>) -> Self {
        let depth = layout::height(tree).into();
        let vertices = layout::vertices(tree);
        let width_of = |&vertex: &Vertex| svg::label_width(label_text(tree, vertex));
        let mut placement = layout::place(&vertices, |own| own.parent(), width_of, NODE_GAP);
        // A tree that is narrower than its caption is centred under it.
        let width = placement.width.max(caption.map_or(0, svg::caption_width));
        for centre in &mut placement.centres {
            *centre += (width - placement.width) / 2;
        }
        Self {
            tree,
            marks,
            caption,
            vertices,
            centres: placement.centres,
            width,
            depth,
        }
    }

    fn caption_height(&self) -> i64 {
        if self.caption.is_some() {
            CAPTION_HEIGHT
        } else {
            0
        }
    }

    /// Terminals go down to `leaf_depth`, each within its own band.
    fn write(&self, out: &mut Out, (left, top): (i64, i64), leaf_depth: i64) -> Result<()> {
        if let Some(caption) = self.caption {
            let middle = (left + self.width / 2, top + CAPTION_HEIGHT / 2);
            svg::caption(out, middle, caption)?;
        }
        let half = LABEL_HEIGHT / 2;
        let y_at = |depth: i64| top + self.caption_height() + half + depth * LEVEL_HEIGHT;
        for (&vertex, centre) in self.vertices.iter().zip(&self.centres) {
            let look = self.look(vertex);
            let depth = i64::from(vertex.depth);
            let x = left + centre;
            let y = y_at(if look == Look::Terminal {
                leaf_depth
            } else {
                depth
            });
            if let Some(parent) = vertex.parent() {
                let from = (left + self.centres[parent], y_at(depth - 1) + half);
                svg::branch(out, from, (x, y - half), LEVEL_HEIGHT - LABEL_HEIGHT)?;
            }
            let span = vertex.node(self.tree).map(|node| node.span());
            svg::label(out, (x, y), label_text(self.tree, vertex), look, span)?;
        }
        Ok(())
    }

    fn look(&self, vertex: Vertex) -> Look {
        match vertex.node(self.tree) {
            None => Look::Empty,
            Some(node) if node.rule_id().is_none() => Look::Terminal,
            Some(node) if self.marks[node.index()] => Look::Marked,
            Some(_) => Look::Plain,
        }
    }
}

fn label_text(tree: &Tree, vertex: Vertex) -> &str {
    let node = vertex.node(tree);
    node.map_or(tree.grammar().empty_mark(), |node| node.symbol().name())
}
