//! What SVG pictures share. The colours are Okabe and Ito's, which colour-blind readers can tell
//! apart, and every mark is also a shape, so that it survives printing in grey.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::out::Out;
use crate::base::error::Result;
use crate::base::words::{visible, xml_text};

pub(super) const INK: &str = "#1a1a1a";
pub(super) const LINE: &str = "#666666";
pub(super) const TERMINAL_INK: &str = "#00507d";
pub(super) const TERMINAL_FILL: &str = "#dceefa";
pub(super) const MARK: &str = "#d55e00";
pub(super) const MARK_FILL: &str = "#ffe9cc";
pub(super) const GREY_FILL: &str = "#e6e8eb";
const PANEL_FILL: &str = "#fafafa";
const PANEL_LINE: &str = "#c9ced6";
const PAPER: &str = "#ffffff";

pub(super) const MARGIN: i64 = 16;
pub(super) const LABEL_HEIGHT: i64 = 26;
const FONT_SIZE: i64 = 16;
const SMALL_FONT_SIZE: i64 = 12;
const CAPTION_FONT_SIZE: i64 = 13;
const LABEL_PADDING: i64 = 6;
const ARROWHEAD_LENGTH: i64 = 10;

/// How a label is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Look {
    Plain,
    Boxed,
    Marked,
    Terminal,
    /// The `ε` under an empty rule.
    Empty,
    /// What lies behind other things, or has nothing to show.
    Panel,
    /// The number of a place.
    Badge,
}

impl Look {
    fn paint(self) -> Paint {
        let bare = |class, ink| Paint {
            class,
            ink,
            fill: "none",
            stroke: "none",
            stroke_width: 0.0,
            corner_radius: 8,
        };
        let outlined = |class, fill, stroke, stroke_width| Paint {
            fill,
            stroke,
            stroke_width,
            ..bare(class, INK)
        };
        match self {
            Self::Plain => bare("plain", INK),
            Self::Empty => bare("empty", LINE),
            Self::Boxed => outlined("boxed", PAPER, LINE, 1.0),
            Self::Panel => outlined("panel", PANEL_FILL, PANEL_LINE, 1.0),
            Self::Badge => Paint {
                fill: MARK,
                corner_radius: LABEL_HEIGHT / 2,
                ..bare("badge", PAPER)
            },
            Self::Marked => outlined("marked", MARK_FILL, MARK, 2.5),
            Self::Terminal => Paint {
                fill: TERMINAL_FILL,
                corner_radius: 2,
                ..bare("terminal", TERMINAL_INK)
            },
        }
    }
}

/// The attributes of a label's text and of the box behind it.
struct Paint {
    class: &'static str,
    ink: &'static str,
    fill: &'static str,
    stroke: &'static str,
    stroke_width: f64,
    corner_radius: i64,
}

/// Why a node is folded, which the triangle under it shows.
#[derive(Clone, Copy)]
pub(super) enum Roof {
    Place,
    Shared,
    LeftOut,
}

/// Where an arrow points at its tip.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Left,
    Right,
    Up,
}

/// A width that the label fits in with the common sans-serif fonts. A picture cannot measure its
/// text.
pub(super) fn label_width(text: &str) -> i64 {
    padded_width(text, FONT_SIZE).max(LABEL_HEIGHT)
}

fn padded_width(text: &str, font_size: i64) -> i64 {
    let hundredths: i64 = visible(text).chars().map(glyph_width).sum();
    hundredths * font_size / 100 + 2 * LABEL_PADDING
}

/// In hundredths of the font size, and on the generous side.
fn glyph_width(c: char) -> i64 {
    match c {
        'M' | 'W' | 'm' | 'w' | '@' | '%' => 102,
        'i' | 'j' | 'l' | 't' | 'f' | 'r' => 42,
        ' ' | '.' | ',' | '\'' | '(' | ')' | '[' | ']' | '|' => 42,
        'a'..='z' | '0'..='9' | '_' => 65,
        _ if c.is_ascii() => 82,
        _ => 90.max(55 * c.width().unwrap_or(0) as i64),
    }
}

pub(super) fn open(out: &mut Out, width: i64, height: i64, title: &str) -> Result<()> {
    out.line(format_args!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" \
         text-anchor=\"middle\" fill=\"{INK}\">"
    ))?;
    out.line(format_args!("<title>{}</title>", xml_text(title)))?;
    out.line(format_args!(
        "<rect class=\"paper\" width=\"{width}\" height=\"{height}\" fill=\"{PAPER}\"/>"
    ))
}

/// A tree's edge. It slants for `slant_height`, to its child's own level, and then goes straight
/// down.
pub(super) fn branch(
    out: &mut Out,
    (from_x, from_y): (i64, i64),
    (x, y): (i64, i64),
    slant_height: i64,
) -> Result<()> {
    out.line(format_args!(
        "<path class=\"edge\" d=\"M{from_x} {from_y}L{x} {}V{y}\" fill=\"none\" \
         stroke=\"{LINE}\" stroke-width=\"1.25\"/>",
        from_y + slant_height
    ))
}

