//! JSON Schema both ways, prompts, and the message for a retry. Grammars are sampled under real
//! engines by the tests of the Python package.

use std::path::Path;

use fastrand::Rng;
use sdif::{Code, FromJson, Input, Limits, Loader, Reader, Schema, SchemaFormat, describe_schema};
use serde_json::{Map, Value, json};

use crate::{codes, generate, seeded, source};

fn load(json: &Value) -> sdif::Result<Schema> {
    Loader::new().load_schema_input(Input::new("s.json", json.to_string()))
}

fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required})
}

#[track_caller]
fn described(schema: &Schema, format: SchemaFormat) -> String {
    describe_schema(schema, format).unwrap()
}

fn read(schema: &Schema, value: &Value, is_compact: bool) -> sdif::Result<Value> {
    let json = value.to_string();
    let text = FromJson::new(&json, None, Limits::default())?.compact(is_compact);
    let reader = Reader::new().schema(schema.clone());
    reader.read_str(&text.to_string())?.deserialize()
}

#[track_caller]
fn assert_example_passes(schema: &Schema) {
    let prompt = described(schema, SchemaFormat::Prompt);
    let (_, example) = prompt.split_once("```sdif\n").unwrap();
    let (example, _) = example.split_once("\n```\n").unwrap();
    let reading = Reader::new().schema(schema.clone()).read_str(example);
    assert_eq!(
        reading.map(|read| codes(read.warnings())),
        Ok(Vec::new()),
        "{prompt}"
    );
}

fn stored(name: &str) -> Schema {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/schemas");
    Loader::new().load_schema(folder.join(name)).unwrap()
}

#[test]
fn a_json_schema_becomes_rows() {
    let expected = "kind Schema
numbers_by_value true

fields[name,type,required,min,max,description]:
  title\tString\ttrue\tnull\t40\tnull
  version\tString\tfalse\tnull\tnull\tnull
  cost\tnull\tfalse\tnull\tnull\t\"(a number or text)\"
  tasks\tList<Object>\ttrue\t1\tnull\t\"One piece of work.\"
  notes\tList<Object>\tfalse\tnull\tnull\tnull
  rel\tList<Object>\tfalse\tnull\tnull\tnull

columns[table,name,type,required,min,max]:
  tasks\tid\tString\ttrue\t0\tnull
  tasks\tstate\t\"Enum(open,\\\"in review\\\",done)\"\ttrue\tnull\tnull
  tasks\thours\tInteger\tfalse\t1\t40
  notes\tby\tString\tfalse\tnull\tnull
  notes\ttext\tString\tfalse\tnull\tnull
";
    let schema = stored("plan.json");
    assert_eq!(described(&schema, SchemaFormat::Sdif), source(expected));
    assert_eq!(codes(schema.warnings()), [Code::SchemaWidened]);

    // What is let through does not fail a strict reading.
    let reader = Reader::new().schema(schema).repair(true);
    let reply = "title: 3.10\ntasks[id,state,hours]:\n  1,open,40.0\n";
    let value: Value = reader.read_str(reply).unwrap().deserialize().unwrap();
    let task = json!({"id": "1", "state": "open", "hours": 40.0});
    assert_eq!(value, json!({"title": "3.10", "tasks": [task]}));
    for (hours, code) in [
        ("41.0", Code::Bound),
        ("0", Code::Bound),
        ("1.5", Code::Type),
    ] {
        let error = reader.read_str(&reply.replace("40.0", hours)).unwrap_err();
        assert_eq!(codes(&error), [code]);
    }
}

#[test]
fn a_row_may_lack_an_object_and_a_table_may_not_be_misspelt() {
    let place = object(json!({"town": {"type": "string"}}), &["town"]);
    let rows = json!({"type": "array", "items": object(json!({"home": place}), &[])});
    let reader = Reader::new().schema(load(&object(json!({"people": rows}), &[])).unwrap());
    let text = source("people[home.town]:\n  null\n  1\n");
    let value: Value = reader.read_str(&text).unwrap().deserialize().unwrap();
    assert_eq!(
        value["people"],
        json!([{"home": null}, {"home": {"town": "1"}}])
    );

    let misspelt = reader.read_str(&text.replace("people", "peeple")).unwrap();
    assert_eq!(codes(misspelt.warnings()), [Code::FieldMisspelt]);
}

