//! Tests of the `sdif` binary. They rely on a Unix shell, links and modes.

#![cfg(unix)]

mod catalogue;
mod check;
mod csv;
mod docs;
mod editing;
mod finding;
mod fmt;
mod hash;
mod help;
mod infer;
mod json;
mod lsp;
mod merge;
mod patches;
mod peers;
mod query;
mod recipes;
mod reference;
mod released;
mod schemas;
mod shell;
mod upstream;
mod writing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SDIF: &str = env!("CARGO_BIN_EXE_sdif");

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The contents of each block of `markdown` that is fenced as `language`.
fn code_blocks<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    let mut blocks = Vec::new();
    for rest in markdown.split(&format!("```{language}\n")).skip(1) {
        blocks.push(rest.split_once("```").unwrap().0);
    }
    blocks
}

/// A temporary folder to run commands in.
struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a line of shell, in which `sdif` is the binary under test.
    fn run(&self, line: &str) -> Ran {
        let path = format!(
            "{}:{}",
            Path::new(SDIF).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .env("PATH", path)
            // The user's own Git settings must not decide a test.
            .env("GIT_CONFIG_GLOBAL", self.0.path().join(".gitconfig"))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .envs(["GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"].map(|name| (name, "Test")))
            .env("EMAIL", "test@example.org")
            .env("XDG_CONFIG_HOME", self.0.path().join(".config"))
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        let output = command.stdin(Stdio::null()).output().unwrap();
        Ran {
            code: output.status.code().unwrap_or(-1),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    fn says(self, part: &str) -> Self {
        assert!(self.err.contains(part), "no {part:?} in {self:#?}");
        self
    }

    #[track_caller]
    fn prints(self, out: &str) -> Self {
        assert_eq!(self.out, out, "{self:#?}");
        self
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}
