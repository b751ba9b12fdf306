//! From the keywords of a JSON Schema to the [`Values`] that it accepts.
//!
//! Every schema starts as anything, and each keyword that we can say narrows it. So one that is left
//! out only lets more through, and so does giving up, on recursion or when the work allowed is done.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Limits;
use sdif_serde::tape::{Item, Kind};

use super::Unsaid;
use super::values::{About, Arrays, Bounds, Numbers, Objects, Property, Texts, Values, nearest};

/// What limits values, and has no counterpart in an SDIF schema.
const UNCHECKED: [&str; 16] = [
    "not",
    "if",
    "multipleOf",
    "uniqueItems",
    "contains",
    "minProperties",
    "maxProperties",
    "patternProperties",
    "propertyNames",
    "dependencies",
    "dependentRequired",
    "dependentSchemas",
    "unevaluatedItems",
    "unevaluatedProperties",
    "$dynamicRef",
    "$recursiveRef",
];
/// zod bounds every integer by what JavaScript can hold.
const SAFE_INTEGER: &str = "9007199254740991";
/// References can make a small file stand for a huge schema. The unit is about a byte of the result.
const WORK: usize = 8 << 20;
const WORK_OF_A_SCHEMA: usize = 128;
/// This bounds the stack.
const MOST_OPEN: usize = 100;

pub(super) struct Interpreter<'t, 'u> {
    targets: HashMap<usize, Item<'t>>,
    unsaid: &'u mut Unsaid,
    /// Before the draft of 2019, what stands beside a `$ref` does not count.
    ref_stands_alone: bool,
    /// Where each schema that is being read starts.
    open: Vec<usize>,
    /// The length of the dotted name so far, which every row below it repeats.
    name_len: usize,
    work_left: usize,
}

/// The values that the JSON Schema `root` accepts, and perhaps more.
pub(super) fn values_of(root: Item<'_>, unsaid: &mut Unsaid) -> Result<Values, Draft> {
    let dialect = root.get("$schema");
    let address = dialect
        .and_then(Item::as_str)
        .unwrap_or("//json-schema.org/");
    let ref_stands_alone = address.contains("/draft-0");
    let mut interpreter = Interpreter {
        targets: super::refs::targets(root, ref_stands_alone)?,
        unsaid,
        ref_stands_alone,
        open: Vec::new(),
        name_len: 0,
        work_left: WORK.saturating_add(root.span().range().len().min(Limits::MAX_SIZE / 8) * 4),
    };
    let is_known =
        ["//json-schema.org/", "//spec.openapis.org/"].map(|host| address.contains(host));
    if let (Some(dialect), [false, false]) = (dialect, is_known) {
        interpreter
            .unsaid
            .add(dialect.span(), "a schema of an unknown dialect");
        return Ok(Values::anything());
    }
    interpreter.schema(root)
}

fn malformed(item: Item<'_>, wanted: &str) -> Draft {
    Draft::error(Code::Schema, format!("this must be {wanted}"))
        .at(item.span())
        .hint("correct the JSON Schema at this place")
}

/// The keyword `key` of `schema`, which must be of this `kind` if it is there.
fn keyword<'t>(schema: Item<'t>, key: &str, kind: Kind) -> Result<Option<Item<'t>>, Draft> {
    match schema.get(key) {
        Some(found) if found.kind() != kind => Err(malformed(
            found,
            match kind {
                Kind::Array => "an array",
                Kind::Object => "an object",
                _ => "a number",
            },
        )),
        found => Ok(found),
    }
}

fn is_literal(item: Option<Item<'_>>, literal: &str) -> bool {
    item.is_some_and(|item| item.kind() == Kind::Boolean && item.text() == literal)
}

/// Whether `schema` plainly accepts everything.
fn is_open(schema: Item<'_>) -> bool {
    is_literal(Some(schema), "true") || (!schema.is_scalar() && schema.children().next().is_none())
}

/// The bounds on a length that the keywords `min` and `max` set.
fn lengths(schema: Item<'_>, min: &str, max: &str) -> Result<Bounds, Draft> {
    let count = |key| {
        let found = keyword(schema, key, Kind::Number)?;
        Ok::<_, Draft>(found.map(|count| nearest(count.text()) as u32))
    };
    // No document is large enough to reach the highest count.
    Ok(Bounds {
        min: count(min)?.filter(|&min| min > 0).map(|n| n.to_string()),
        max: count(max)?
            .filter(|&max| max < u32::MAX)
            .map(|n| n.to_string()),
    })
}