#[test]
fn what_zod_adds_is_no_news() {
    let safe = 9_007_199_254_740_991_i64;
    let properties = json!({
        "n": {"type": "integer", "minimum": -safe, "maximum": safe},
        "day": {"type": "string", "format": "date", "pattern": "^\\d{4}-.*$"},
    });
    let mut json = object(properties, &["n", "day"]);
    json["additionalProperties"] = json!(false);
    let schema = load(&json).unwrap();
    assert_eq!(codes(schema.warnings()), []);
    let text = described(&schema, SchemaFormat::Sdif);
    assert!(
        text.ends_with("[name,type,required]:\n  day\tDate\ttrue\n  n\tInteger\ttrue\n"),
        "{text}"
    );
}

#[test]
fn what_cannot_be_said_is_named() {
    for (property, named) in [
        (json!({"type": "string", "pattern": "^a"}), "`pattern`"),
        (json!({"type": ["string", "integer"]}), "a union"),
        (
            json!({"type": "array", "items": {"$ref": "#"}}),
            "recursion",
        ),
        (
            json!({"type": "object", "additionalProperties": {"type": "string"}}),
            "a map",
        ),
        (
            json!({"type": "array", "items": {"type": "integer", "minimum": 1}}),
            "bounds of an item",
        ),
        (json!({"enum": ["1", "2"]}), "all digits"),
    ] {
        let schema = load(&object(json!({"a": property}), &[])).unwrap();
        let messages: Vec<_> = schema
            .warnings()
            .iter()
            .map(|each| each.message())
            .collect();
        assert!(
            matches!(messages[..], [only] if only.contains(named)),
            "{messages:?}"
        );
    }
}

