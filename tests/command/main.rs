//! The command, run as a user runs it.

mod dashes;
#[cfg(target_os = "linux")]
mod destinations;
mod examples;
mod grammar_arguments;
mod manners;
mod manual;
mod many_sentences;
mod marking;
mod options;
mod real_text;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder to run in, with a copy of `grammars/`.
struct Desk(TempDir);

#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::create_dir(desk.path("grammars")).unwrap();
        for file in fs::read_dir(project_file("grammars"))
            .unwrap()
            .map(Result::unwrap)
        {
            fs::copy(file.path(), desk.path("grammars").join(file.file_name())).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.path(name), text).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split as a shell would split them.
    fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_cykforest"));
        command.args(shlex::split(arguments).unwrap());
        command
    }

    fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        for name in ["COLUMNS", "NO_COLOR", "CLICOLOR_FORCE"] {
            command.env_remove(name);
        }
        command
    }

    fn run(&self, arguments: &str) -> Run {
        finish(&mut self.command(arguments), "")
    }
}

fn finish(command: &mut Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        code: output.status.code().unwrap(),
        out,
        errors,
    }
}

impl Run {
    #[track_caller]
    fn answers(self, code: i32) -> String {
        assert!(self.code == code && self.errors.is_empty(), "{self:?}");
        self.out
    }

    #[track_caller]
    fn fails_with(self, message: &str) {
        assert!(self.code == 2 && self.errors.contains(message), "{self:?}");
    }
}
