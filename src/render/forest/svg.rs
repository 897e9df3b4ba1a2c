//! The forest as a picture: its figures in rows, and a legend.

use super::figures::{self, Figure, Role};
use super::listing::Listing;
use super::svg_tree::Drawing;
use crate::base::error::Result;
use crate::base::words::{counted, visible};
use crate::forest::Forest;
use crate::render::ambiguity::position_text;
use crate::render::answer::span_text;
use crate::render::out::Out;
use crate::render::svg::{self, LABEL_HEIGHT, Look, MARGIN};

/// A row takes no more than fits in this, which suits a slide.
const ROW_WIDTH: i64 = 1_100;
/// Between two alternatives, with room for the word "or".
const TREE_GAP: i64 = 44;
const ROW_GAP: i64 = 18;
const PADDING: i64 = 14;
const HEADING_HEIGHT: i64 = LABEL_HEIGHT + PADDING;
const LEGEND_LINE_HEIGHT: i64 = 20;

pub(in crate::render) fn write(
    out: &mut Out,
    forest: &Forest,
    listing: &Listing<'_>,
) -> Result<()> {
    let figures = figures::figures(listing, out.limits)?;
    let panels = figures
        .iter()
        .map(|figure| Panel::new(forest, listing, figure));
    let flow = Flow::new(panels, |panel| panel.size, ROW_GAP);
    let legend = legend(&figures);

    let widths = legend.iter().map(|line| svg::caption_width(line));
    let width = widths.fold(flow.width, i64::max) + 2 * MARGIN;
    let legend_top = flow.height + 2 * MARGIN;
    let height = legend_top + legend.len() as i64 * LEGEND_LINE_HEIGHT;
    let sentence = span_text(forest.sentence(), 0..forest.sentence().len());
    svg::open(out, width, height, &format!("Forest of {sentence}"))?;
    for row in &flow.rows {
        // The panels of a row share what is left of the width, so that their frames line up.
        let spare = (width - 2 * MARGIN - row.width) / row.items.len() as i64;
        for ((panel, x), index) in row.items.iter().zip(0..) {
            let corner = (MARGIN + x + index * spare, MARGIN + row.top);
            panel.write(out, corner, (panel.size.0 + spare, row.height))?;
        }
    }
    for (line, index) in legend.iter().zip(0..) {
        let y = legend_top + index * LEGEND_LINE_HEIGHT + MARGIN / 2;
        svg::caption(out, (width / 2, y), line)?;
    }
    out.line("</svg>")
}

/// A line for each kind of mark that the figures have.
fn legend(figures: &[Figure<'_>]) -> Vec<&'static str> {
    let has = |is_meant: fn(Role) -> bool| figures::has_role(figures, is_meant);
    let lines = [
        (
            has(|role| matches!(role, Role::Place { .. })),
            "Numbered: the trees part here, in the ways shown under that number",
        ),
        (
            has(|role| role == Role::Shared),
            "Grey triangle: shared, and drawn in full earlier",
        ),
        (
            has(|role| role == Role::LeftOut),
            "Dotted triangle: left out",
        ),
        (
            has(Role::closes_cycle),
            "Dashed arrow: a cycle, which gives infinitely many trees",
        ),
    ];
    lines
        .into_iter()
        .filter_map(|(is_needed, line)| is_needed.then_some(line))
        .collect()
}

/// One figure. That of a place has a frame and a heading.
struct Panel {
    heading: Option<(usize, String)>,
    trees: Flow<Drawing>,
    size: (i64, i64),
}

impl Panel {
    fn new(forest: &Forest, listing: &Listing<'_>, figure: &Figure<'_>) -> Self {
        let drawings = figure
            .trees
            .iter()
            .map(|tree| Drawing::new(forest, listing, figure, tree));
        let trees = Flow::new(drawings, |drawing| drawing.size, TREE_GAP);
        let heading = figure.place.map(|number| (number, heading_text(figure)));
        let size = match &heading {
            None => (trees.width, trees.height),
            Some((number, text)) => {
                let width = trees.width.max(heading_width(*number, text));
                (
                    width + 2 * PADDING,
                    HEADING_HEIGHT + trees.height + 2 * PADDING,
                )
            }
        };
        Self {
            heading,
            trees,
            size,
        }
    }

    /// `size` is no less than its own.
    fn write(&self, out: &mut Out, (left, mut top): (i64, i64), size: (i64, i64)) -> Result<()> {
        if let Some((number, text)) = &self.heading {
            svg::frame(out, (left, top), size, Look::Panel)?;
            let y = top + PADDING + LABEL_HEIGHT / 2;
            let badge = number.to_string();
            let badge_width = svg::label_width(&badge);
            svg::label(
                out,
                (left + PADDING + badge_width / 2, y),
                &badge,
                Look::Badge,
                None,
            )?;
            svg::heading(out, (left + PADDING + badge_width + PADDING / 2, y), text)?;
            top += PADDING + HEADING_HEIGHT;
        }
        let mut is_first = true;
        for row in &self.trees.rows {
            let start = left + (size.0 - row.width) / 2;
            for (drawing, x) in &row.items {
                let (x, y) = (start + x, top + row.top);
                if !is_first {
                    // At the start of a row it moves in, over the corner that a tree leaves free.
                    let middle = (x - TREE_GAP / 2).max(left + PADDING);
                    svg::caption(out, (middle, y + LABEL_HEIGHT * 2 / 3), "or")?;
                }
                drawing.write(out, (x, y))?;
                is_first = false;
            }
        }
        Ok(())
    }
}

fn heading_text(figure: &Figure<'_>) -> String {
    let root = figure.root;
    let name = visible(root.node.symbol().name());
    let span = root.node.span();
    let what = if span.is_empty() { "Empty " } else { "" };
    let bound = if root.is_whole { "" } else { "at least " };
    let ways = counted(root.alternative_count, "way");
    format!("{what}{name}, {}: {bound}{ways}", position_text(span))
}

fn heading_width(number: usize, text: &str) -> i64 {
    svg::label_width(&number.to_string()) + svg::label_width(text)
}

/// Things in rows, as words are in lines.
struct Flow<T> {
    rows: Vec<Row<T>>,
    width: i64,
    height: i64,
}

struct Row<T> {
    /// Each with its distance from the left of the row.
    items: Vec<(T, i64)>,
    top: i64,
    width: i64,
    height: i64,
}

impl<T> Flow<T> {
    fn new(items: impl Iterator<Item = T>, size_of: impl Fn(&T) -> (i64, i64), gap: i64) -> Self {
        let mut rows: Vec<Row<T>> = Vec::new();
        for item in items {
            let (width, height) = size_of(&item);
            match rows.last_mut() {
                Some(row) if row.width + gap + width <= ROW_WIDTH => {
                    row.items.push((item, row.width + gap));
                    row.width += gap + width;
                    row.height = row.height.max(height);
                }
                above => {
                    let top = above.map_or(0, |row| row.top + row.height + ROW_GAP);
                    rows.push(Row {
                        items: vec![(item, 0)],
                        top,
                        width,
                        height,
                    });
                }
            }
        }
        Self {
            width: rows.iter().map(|row| row.width).max().unwrap_or(0),
            height: rows.last().map_or(0, |row| row.top + row.height),
            rows,
        }
    }
}
