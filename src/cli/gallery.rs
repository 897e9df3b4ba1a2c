//! What `tree` and `derive` share: the chosen trees of one sentence, or of each in a file.

use std::path::Path;
use std::sync::Arc;

use cykforest::{Forest, Format, Input, Order, Parser, Renderer, Selection};

use super::arguments::{GrammarArgs, SelectionArgs, SentenceArgs};
use super::batch::{self, Halt, Queue, Remark, Reply, Sentence};
use super::failure::{Failure, Fallible};
use super::formats::OutputArgs;
use super::input;
use super::outcome::Outcome;
use super::session::{Session, of_forms_if};

/// For `--help`, in place of what `--file` means to a command that takes one sentence.
pub(super) const FILE_HELP: &str = "Read sentences from a file, one a line";
const BEST_ADVICE: &str =
    "these trees are not in order of probability; --best shows the most probable";
/// A heading shows no more of its sentence.
const HEADING_TERMINALS: usize = 60;

/// What a command line asks for.
pub(super) struct Request<'r> {
    pub(super) grammar: &'r GrammarArgs,
    pub(super) sentence: &'r SentenceArgs,
    pub(super) selection: &'r SelectionArgs,
    pub(super) output: &'r OutputArgs,
    pub(super) format: Format,
    pub(super) view: View,
}

#[derive(Clone, Copy)]
pub(super) enum View {
    Trees,
    Derivations(Order),
}

impl Request<'_> {
    pub(super) fn run(&self, session: &mut Session) -> Fallible<Outcome> {
        let grammar = of_forms_if(self.sentence.sentential, session.grammar(self.grammar)?)?;
        let queue = self.open_queue(session)?;
        let has_several = queue.has_several();
        let holds_rejection = match self.format {
            Format::Text | Format::Ascii | Format::Unicode | Format::Outline if has_several => true,
            format => self.output.can_hold_rejection(format),
        };
        let has_probabilities = grammar.rules().any(|rule| rule.probability().is_some());
        let gallery = Gallery {
            renderer: session.renderer(self.format, self.output),
            error_renderer: session.console.renderer(),
            format: self.format,
            view: self.view,
            selection: self.selection.selection(),
            has_headings: has_several && !is_line_format(self.format),
            holds_rejection,
            advises_best: has_probabilities && !self.selection.is_given(),
        };
        let mut output = session.output(self.format, self.output)?;
        let respond = move |parser: &Parser, sentence: &Sentence, reply: &mut Reply<'_>| {
            gallery.respond(parser, sentence, reply)
        };
        let all_accepted =
            batch::answer_all(session, &grammar, queue, &mut output, Arc::new(respond))?;
        // An only sentence that has no answer leaves a file as it was.
        if all_accepted || holds_rejection || has_several {
            output.finish("")?;
        }
        Ok(all_accepted.into())
    }

    /// Reads far enough to tell one sentence from several, if that makes a difference.
    fn open_queue(&self, session: &mut Session) -> Fallible<Queue> {
        let SentenceArgs {
            sentential: _,
            sentence,
            file,
            text,
        } = self.sentence;
        if !self.sentence.is_given() {
            return Err(Failure::no_sentence_given());
        }
        let mut queue = Queue::open(
            session,
            sentence.as_slice(),
            file.as_deref(),
            text.as_slice(),
        )?;
        // A program that sends a line and waits for the answer must get it.
        let is_prompt = is_line_format(self.format) && self.output.path().is_none();
        queue.wait_for(if is_prompt { 1 } else { 2 }, &session.console.ticker)?;
        let name = input::name_of(file.as_deref().unwrap_or(Path::new("-")));
        if queue.is_empty() {
            return Err(Failure::no_sentence_in(&name));
        }
        if queue.has_several() && matches!(self.format, Format::Dot | Format::Svg) {
            return Err(Failure::new(
                format!("{name} has more than one sentence, and a picture shows one"),
                "draw one sentence at a time, or choose a format of text, such as latex",
            ));
        }
        Ok(queue)
    }
}

/// Whether programs read the format a line at a time, so that nothing may stand between answers.
fn is_line_format(format: Format) -> bool {
    matches!(format, Format::Json | Format::Brackets | Format::Penn)
}

/// How each sentence is answered.
struct Gallery {
    renderer: Renderer,
    error_renderer: Renderer,
    format: Format,
    view: View,
    selection: Selection,
    has_headings: bool,
    holds_rejection: bool,
    advises_best: bool,
}

impl Gallery {
    fn respond(
        &self,
        parser: &Parser,
        sentence: &Sentence,
        reply: &mut Reply<'_>,
    ) -> Result<(), Halt> {
        let forest = parser.parse(&sentence.text)?;
        if self.has_headings {
            self.write_heading(parser, &forest, sentence.number, reply)?;
        }
        if let Some(note) = forest.note() {
            reply.remark(sentence, Remark::Tokenization(note.clone()));
        }
        if !forest.is_accepted() {
            self.reject(&forest, sentence, reply)?;
            if !self.holds_rejection {
                return Ok(());
            }
        }
        let selection = self.selection_for(sentence.number);
        let emit = |text: &str| reply.stream(text);
        let notes = match self.view {
            View::Trees => self.renderer.trees(&forest, &selection, emit)?,
            View::Derivations(order) => self
                .renderer
                .derivations(&forest, &selection, order, emit)?,
        };
        for note in notes {
            reply.remark(sentence, Remark::Presentation(note));
        }
        if self.advises_best && forest.trees().nth(1).is_some() {
            reply.remark(sentence, Remark::Advice(BEST_ADVICE));
        }
        Ok(())
    }

    fn write_heading(
        &self,
        parser: &Parser,
        forest: &Forest,
        number: usize,
        reply: &mut Reply<'_>,
    ) -> Result<(), Halt> {
        let shown: Vec<&str> = forest.terminals().take(HEADING_TERMINALS).collect();
        let line = match parser.grammar().input() {
            Input::Characters => shown.concat().escape_debug().to_string(),
            _ => Renderer::new(Format::Text).sentence(&shown)?,
        };
        let line = line.trim_end();
        let is_cut = forest.terminals().len() > shown.len();
        let rest = if is_cut { " ..." } else { "" };
        let gap = if number > 1 { "\n" } else { "" };
        let mark = match self.format {
            Format::Latex => "%",
            _ => "==",
        };
        reply.write(&format!("{gap}{mark} Sentence {number}: {line}{rest}\n"))
    }

    fn reject(
        &self,
        forest: &Forest,
        sentence: &Sentence,
        reply: &mut Reply<'_>,
    ) -> Result<(), Halt> {
        reply.reject();
        if sentence.is_alone {
            reply.remark(sentence, Remark::MayBePath(sentence.text.clone()));
        }
        // Penn brackets say that a sentence is rejected, but not why.
        if !self.holds_rejection || self.format == Format::Penn {
            let why = self.error_renderer.rejection(forest)?;
            reply.remark(sentence, Remark::Rejection(why));
        }
        Ok(())
    }

    /// With one seed for all, sentences with equally many trees would all get the same draw.
    fn selection_for(&self, number: usize) -> Selection {
        match self.selection {
            Selection::Sample { size, seed } => Selection::Sample {
                size,
                seed: seed.wrapping_add(number as u64 - 1),
            },
            _ => self.selection.clone(),
        }
    }
}
