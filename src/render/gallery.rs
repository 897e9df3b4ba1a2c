//! Shows a choice of a forest's trees, each as soon as it is made, and says what is left out.

use std::fmt::Display;

use serde_json::{Value, json};

use super::answer::push_acceptance;
use super::hints::write_explanation;
use super::out::Out;
use super::renderer::{Format, Renderer};
use super::selection::Selection;
use super::{derivation, handle, tree};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::Limit;
use crate::forest::Forest;
use crate::tree::{Order, Tree};

/// A picture is held whole, with its layout, so each of its nodes counts as this many against the
/// limit.
const PICTURE_NODE_WEIGHT: usize = 4;
/// What stands for a tree, so that the lines of a file still match its sentences.
const PENN_REJECTION: &str = "()";

impl Renderer {
    /// Shows some of a forest's trees, handing the text to `emit` piece by piece. Formats: all but
    /// pyramid and Markdown.
    ///
    /// Returns the remarks that the format has no room for.
    pub fn trees<E: From<Error>>(
        &self,
        forest: &Forest,
        selection: &Selection,
        emit: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<Vec<Diagnostic>, E> {
        Gallery {
            renderer: self,
            forest,
            selection,
            order: None,
        }
        .show(emit)
    }

    /// As [`Self::trees`], with each tree as a derivation. Formats: text, JSON.
    pub fn derivations<E: From<Error>>(
        &self,
        forest: &Forest,
        selection: &Selection,
        order: Order,
        emit: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<Vec<Diagnostic>, E> {
        if !matches!(self.format, Format::Text | Format::Json) {
            self.lacks("a derivation")?;
        }
        Gallery {
            renderer: self,
            forest,
            selection,
            order: Some(order),
        }
        .show(emit)
    }
}

struct Gallery<'g> {
    renderer: &'g Renderer,
    forest: &'g Forest,
    selection: &'g Selection,
    /// Set when the trees are shown as derivations.
    order: Option<Order>,
}

impl Gallery<'_> {
    fn show<E: From<Error>>(
        &self,
        mut emit: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<Vec<Diagnostic>, E> {
        let format = self.renderer.format;
        let mut out = self.renderer.out();
        let mut write = |write: &mut dyn FnMut(&mut Out) -> Result<()>| emit(out.refill(write)?);
        let mut notes = Vec::new();
        let mut trees = self.selection.trees(self.forest)?.peekable();
        if format != Format::Json && !self.forest.is_accepted() {
            match format {
                Format::Penn => write(&mut |out| out.line(PENN_REJECTION))?,
                _ => write(&mut |out| write_explanation(out, self.forest))?,
            }
            return Ok(notes);
        }
        let mut shown = 0;
        let mut series = tree::Series::default();
        // A picture lays all its trees out together.
        let mut held = Vec::new();
        let mut held_nodes = 0;
        let is_of_forms = self.forest.grammar().is_of_forms();
        let mut handles = Vec::new();
        while shown < self.selection.most()
            && let Some(tree) = trees.next().transpose()?
        {
            let is_alone = shown == 0
                && matches!(self.selection, Selection::First(_) | Selection::All)
                && self.forest.grammar().probabilities().is_none()
                && trees.peek().is_none();
            let caption = || (!is_alone).then(|| self.selection.caption(shown, &tree));
            if matches!(format, Format::Dot | Format::Svg) {
                held_nodes += PICTURE_NODE_WEIGHT * tree.nodes().len();
                self.renderer
                    .limits
                    .check(Limit::Nodes, held_nodes, "the picture")?;
                let caption = caption().map(|caption| caption.to_string());
                held.push((tree.for_drawing().into_owned(), caption));
            } else {
                write(&mut |out| {
                    self.write_lead_in(out, shown, caption)?;
                    let note = self.write_one(out, &tree, &mut series)?;
                    if notes.is_empty() {
                        notes.extend(note);
                    }
                    if is_of_forms && is_for_reading(format) {
                        out.line(handle::text(&tree))?;
                    } else if is_of_forms {
                        handles.push(handle::json(&tree));
                    }
                    Ok(())
                })?;
            }
            shown += 1;
        }
        // A next tree that is too large to make is still a next tree.
        let has_more = trees.peek().is_some();
        drop(trees);
        let summary = || self.selection.summary(self.forest, shown, has_more);
        match format {
            Format::Json => {
                write(&mut |out| self.write_json_ending(out, shown, has_more, &handles))?
            }
            Format::Dot => write(&mut |out| tree::dot::write(out, &held))?,
            Format::Svg => write(&mut |out| tree::svg::write(out, &held))?,
            _ => {}
        }
        if is_for_reading(format) {
            write(&mut |out| out.line(format_args!("\n{}", summary())))?;
        } else if format != Format::Json
            && has_more
            && matches!(self.selection, Selection::First(_))
        {
            notes.push(Diagnostic::note(summary()));
        }
        Ok(notes)
    }

    /// What stands before a tree: a separator, and its caption if the format has room for one.
    fn write_lead_in<C: Display>(
        &self,
        out: &mut Out,
        shown_before: usize,
        caption: impl Fn() -> Option<C>,
    ) -> Result<()> {
        let format = self.renderer.format;
        match format {
            Format::Json if shown_before == 0 => return self.write_json_opening(out),
            Format::Json => return out.put(","),
            Format::Brackets | Format::Penn => return Ok(()),
            _ if shown_before > 0 => out.push("\n"),
            _ => {}
        }
        match caption() {
            Some(caption) if format == Format::Latex => out.line(format_args!("% {caption}")),
            Some(_)
                if format == Format::Levels && self.forest.grammar().probabilities().is_none() =>
            {
                Ok(())
            }
            Some(caption) => out.heading(caption),
            None => Ok(()),
        }
    }

    /// Returns a note if the tree had to be written in another format.
    fn write_one(
        &self,
        out: &mut Out,
        tree: &Tree,
        series: &mut tree::Series,
    ) -> Result<Option<Diagnostic>> {
        match self.order {
            Some(order) if self.renderer.format == Format::Json => {
                derivation::write_json(out, tree, order)?
            }
            Some(order) => derivation::write_text(out, tree, order)?,
            None => return self.renderer.write_tree_in(out, tree, series),
        }
        Ok(None)
    }

    fn write_json_opening(&self, out: &mut Out) -> Result<()> {
        out.push("{");
        push_acceptance(out, self.forest.rejection());
        let key = if self.order.is_some() {
            "derivations"
        } else {
            "trees"
        };
        out.put(format_args!(",\"{key}\":["))
    }

    fn write_json_ending(
        &self,
        out: &mut Out,
        shown: usize,
        has_more: bool,
        handles: &[Value],
    ) -> Result<()> {
        if shown == 0 {
            self.write_json_opening(out)?;
        }
        out.put(format_args!("],\"more\":{has_more}"))?;
        if self.forest.grammar().is_of_forms() {
            out.put(",\"handles\":")?;
            out.json(&json!(handles))?;
        }
        match self.forest.cycle() {
            Ok(Some(cycle)) => {
                out.put(",\"cycle\":")?;
                out.json(&json!(cycle))?;
            }
            Ok(None) => {}
            // The trees are written, and a remark on them must not fail them.
            Err(_) => out.put(",\"cycle\":null")?,
        }
        out.line("}")
    }
}

/// Whether a format has room for remarks.
fn is_for_reading(format: Format) -> bool {
    matches!(
        format,
        Format::Text | Format::Ascii | Format::Unicode | Format::Outline
    )
}