#[test]
fn a_bad_json_schema_is_refused_at_its_place() {
    for (json, code, column) in [
        (
            r#"{"$ref": "https://example.com/a.json"}"#,
            Code::PolicyRemoteSchema,
            10,
        ),
        (
            r#"{"not": {"$ref": "other.json#/a"}}"#,
            Code::PolicyRemoteSchema,
            18,
        ),
        (r##"{"$ref": "#/$defs/Gone"}"##, Code::Schema, 10),
        (r#"{"type": "text"}"#, Code::Schema, 10),
        (r#"{"minLength": "3"}"#, Code::Schema, 15),
        (r#"{"type": }"#, Code::Schema, 10),
        ("[]", Code::Schema, 1),
    ] {
        let error = Loader::new()
            .load_schema_input(Input::new("s.json", json))
            .unwrap_err();
        assert_eq!(
            (error[0].code(), error[0].column()),
            (code, Some(column)),
            "{json}"
        );
    }
}

#[test]
fn references_that_multiply_or_go_round_come_to_an_end() {
    let to = |level: usize| json!({"$ref": format!("#/$defs/{level}")});
    let shapes: [&dyn Fn(Value) -> Value; 4] = [
        &|next| object(json!({"a": next, "b": next}), &["a"]),
        &|next| json!({"anyOf": [next, next]}),
        &|next| json!({"type": "array", "items": next}),
        &|next| next,
    ];
    for shape in shapes {
        let levels = (0..300).map(|level| (level.to_string(), shape(to((level + 1) % 300))));
        let mut json = to(0);
        json["$defs"] = Value::Object(levels.collect());
        let schema = load(&json).unwrap();
        assert!(!schema.warnings().is_empty());
        assert!(described(&schema, SchemaFormat::Sdif).len() < 8 << 20);
    }
}

/// A JSON Schema that accepts all of `values`, which are of any kinds.
fn schema_for(random: &mut Rng, values: &[&Value], defs: &mut Map<String, Value>) -> Value {
    let mut branches = Vec::new();
    let of_kind =
        |test: fn(&Value) -> bool| Vec::from_iter(values.iter().copied().filter(|v| test(v)));
    let mut add = |random: &mut Rng, mut schema: Value, bounds: [&str; 2], sizes: Vec<f64>| {
        let extremes = [f64::min, f64::max].map(|pick| sizes.iter().copied().reduce(pick));
        for (key, bound) in bounds.into_iter().zip(extremes) {
            if let Some(bound) = bound.filter(|bound| bound.abs() < 1e9 && random.bool()) {
                schema[key] = json!(bound);
            }
        }
        if !sizes.is_empty() {
            branches.push(schema);
        }
    };

    let numbers: Vec<_> = values.iter().filter_map(|value| value.as_f64()).collect();
    let is_whole = numbers.iter().all(|number| number.fract() == 0.0) && random.bool();
    let kind = if is_whole { "integer" } else { "number" };
    add(
        random,
        json!({"type": kind}),
        ["minimum", "maximum"],
        numbers,
    );

    let texts = values.iter().filter_map(|value| value.as_str());
    let lengths = texts.map(|text| text.chars().count() as f64).collect();
    add(
        random,
        json!({"type": "string"}),
        ["minLength", "maxLength"],
        lengths,
    );

    let arrays: Vec<_> = values.iter().filter_map(|value| value.as_array()).collect();
    if !arrays.is_empty() {
        let items: Vec<_> = arrays.iter().copied().flatten().collect();
        let schema = json!({"type": "array", "items": schema_for(random, &items, defs)});
        let lengths = arrays.iter().map(|array| array.len() as f64).collect();
        add(random, schema, ["minItems", "maxItems"], lengths);
    }

    let objects = of_kind(Value::is_object);
    let group_size = if random.u8(..4) == 0 {
        1
    } else {
        objects.len().max(1)
    };
    for group in objects.chunks(group_size) {
        let (mut properties, mut required, mut is_closed) = (Map::new(), Vec::new(), random.bool());
        let keys = group
            .iter()
            .flat_map(|each| each.as_object().unwrap().keys());
        for key in std::collections::BTreeSet::from_iter(keys) {
            let members: Vec<_> = group.iter().filter_map(|each| each.get(key)).collect();
            if members.len() == group.len() && random.u8(..4) > 0 {
                required.push(key.as_str());
            }
            if random.u8(..8) > 0 {
                properties.insert(key.clone(), schema_for(random, &members, defs));
            } else {
                is_closed = false;
            }
        }
        let mut schema = object(properties.into(), &required);
        schema["additionalProperties"] = json!(!is_closed);
        if random.u8(..10) == 0 {
            schema.as_object_mut().unwrap().remove("type");
        }
        branches.push(schema);
    }
    for (kind, test) in [
        ("null", Value::is_null as fn(&Value) -> bool),
        ("boolean", Value::is_boolean),
    ] {
        if !of_kind(test).is_empty() || random.u8(..10) == 0 {
            branches.push(json!({"type": kind}));
        }
    }

    let schema = match random.u8(..8) {
        _ if branches.is_empty() => json!(true),
        0 | 1
            if values
                .iter()
                .all(|value| !value.is_object() && !value.is_array()) =>
        {
            json!({"enum": values})
        }
        2 => {
            json!({"allOf": [{"anyOf": branches}, {"description": generate::awkward_text(random)}]})
        }
        _ if branches.len() == 1 => branches.remove(0),
        _ => json!({"anyOf": branches}),
    };
    if random.u8(..5) > 0 {
        return schema;
    }
    let name = format!("a/{}", defs.len());
    let reference = json!({"$ref": format!("#/$defs/{}", name.replace('/', "~1"))});
    defs.insert(name, schema);
    reference
}

#[test]
fn an_imported_schema_is_never_stricter_than_its_source() {
    seeded(500, |random| {
        let count = random.usize(1..3);
        let texts = (0..count).map(|_| format!(r#"{{"a":{}}}"#, generate::json(random, 3)));
        let mut values: Vec<Value> = texts
            .filter_map(|text| serde_json::from_str(&text).ok())
            .collect();
        if random.bool() {
            values = values.iter().map(|value| value["a"].clone()).collect();
        }
        let mut defs = Map::new();
        let inner = schema_for(random, &Vec::from_iter(&values), &mut defs);
        let json = json!({"allOf": [inner], "$defs": defs});
        let schema = load(&json).unwrap_or_else(|error| panic!("{json}\n{error:#}"));
        let text = described(&schema, SchemaFormat::Sdif);
        let about = format!("{json}\n{text}");
        let own = schema
            .warnings()
            .iter()
            .filter(|each| each.code() != Code::SchemaWidened);
        assert_eq!(own.count(), 0, "{about}{:#}", schema.warnings());

        let again = Schema::parse(&text).unwrap();
        for (value, is_compact) in values
            .iter()
            .flat_map(|value| [(value, false), (value, true)])
        {
            assert_eq!(
                read(&again, value, is_compact).as_ref(),
                Ok(value),
                "{about}"
            );
        }
        for &format in SchemaFormat::ALL {
            assert!(!described(&schema, format).is_empty());
        }
    });
}

#[test]
fn json_schema_out_says_what_is_read() {
    let schema = Schema::parse(&source(
        "kind Schema\nfor_kind Plan\n\
         fields[name,type,required,min,description]:\n  size\tEnum(1,2)\tfalse\tnull\tHow big.\n\
         tables[name,primary_key,max]:\n  t\tid\t5\n\
         columns[table,name,type,required]:\n  t\tid\tInteger\ttrue\n  t\tp\tObject\tfalse\n  \
         t\tp.town name\tString\ttrue\n  t\tnext\tRef(t)\tfalse\n",
    ));
    let out = described(&schema.unwrap(), SchemaFormat::JsonSchema);
    let mut place = object(
        json!({"town name": {"type": "string", "minLength": 1}}),
        &["town name"],
    );
    place["type"] = json!(["object", "null"]);
    let row = json!({"id": {"type": "integer"}, "p": place, "next": {"type": ["integer", "null"]}});
    let properties = json!({
        "kind": {"type": "string", "enum": ["Plan"]},
        "size": {"description": "How big.", "type": ["number", "null"], "enum": [1, 2, null]},
        "t": {"type": "array", "maxItems": 5, "items": object(row, &["id"])},
    });
    let mut expected = object(properties, &["kind", "t"]);
    expected["$schema"] = json!("https://json-schema.org/draft/2020-12/schema");
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap(), expected);
}

#[test]
fn the_example_of_a_prompt_passes_its_schema() {
    for name in ["types.sdif", "names.sdif", "nested.sdif", "plan.json"] {
        assert_example_passes(&stored(name));
    }
    let linked = source(
        "kind Schema\ntables[name,primary_key,min]:\n  services\tid\t3\n  teams\tn\tnull\n\
         columns[table,name,type,required]:\n  services\tid\tIdentifier\ttrue\n  \
         services\tbackup\tRef(services)\tfalse\n  teams\tn\tEnum(a)\ttrue\n\
         relations[predicate,subject_type,object_type,min,max]:\n  \
         owned_by\tRef(services)\tRef(teams)\t1\t1\n  needs\tRef(services)\tRef(services)\tnull\tnull\n\
         checks[rule,message]:\n  (deny cycle(needs))\tNo circles\n  (deny missing(backup))\tnull\n",
    );
    let linked = Schema::parse(&linked).unwrap();
    assert_example_passes(&linked);
    assert!(described(&linked, SchemaFormat::Prompt).contains("- A rule: No circles\n"));
}

#[test]
fn a_prompt_teaches_only_what_is_needed() {
    let flat = load(&object(
        json!({"n": {"type": "integer", "description": "How many."}}),
        &["n"],
    ));
    let flat = described(&flat.unwrap(), SchemaFormat::Prompt);
    assert!(
        flat.ends_with("- n: a whole number. How many.\n") && flat.contains("true, false and null")
    );
    let whole = described(&stored("plan.json"), SchemaFormat::Prompt);
    for lesson in ["one tab between cells", "header alone", "rel []"] {
        assert!(whole.contains(lesson) && !flat.contains(lesson), "{lesson}");
    }
}

#[test]
fn a_grammar_with_no_sentence_is_an_error() {
    let between = json!({"n": {"type": "integer", "minimum": 0.2, "maximum": 0.8}});
    let schema = load(&object(between, &["n"])).unwrap();
    let error = describe_schema(&schema, SchemaFormat::Gbnf).unwrap_err();
    assert!(error[0].message().ends_with("no value for `n`"), "{error}");
}

#[test]
fn feedback_tells_a_slip_once_at_its_line_of_the_reply() {
    let rows: String = (0..50).map(|row| format!("  T{row},todo{row}\n")).collect();
    let reply = format!("Here it is:\n\n```sdif\ntitle: Launch\ntasks[id,state]:\n{rows}```\n");
    let reader = Reader::new().schema(stored("plan.json")).repair(true);
    assert_eq!(
        reader.read_str(&reply).unwrap_err().feedback(),
        "Send the whole document again, with these mended:\n\
         - Line 6, tasks[0].state: `todo0` is not one of open, in review, done. \
         Write one of the listed values. Likewise on lines 7-55."
    );

    let reading = reader
        .read_str("title: Launch\ntasks[id,state]:\n  T1,open\n")
        .unwrap();
    let error = reading.refusal([
        (vec!["tasks", "0", "Task", "id"], "taken"),
        (vec!["tasks", "0", "owner"], "needed"),
    ]);
    let places: Vec<_> = error
        .iter()
        .map(|each| (each.line(), each.path()))
        .collect();
    assert_eq!(
        places,
        [
            (Some(3), Some("tasks[0].id")),
            (Some(3), Some("tasks[0].owner"))
        ]
    );
}
