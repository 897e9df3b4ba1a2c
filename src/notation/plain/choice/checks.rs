//! Refuses a file that even its best dialect does not fit.

use super::Chooser;
use crate::base::error::{Diagnostic, Result};
use crate::base::words::ticked_list;
use crate::notation::marks;
use crate::notation::plain::attempt::Attempt;
use crate::notation::plain::dialect::{Arrow, Choice};
use crate::notation::plain::document::WrittenRule;
use crate::notation::plain::lines;
use crate::notation::plain::style::is_short;
use crate::notation::report::Span;

impl<'t> Chooser<'t> {
    pub(super) fn check_declared_terminals(&mut self, best: &Attempt<'t>) -> Result<()> {
        let undeclared = best.undeclared();
        if undeclared.is_empty() {
            return Ok(());
        }
        let message = format!("the list of terminals lacks {}", ticked_list(&undeclared));
        // Square brackets that are no terminals are some notation's, and not ours.
        if let Some(piece) = best.document.pieces().find(|piece| piece.text == "[")
            && undeclared.contains(&"[")
        {
            let error = Diagnostic::error(message).cure("delete the brackets, or list them");
            return Err(self.placed(piece.span.clone(), error).into());
        }
        let cure = "add what is a terminal to the list; quote a word that was cut";
        self.remarks.push(Diagnostic::warning(message).cure(cure));
        Ok(())
    }

    /// Where most lines are no rules, an error for each would miss the cause.
    pub(super) fn check_share_of_rules(&self, best: &Attempt<'t>) -> Result<()> {
        let Err(errors) = &best.outcome else {
            return Ok(());
        };
        if errors
            .iter()
            .any(|own| own.message() == marks::LOOKS_EXTENDED)
        {
            return Ok(());
        }
        let is_stray = |line: &&&str| {
            !line.starts_with(char::is_whitespace)
                && !line.starts_with(marks::is_bar)
                && lines::rule_start(line, &best.dialect).is_none()
        };
        let strays: Vec<&&str> = self.lines.iter().filter(is_stray).collect();
        let count = strays.len();
        match strays.first() {
            Some(line) if errors.len() > 1 && 2 * count > self.lines.len() => {
                let message = format!(
                    "{count} of the {} lines are no rules: this looks like prose, a program or sentences with some rules among them",
                    self.lines.len()
                );
                let cure = "keep only the rules, such as `S -> a S b | ~`, or start the other lines with //";
                let error = Diagnostic::error(message).cure(cure);
                Err(self.placed(self.file.span(line), error).into())
            }
            _ => Ok(()),
        }
    }

    /// Any text has columns, and much has colons, so such an arrow must give a likely grammar.
    pub(super) fn check_guessed_arrow(&self, best: &Attempt<'t>) -> Result<()> {
        let arrow = Choice::Arrow(best.dialect.arrow);
        if arrow.is_usual() || self.is_forced(&arrow) {
            return Ok(());
        }
        let insist = arrow.how_to_make();
        if best.grammar().is_some_and(|own| own.is_empty_language()) {
            let (mark, meaning) = arrow.meaning();
            let message = format!("with {mark} as {meaning}, these lines derive no sentence");
            let error = Diagnostic::error(message).cure(format!(
                "write rules as `S -> a S b | ~`, or name the start with --start; \
                 if the language is meant to be empty, {insist}"
            ));
            let span = best.document.rules[0].head.span.clone();
            return Err(self.placed(span, error).into());
        }
        if let Some(mark) = opening_mark(best) {
            let message = "every right side starts with this, as if it were an arrow";
            let cure = format!("write -> in its place; if it is a terminal, {insist}");
            let error = Diagnostic::error(message).cure(cure);
            return Err(self.placed(mark, error).into());
        }
        Ok(())
    }
}

/// Whether most left sides stand in some right side, as they would not in prose, a table or a list
/// of settings. The start symbol need not, so `S = a | b` passes.
pub(super) fn has_linked_rules(attempt: &Attempt<'_>) -> bool {
    let heads = attempt.document.heads();
    let mut unused = heads.clone();
    for piece in attempt.document.pieces() {
        unused.remove(&*piece.text);
        for word in piece.text.split(|c| !marks::is_word_char(c)) {
            unused.remove(word);
        }
        // Exercises pack their capitals, as in `aSb`.
        for letter in piece.text.matches(char::is_uppercase) {
            unused.remove(letter);
        }
    }
    let is_one_exercise_rule = attempt.dialect.arrow != Arrow::Columns
        && heads.len() == 1
        && heads
            .iter()
            .all(|head| head.chars().all(char::is_uppercase));
    let has_packed_names = heads.iter().all(|head| is_short(head));
    !heads.is_empty()
        && (is_one_exercise_rule
            || 2 * unused.len() <= heads.len()
            || (has_packed_names && unused.len() < heads.len()))
}

/// The place of a mark that all right sides start with, if it is no bracket or quote.
fn opening_mark(attempt: &Attempt<'_>) -> Option<Span> {
    let rules = &attempt.document.rules;
    let first = rules.first()?.pieces().next()?;
    let mark = first.bare_text()?.chars().next()?;
    let could_be_arrow =
        !marks::is_word_char(mark) && (!mark.is_ascii() || "<>~&=-".contains(mark));
    let starts_alike = |rule: &WrittenRule<'_>| {
        rule.pieces()
            .next()
            .is_some_and(|own| own.text.starts_with(mark))
    };
    (could_be_arrow && rules.iter().all(starts_alike)).then(|| first.span.clone())
}
