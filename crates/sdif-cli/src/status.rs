//! How a command ends, and its exit code.

use std::process::ExitCode;

use sdif::{Code, Diagnostics, Severity};

/// How a command ended, or the problems that stopped it, which are still to be shown.
pub(crate) type Outcome = sdif::Result<Status>;

/// How a command ended. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// Invalid, unformatted, different, or no match.
    Finding,
    /// The work could not be done: usage, I/O, policy, or a bad schema.
    Failure,
}

impl Status {
    pub(crate) fn of(problems: &Diagnostics) -> Self {
        let mut status = Self::Success;
        for problem in problems {
            if problem.severity() != Severity::Error {
                continue;
            }
            let code = problem.code();
            if code.is_policy()
                || matches!(
                    code,
                    Code::Io | Code::Schema | Code::Query | Code::Path | Code::Usage
                )
            {
                return Self::Failure;
            }
            status = Self::Finding;
        }
        status
    }

    pub(crate) fn finding_if(found: bool) -> Self {
        if found { Self::Finding } else { Self::Success }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
