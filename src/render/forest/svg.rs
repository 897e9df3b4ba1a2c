//! The forest as a picture. Only an ambiguous node shows its alternatives; any other leads straight
//! to its children.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::layers::{self, Point, Route, Vertex};
use super::listing::{Listed, Listing, alternative_text};
use crate::base::error::Result;

use crate::forest::{Forest, ForestNode};
use crate::render::answer::span_text;
use crate::render::out::Out;
use crate::render::svg::{self, LABEL_HEIGHT, Look, MARGIN, Stroke};

const LAYER_HEIGHT: i64 = 62;
/// The room that a terminal is first given.
const TERMINAL_WIDTH: f64 = 90.0;
const LEGEND: &str = "Outlined: ambiguous, with a box for each rule and split k";
const LEGEND_HEIGHT: i64 = 28;

pub(in crate::render) fn write(
    out: &mut Out,
    forest: &Forest,
    listing: &Listing<'_>,
) -> Result<()> {
    let Picture { labels, edges, .. } = Picture::new(listing);
    let vertices = labels.iter().map(Label::vertex).collect();
    let graph = layers::lay_out(vertices, &edges, out.limits)?;

    let has_legend = listing.nodes().any(Listed::is_ambiguous);
    let mut width = graph.width as i64;
    let mut height = (graph.layer_count as i64 - 1) * LAYER_HEIGHT + LABEL_HEIGHT;
    if has_legend {
        width = width.max(svg::caption_width(LEGEND));
        height += LEGEND_HEIGHT;
    }
    width += 2 * MARGIN;
    height += 2 * MARGIN;

    // A graph that is narrower than the legend is centred over it.
    let left = (width - graph.width as i64) / 2;
    let centre = |point: &Point| {
        let y = MARGIN + LABEL_HEIGHT / 2 + point.layer as i64 * LAYER_HEIGHT;
        (left + point.x as i64, y)
    };
    let centres: Vec<(i64, i64)> = graph.points.iter().map(centre).collect();

    let sentence = span_text(forest.sentence(), 0..forest.sentence().len());
    svg::open(out, width, height, &format!("Forest of {sentence}"))?;
    for route in &graph.routes {
        write_edge(out, route, &centres)?;
    }
    for (label, &centre) in labels.into_iter().zip(&centres) {
        svg::label(out, centre, &label.text, label.look, Some(label.span))?;
    }
    if has_legend {
        svg::caption(out, (width / 2, height - MARGIN), LEGEND)?;
    }
    out.line("</svg>")
}

/// An edge runs straight down through a layer, and curves between one layer and the next.
fn write_edge(out: &mut Out, route: &Route, centres: &[(i64, i64)]) -> Result<()> {
    // An edge back up a cycle swings aside, to stay apart from the edge that comes down.
    let (stroke, swing) = if route.is_back_edge {
        (Stroke::Dashed, LABEL_HEIGHT)
    } else {
        (Stroke::Solid, 0)
    };
    let half = LABEL_HEIGHT / 2;
    let (start_x, start_y) = centres[route.points[0]];
    let mut path = format!("M{start_x} {}", start_y + half);
    for link in route.points.windows(2) {
        let (upper_x, upper_y) = centres[link[0]];
        let (lower_x, lower_y) = centres[link[1]];
        let middle_y = (upper_y + lower_y) / 2;
        path += &format!(
            "V{}C{} {middle_y} {} {middle_y} {lower_x} {}",
            upper_y + half,
            upper_x + swing,
            lower_x + swing,
            lower_y - half
        );
    }
    svg::edge(out, &path, stroke)
}

struct Label {
    text: String,
    look: Look,
    span: Range<usize>,
}

impl Label {
    /// It starts out over the middle of its span.
    fn vertex(&self) -> Vertex {
        Vertex {
            width: svg::label_width(&self.text, self.look) as f64,
            x: (self.span.start + self.span.end) as f64 / 2.0 * TERMINAL_WIDTH,
            is_leaf: self.look == Look::Terminal,
        }
    }
}

/// The graph that is drawn. Its vertices are numbered as they are first met, breadth first.
#[derive(Default)]
struct Picture<'w> {
    /// One for each vertex.
    labels: Vec<Label>,
    edges: Vec<(usize, usize)>,
    vertex_of: FxHashMap<ForestNode<'w>, usize>,
}

impl<'w> Picture<'w> {
    fn new(listing: &Listing<'w>) -> Self {
        let mut picture = Self::default();
        for listed in listing.nodes() {
            let own = picture.find_or_add(listing, listed.node);
            let span = listed.node.span();
            for alternative in listed.alternatives() {
                // The children hang from the alternative's box, if it has one.
                let mut parent = own;
                if listed.is_ambiguous() {
                    parent = picture.add(alternative_text(&alternative), Look::Small, &span);
                    picture.edges.push((own, parent));
                } else if alternative.children().len() == 0 {
                    let mark = picture.add(
                        alternative.rule().empty_mark().to_owned(),
                        Look::Empty,
                        &span,
                    );
                    picture.edges.push((own, mark));
                }
                for child in alternative.children() {
                    let child = picture.find_or_add(listing, child);
                    picture.edges.push((parent, child));
                }
            }
        }
        picture
    }

    fn find_or_add(&mut self, listing: &Listing<'w>, node: ForestNode<'w>) -> usize {
        if let Some(&known) = self.vertex_of.get(&node) {
            return known;
        }
        let (text, look) = match listing.find(node) {
            Some(listed) if listed.is_ambiguous() => (listing.label(node), Look::Marked),
            Some(_) => (listing.label(node), Look::Boxed),
            None => (node.symbol().name().to_owned(), Look::Terminal),
        };
        let vertex = self.add(text, look, &node.span());
        self.vertex_of.insert(node, vertex);
        vertex
    }

    /// Returns the new vertex.
    fn add(&mut self, text: String, look: Look, span: &Range<usize>) -> usize {
        self.labels.push(Label {
            text,
            look,
            span: span.clone(),
        });
        self.labels.len() - 1
    }
}
