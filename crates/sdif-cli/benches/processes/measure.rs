//! Timing processes, and their peak memory.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

/// A command whose output is thrown away.
pub(crate) struct Job {
    argv: Vec<OsString>,
    threads: Option<&'static str>,
    exit_code: i32,
}

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) millis: f64,
    /// In bytes.
    pub(crate) peak: f64,
}

impl Job {
    pub(crate) fn new(program: impl AsRef<OsStr>, args: &str, files: &[&Path]) -> Self {
        let argv = [program.as_ref().into()]
            .into_iter()
            .chain(args.split(' ').map(Into::into))
            .chain(files.iter().map(Into::into));
        Self {
            argv: argv.collect(),
            threads: None,
            exit_code: 0,
        }
    }

    pub(crate) fn arg(mut self, arg: &str) -> Self {
        self.argv.push(arg.into());
        self
    }

    pub(crate) fn threads(self, threads: &'static str) -> Self {
        Self {
            threads: Some(threads),
            ..self
        }
    }

    pub(crate) fn exits(self, exit_code: i32) -> Self {
        Self { exit_code, ..self }
    }

    /// `None` if the program is not installed.
    fn run(&self) -> io::Result<Option<Timing>> {
        let mut command = Command::new(&self.argv[0]);
        command
            .args(&self.argv[1..])
            .env("LC_ALL", "C")
            .envs(self.threads.map(|threads| ("RAYON_NUM_THREADS", threads)));
        let start = Instant::now();
        let (status, peak) = match command.stdout(Stdio::null()).stderr(Stdio::null()).spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            child => wait(child?)?,
        };
        if status.code() != Some(self.exit_code) {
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

#[cfg(unix)]
fn wait(mut child: Child) -> io::Result<(ExitStatus, f64)> {
    wait4::Wait4::wait4(&mut child).map(|usage| (usage.status, usage.rusage.maxrss as f64))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> io::Result<(ExitStatus, f64)> {
    child.wait().map(|status| (status, f64::NAN))
}

pub(crate) fn median(mut samples: Vec<f64>) -> Option<f64> {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied()
}

/// The medians of two jobs, run alternately after one run that warms the caches. Quick jobs get ten times the runs.
pub(crate) fn in_turn(jobs: [&Job; 2], runs: usize) -> io::Result<[Option<Timing>; 2]> {
    let warm = [jobs[0].run()?, jobs[1].run()?];
    let is_quick = warm.iter().flatten().all(|timing| timing.millis < 100.0);
    let rounds = (0..if is_quick { 10 * runs } else { runs })
        .map(|_| Ok([jobs[0].run()?, jobs[1].run()?]))
        .collect::<io::Result<Vec<_>>>()?;
    Ok([0, 1].map(|job| {
        let of = |measure: fn(Timing) -> f64| {
            median(
                rounds
                    .iter()
                    .filter_map(|round| round[job].map(measure))
                    .collect(),
            )
        };
        Some(Timing {
            millis: of(|timing| timing.millis)?,
            peak: of(|timing| timing.peak)?,
        })
    }))
}
