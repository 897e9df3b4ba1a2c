//! The sentences that are still to be answered, read as they are needed.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cli::dashes::SentenceArgument;
use crate::cli::failure::{Failure, Fallible};
use crate::cli::input::{self, Sentences};
use crate::cli::progress::Ticker;
use crate::cli::session::Session;

/// A file is read this far ahead, so that its end is seen in time to share out the rest evenly.
const READ_AHEAD_BYTES: usize = 1 << 16;

pub(in crate::cli) struct Queue {
    /// Those that are not read to their end, in the order in which they are answered.
    sources: VecDeque<Source>,
    waiting: VecDeque<Sentence>,
    waiting_bytes: usize,
    sentences_read: usize,
    bytes_read: u64,
    /// Why reading stopped. It is told after the answers to all that was read before.
    failure: Option<Failure>,
}

enum Source {
    /// One sentence that has been read whole.
    Whole(String, Origin),
    Lines(Box<Sentences>),
}

pub(in crate::cli) struct Sentence {
    pub(in crate::cli) text: String,
    pub(in crate::cli) origin: Origin,
    /// From 1.
    pub(in crate::cli) number: usize,
    /// Whether it is the first, and no second had come when it was taken.
    pub(in crate::cli) is_alone: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(in crate::cli) enum Origin {
    Argument,
    Line,
    /// All of the file of this name.
    Text(Box<str>),
}

/// Neighbouring sentences, which one worker answers.
pub(super) struct Batch {
    pub(super) sentences: Vec<Sentence>,
    /// Why the input ends after them, if it ends badly.
    pub(super) failure: Option<Failure>,
    pub(super) extent: Extent,
}

/// Where a batch stands in the input.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) bytes_before: u64,
    pub(super) bytes: usize,
}

impl Queue {
    /// The arguments, the file and the texts; standard input if there are none.
    pub(in crate::cli) fn open(
        session: &mut Session,
        arguments: &[SentenceArgument],
        file: Option<&Path>,
        texts: &[PathBuf],
    ) -> Fallible<Self> {
        let standard_input = Path::new("-");
        let mut open = |path| session.sentences(path).map(Box::new).map(Source::Lines);
        let mut sources = VecDeque::new();
        for argument in arguments {
            sources.push_back(match argument {
                SentenceArgument::StandardInput => open(standard_input)?,
                SentenceArgument::Text(text) => Source::Whole(text.clone(), Origin::Argument),
            });
        }
        if let Some(path) = file {
            sources.push_back(open(path)?);
        }
        if sources.is_empty() && texts.is_empty() {
            sources.push_back(open(standard_input)?);
        }
        for path in texts {
            sources.push_back(Source::Whole(
                session.text(path)?,
                Origin::Text(input::name_of(path).into()),
            ));
        }
        Ok(Self {
            sources,
            waiting: VecDeque::new(),
            waiting_bytes: 0,
            sentences_read: 0,
            bytes_read: 0,
            failure: None,
        })
    }

    /// Reads until `count` sentences have come or the input ends. If a second one can be had
    /// without waiting, it is read too.
    pub(in crate::cli) fn wait_for(&mut self, count: usize, ticker: &Ticker) -> Fallible<()> {
        while !self.sources.is_empty()
            && (self.waiting.len() < count || (self.waiting.len() < 2 && self.can_read_ahead()))
        {
            ticker.aside(|| self.read())?;
        }
        Ok(())
    }

    /// Whether no sentence has come so far.
    pub(in crate::cli) fn is_empty(&self) -> bool {
        self.sentences_read == 0
    }

    /// Whether more than one has come so far.
    pub(in crate::cli) fn has_several(&self) -> bool {
        self.sentences_read > 1
    }

    pub(super) fn may_have_several(&self) -> bool {
        self.has_several() || !self.sources.is_empty()
    }

    /// Whether taking a batch can mean waiting for someone to type.
    pub(super) fn may_wait(&self) -> bool {
        self.sources.iter().any(|source| source.size().is_none())
    }

    /// The bytes of all the input, if they are known.
    pub(super) fn size(&self) -> Option<u64> {
        let unread: Option<u64> = self.sources.iter().map(Source::size).sum();
        Some(self.bytes_read + unread?)
    }

    /// The next sentence, and those after it up to about `most_bytes`; `None` at the end. The last
    /// sentences are left in equal shares for `jobs` workers.
    pub(super) fn take(&mut self, mut most_bytes: usize, jobs: usize) -> Option<Batch> {
        self.refill();
        if self.sources.is_empty() {
            most_bytes = most_bytes.min(self.waiting_bytes / jobs);
        }
        let mut count = 0;
        let mut bytes = 0;
        for sentence in &self.waiting {
            if count > 0 && bytes + sentence.bytes() > most_bytes {
                break;
            }
            count += 1;
            bytes += sentence.bytes();
        }
        let mut batch = Batch {
            sentences: self.waiting.drain(..count).collect(),
            failure: None,
            extent: Extent {
                bytes_before: self.bytes_read.saturating_sub(self.waiting_bytes as u64),
                bytes,
            },
        };
        self.waiting_bytes -= bytes;
        match batch.sentences.first_mut() {
            Some(first) => first.is_alone = !self.has_several(),
            None => batch.failure = Some(self.failure.take()?),
        }
        Some(batch)
    }

    /// Leaves nothing waiting only at the end of the input.
    fn refill(&mut self) {
        while !self.sources.is_empty()
            && (self.waiting.is_empty()
                || (self.waiting_bytes < READ_AHEAD_BYTES && self.can_read_ahead()))
        {
            if let Err(failure) = self.read() {
                self.failure = Some(failure);
                self.sources.clear();
            }
        }
    }

    /// Whoever feeds a pipe or a terminal may be waiting for the last answer.
    fn can_read_ahead(&self) -> bool {
        self.sources.front().and_then(Source::size).is_some()
    }

    /// One argument, or one read's worth of lines.
    fn read(&mut self) -> Fallible<()> {
        match self.sources.pop_front() {
            None => {}
            Some(Source::Whole(text, origin)) => {
                self.bytes_read += text.len() as u64;
                self.add(text, origin);
            }
            Some(Source::Lines(mut lines)) => {
                let read_before = lines.input.bytes_read;
                if let Some(texts) = lines.more()? {
                    self.bytes_read += lines.input.bytes_read - read_before;
                    for text in texts {
                        self.add(text, Origin::Line);
                    }
                    self.sources.push_front(Source::Lines(lines));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, text: String, origin: Origin) {
        self.sentences_read += 1;
        let sentence = Sentence {
            text,
            origin,
            number: self.sentences_read,
            is_alone: false,
        };
        self.waiting_bytes += sentence.bytes();
        self.waiting.push_back(sentence);
    }
}

pub(super) fn lock(queue: &Mutex<Queue>) -> MutexGuard<'_, Queue> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Source {
    /// The bytes that are left, unless this is a pipe or a terminal.
    fn size(&self) -> Option<u64> {
        match self {
            Self::Whole(text, _) => Some(text.len() as u64),
            Self::Lines(lines) => Some(lines.input.size?.saturating_sub(lines.input.bytes_read)),
        }
    }
}

impl Sentence {
    /// What messages call it. A sentence that is alone needs no name.
    pub(super) fn name(&self) -> Option<String> {
        match &self.origin {
            Origin::Text(file) => Some(file.to_string()),
            _ => (!self.is_alone).then(|| format!("sentence {}", self.number)),
        }
    }

    /// With its line break.
    fn bytes(&self) -> usize {
        self.text.len() + 1
    }
}
