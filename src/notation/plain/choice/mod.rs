//! Chooses the dialect, from the evidence of the whole file. No other place does.
//!
//! The arrow comes first: it is the one with which the lines are rules. Then each clue to another
//! choice is tried, and taken or not by the rule for doubt in `docs/notation.md`.

mod checks;

use std::sync::Arc;

use super::attempt::{Attempt, File};
use super::clues::{Clue, FINDERS, Strength};
use super::dialect::{Arrow, CHOICES, Choice, DIALECT_DIRECTIVE, Dialect, Weights};
use super::{labels, latex, lines, weights, wrapping};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::source::Source;
use crate::base::words::{joined, ticked};
use crate::notation::options::{Notation, ReadOptions};
use crate::notation::reader::Reading;
use crate::notation::report::{Span, placed};
use checks::has_linked_rules;

/// A mark is tried as the arrow if it fits one line in this many. Declarations can be the rest.
const LINES_A_RULE: usize = 5;
/// Of one kind. Each costs a reading of the whole file.
const MOST_CLUES: usize = 4;

pub(in crate::notation) fn read(
    source: &Arc<Source>,
    options: &ReadOptions,
    notation: Notation,
) -> Result<Reading> {
    let (text, wrappings) = wrapping::remove(source.text());
    let file = File {
        source,
        text: &text,
        options,
        notation,
    };
    let mut chooser = Chooser {
        lines: wrapping::content_lines(&text),
        file,
        forced: Vec::new(),
        doubted: Vec::new(),
        remarks: Vec::new(),
    };
    chooser.check_wrappings(&wrappings)?;
    chooser.read_directives()?;
    let mut best = chooser.choose_arrow()?;
    for find_clues in FINDERS {
        let clues = find_clues(&chooser.file, &best);
        for clue in clues.into_iter().take(MOST_CLUES) {
            best = chooser.follow(clue, best)?;
        }
    }
    chooser.finish(best)
}

struct Chooser<'t> {
    file: File<'t>,
    lines: Vec<&'t str>,
    /// What the file says of itself.
    forced: Vec<Choice>,
    /// What has been warned of.
    doubted: Vec<Choice>,
    remarks: Vec<Diagnostic>,
}

enum Verdict {
    Take,
    /// Both readings make sense.
    Doubt,
    Leave,
}

impl<'t> Chooser<'t> {
    fn check_wrappings(&mut self, wrappings: &[&str]) -> Result<()> {
        if wrappings.contains(&latex::NAME)
            && let Some(command) = latex::unknown_command(self.file.text)
        {
            let error = Diagnostic::error(format!("{} is not known", ticked(command)))
                .cure("write the symbol itself in place of this LaTeX command");
            return Err(self.placed(self.file.span(command), error).into());
        }
        if !wrappings.is_empty() {
            let around = joined(wrappings, " and ");
            let note = Diagnostic::note(format!("the rules are read out of {around}"));
            self.remarks.push(note);
        }
        Ok(())
    }

    fn read_directives(&mut self) -> Result<()> {
        for line in &self.lines {
            let names = line.trim_start().strip_prefix(DIALECT_DIRECTIVE);
            for name in names.into_iter().flat_map(str::split_whitespace) {
                let Some(choice) = Choice::named(name) else {
                    let known = joined(CHOICES.iter().map(|(name, _)| name), " ");
                    let error = Diagnostic::error(format!("{} is no choice", ticked(name)))
                        .cure(format!("the choices are {known} empty=X"));
                    return Err(self.placed(self.file.span(name), error).into());
                };
                self.forced.push(choice);
            }
        }
        Ok(())
    }

