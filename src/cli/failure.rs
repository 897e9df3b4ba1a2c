//! Why a command ends with an error.

use std::io;

use cykforest::{Diagnostic, Error};

use super::limits;

pub(super) type Fallible<T> = Result<T, Failure>;

pub(super) enum Failure {
    /// Whoever read the output has gone, which is no one's fault.
    ClosedPipe,
    /// An error with no place in a text.
    Plain {
        message: String,
        cure: Option<String>,
    },
    /// Errors at places in the grammar or sentence called `name`.
    InFile {
        name: String,
        diagnostics: Vec<Diagnostic>,
    },
}

impl Failure {
    pub(super) fn new(message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self::Plain {
            message: message.into(),
            cure: Some(cure.into()),
        }
    }

    pub(super) fn no_sentence_given() -> Self {
        Self::new(
            "this command needs a sentence",
            "give it after the grammar (\"\" is the empty one), or with --file",
        )
    }

    /// `name` is that of a file, or "standard input".
    pub(super) fn no_sentence_in(name: &str) -> Self {
        Self::new(
            format!("{name} has no sentence"),
            "write it on one line; ~ is the empty sentence",
        )
    }

    /// `action` is a verb with its object, such as "read grammar.gra".
    pub(super) fn io(action: &str, error: &io::Error) -> Self {
        let cannot = |reason: &str| format!("cannot {action}: {reason}");
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            io::ErrorKind::NotFound => {
                Self::new(cannot("there is no such file or folder"), "check the path")
            }
            io::ErrorKind::IsADirectory => Self::new(cannot("it is a folder"), "name a file"),
            io::ErrorKind::StorageFull => Self::new(
                cannot("no space is left on the disk"),
                "make room, or write somewhere else",
            ),
            io::ErrorKind::PermissionDenied => Self::new(
                cannot("permission is denied"),
                "check the permissions of the file and its folder",
            ),
            _ => Self::Plain {
                message: cannot(&error.to_string()),
                cure: None,
            },
        }
    }

    /// For a list of many files.
    pub(super) fn in_a_line(&self) -> String {
        match self {
            Self::ClosedPipe => "the pipe is closed".to_owned(),
            Self::Plain { message, .. } => message.clone(),
            Self::InFile { diagnostics, .. } => diagnostics
                .first()
                .map_or(String::new(), ToString::to_string),
        }
    }

    /// The library's error, with the name of the file or sentence that caused it.
    pub(super) fn in_file(name: &str, error: Error) -> Self {
        match Self::from(error) {
            Self::InFile { diagnostics, .. } => Self::InFile {
                name: name.to_owned(),
                diagnostics,
            },
            Self::Plain { message, cure } => Self::Plain {
                message: format!("{name}: {message}"),
                cure,
            },
            Self::ClosedPipe => Self::ClosedPipe,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(diagnostics) => Self::InFile {
                name: "input".to_owned(),
                diagnostics,
            },
            Error::Limit(passed) => Self::new(passed.to_string(), limits::cure(passed.limit())),
            other => Self::Plain {
                message: other.to_string(),
                cure: None,
            },
        }
    }
}
