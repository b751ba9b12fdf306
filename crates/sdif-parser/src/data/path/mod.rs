//! Paths, such as `owner.id` and `tasks[id=T2].state`: built, printed, parsed and followed.
//!
//! Any path that is printed can be followed, and leads to the part that was meant. [`DataPath`] and
//! [`Paths`] build the text, [`Path`] parses it, and [`walk()`] follows it through anything that has
//! [`Parts`]: a parsed document for `get`, a tree of lines for `edit`.
//!
//! | Step | Leads to |
//! |---|---|
//! | `.key`, `."any key"` | a member, or a cell; after a table, the whole column |
//! | `[2]`, `[-1]` | a row or an item, counted from 0 or from the end |
//! | `[column=text]` | the one row with that cell |
//! | `[a=1,b=2]` | the one row with all those cells |
//! | `[text]` | the one row with that key |
//! | `[*]`, `[?column=text]` | each row or item; each with that cell |
//!
//! A shell takes the quotes off `"db.host"`. So where no `db` leads on, `db.host` is that one key.

mod build;
mod parse;
mod route;
mod walk;

pub use build::{DataPath, Paths};
pub use parse::{Condition, Path, Step};
pub use route::{Route, described};
pub use walk::{Inside, Matches, Naming, Parts, Reached, follow, follow_all, picked, walk};