/// A triangle from its apex down to a base of this width.
pub(super) fn roof(
    out: &mut Out,
    (x, y): (i64, i64),
    base_y: i64,
    width: i64,
    roof: Roof,
) -> Result<()> {
    let (class, fill, stroke, dashes) = match roof {
        Roof::Place => ("place", MARK_FILL, MARK, "none"),
        Roof::Shared => ("shared", GREY_FILL, LINE, "none"),
        Roof::LeftOut => ("left-out", "none", LINE, "2 3"),
    };
    out.line(format_args!(
        "<path class=\"roof {class}\" d=\"M{x} {y}L{} {base_y}h{width}Z\" fill=\"{fill}\" \
         stroke=\"{stroke}\" stroke-dasharray=\"{dashes}\" stroke-linejoin=\"round\"/>",
        x - width / 2
    ))
}

/// A dashed curve with a head, drawn towards two points on its way.
pub(super) fn arrow(
    out: &mut Out,
    (x, y): (i64, i64),
    [(x1, y1), (x2, y2)]: [(i64, i64); 2],
    (tip_x, tip_y): (i64, i64),
    direction: Direction,
) -> Result<()> {
    // From the tip to the middle of the head's base.
    let (back_x, back_y) = match direction {
        Direction::Left => (ARROWHEAD_LENGTH, 0),
        Direction::Right => (-ARROWHEAD_LENGTH, 0),
        Direction::Up => (0, ARROWHEAD_LENGTH),
    };
    let (base_x, base_y) = (tip_x + back_x, tip_y + back_y);
    out.line(format_args!(
        "<path class=\"cycle\" d=\"M{x} {y}C{x1} {y1} {x2} {y2} {base_x} {base_y}\" \
         fill=\"none\" stroke=\"{MARK}\" stroke-width=\"2\" stroke-dasharray=\"5 3\"/>"
    ))?;
    out.line(format_args!(
        "<path class=\"arrowhead\" d=\"M{tip_x} {tip_y}L{} {}l{} {}Z\" fill=\"{MARK}\"/>",
        base_x + back_y / 2,
        base_y + back_x / 2,
        -back_y,
        -back_x
    ))
}

/// A label around `(x, y)`. A `span` lets the page link it to the table.
pub(super) fn label(
    out: &mut Out,
    (x, y): (i64, i64),
    text: &str,
    look: Look,
    span: Option<Range<usize>>,
) -> Result<()> {
    let Paint {
        class,
        ink,
        fill,
        stroke,
        stroke_width,
        corner_radius,
    } = look.paint();
    let data = match span {
        Some(span) => format!(" data-from=\"{}\" data-to=\"{}\"", span.start, span.end),
        None => String::new(),
    };
    let width = label_width(text);
    let left = x - width / 2;
    let top = y - LABEL_HEIGHT / 2;
    let baseline = baseline(y);
    out.line(format_args!(
        "<g class=\"node {class}\"{data}>\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{LABEL_HEIGHT}\" \
         rx=\"{corner_radius}\" fill=\"{fill}\" stroke=\"{stroke}\" \
         stroke-width=\"{stroke_width}\"/>\
         <text x=\"{x}\" y=\"{baseline}\" font-size=\"{FONT_SIZE}\" fill=\"{ink}\">{}</text></g>",
        xml_text(text)
    ))
}

/// An empty box with square corners, from its top left.
pub(super) fn frame(
    out: &mut Out,
    (x, y): (i64, i64),
    (width, height): (i64, i64),
    look: Look,
) -> Result<()> {
    let Paint {
        class,
        fill,
        stroke,
        stroke_width,
        ..
    } = look.paint();
    out.line(format_args!(
        "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
         fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{stroke_width}\"/>"
    ))
}

/// Text that starts at `x`, with its middle at `y`.
pub(super) fn heading(out: &mut Out, (x, y): (i64, i64), text: &str) -> Result<()> {
    out.line(format_args!(
        "<text class=\"heading\" x=\"{x}\" y=\"{}\" text-anchor=\"start\">{}</text>",
        baseline(y),
        xml_text(text)
    ))
}

/// Capitals are about three quarters of the font size tall, so this centres them on `y`.
fn baseline(y: i64) -> i64 {
    y + FONT_SIZE * 3 / 8
}

pub(super) fn caption(out: &mut Out, (x, y): (i64, i64), text: &str) -> Result<()> {
    out.line(format_args!(
        "<text class=\"caption\" x=\"{x}\" y=\"{y}\" font-size=\"{}\" fill=\"{LINE}\">{}</text>",
        CAPTION_FONT_SIZE,
        xml_text(text)
    ))
}

pub(super) fn caption_width(text: &str) -> i64 {
    padded_width(text, SMALL_FONT_SIZE)
}
