//! Answers many sentences on all cores, in input order, holding only a few of them at a time.
//!
//! ```text
//!                    ┌─ worker ─ parcels of text ─┐
//! queue ── batches ──┤                            ├── printer, a batch after another
//!                    └─ worker ─ parcels of text ─┘
//! ```
//!
//! With one job or one sentence, the main thread is the only worker, and prints its own parcels.

mod printer;
mod queue;
mod reply;
mod threads;
mod worker;

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use clap::Args;
use cykforest::{Diagnostic, Error, Format, Grammar, Input, Parser, Progress, Renderer};

use super::arguments::{GrammarArgs, SentencesArgs};
use super::failure::Fallible;
use super::formats::ReportArgs;
use super::output::Output;
use super::session::{Session, of_forms_if};
use printer::Printer;
pub(super) use queue::{Origin, Queue, Sentence};
pub(super) use reply::{Halt, Remark, Reply};
use worker::{Respond, Worker};

// The arguments of every command with short answers.
#[derive(Args)]
pub(super) struct BatchArgs {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    sentences: SentencesArgs,
    #[command(flatten)]
    report: ReportArgs,
}

/// A short answer, which is made whole before it is written.
pub(super) struct Answer {
    pub(super) text: String,
    pub(super) is_accepted: bool,
    pub(super) note: Option<Diagnostic>,
}

/// What a command with short answers does with one sentence, and the label by which the answer
/// is to show it.
pub(super) type Answerer = fn(&Parser, &Renderer, &Sentence, &str) -> Result<Answer, Error>;

/// All of a command with short answers. Tells whether every sentence was accepted.
pub(super) fn run(
    session: &mut Session,
    arguments: &BatchArgs,
    answerer: Answerer,
) -> Fallible<bool> {
    let BatchArgs {
        grammar,
        sentences,
        report,
    } = arguments;
    let grammar = of_forms_if(sentences.sentential, session.grammar(grammar)?)?;
    let mut queue = Queue::open(
        session,
        &sentences.sentences,
        sentences.file.as_deref(),
        &sentences.text,
    )?;
    let (renderer, mut output) = session.report(report)?;
    queue.wait_for(1, &session.console.ticker)?;
    if queue.is_empty() {
        session.console.note("no sentence was given");
    }
    let is_json = report.format()? == Format::Json;
    let is_exact = grammar.input() == Input::Characters;
    let respond = move |parser: &Parser, sentence: &Sentence, reply: &mut Reply<'_>| {
        let text = &*sentence.text;
        let label: Cow<'_, str> = match &sentence.origin {
            _ if is_json => text.into(),
            Origin::Text(file) => (&**file).into(),
            // Spaces at its ends count, and could not be seen.
            _ if is_exact && text.trim() != text => format!("'{text}'").into(),
            _ => text.into(),
        };
        let answer = answerer(parser, &renderer, sentence, &label)?;
        if let Some(note) = answer.note {
            reply.remark(sentence, Remark::Tokenization(note));
        }
        reply.write(&answer.text)?;
        if !answer.is_accepted {
            reply.reject();
            if sentence.origin == Origin::Argument {
                reply.remark(sentence, Remark::MayBePath(sentence.text.clone()));
            }
        }
        Ok(())
    };
    let all_accepted = answer_all(session, &grammar, queue, &mut output, Arc::new(respond))?;
    output.finish("")?;
    Ok(all_accepted)
}

/// Answers every sentence, or those before the first error. Tells whether all were accepted.
pub(super) fn answer_all(
    session: &Session,
    grammar: &Grammar,
    queue: Queue,
    output: &mut Output,
    respond: Arc<Respond>,
) -> Fallible<bool> {
    let progress = Progress::default();
    let parser = session.parser_with(grammar, &progress);
    // One sentence is not worth starting the threads.
    let jobs = if queue.may_have_several() {
        session.jobs()
    } else {
        1
    };
    let mut worker = Worker::new(parser, session.limits, respond, jobs);
    let mut printer = Printer::new(session, output, &queue, progress);
    let queue = Arc::new(Mutex::new(queue));
    if jobs > 1
        && let Some(threads) = threads::start(&worker, &queue, jobs)
    {
        threads.print(&mut printer)?;
    } else {
        while let Some(batch) = printer.wait_for_input(|| worker.take(&mut queue::lock(&queue))) {
            printer.show_progress(batch.extent);
            worker.answer(batch, &mut |parcel| printer.print(parcel))?;
        }
    }
    Ok(printer.all_accepted)
}