    /// The first arrow under which the lines look like a grammar, with or without faults.
    fn choose_arrow(&mut self) -> Result<Attempt<'t>> {
        let usual = self.file.attempt(self.dialect_for(Arrow::Usual))?;
        // A file that makes sense with the usual arrow is read with it, however few lines have it.
        if usual.outcome.is_err() {
            for arrow in self.other_arrows() {
                let attempt = self.file.attempt(self.dialect_for(arrow))?;
                if has_linked_rules(&attempt) {
                    return Ok(self.with_layout_told(attempt));
                }
            }
        }
        Ok(self.with_layout_told(usual))
    }

    /// Those that fit the most lines.
    fn other_arrows(&self) -> Vec<Arrow> {
        let usual_count = self.rule_lines(Arrow::Usual).count();
        let mut arrows = Vec::new();
        if self.is_forced(&Choice::Arrow(Arrow::Usual)) || 2 * usual_count >= self.lines.len() {
            return arrows;
        }
        let marks = CHOICES.iter().filter_map(|(_, choice)| match *choice {
            Choice::Arrow(mark @ Arrow::Mark(_)) => Some(mark),
            _ => None,
        });
        let counted: Vec<(Arrow, usize)> = marks
            .map(|mark| (mark, self.rule_lines(mark).count()))
            .collect();
        let count = counted.iter().map(|&(_, own)| own).max().unwrap_or(0);
        if count > usual_count && LINES_A_RULE * count >= self.lines.len() {
            arrows.extend(counted.iter().filter(|own| own.1 == count).map(|own| own.0));
        }
        // Any line has columns, so they are tried only where no arrow is common.
        if usual_count == 0 && 2 * count < self.rule_lines(Arrow::Columns).count() {
            arrows.push(Arrow::Columns);
        }
        arrows
    }

    /// The lines that are rules with this arrow, with or without a weight before them.
    fn rule_lines(&self, arrow: Arrow) -> impl Iterator<Item = &'t str> {
        let dialect = Dialect {
            arrow,
            weights: Weights::Before,
            ..Dialect::default()
        };
        let is_rule = move |line: &&str| {
            (arrow == Arrow::Usual || !labels::is_labelled(line))
                && lines::rule_start(line, &dialect).is_some()
        };
        let trimmed = self.lines.iter().map(|line| line.trim_start());
        trimmed.filter(is_rule)
    }

    /// What the file says of itself overrides `arrow`.
    fn dialect_for(&self, arrow: Arrow) -> Dialect {
        let mut dialect = Dialect {
            arrow,
            ..Dialect::default()
        };
        for choice in &self.forced {
            dialect = dialect.with(choice);
        }
        let mut rule_lines = self.rule_lines(dialect.arrow);
        let is_weighted = |line: &str| weights::leading(line).is_some();
        // Without an arrow, a number could be a left side.
        let has_weights = match dialect.arrow {
            Arrow::Columns => rule_lines.all(is_weighted),
            _ => rule_lines.any(is_weighted),
        };
        if has_weights && !self.is_forced(&Choice::Weights(Weights::Before)) {
            dialect.weights = Weights::Before;
        }
        dialect
    }

    fn with_layout_told(&mut self, attempt: Attempt<'t>) -> Attempt<'t> {
        let first_rule = attempt.document.rules.first();
        let span = first_rule.map_or(0..0, |rule| rule.head.span.clone());
        let mut choices = vec![Choice::Arrow(attempt.dialect.arrow)];
        if attempt.document.weights().next().is_some() {
            choices.push(Choice::Weights(attempt.dialect.weights));
        }
        for choice in choices {
            if !choice.is_usual() && !self.is_forced(&choice) {
                let (mark, meaning) = choice.meaning();
                let note = Diagnostic::note(format!("{mark} is read as {meaning}"));
                self.remarks.push(self.placed(span.clone(), note));
            }
        }
        attempt
    }

    /// Returns the attempt that is kept.
    fn follow(&mut self, clue: Clue, best: Attempt<'t>) -> Result<Attempt<'t>> {
        if self.is_forced(&clue.choice) || self.doubted.contains(&clue.choice) {
            return Ok(best);
        }
        let other = self.file.attempt(best.dialect.with(&clue.choice))?;
        let (mark, meaning) = clue.choice.meaning();
        let (kept, remark) = match verdict(clue.strength, &best, &other) {
            Verdict::Leave => return Ok(best),
            Verdict::Take if clue.strength == Strength::Usual => return Ok(other),
            Verdict::Take => {
                let message = format!("{mark} is read as {meaning}");
                let is_doubtful = clue.strength == Strength::Likely
                    || matches!(clue.choice, Choice::Terminator(_));
                let remark = if is_doubtful {
                    Diagnostic::warning(message)
                } else {
                    Diagnostic::note(message)
                };
                let cure = format!("if it is not, {}", clue.choice.how_to_undo());
                (other, remark.cure(cure))
            }
            Verdict::Doubt => {
                self.doubted.push(clue.choice.clone());
                let warning = Diagnostic::warning(format!("{mark} is not read as {meaning}"));
                let (make, undo) = (clue.choice.how_to_make(), clue.choice.how_to_undo());
                (
                    best,
                    warning.cure(format!("if it is, {make}; if not, {undo}")),
                )
            }
        };
        self.remarks.push(self.placed(clue.span, remark));
        Ok(kept)
    }

    fn finish(mut self, best: Attempt<'t>) -> Result<Reading> {
        self.check_declared_terminals(&best)?;
        self.check_guessed_arrow(&best)?;
        self.check_share_of_rules(&best)?;
        let mut reading = best.outcome.map_err(Error::Invalid)?;
        reading.has_usual_arrow =
            best.dialect.arrow == Arrow::Usual || reading.grammar.probabilities().is_some();
        reading.add_guesses(self.remarks);
        Ok(reading)
    }

    /// A file may have any number of spellings of the empty string, so naming one settles no other.
    fn is_forced(&self, choice: &Choice) -> bool {
        let is_told_symbols = self.file.options.symbols.is_some();
        match choice {
            Choice::Empty(_) => false,
            Choice::Symbols(_) if is_told_symbols => true,
            _ => self.forced.iter().any(|forced| forced.is_rival_of(choice)),
        }
    }

    fn placed(&self, span: Span, diagnostic: Diagnostic) -> Diagnostic {
        placed(self.file.source, span, diagnostic)
    }
}

/// The rule for doubt.
fn verdict(strength: Strength, best: &Attempt<'_>, other: &Attempt<'_>) -> Verdict {
    if matches!(strength, Strength::Usual | Strength::Sure) {
        return Verdict::Take;
    }
    let (before, after) = match (best.misfit(), other.misfit()) {
        (Some(before), Some(after)) => (before, after),
        (None, Some(_)) => return Verdict::Take,
        // A later clue may mend the errors that are left.
        (None, None) if strength == Strength::Likely => return Verdict::Take,
        // The errors may be slips in a file that is in the other dialect.
        (Some(_), None) if strength == Strength::Possible => return Verdict::Doubt,
        (_, None) => return Verdict::Leave,
    };
    match strength {
        _ if after.is_worse_in_any_way(&before) => Verdict::Leave,
        _ if before.is_worse_in_any_way(&after) => Verdict::Take,
        Strength::Likely => Verdict::Take,
        Strength::Possible => Verdict::Doubt,
        _ => Verdict::Leave,
    }
}
