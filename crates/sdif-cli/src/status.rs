use std::process::ExitCode;

use sdif::{Code, Diagnostics, Severity};

/// How a command ended. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Success,
    /// Invalid, unformatted, different, or no match.
    Finding,
    /// The work could not be done: usage, I/O, policy, or a bad schema.
    Failure,
}

impl Status {
    pub(crate) fn of(problems: &Diagnostics) -> Self {
        let errors = problems
            .iter()
            .filter(|problem| problem.severity() == Severity::Error);
        let is_failure = |code: Code| {
            code.is_policy() || matches!(code, Code::Io | Code::Schema | Code::Query | Code::Usage)
        };
        errors
            .map(|error| {
                if is_failure(error.code()) {
                    Self::Failure
                } else {
                    Self::Finding
                }
            })
            .max()
            .unwrap_or_default()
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
