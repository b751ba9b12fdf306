//! Timing processes, and their peak memory.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

pub(crate) const SDIF: &str = env!("CARGO_BIN_EXE_sdif");

/// A command whose output is thrown away.
pub(crate) struct Job {
    argv: Vec<OsString>,
    inputs: Vec<PathBuf>,
    is_on_one_thread: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) millis: f64,
    /// In bytes.
    pub(crate) peak: f64,
}

impl Job {
    pub(crate) fn new(program: impl AsRef<OsStr>) -> Self {
        Self {
            argv: vec![program.as_ref().to_owned()],
            inputs: Vec::new(),
            is_on_one_thread: false,
        }
    }

    pub(crate) fn arg(mut self, arg: impl Into<OsString>) -> Self {
        self.argv.push(arg.into());
        self
    }

    /// Adds an argument that names a file or a folder to read.
    pub(crate) fn input(mut self, path: &Path) -> Self {
        self.inputs.push(path.to_owned());
        self.arg(path)
    }

    pub(crate) fn on_one_thread(mut self) -> Self {
        self.is_on_one_thread = true;
        self
    }

    /// The program's name and its first argument.
    pub(crate) fn title(&self) -> String {
        let mut words = Vec::new();
        for word in self.argv.iter().take(2) {
            words.push(
                Path::new(word)
                    .file_name()
                    .unwrap_or(word)
                    .to_string_lossy(),
            );
        }
        if self.is_on_one_thread {
            words.push("on one thread".into());
        }
        words.join(" ")
    }

    /// The size of all the inputs, in bytes.
    pub(crate) fn input_size(&self) -> io::Result<u64> {
        let mut size = 0;
        for input in &self.inputs {
            if input.is_dir() {
                for file in input.read_dir()? {
                    size += file?.metadata()?.len();
                }
            } else {
                size += input.metadata()?.len();
            }
        }
        Ok(size)
    }

    /// Whether 1 is a result of this job: it finds that files differ, or are not formatted.
    fn may_find_something(&self) -> bool {
        self.argv
            .iter()
            .any(|word| word == "diff" || word == "--check")
    }

    /// `None` if the program is not installed.
    fn run(&self) -> io::Result<Option<Timing>> {
        let mut command = Command::new(&self.argv[0]);
        command.args(&self.argv[1..]).env("LC_ALL", "C");
        if self.is_on_one_thread {
            command.env("RAYON_NUM_THREADS", "1");
        }
        let start = Instant::now();
        let Ended { status, peak } =
            match command.stdout(Stdio::null()).stderr(Stdio::null()).spawn() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                child => wait(child?)?,
            };
        let is_finding = status.code() == Some(1) && self.may_find_something();
        if !status.success() && !is_finding {
            return Err(io::Error::other(format!(
                "{:?} ended with {status}",
                self.argv
            )));
        }
        Ok(Some(Timing {
            millis: start.elapsed().as_secs_f64() * 1e3,
            peak,
        }))
    }
}

struct Ended {
    status: ExitStatus,
    /// Peak memory, in bytes.
    peak: f64,
}

#[cfg(unix)]
fn wait(mut child: Child) -> io::Result<Ended> {
    let usage = wait4::Wait4::wait4(&mut child)?;
    Ok(Ended {
        status: usage.status,
        peak: usage.rusage.maxrss as f64,
    })
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> io::Result<Ended> {
    Ok(Ended {
        status: child.wait()?,
        peak: f64::NAN,
    })
}

pub(crate) fn median(mut samples: Vec<f64>) -> Option<f64> {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied()
}

/// The medians of two jobs, run alternately after one run that warms the caches.
///
/// Quick jobs get ten times the runs.
pub(crate) fn in_turn(jobs: [&Job; 2], runs: usize) -> io::Result<[Option<Timing>; 2]> {
    let warm = [jobs[0].run()?, jobs[1].run()?];
    let is_quick = warm.iter().flatten().all(|timing| timing.millis < 100.0);
    let runs = if is_quick { 10 * runs } else { runs };
    let mut first = Vec::new();
    let mut second = Vec::new();
    for _ in 0..runs {
        first.extend(jobs[0].run()?);
        second.extend(jobs[1].run()?);
    }
    Ok([median_timing(&first), median_timing(&second)])
}

fn median_timing(timings: &[Timing]) -> Option<Timing> {
    Some(Timing {
        millis: median(timings.iter().map(|timing| timing.millis).collect())?,
        peak: median(timings.iter().map(|timing| timing.peak).collect())?,
    })
}
