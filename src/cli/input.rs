//! Files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use cykforest::{Limit, Limits, SentenceLines};
use encoding_rs::{Encoding, UTF_8};
use same_file::Handle;

use super::failure::{Failure, Fallible};

const CHUNK_BYTES: usize = 1 << 16;
const STANDARD_INPUT: &str = "standard input";
/// An argument with one of these, if it names no file, is the grammar itself.
const ARROWS: [&str; 16] = [
    "->",
    "=>",
    ":=",
    "<-",
    "→",
    "⟶",
    "⇒",
    "←",
    "−>",
    "\\to",
    "\\rightarrow",
    ": ",
    " = ",
    " > ",
    " - ",
    "|",
];
/// A line break as a shell leaves it inside quotes.
const ESCAPED_BREAK: &str = "\\n";

/// What a command has opened, so that it reads standard input once and overwrites none of it.
#[derive(Default)]
pub(super) struct Inputs {
    handles: Vec<Handle>,
    has_used_standard_input: bool,
}

impl Inputs {
    /// `-` is standard input.
    pub(super) fn open(&mut self, path: &Path) -> Fallible<Input> {
        if path == Path::new("-") {
            return self.open_standard();
        }
        let name = name_of(path);
        let file =
            File::open(path).map_err(|error| Failure::io(&format!("read {name}"), &error))?;
        if let Ok(handle) = file.try_clone().and_then(Handle::from_file) {
            self.handles.push(handle);
        }
        Ok(Input {
            name,
            size: size_of_file(&file),
            reader: Box::new(file),
            bytes_read: 0,
        })
    }

    /// The same for an argument that can also be the grammar itself.
    pub(super) fn open_grammar(&mut self, argument: &Path) -> Fallible<Input> {
        let Some(text) = grammar_in(argument) else {
            return self.open(argument);
        };
        Ok(Input {
            name: "the grammar".to_owned(),
            size: None,
            reader: Box::new(io::Cursor::new(with_line_breaks(text))),
            bytes_read: 0,
        })
    }

    fn open_standard(&mut self) -> Fallible<Input> {
        if self.has_used_standard_input {
            return Err(Failure::new(
                "standard input is needed twice",
                "give the grammar as a file, or the sentence as an argument",
            ));
        }
        self.has_used_standard_input = true;
        // The shell may have opened a file for it.
        let mut size = None;
        if let Ok(handle) = Handle::stdin() {
            size = size_of_file(handle.as_file());
            self.handles.push(handle);
        }
        Ok(Input {
            name: STANDARD_INPUT.to_owned(),
            reader: Box::new(io::stdin()),
            size,
            bytes_read: 0,
        })
    }

    /// Whether `path` is a regular file that has been opened, by whatever name.
    pub(super) fn contains(&self, path: &Path) -> bool {
        path.is_file() && Handle::from_path(path).is_ok_and(|handle| self.handles.contains(&handle))
    }
}

/// The rules, if an argument holds them and not a file's name.
pub(super) fn grammar_in(argument: &Path) -> Option<&str> {
    let text = argument.to_str()?;
    (has_arrow(text) && argument.symlink_metadata().is_err()).then_some(text)
}

fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

/// The rules with a line break for each `\n` that a name and an arrow follow.
fn with_line_breaks(rules: &str) -> String {
    let starts_rule = |part: &str| {
        let after_name = part.trim_start().trim_start_matches(char::is_alphanumeric);
        let arrows = ["->", "→", "::="];
        arrows
            .iter()
            .any(|arrow| after_name.trim_start().starts_with(arrow))
    };
    let mut text = String::new();
    for (index, part) in rules.split(ESCAPED_BREAK).enumerate() {
        if index > 0 {
            text += if starts_rule(part) {
                "\n"
            } else {
                ESCAPED_BREAK
            };
        }
        text += part;
    }
    text
}

/// What messages call the input at `path`.
pub(super) fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        STANDARD_INPUT.to_owned()
    } else {
        path.display().to_string()
    }
}

/// `None` unless it is a regular file.
fn size_of_file(file: &File) -> Option<u64> {
    let metadata = file.metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

pub(super) struct Input {
    pub(super) name: String,
    reader: Box<dyn Read + Send>,
    /// The size, if this is a regular file; anything else may be someone typing.
    pub(super) size: Option<u64>,
    pub(super) bytes_read: u64,
}

impl Input {
    /// All the bytes, or one more than the limit allows, which the library then refuses.
    pub(super) fn bytes(&mut self, limits: Limits) -> Fallible<Vec<u8>> {
        let most = limits.get(Limit::Input).saturating_add(1);
        // A spare byte lets the read find the end without growing the buffer.
        let capacity = self.size.map_or(0, |size| size.saturating_add(1).min(most));
        let mut bytes = Vec::with_capacity(capacity as usize);
        (&mut self.reader)
            .take(most)
            .read_to_end(&mut bytes)
            .map_err(|error| self.unreadable(&error))?;
        Ok(bytes)
    }

    /// All the text, with nothing changed: UTF-8, or UTF-16 with its mark.
    pub(super) fn text(&mut self, limits: Limits) -> Fallible<String> {
        let bytes = self.bytes(limits)?;
        if let Some((encoding, mark_length)) = Encoding::for_bom(&bytes)
            && encoding != UTF_8
        {
            return Ok(encoding
                .decode_without_bom_handling(&bytes[mark_length..])
                .0
                .into_owned());
        }
        String::from_utf8(bytes).or_else(|fault| {
            let bytes = fault.as_bytes();
            // The limit may have cut a character in two, and the parser will name the limit.
            if bytes.len() as u64 > limits.get(Limit::Input) {
                return Ok(String::from_utf8_lossy(bytes).into_owned());
            }
            let valid = &bytes[..fault.utf8_error().valid_up_to()];
            let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
            Err(Failure::new(
                format!(
                    "{} is not UTF-8 in line {line}, so its characters are not known",
                    self.name
                ),
                "save it as UTF-8",
            ))
        })
    }

    pub(super) fn sentences(self, limits: Limits, kind: cykforest::Input) -> Sentences {
        Sentences {
            input: self,
            lines: Some(SentenceLines::new(limits).input(kind)),
            chunk: vec![0; CHUNK_BYTES],
        }
    }

    /// One read, of whatever has come. Returns its length, which is 0 at the end.
    fn read_some(&mut self, chunk: &mut [u8]) -> Fallible<usize> {
        loop {
            match self.reader.read(chunk) {
                Ok(length) => {
                    self.bytes_read += length as u64;
                    return Ok(length);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.unreadable(&error)),
            }
        }
    }

    fn unreadable(&self, error: &io::Error) -> Failure {
        Failure::io(&format!("read {}", self.name), error)
    }
}

/// An input read as sentences, one a line.
pub(super) struct Sentences {
    pub(super) input: Input,
    /// `None` after the end.
    lines: Option<SentenceLines>,
    chunk: Vec<u8>,
}

impl Sentences {
    /// The sentences that one more read completes; `None` at the end.
    pub(super) fn more(&mut self) -> Fallible<Option<Vec<String>>> {
        let Some(mut lines) = self.lines.take() else {
            return Ok(None);
        };
        let length = self.input.read_some(&mut self.chunk)?;
        let sentences = if length == 0 {
            lines.finish()
        } else {
            let completed = lines.feed(&self.chunk[..length]);
            self.lines = Some(lines);
            completed
        };
        sentences
            .map(Some)
            .map_err(|error| Failure::in_file(&self.input.name, error))
    }
}
