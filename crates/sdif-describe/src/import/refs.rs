//! Where each `$ref` of a JSON Schema leads.
//!
//! One pass notes the address of every `$id` and `$anchor`, and makes every `$ref` absolute. One that
//! then lies in no noted resource is remote.

use foldhash::HashMap;
use oxiri::Iri;
use percent_encoding::percent_decode_str;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_serde::tape::{Item, Kind};

/// The keywords whose members are schemas, whatever they are called.
const MAPS_OF_SCHEMAS: [&str; 6] = [
    "properties",
    "patternProperties",
    "dependentSchemas",
    "dependencies",
    "$defs",
    "definitions",
];
/// The keywords that hold data, in which `$ref` is only a key.
const DATA: [&str; 4] = ["enum", "const", "default", "examples"];
/// Every `$ref` below an `$id` repeats it.
const LONGEST_ID: usize = 2048;

#[derive(Default)]
struct Index<'t> {
    ref_stands_alone: bool,
    by_address: HashMap<String, Item<'t>>,
    refs: Vec<(Item<'t>, String)>,
    /// The children of each container that a pointer has gone through, by where it starts.
    children: HashMap<usize, HashMap<String, Item<'t>>>,
}

/// The schema that each `$ref` in `root` leads to, by where the reference starts.
pub(super) fn targets(
    root: Item<'_>,
    ref_stands_alone: bool,
) -> Result<HashMap<usize, Item<'_>>, Draft> {
    let base = Iri::parse_unchecked("sdif:///schema".to_owned());
    let mut index = Index {
        ref_stands_alone,
        ..Index::default()
    };
    index.by_address.insert(base.to_string(), root);
    index.note(root, &base)?;

    let mut targets = HashMap::default();
    for (reference, address) in std::mem::take(&mut index.refs) {
        let target = index.find(reference, &address)?;
        targets.insert(reference.span().start(), target);
    }
    Ok(targets)
}

impl<'t> Index<'t> {
    fn note(&mut self, schema: Item<'t>, outer: &Iri<String>) -> Result<(), Draft> {
        let text = |key| schema.get(key).and_then(Item::as_str);
        let mut own = None;
        if let Some(id) = text("$id")
            && !(self.ref_stands_alone && text("$ref").is_some())
        {
            let address = outer.resolve_unchecked(id);
            if address.len() > LONGEST_ID {
                let problem = Draft::error(Code::Schema, "this schema's `$id` is too long");
                return Err(problem.at(schema.span()).hint("shorten it"));
            }
            let key = address.trim_end_matches('#').to_owned();
            self.by_address.entry(key).or_insert(schema);
            own = Some(address);
        }
        let base = own.as_ref().unwrap_or(outer);
        for anchor in ["$anchor", "$dynamicAnchor"].into_iter().filter_map(text) {
            let address = base.resolve_unchecked(&format!("#{anchor}"));
            self.by_address.insert(address.into_inner(), schema);
        }
        if let Some(reference) = schema.get("$ref")
            && let Some(text) = reference.as_str()
        {
            let address = base.resolve_unchecked(text);
            self.refs.push((reference, address.into_inner()));
        }
        for child in schema.children().filter(|child| !child.is_scalar()) {
            let keyword = (schema.kind() == Kind::Object).then(|| child.key());
            match keyword {
                Some(keyword) if DATA.contains(&keyword) => {}
                Some(keyword) if MAPS_OF_SCHEMAS.contains(&keyword) => {
                    child
                        .children()
                        .try_for_each(|each| self.note(each, base))?;
                }
                _ => self.note(child, base)?,
            }
        }
        Ok(())
    }

    fn find(&mut self, reference: Item<'t>, address: &str) -> Result<Item<'t>, Draft> {
        if let Some(&named) = self.by_address.get(address) {
            return Ok(named);
        }
        let written = shown(reference.text());
        let (resource, fragment) = address.split_once('#').unwrap_or((address, ""));
        let Some(&resource) = self.by_address.get(resource) else {
            let message =
                format!("`{written}` is outside this file, and sdif follows no such `$ref`");
            return Err(Draft::error(Code::PolicyRemoteSchema, message)
                .at(reference.span())
                .hint("copy that schema into `$defs`, and refer to it there"));
        };
        let pointer = percent_decode_str(fragment).decode_utf8_lossy();
        let mut steps = pointer.split('/');
        let start = (steps.next() == Some("")).then_some(resource);
        let found = start.and_then(|start| steps.try_fold(start, |at, step| self.child(at, step)));
        found.ok_or_else(|| {
            Draft::error(Code::Schema, format!("`{written}` leads nowhere"))
                .at(reference.span())
                .hint("point it at a schema in this file, as `#/$defs/Task` does")
        })
    }

    fn child(&mut self, holder: Item<'t>, step: &str) -> Option<Item<'t>> {
        let children = self.children.entry(holder.span().start());
        let children = children.or_insert_with(|| {
            let named = holder.children().enumerate();
            let named = named.map(|(position, child)| match holder.kind() {
                Kind::Object => (child.key().to_owned(), child),
                _ => (position.to_string(), child),
            });
            named.collect()
        });
        let key = step.replace("~1", "/").replace("~0", "~");
        children.get(&key).copied()
    }
}
