//! One tree of a forest's figure, as SVG.

use std::ops::Range;

use super::figures::{Figure, PartialTree, Role, Vertex, yield_text};
use super::listing::Listing;
use crate::base::error::Result;
use crate::forest::Forest;
use crate::render::out::Out;
use crate::render::svg::{self, Direction, LABEL_HEIGHT, Look, Roof};
use crate::render::tree::layout;

const LEVEL_HEIGHT: i64 = 48;
const NODE_GAP: i64 = 8;
/// How far the arrow of a cycle swings out from the labels that it joins.
const SWING: i64 = 36;

pub(super) struct Drawing {
    /// In preorder.
    labels: Vec<Label>,
    /// The number of the figure's place.
    place: Option<usize>,
    pub(super) size: (i64, i64),
}

struct Label {
    text: String,
    look: Look,
    role: Role,
    span: Range<usize>,
    parent: Option<usize>,
    /// Its centre, from the top left of the drawing.
    x: i64,
    y: i64,
}

impl Drawing {
    pub(super) fn new(
        forest: &Forest,
        listing: &Listing<'_>,
        figure: &Figure<'_>,
        tree: &PartialTree<'_>,
    ) -> Self {
        // The leaves stand in one line, so that they read as a part of the sentence.
        let leaf_depth = tree
            .vertices
            .iter()
            .map(|vertex| vertex.depth)
            .max()
            .unwrap_or(0);
        let label = |vertex: &Vertex<'_>| {
            let is_leaf = matches!(vertex.role, Role::Terminal | Role::Yield);
            let depth = if is_leaf && !vertex.node.span().is_empty() {
                leaf_depth
            } else {
                vertex.depth
            };
            Label {
                text: text(forest, listing, vertex),
                look: look(figure, vertex),
                role: vertex.role,
                span: vertex.node.span(),
                parent: vertex.parent,
                x: 0,
                y: LABEL_HEIGHT / 2 + depth as i64 * LEVEL_HEIGHT,
            }
        };
        let mut labels: Vec<Label> = tree.vertices.iter().map(label).collect();
        // A badge is on the right only, but a label must stand in the middle of its room.
        let room = |label: &Label| label.width() + 2 * label.badge_width();
        let placement = layout::place(&labels, |label| label.parent, room, NODE_GAP);
        let has_cycle = labels.iter().any(|label| label.role.closes_cycle());
        let margin = if has_cycle { SWING } else { 0 };
        for (label, centre) in labels.iter_mut().zip(placement.centres) {
            label.x = margin + centre;
        }
        let height = leaf_depth as i64 * LEVEL_HEIGHT + LABEL_HEIGHT;
        Self {
            labels,
            place: figure.place,
            size: (placement.width + 2 * margin, height),
        }
    }

    pub(super) fn write(&self, out: &mut Out, (left, top): (i64, i64)) -> Result<()> {
        let half = LABEL_HEIGHT / 2;
        for label in &self.labels {
            let (x, y) = (left + label.x, top + label.y);
            if let Some(parent) = label.parent.map(|parent| &self.labels[parent]) {
                let from = (left + parent.x, top + parent.y + half);
                match parent.roof() {
                    Some(roof) => svg::roof(out, from, y - half, label.width(), roof)?,
                    None => svg::branch(out, from, (x, y - half), LEVEL_HEIGHT - LABEL_HEIGHT)?,
                }
            }
            svg::label(
                out,
                (x, y),
                &label.text,
                label.look,
                Some(label.span.clone()),
            )?;
            if let Role::Place {
                number,
                closes_cycle,
            } = label.role
            {
                let badge_x = x + (label.width() + label.badge_width()) / 2 + 1;
                svg::label(out, (badge_x, y), &number.to_string(), Look::Badge, None)?;
                if closes_cycle {
                    self.write_arrow(out, (left, top), label, number)?;
                }
            }
        }
        Ok(())
    }

    /// From a place that closes a cycle: to the root if it is that, and else up towards the
    /// earlier figure that its badge names.
    fn write_arrow(
        &self,
        out: &mut Out,
        (left, top): (i64, i64),
        label: &Label,
        number: usize,
    ) -> Result<()> {
        let root = &self.labels[0];
        let (x, y) = (left + label.x, top + label.y);
        let right_end = x + label.width() / 2 + label.badge_width();
        if self.place != Some(number) {
            let tip = (right_end + SWING / 2, y - LEVEL_HEIGHT * 2 / 3);
            return svg::arrow(
                out,
                (right_end, y),
                [(tip.0, y), (tip.0, y)],
                tip,
                Direction::Up,
            );
        }
        let (root_x, root_y) = (left + root.x, top + root.y);
        let (start, end, swing, direction) = if x < root_x {
            (
                x - label.width() / 2,
                root_x - root.width() / 2,
                -SWING,
                Direction::Right,
            )
        } else {
            (right_end, root_x + root.width() / 2, SWING, Direction::Left)
        };
        let pulls = [(start + swing, y), (start + swing, root_y)];
        svg::arrow(out, (start, y), pulls, (end, root_y), direction)
    }
}

impl Label {
    fn width(&self) -> i64 {
        svg::label_width(&self.text)
    }

    fn badge_width(&self) -> i64 {
        match self.role {
            Role::Place { number, .. } => svg::label_width(&number.to_string()) + 2,
            _ => 0,
        }
    }

    fn roof(&self) -> Option<Roof> {
        match self.role {
            Role::Place { .. } => Some(Roof::Place),
            Role::Shared => Some(Roof::Shared),
            Role::LeftOut => Some(Roof::LeftOut),
            Role::Open | Role::Terminal | Role::Empty | Role::Yield => None,
        }
    }
}

fn text(forest: &Forest, listing: &Listing<'_>, vertex: &Vertex<'_>) -> String {
    match vertex.role {
        Role::Terminal => vertex.node.symbol().name().to_owned(),
        Role::Empty => forest.grammar().empty_mark().to_owned(),
        Role::Yield => yield_text(forest.sentence(), vertex.node),
        _ => listing.short_label(vertex.node),
    }
}

fn look(figure: &Figure<'_>, vertex: &Vertex<'_>) -> Look {
    match vertex.role {
        Role::Terminal => Look::Terminal,
        Role::Empty => Look::Empty,
        Role::Yield if vertex.node.span().is_empty() => Look::Empty,
        Role::Yield => Look::Terminal,
        Role::Place { .. } => Look::Marked,
        Role::Open if vertex.parent.is_none() && figure.place.is_some() => Look::Marked,
        Role::LeftOut if vertex.node.alternatives().nth(1).is_some() => Look::Marked,
        Role::Open | Role::Shared | Role::LeftOut => Look::Plain,
    }
}
