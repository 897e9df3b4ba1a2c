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
const SMALL_FILL: &str = "#f2f2f2";
const PAPER: &str = "#ffffff";

pub(super) const MARGIN: i64 = 16;
pub(super) const LABEL_HEIGHT: i64 = 26;
const FONT_SIZE: i64 = 16;
const SMALL_FONT_SIZE: i64 = 12;
const CAPTION_FONT_SIZE: i64 = 13;
const LABEL_PADDING: i64 = 6;

/// How a label is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Look {
    Plain,
    Boxed,
    Marked,
    Terminal,
    /// The `ε` under an empty rule.
    Empty,
    /// A packed alternative.
    Small,
}

impl Look {
    fn font_size(self) -> i64 {
        if self == Self::Small {
            SMALL_FONT_SIZE
        } else {
            FONT_SIZE
        }
    }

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
            Self::Small => outlined("small", SMALL_FILL, LINE, 0.5),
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

#[derive(Clone, Copy)]
pub(super) enum Stroke {
    Solid,
    Dashed,
}

/// A width that the label fits in with the common sans-serif fonts. A picture cannot measure its
/// text.
pub(super) fn label_width(text: &str, look: Look) -> i64 {
    let hundredths: i64 = visible(text).chars().map(glyph_width).sum();
    let text_width = hundredths * look.font_size() / 100;
    (text_width + 2 * LABEL_PADDING).max(LABEL_HEIGHT)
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

pub(super) fn edge(out: &mut Out, path: &str, stroke: Stroke) -> Result<()> {
    let dashes = match stroke {
        Stroke::Solid => "",
        Stroke::Dashed => " stroke-dasharray=\"4 3\"",
    };
    out.line(format_args!(
        "<path class=\"edge\" d=\"{path}\" fill=\"none\" stroke=\"{LINE}\" \
         stroke-width=\"1.25\"{dashes}/>"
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
    let width = label_width(text, look);
    let left = x - width / 2;
    let top = y - LABEL_HEIGHT / 2;
    let size = look.font_size();
    // Capitals are about three quarters of the font size tall, so this centres them.
    let baseline = y + size * 3 / 8;
    out.line(format_args!(
        "<g class=\"node {class}\"{data}>\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{LABEL_HEIGHT}\" \
         rx=\"{corner_radius}\" fill=\"{fill}\" stroke=\"{stroke}\" \
         stroke-width=\"{stroke_width}\"/>\
         <text x=\"{x}\" y=\"{baseline}\" font-size=\"{size}\" fill=\"{ink}\">{}</text></g>",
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
        fill,
        stroke,
        stroke_width,
        ..
    } = look.paint();
    out.line(format_args!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{fill}\" \
         stroke=\"{stroke}\" stroke-width=\"{stroke_width}\"/>"
    ))
}

pub(super) fn caption(out: &mut Out, (x, y): (i64, i64), text: &str) -> Result<()> {
    out.line(format_args!(
        "<text class=\"caption\" x=\"{x}\" y=\"{y}\" font-size=\"{}\" fill=\"{LINE}\">{}</text>",
        CAPTION_FONT_SIZE,
        xml_text(text)
    ))
}

pub(super) fn caption_width(text: &str) -> i64 {
    label_width(text, Look::Small)
}