/// What `type` allows.
fn of_types(schema: Item<'_>) -> Result<Values, Draft> {
    let Some(types) = schema.get("type") else {
        return Ok(Values::anything());
    };
    let mut values = Values {
        // OpenAPI 3.0 says it so.
        null: is_literal(schema.get("nullable"), "true"),
        ..Values::default()
    };
    let alone = (types.kind() != Kind::Array).then_some(types);
    for name in alone.into_iter().chain(types.children()) {
        match name.as_str() {
            Some("null") => values.null = true,
            Some("boolean") => values.booleans = true,
            Some("number") => values.numbers = Some(Numbers::default()),
            Some("integer") => {
                values.numbers.get_or_insert(Numbers {
                    are_whole: true,
                    ..Numbers::default()
                });
            }
            Some("string") => values.texts = Some(Texts::default()),
            Some("array") => values.arrays = Some(Arrays::default()),
            Some("object") => values.objects = Some(Objects::default()),
            _ => {
                let names = "null, boolean, integer, number, string, array or object";
                return Err(malformed(name, &format!("the name of a type: {names}")));
            }
        }
    }
    Ok(values)
}

impl<'t> Interpreter<'t, '_> {
    /// Takes `work` from what is left, if there is that much.
    fn can_afford(&mut self, work: usize, at: Item<'t>) -> bool {
        if self.work_left > work {
            self.work_left -= work;
            return true;
        }
        if std::mem::take(&mut self.work_left) > 0 {
            self.unsaid.add(at.span(), "the rest of so large a schema");
        }
        false
    }

    fn schema(&mut self, schema: Item<'t>) -> Result<Values, Draft> {
        let mut values = match schema.kind() {
            Kind::Boolean if schema.text() == "false" => Values::default(),
            Kind::Boolean => Values::anything(),
            Kind::Object if self.work_left == 0 => Values::anything(),
            Kind::Object if self.open.len() == MOST_OPEN => {
                self.unsaid.add(schema.span(), "what nests this deep");
                Values::anything()
            }
            Kind::Object if self.can_afford(self.work_of(schema), schema) => {
                self.open.push(schema.span().start());
                let values = self.keywords(schema)?;
                self.open.pop();
                values
            }
            Kind::Object => Values::anything(),
            _ => return Err(malformed(schema, "a schema: an object, `true` or `false`")),
        };
        values.about.at = schema.span();
        Ok(values)
    }

    fn work_of(&self, schema: Item<'t>) -> usize {
        let own = schema.children().map(|keyword| match keyword.key() {
            "enum" | "required" | "type" => keyword.span().range().len(),
            "properties" | "anyOf" | "oneOf" | "allOf" | "prefixItems" | "items" => {
                let each = |child: Item<'_>| child.key().len() + self.name_len + 16;
                keyword.children().map(each).sum()
            }
            _ if keyword.is_scalar() => keyword.span().range().len(),
            _ => 1,
        });
        WORK_OF_A_SCHEMA + own.sum::<usize>()
    }

    fn keywords(&mut self, schema: Item<'t>) -> Result<Values, Draft> {
        let text = |key| schema.get(key).and_then(Item::as_str);
        let default = schema.get("default");
        let default = default.filter(|value| value.is_scalar() && value.kind() != Kind::Null);
        let about = About {
            description: text("description").map(str::to_owned),
            default: default.map(|value| value.text().to_owned()),
            ..About::default()
        };
        let referred = self.referred(schema)?;
        if let (Some(referred), true) = (&referred, self.ref_stands_alone) {
            let own = Values {
                about,
                ..Values::anything()
            };
            return Ok(own.and(referred.clone()));
        }

        let mut values = Values {
            about,
            ..of_types(schema)?
        };
        if let Some(numbers) = &mut values.numbers {
            numbers.bounds = self.number_bounds(schema, numbers.are_whole)?;
        }
        if values.texts.is_some() {
            values.texts = Some(self.texts(schema, &mut values.about)?);
        }
        if values.arrays.is_some() {
            values.arrays = Some(self.arrays(schema)?);
        }
        if values.objects.is_some() {
            values.objects = Some(self.objects(schema)?);
        }
        for keyword in schema.children() {
            let key = keyword.key();
            if UNCHECKED.contains(&key) && !is_literal(Some(keyword), "false") {
                self.unsaid.add(keyword.span(), &format!("`{key}`"));
            }
        }
        for other in self.applied(schema)?.into_iter().chain(referred) {
            if self.can_afford(values.size() + other.size(), schema) {
                values = values.and(other);
            }
        }
        Ok(values)
    }

    fn referred(&mut self, schema: Item<'t>) -> Result<Option<Values>, Draft> {
        let Some(reference) = schema.get("$ref") else {
            return Ok(None);
        };
        let Some(&target) = self.targets.get(&reference.span().start()) else {
            return Err(malformed(reference, "the address of a schema"));
        };
        if !self.open.contains(&target.span().start()) {
            return self.schema(target).map(Some);
        }
        self.unsaid.add(reference.span(), "recursion");
        if self.ref_stands_alone && target.get("$ref").is_some() {
            return Ok(Some(Values::anything()));
        }
        of_types(target).map(Some)
    }

    /// The other sets that a value must be in too.
    fn applied(&mut self, schema: Item<'t>) -> Result<Vec<Values>, Draft> {
        let mut applied = Vec::new();
        if let Some(listed) = keyword(schema, "enum", Kind::Array)? {
            applied.push(self.listed(listed.children(), listed));
        }
        if let Some(only) = schema.get("const") {
            applied.push(self.listed([only].into_iter(), only));
        }
        for key in ["anyOf", "oneOf"] {
            if let Some(branches) = keyword(schema, key, Kind::Array)? {
                applied.push(self.union(branches.children(), branches)?);
            }
        }
        if let Some(parts) = keyword(schema, "allOf", Kind::Array)? {
            for part in parts.children() {
                applied.push(self.schema(part)?);
            }
        }
        Ok(applied)
    }

    fn listed(&mut self, listed: impl Iterator<Item = Item<'t>>, at: Item<'t>) -> Values {
        let (mut values, mut booleans) = (Values::default(), HashSet::default());
        for value in listed {
            let texts = match value.kind() {
                Kind::Number => &mut values.numbers.get_or_insert_default().listed,
                Kind::String | Kind::Term => &mut values.texts.get_or_insert_default().listed,
                other => {
                    match other {
                        Kind::Null => values.null = true,
                        Kind::Array => values.arrays = Some(Arrays::default()),
                        Kind::Object => values.objects = Some(Objects::default()),
                        _ => values.booleans |= booleans.insert(value.text()),
                    }
                    continue;
                }
            };
            texts.get_or_insert_default().push(value.text().to_owned());
        }
        if booleans.len() == 1 || values.arrays.is_some() || values.objects.is_some() {
            self.unsaid
                .add(at.span(), "a fixed boolean, array or object");
        }
        values
    }

    fn union(
        &mut self,
        branches: impl Iterator<Item = Item<'t>>,
        at: Item<'t>,
    ) -> Result<Values, Draft> {
        let mut union = Values::default();
        for branch in branches {
            let branch = self.schema(branch)?;
            if !self.can_afford(union.size() + branch.size(), at) {
                return Ok(Values::anything());
            }
            let both_have = |has: fn(&Values) -> bool| has(&union) && has(&branch);
            if both_have(|each| each.objects.is_some())
                || both_have(|each| each.arrays.is_some())
                || both_have(|each| {
                    let bounds = each.numbers.as_ref().map(|numbers| &numbers.bounds);
                    bounds.is_some_and(|bounds| *bounds != Bounds::default())
                })
            {
                self.unsaid.add(at.span(), "a union");
                // What one branch says of itself is not true of all.
                union.about = About::default();
                union = union.or(Values {
                    about: About::default(),
                    ..branch
                });
            } else {
                union = union.or(branch);
            }
        }
        Ok(union)
    }

    fn number_bounds(&mut self, schema: Item<'t>, are_whole: bool) -> Result<Bounds, Draft> {
        let inclusive = |key| {
            let digits = keyword(schema, key, Kind::Number)?.map(Item::text);
            let is_noise =
                |digits: &str| are_whole && digits.trim_start_matches('-') == SAFE_INTEGER;
            Ok::<_, Draft>(digits.filter(|digits| !is_noise(digits)).map(str::to_owned))
        };
        let mut exclusive = |key, step: i128| {
            let bound = schema
                .get(key)
                .filter(|&flag| !is_literal(Some(flag), "false"))?;
            let digits = bound.text();
            let whole = digits.strip_suffix(".0").unwrap_or(digits).parse::<i64>();
            if let (Ok(whole), true) = (whole, are_whole) {
                return Some((i128::from(whole) + step).to_string());
            }
            self.unsaid
                .add(bound.span(), "that the bound itself is left out");
            (bound.kind() == Kind::Number).then(|| digits.to_owned())
        };
        let exclusive = Bounds {
            min: exclusive("exclusiveMinimum", 1),
            max: exclusive("exclusiveMaximum", -1),
        };
        Ok(exclusive.and(Bounds {
            min: inclusive("minimum")?,
            max: inclusive("maximum")?,
        }))
    }

    fn texts(&mut self, schema: Item<'t>, about: &mut About) -> Result<Texts, Draft> {
        let named = schema.get("format").and_then(Item::as_str);
        let format = match named {
            Some("date") => Some("Date"),
            Some("date-time") => Some("DateTime"),
            Some("duration") => Some("Duration"),
            _ => None,
        };
        // zod spells out each date format as a pattern too.
        if format.is_none() {
            let pattern = schema.get("pattern");
            if let Some(pattern) = pattern {
                self.unsaid.add(pattern.span(), "`pattern`");
            }
            let short = pattern.map(Item::text).filter(|text| shown(text) == *text);
            about.form = (named.map(|name| format!("format: {}", shown(name))))
                .or(short.map(|pattern| format!("matching {pattern}")));
        }
        Ok(Texts {
            format,
            bounds: lengths(schema, "minLength", "maxLength")?,
            listed: None,
        })
    }

    fn arrays(&mut self, schema: Item<'t>) -> Result<Arrays, Draft> {
        let bounds = lengths(schema, "minItems", "maxItems")?;
        let (first, rest) = match schema.get("items") {
            Some(first) if first.kind() == Kind::Array => {
                (Some(first), schema.get("additionalItems"))
            }
            rest => (keyword(schema, "prefixItems", Kind::Array)?, rest),
        };
        let Some(first) = first else {
            let items = rest.map(|rest| self.schema(rest)).transpose()?;
            let items = items.map(Box::new);
            return Ok(Arrays { items, bounds });
        };
        self.unsaid.add(first.span(), "a type for each position");
        let count = first.children().count() as f64;
        let has_rest = bounds.max.as_deref().is_none_or(|max| nearest(max) > count);
        let items = match (has_rest, rest) {
            (true, None) => None,
            _ => {
                let all = first.children().chain(rest.filter(|_| has_rest));
                Some(Box::new(self.union(all, first)?))
            }
        };
        Ok(Arrays { items, bounds })
    }

    fn objects(&mut self, schema: Item<'t>) -> Result<Objects, Draft> {
        let required = keyword(schema, "required", Kind::Array)?;
        let required = || {
            required
                .into_iter()
                .flat_map(Item::children)
                .map(Item::text)
        };
        let mut unmet: HashSet<_> = required().collect();
        let mut properties = Vec::new();
        let named = keyword(schema, "properties", Kind::Object)?;
        let mut seen = HashSet::default();
        for property in named.into_iter().flat_map(Item::children) {
            let key = property.key();
            if !seen.insert(key) {
                let message = format!("the property `{}` is repeated", shown(key));
                let problem = Draft::error(Code::Schema, message).at(property.span());
                return Err(problem.hint("keep one of them"));
            }
            self.name_len += key.len() + 1;
            let values = self.schema(property)?;
            self.name_len -= key.len() + 1;
            properties.push(Property {
                key: key.to_owned(),
                values,
                is_required: unmet.remove(key),
            });
        }
        let only_required: Vec<_> = required().filter(|key| unmet.remove(key)).collect();
        if self.can_afford(only_required.len() * (self.name_len + 16), schema) {
            properties.extend(only_required.into_iter().map(|key| Property {
                key: key.to_owned(),
                values: Values::anything(),
                is_required: true,
            }));
        }
        let others = schema.get("additionalProperties");
        let are_closed = is_literal(others, "false");
        if let Some(others) = others.filter(|&others| !are_closed && !is_open(others)) {
            self.unsaid.add(others.span(), "the type of a map's values");
        }
        Ok(Objects {
            properties,
            are_closed: are_closed && schema.get("patternProperties").is_none(),
        })
    }
}
