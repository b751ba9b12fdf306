//! From XDI's JSON to a dataset.

use foldhash::HashMap;
use oxrdf::Term;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Severity, Sink};
use sdif_serde::tape::Kind;

use super::arcs::{CONTEXTUAL, LITERAL, literal, nested_path};
use crate::dataset::Dataset;
use crate::formats::job::Job;
use crate::formats::json::JsonPlace;
use crate::formats::xdi::{address, segment};
use crate::interner::Id;
use crate::terms::Position;

const ARC: &str = r#""=ada/+friend": ["=bob"]"#;

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let tape = sdif_serde::json::parse(text, Code::Xdi)?;
    let root = JsonPlace::root(tape.root(), Code::Xdi);
    root.expect(Kind::Object, "an XDI graph", &format!("{{{ARC}}}"))?;
    let mut reader = Reader {
        dataset,
        sink: job.sink,
    };
    let top = Scope {
        graph: None,
        path: "",
        depth: 0,
    };
    reader.graph(&root, &top)
}

struct Reader<'a> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
}

/// The key of an arc.
struct ArcKey<'t> {
    subject: Term,
    /// As it is written.
    predicate: &'t str,
}

/// The graph that is being read.
struct Scope<'a> {
    graph: Option<Id>,
    path: &'a str,
    depth: usize,
}

fn segments<'t>(address: &'t str, at: &JsonPlace<'_, '_>) -> Result<Vec<&'t str>, Draft> {
    address::segments(address).map_err(|fault| fault.draft(|message, hint| at.error(message, hint)))
}

impl Reader<'_> {
    fn graph(&mut self, object: &JsonPlace<'_, '_>, scope: &Scope<'_>) -> Result<(), Draft> {
        if scope.depth > address::MAX_DEPTH {
            let message = format!(
                "graphs nest deeper than the limit of {}",
                address::MAX_DEPTH
            );
            return Err(object
                .error(message, "flatten them")
                .code(Code::PolicyNestingDepth));
        }
        // How many graphs each arc has had, since a key may be repeated.
        let mut graph_counts = HashMap::default();
        for arc in object.children() {
            let key = match self.key(&arc) {
                Ok(key) => key,
                Err(problem) => {
                    self.sink.push(problem);
                    continue;
                }
            };
            let predicate_term = segment::to_term(key.predicate, Position::Name);
            let subject = self.dataset.intern(&key.subject)?;
            let predicate = self.dataset.intern(&predicate_term)?;
            if key.predicate == LITERAL {
                self.dataset
                    .add(scope.graph, subject, predicate, &literal(arc.item))?;
                continue;
            }
            for value in arc.children() {
                if value.item.kind() == Kind::Object && key.predicate != CONTEXTUAL {
                    let count = graph_counts.entry((subject, predicate)).or_insert(0);
                    *count += 1;
                    let path = nested_path(
                        scope.path,
                        &normal_key(&key.subject, &predicate_term),
                        *count,
                    );
                    let name = segment::graph_name(&path);
                    self.dataset.add(scope.graph, subject, predicate, &name)?;
                    let inner = Scope {
                        graph: Some(self.dataset.intern(&name)?),
                        path: &path,
                        depth: scope.depth + 1,
                    };
                    self.graph(&value, &inner)?;
                } else {
                    match Self::object(&value) {
                        Ok(object) => self.dataset.add(scope.graph, subject, predicate, &object)?,
                        Err(problem) => self.sink.push(problem),
                    }
                }
            }
        }
        Ok(())
    }

    fn key<'t>(&mut self, arc: &JsonPlace<'_, 't>) -> Result<ArcKey<'t>, Draft> {
        let written = arc.item.key();
        let found = segments(written, arc)?;
        let wrong_count = || {
            let count = counted(found.len(), "segment");
            let message = format!("a key has 2 segments, but this one has {count}");
            arc.error(message, "write `subject/predicate`")
        };
        let key = match found[..] {
            [subject, predicate] => ArcKey {
                subject: segment::to_term(subject, Position::Name),
                predicate,
            },
            // The graph model's own example has such a key. It can mean only one thing, and is kept
            // as it is.
            [_, _, LITERAL] => {
                self.sink.push(wrong_count().severity(Severity::Warning));
                let subject = &written[..written.len() - "/!".len()];
                ArcKey {
                    subject: segment::xri(subject).into(),
                    predicate: LITERAL,
                }
            }
            _ => return Err(wrong_count()),
        };
        arc.expect(Kind::Array, "the value of an arc", ARC)?;
        Ok(key)
    }

    fn object(value: &JsonPlace<'_, '_>) -> Result<Term, Draft> {
        let hint =
            "write an XRI as a string; a number or a boolean needs a literal arc, `subject/!`";
        let text = value
            .item
            .as_str()
            .ok_or_else(|| value.error("this is not an XRI", hint))?;
        match segments(text, value)?[..] {
            [only] => Ok(segment::to_term(only, Position::Object)),
            _ => Err(value.error("an object is one segment", "put parentheses around it")),
        }
    }
}

/// The key of an arc as export would write it, so that a nested graph's name does not depend on
/// spelling.
fn normal_key(subject: &Term, predicate: &Term) -> String {
    let spell = |term: &Term| segment::from_term(term.as_ref(), Position::Name).unwrap_or_default();
    format!("{}/{}", spell(subject), spell(predicate))
}
