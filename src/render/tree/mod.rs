//! One tree in each format.

mod canvas;
mod differences;
pub(super) mod dot;
pub(super) mod layout;
mod listing;
mod series;
pub(super) mod svg;
mod text;

pub(super) use differences::node_keys;
pub(super) use listing::write_json;
pub(super) use series::Series;

use std::borrow::Cow;

use super::out::Out;
use super::renderer::{Format, Renderer};
use crate::base::error::{Diagnostic, Result};
use crate::tree::Tree;
use text::{ASCII, Drawing, TEXT, UNICODE};

impl Renderer {
    /// One tree. Formats: all but pyramid and Markdown.
    pub fn tree(&self, tree: &Tree) -> Result<String> {
        self.out().fill(|out| {
            self.write_tree(out, tree)?;
            if self.format == Format::Json {
                out.line("")?;
            }
            Ok(())
        })
    }

    /// Returns a note if the tree had to be written in another format.
    pub(super) fn write_tree(&self, out: &mut Out, tree: &Tree) -> Result<Option<Diagnostic>> {
        self.write_tree_in(out, tree, &mut Series::default())
    }

    /// The same, for one of many trees of a sentence.
    pub(super) fn write_tree_in(
        &self,
        out: &mut Out,
        tree: &Tree,
        series: &mut Series,
    ) -> Result<Option<Diagnostic>> {
        let tree = &*match self.format {
            Format::Json => Cow::Borrowed(tree),
            _ => tree.for_drawing(),
        };
        match self.format {
            Format::Text => return self.write_tree_that_fits(out, tree),
            Format::Ascii => Drawing::new(tree, &ASCII).write(out)?,
            Format::Unicode => Drawing::new(tree, &UNICODE).write(out)?,
            Format::Outline => text::write_outline(out, tree, &UNICODE)?,
            Format::Levels => listing::write_levels(out, tree)?,
            Format::Brackets => listing::write_brackets(out, tree, series)?,
            Format::Penn => listing::write_penn(out, tree, series)?,
            Format::Latex => listing::write_latex(out, tree)?,
            Format::Json => listing::write_json_in(out, tree, series)?,
            Format::Dot => dot::write(out, &[(tree.clone(), None)])?,
            Format::Svg => svg::write(out, &[(tree.clone(), None)])?,
            Format::Pyramid | Format::Markdown | Format::Csv => return self.lacks("a tree"),
        }
        Ok(None)
    }

    fn write_tree_that_fits(&self, out: &mut Out, tree: &Tree) -> Result<Option<Diagnostic>> {
        let drawing = Drawing::new(tree, &TEXT);
        let width = drawing.width();
        if width <= self.width {
            drawing.write(out)?;
            return Ok(None);
        }
        // The tree may be large, and the outline needs the memory.
        drop(drawing);
        text::write_outline(out, tree, &TEXT)?;
        let note = Diagnostic::note(format!(
            "the drawing is {width} columns wide, and {} fit, so here is an outline",
            self.width
        ));
        let cure = "--format ascii draws it anyway; -o tree.svg makes a picture";
        Ok(Some(note.cure(cure)))
    }
}
