//! How far a path has been followed, and what to say where it leads nowhere.

use sdif_diagnostic::suggest::{closest, counted};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::keys::VALUE;

use super::{DataPath, Path, Step};

/// How many names are looked at for a suggestion, and how many are listed without one.
pub(super) const MOST_CANDIDATES: usize = 1000;
const MOST_LISTED: usize = 10;

/// A path, and how far it has been followed.
#[derive(Clone, Copy, Debug)]
pub struct Route<'p> {
    path: &'p Path<'p>,
    taken: usize,
}

impl<'p> Route<'p> {
    /// The whole way of `path`, from the top of a document.
    pub fn new(path: &'p Path<'p>) -> Self {
        Self { path, taken: 0 }
    }

    /// The next step as it is written, without a dot before it.
    pub(super) fn written(self) -> &'p str {
        let written = &self.path.text[self.behind().len()..self.path.ends[self.taken]];
        written.trim_start_matches('.')
    }

    /// The keys that lead to the table that has been reached, without the rows on the way.
    pub(super) fn keys_behind(self) -> impl Iterator<Item = &'p str> {
        (0..self.taken).filter_map(move |taken| {
            let at = Self { taken, ..self };
            // Quoted in brackets, a name may pick a row. It does not if a table is what it leads to.
            let may_pick_row = at.written().starts_with('[') && taken + 1 < self.taken;
            match at.step()? {
                Step::Key(key) if !may_pick_row && key != VALUE => Some(&**key),
                _ => None,
            }
        })
    }

    /// The whole path, with `step` in place of the next one.
    pub fn with_step(self, step: &str) -> String {
        let after = &self.path.text[self.path.ends[self.taken]..];
        [self.behind(), step, after].concat()
    }

    /// The whole path, with `[*]` before the next step, which is a key.
    pub fn in_each_row(self) -> String {
        self.with_step(&format!("[*].{}", self.written()))
    }

    /// The position that the next step means among `count` items, if it is one.
    ///
    /// # Errors
    /// If it is past either end.
    pub fn position(self, count: usize) -> Result<Option<usize>, Draft> {
        match self.step() {
            Some(&Step::Index(index)) if index < count => Ok(Some(index)),
            Some(&Step::FromEnd(back)) if (1..=count).contains(&back) => Ok(Some(count - back)),
            Some(Step::Index(_) | Step::FromEnd(_)) => Err(self.no_index(count)),
            _ => Ok(None),
        }
    }

    /// The steps that are left.
    pub fn steps(self) -> &'p [Step<'p>] {
        &self.path.steps[self.taken..]
    }

    /// Whether they may lead to several parts, by `[*]` or `[?…]`.
    pub fn names_many(self) -> bool {
        self.steps().iter().any(|it| matches!(it, Step::Each(_)))
    }

    /// The whole path, as it is written.
    pub fn path(self) -> &'p str {
        self.path.text
    }

    /// The next step.
    pub fn step(self) -> Option<&'p Step<'p>> {
        self.steps().first()
    }

    /// The route after the next step.
    pub fn advanced(self) -> Self {
        let taken = self.taken + 1;
        Self { taken, ..self }
    }

    /// The keys that come next, joined by dots, and the route after them.
    pub fn dotted_name(mut self) -> Option<(String, Self)> {
        let mut keys = Vec::new();
        while let Some(Step::Key(key)) = self.step() {
            keys.push(&**key);
            self = self.advanced();
        }
        (!keys.is_empty()).then(|| (keys.join("."), self))
    }

    /// The part of the path that has been followed.
    fn behind(self) -> &'p str {
        match self.taken {
            0 => "",
            taken => &self.path.text[..self.path.ends[taken - 1]],
        }
    }

    /// What a message calls the part that has been reached.
    pub fn here(self) -> String {
        match self.behind() {
            "" => "the document".to_owned(),
            behind => format!("`{}`", shown(behind)),
        }
    }

    /// An error for an edit that cannot be made to the part that has been reached.
    pub fn refusal(self, what_is_wrong: &str) -> Draft {
        Draft::error(Code::Edit, format!("{} {what_is_wrong}", self.here()))
    }

    fn absent(self, what_is_wrong: &str) -> Draft {
        self.refusal(what_is_wrong).code(Code::PathNotFound)
    }

    /// The error for a key that is none of `names`. `noun` is `key` or `column`.
    pub fn no_name(
        self,
        noun: &str,
        name: &str,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Draft {
        let problem = self.absent(&format!("has no {noun} `{}`", shown(name)));
        let names: Vec<_> = names.into_iter().take(MOST_CANDIDATES).collect();
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let dotted = format!("{name}.");
        if let Some(whole) = names.iter().find(|other| other.starts_with(&dotted)) {
            let quoted = shown(DataPath::new().key(whole).as_ref());
            return problem.hint(format!(
                "did you mean `{quoted}`? A key with a dot needs its quotes, in a shell too"
            ));
        }
        with_offer(problem, name, &names, &format!("its {noun}s are"))
    }

    /// The error for a position past the last of `count` rows or items.
    pub(super) fn no_index(self, count: usize) -> Draft {
        let items = counted(count, "item");
        let problem = self.absent(&format!(
            "has {items}, so there is no `{}`",
            shown(self.written())
        ));
        match count {
            0 => problem,
            _ => problem.hint(format!("positions go from 0 to {}", count - 1)),
        }
    }

    /// The error for a text that is none of the `cells` of its column.
    pub fn no_row(
        self,
        column: &str,
        text: &str,
        cells: impl Iterator<Item = impl AsRef<str>>,
    ) -> Draft {
        let column = shown(column);
        let problem = self.absent(&format!("has no row whose `{column}` is `{}`", shown(text)));
        let cells: Vec<_> = cells.take(MOST_CANDIDATES).collect();
        let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
        with_offer(problem, text, &cells, &format!("`{column}` holds"))
    }

    /// The error for `cells` that no row has together.
    pub(super) fn no_row_with(self, cells: &[(&str, &str)]) -> Draft {
        self.absent(&format!("has no row whose {}", described(cells)))
    }

    /// The error for `cells` that several rows have.
    pub(super) fn several_rows(self, cells: &[(&str, &str)]) -> Draft {
        self.refusal(&format!("has several rows whose {}", described(cells)))
            .code(Code::DuplicateKey)
            .hint("pick the row by a column that tells it apart, or by its position, as in `[0]`")
    }

    /// The error for a key that an object has more than once.
    pub(super) fn repeated_key(self, key: &str) -> Draft {
        self.refusal(&format!("has the key `{}` more than once", shown(key)))
            .code(Code::DuplicateField)
            .hint("rename one, or join the values in a list")
    }

    /// The error for a step into something that has no parts.
    pub fn not_a_container(self) -> Draft {
        self.absent("is a single value, with nothing inside it")
    }

    /// The error for a `[*]` or `[?…]` where one part is wanted.
    pub fn not_one_part(self) -> Draft {
        let step = shown(self.written());
        let message = format!("`{step}` names several parts, where one is wanted");
        Draft::error(Code::Path, message).hint("pick a row, as in `[0]` or `[id=T2]`")
    }

    /// The error for brackets after an object or a row.
    pub fn not_a_sequence(self) -> Draft {
        self.absent("is not a table or a list")
            .hint("name what is inside it after a dot, as in `owner.id`")
    }

    /// The error for a key or a cell in brackets after a list of plain values.
    pub fn not_a_sequence_of_rows(self) -> Draft {
        self.absent("has no rows to pick from")
            .hint("pick an item by its position, as in `[0]`")
    }

    /// The error for a key after a table or a list.
    pub fn not_a_map(self, key: &str) -> Draft {
        let example = shown(&format!("{}[0].{key}", self.behind()));
        self.absent("is a table or a list, so it has no keys")
            .hint(format!("pick a row or an item first, as in `{example}`"))
    }
}

/// Such as ``` `app` is `api` and `env` is `prod` ```.
pub fn described(cells: &[(&str, &str)]) -> String {
    let each = |(column, text): &(&str, &str)| format!("`{}` is `{}`", shown(column), shown(text));
    cells.iter().map(each).collect::<Vec<_>>().join(" and ")
}

/// `problem` with the closest of `candidates` as its hint, or else the first few.
fn with_offer(problem: Draft, wrong: &str, candidates: &[&str], lead_in: &str) -> Draft {
    if let Some(found) = closest(wrong, candidates.iter().copied()) {
        return problem.hint(format!("did you mean `{}`?", shown(found)));
    }
    let mut listed = Vec::new();
    for candidate in candidates.iter().take(MOST_LISTED) {
        listed.push(format!("`{}`", shown(candidate)));
    }
    if candidates.len() > MOST_LISTED {
        listed.push("…".to_owned());
    }
    if listed.is_empty() {
        return problem;
    }
    problem.hint(format!("{lead_in} {}", listed.join(", ")))
}
