//! The lines of a sentence file, decoded as the bytes arrive.

use encoding_rs::{Decoder, UTF_8};

use super::{decode, spellings};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::base::normalize::composed;
use crate::base::words::is_unprintable;
use crate::grammar::Input;

/// The longest byte-order mark.
const MARK_BYTES: usize = 3;

/// Turns the bytes of a sentence file into sentences, a piece at a time.
///
/// It takes the encodings that grammar files have, and skips blank lines and `//` lines.
///
/// ```
/// let mut lines = cykforest::SentenceLines::new(Default::default());
/// assert_eq!(lines.feed(b"ab\r\n// a comment\r\nba")?, ["ab"]);
/// assert_eq!(lines.finish()?, ["ba"]);
/// # Ok::<(), cykforest::Error>(())
/// ```
pub struct SentenceLines {
    limits: Limits,
    decoding: Decoding,
    /// The start of a line that has not ended.
    pending: Vec<u8>,
    input: Input,
}

enum Decoding {
    NotYetKnown,
    /// The bytes are kept as they are, and decoded a line at a time.
    Narrow,
    /// UTF-16, which is turned into UTF-8 as it comes.
    Wide(Decoder),
}

#[derive(Clone, Copy, PartialEq)]
enum Sequel {
    MoreBytes,
    EndOfFile,
}

impl SentenceLines {
    /// Starts a file. [`Limit::Input`] bounds each line.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            decoding: Decoding::NotYetKnown,
            pending: Vec::new(),
            input: Input::Tokens,
        }
    }

    /// Reads lines for this kind of input. As [`Input::Characters`], every line is a sentence, and
    /// is kept as it is but for its line break.
    #[must_use]
    pub fn input(self, input: Input) -> Self {
        Self { input, ..self }
    }

    /// Takes the next bytes, and returns the sentences that they complete.
    ///
    /// # Errors
    ///
    /// If the bytes are not text, or a line is too long.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<Vec<String>> {
        // What is pending has no line break, so a long line is not searched again and again.
        let searched = match self.decoding {
            Decoding::NotYetKnown => 0,
            Decoding::Narrow | Decoding::Wide(_) => self.pending.len(),
        };
        self.append(bytes, Sequel::MoreBytes)?;
        let other_break = match self.input {
            Input::Tokens => b'\r',
            Input::Characters => b'\n',
        };
        let sentences = match memchr::memrchr2(b'\n', other_break, &self.pending[searched..]) {
            Some(last_break) => self.take(searched + last_break + 1)?,
            None => Vec::new(),
        };
        self.limits
            .check(Limit::Input, self.pending.len(), "the sentence")?;
        Ok(sentences)
    }

    /// Ends the file, and returns its last sentence if no line break followed it.
    ///
    /// # Errors
    ///
    /// If the bytes are not text.
    pub fn finish(mut self) -> Result<Vec<String>> {
        self.append(&[], Sequel::EndOfFile)?;
        self.take(self.pending.len())
    }

    fn append(&mut self, bytes: &[u8], sequel: Sequel) -> Result<()> {
        let is_last = sequel == Sequel::EndOfFile;
        match &mut self.decoding {
            Decoding::Narrow => self.pending.extend(bytes),
            Decoding::Wide(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0);
                let mut text = String::with_capacity(room);
                // With that much room, the decoder takes all the bytes.
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                self.pending.extend(text.bytes());
            }
            Decoding::NotYetKnown => {
                self.pending.extend(bytes);
                // A short line that is typed must be answered without waiting for the next.
                if self.pending.len() >= MARK_BYTES || self.pending.contains(&b'\n') || is_last {
                    self.choose_decoding(sequel)?;
                }
            }
        }
        Ok(())
    }

    fn choose_decoding(&mut self, sequel: Sequel) -> Result<()> {
        let first_bytes = std::mem::take(&mut self.pending);
        let (encoding, mark_length) = decode::sniff(&first_bytes)?;
        self.decoding = if encoding == UTF_8 {
            Decoding::Narrow
        } else {
            Decoding::Wide(encoding.new_decoder_without_bom_handling())
        };
        self.append(&first_bytes[mark_length..], sequel)
    }

    /// Takes the sentences out of the first `length` pending bytes.
    fn take(&mut self, length: usize) -> Result<Vec<String>> {
        let text = decode::narrow(&self.pending[..length]);
        decode::refuse_nul(&text)?;
        let sentences = match self.input {
            Input::Tokens => clean_sentences(&text),
            Input::Characters => text.lines().map(str::to_owned).collect(),
        };
        self.pending.drain(..length);
        Ok(sentences)
    }
}

fn clean_sentences(text: &str) -> Vec<String> {
    let mut sentences = Vec::new();
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]) {
        let line = composed(&text[start..end]);
        if is_sentence(line.trim()) {
            sentences.push(line.into_owned());
        }
        start = end + 1;
    }
    sentences
}

fn is_sentence(trimmed: &str) -> bool {
    !trimmed.is_empty()
        && !trimmed.starts_with(spellings::LINE_COMMENT)
        && trimmed != decode::END_OF_FILE
}

/// Whether `line` is fit to print, and is read whole as a sentence wherever it stands in a file.
/// White space at either end would be read, but cannot be seen.
pub(super) fn is_safe_line(line: &str) -> bool {
    is_sentence(line)
        && line.trim().len() == line.len()
        && !line.contains(is_unprintable)
        && !decode::starts_document(line.as_bytes())
}
