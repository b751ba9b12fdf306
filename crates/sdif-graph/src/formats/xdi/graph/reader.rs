use foldhash::HashMap;
use oxrdf::Term;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Severity, Sink};
use sdif_serde::tape::Kind;

use super::{CONTEXTUAL, LITERAL, literal, nested_path};
use crate::dataset::Dataset;
use crate::formats::Job;
use crate::formats::json::Place;
use crate::formats::xdi::{address, segment};
use crate::interner::Id;

const ARC: &str = r#""=ada/+friend": ["=bob"]"#;

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let tape = sdif_serde::json::parse(text, Code::Xdi)?;
    let root = Place::root(tape.root(), Code::Xdi);
    root.expect(Kind::Object, "an XDI graph", &format!("{{{ARC}}}"))?;
    Reader {
        dataset,
        sink: job.sink,
    }
    .graph(
        &root,
        &Scope {
            graph: None,
            path: "",
            depth: 0,
        },
    )
}

struct Reader<'a> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
}

struct Scope<'a> {
    graph: Option<Id>,
    path: &'a str,
    depth: usize,
}

fn segments<'t>(address: &'t str, at: &Place<'_, '_>) -> Result<Vec<&'t str>, Draft> {
    address::segments(address)
        .map_err(|fault| fault.draft(|message, hint| at.breach(message, hint)))
}

impl Reader<'_> {
    fn graph(&mut self, object: &Place<'_, '_>, scope: &Scope<'_>) -> Result<(), Draft> {
        if scope.depth > address::DEEPEST {
            let message = format!("graphs nest deeper than the limit of {}", address::DEEPEST);
            return Err(object
                .breach(message, "flatten them")
                .code(Code::PolicyNestingDepth));
        }
        // How many graphs each arc has had, since a key may be repeated.
        let mut nested = HashMap::default();
        for arc in object.children() {
            let key = self.key(&arc).map_err(|breach| self.sink.push(breach));
            let Ok((subject, written)) = key else {
                continue;
            };
            let predicate = segment::to_term(written, false);
            let names = [
                self.dataset.intern(&subject)?,
                self.dataset.intern(&predicate)?,
            ];
            if written == LITERAL {
                self.dataset.add(scope.graph, names, &literal(arc.item))?;
                continue;
            }
            for value in arc.children() {
                if value.item.kind() == Kind::Object && written != CONTEXTUAL {
                    let [subject, predicate] = [&subject, &predicate]
                        .map(|term| segment::from_term(term.as_ref(), false).unwrap_or_default());
                    let ordinal = nested
                        .entry(names)
                        .and_modify(|count| *count += 1)
                        .or_insert(1);
                    let path = nested_path(scope.path, &format!("{subject}/{predicate}"), *ordinal);
                    let name = segment::graph_name(&path);
                    self.dataset.add(scope.graph, names, &name)?;
                    let graph = Some(self.dataset.intern(&name)?);
                    self.graph(
                        &value,
                        &Scope {
                            graph,
                            path: &path,
                            depth: scope.depth + 1,
                        },
                    )?;
                } else if let Ok(object) =
                    Self::object(&value).map_err(|breach| self.sink.push(breach))
                {
                    self.dataset.add(scope.graph, names, &object)?;
                }
            }
        }
        Ok(())
    }

    /// The subject, and the predicate as written.
    fn key<'t>(&mut self, arc: &Place<'_, 't>) -> Result<(Term, &'t str), Draft> {
        let key = arc.item.key();
        let found = segments(key, arc)?;
        let surplus = || {
            arc.breach(
                format!(
                    "a key has 2 segments, but this one has {}",
                    counted(found.len(), "segment")
                ),
                "write `subject/predicate`",
            )
        };
        let read = match found[..] {
            [subject, predicate] => (segment::to_term(subject, false), predicate),
            // The graph model's own example has such a key. It can mean only one thing, and is kept as it is.
            [_, _, LITERAL] => {
                self.sink.push(surplus().severity(Severity::Warning));
                (segment::xri(&key[..key.len() - 2]).into(), LITERAL)
            }
            _ => return Err(surplus()),
        };
        arc.expect(Kind::Array, "the value of an arc", ARC)
            .map(|()| read)
    }

    fn object(value: &Place<'_, '_>) -> Result<Term, Draft> {
        let hint =
            "write an XRI as a string; a number or a boolean needs a literal arc, `subject/!`";
        let text = value
            .item
            .as_str()
            .ok_or_else(|| value.breach("this is not an XRI", hint))?;
        match segments(text, value)?[..] {
            [only] => Ok(segment::to_term(only, true)),
            _ => Err(value.breach("an object is one segment", "put parentheses around it")),
        }
    }
}
