//! The rules of a file as they are written, before they are cut into symbols.

use rustc_hash::FxHashSet;

use super::pieces::{Piece, PieceKind};
use super::weights::Weight;
use crate::notation::levels::PREC;
use crate::notation::report::Span;

pub(super) const NONTERMINALS_DIRECTIVE: &str = "%nonterminals";

#[derive(Default)]
pub(super) struct Document<'t> {
    pub(super) rules: Vec<WrittenRule<'t>>,
    pub(super) start: Option<String>,
    /// Nonterminals that need no rule to be such.
    pub(super) declared: Vec<&'t str>,
    /// Empty if the file does not list its terminals.
    pub(super) declared_terminals: FxHashSet<&'t str>,
    /// Whether lists or counts stand beside the rules.
    pub(super) has_declarations: bool,
    /// Whether nonterminals are in angle brackets, as in BNF.
    pub(super) has_brackets: bool,
    /// The `//` comments after rules, with their slashes.
    pub(super) comments: Vec<&'t str>,
}

pub(super) struct WrittenRule<'t> {
    pub(super) head: Piece<'t>,
    pub(super) alternatives: Vec<Alternative<'t>>,
}

pub(super) struct Alternative<'t> {
    pub(super) pieces: Vec<Piece<'t>>,
    pub(super) span: Span,
    pub(super) weight: Option<Weight>,
    /// The name after its `%prec`.
    pub(super) prec: Option<Box<str>>,
}

impl<'t> Document<'t> {
    pub(super) fn heads(&self) -> FxHashSet<&str> {
        self.rules.iter().map(|rule| &*rule.head.text).collect()
    }

    pub(super) fn alternatives(&self) -> impl Iterator<Item = &Alternative<'t>> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    pub(super) fn alternatives_mut(&mut self) -> impl Iterator<Item = &mut Alternative<'t>> {
        let rules = self.rules.iter_mut();
        rules.flat_map(|rule| &mut rule.alternatives)
    }

    pub(super) fn last_alternatives(&mut self) -> impl Iterator<Item = &mut Alternative<'t>> {
        let rules = self.rules.iter_mut();
        rules.filter_map(|rule| rule.alternatives.last_mut())
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &Piece<'t>> {
        self.alternatives()
            .flat_map(|alternative| &alternative.pieces)
    }

    pub(super) fn weights(&self) -> impl Iterator<Item = Weight> {
        self.alternatives()
            .filter_map(|alternative| alternative.weight)
    }
}

impl<'t> WrittenRule<'t> {
    /// Divides `pieces` at their bars.
    pub(super) fn add_alternatives(&mut self, pieces: &[Piece<'t>]) {
        for pieces in pieces.split(|piece| piece.kind == PieceKind::Bar) {
            let span = match pieces.first().zip(pieces.last()) {
                Some((first, last)) => first.span.start..last.span.end,
                None => self.head.span.clone(),
            };
            self.alternatives.push(Alternative {
                pieces: pieces.to_vec(),
                span,
                weight: None,
                prec: None,
            });
        }
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &Piece<'t>> {
        self.alternatives
            .iter()
            .flat_map(|alternative| &alternative.pieces)
    }

    pub(super) fn last_bare_text(&self) -> Option<&str> {
        self.alternatives.last()?.pieces.last()?.bare_text()
    }
}

impl<'t> Alternative<'t> {
    /// Its piece, if it has just one and that is bare.
    pub(super) fn lone_piece(&self) -> Option<&Piece<'t>> {
        match &self.pieces[..] {
            [piece] if piece.kind == PieceKind::Bare => Some(piece),
            _ => None,
        }
    }

    pub(super) fn take_prec(&mut self) {
        if let [.., mark, name] = &self.pieces[..]
            && mark.bare_text() == Some(PREC)
        {
            self.prec = Some((*name.text).into());
            self.pieces.truncate(self.pieces.len() - 2);
        }
    }

    /// Whether spaces or quotes divide it.
    pub(super) fn is_spaced(&self) -> bool {
        self.pieces.len() > 1
    }

    /// Drops the pieces from the byte `end` of `text` on. Only a bare piece may lie across it.
    pub(super) fn cut_at(&mut self, text: &'t str, end: usize) {
        self.pieces.retain(|piece| piece.span.start < end);
        if let Some(last) = self.pieces.last_mut()
            && last.span.end > end
        {
            *last = Piece::bare(&text[last.span.start..end], last.span.start..end);
        }
    }

    /// The same for what is no part of the alternative, and so leaves its span too.
    pub(super) fn shorten_to(&mut self, text: &'t str, end: usize) {
        self.cut_at(text, end);
        if let Some(last) = self.pieces.last() {
            self.span.end = last.span.end;
        }
    }
}
