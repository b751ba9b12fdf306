//! Bounds, keys of several columns, nested tables, objects and checks, within one document.

use sdif::Code::{
    self, Bound, DuplicateKey, RequiredCell, RequiredColumn, RequiredField, RequiredTable, Type,
};
use serde_json::{Value, json};

use crate::schemas::{assert_finds, schema};
use crate::{codes, source};

#[track_caller]
fn finds(schema_body: &str, body: &str, expected: &[(Code, &str)]) {
    assert!(
        schema(schema_body).warnings().is_empty(),
        "{:#}",
        schema(schema_body).warnings()
    );
    assert_finds(schema_body, &source(body), expected);
}

#[track_caller]
fn read(schema_body: &str, body: &str) -> Value {
    let reading = sdif::Reader::new()
        .schema(schema(schema_body))
        .read_str(&source(body))
        .unwrap();
    let through_json = sdif::to_json(reading.document()).unwrap();
    let value: Value = reading.deserialize().unwrap();
    assert_eq!(value, serde_json::from_str::<Value>(&through_json).unwrap());
    value
}

#[test]
fn bounds_are_on_a_value_or_a_length_by_the_type() {
    for (declared, inside, outside) in [
        ("Integer\t1\t10", ["1", "10"], ["0", "11"]),
        (
            "Integer\t-1\t9007199254740992",
            ["-1", "9007199254740992"],
            ["-2", "9007199254740993"],
        ),
        ("Decimal\t0.5\t1e2", ["0.50", "100"], ["0.49", "1.01e2"]),
        ("String\t2\t3", ["éé", "100"], ["\"\"", "1000"]),
        ("List<Integer>\t1\t2", ["[7]", "[7,8]"], ["[]", "[1,1,1]"]),
        ("null\t2\t3", ["3", "abc"], ["4", "[a]"]),
    ] {
        let body = format!(
            "fields[name,type,min,max]:\n  x\t{declared}\ncolumns[table,name,type,min,max]:\n  t\tx\t{declared}\n  b\tx\t{declared}\n"
        );
        let everywhere =
            |value| format!("x {value}\nt[x]:\n  {value}\nb:\n  __item:\n    x {value}\n");
        for value in inside {
            finds(&body, &everywhere(value), &[]);
        }
        for value in outside {
            finds(
                &body,
                &everywhere(value),
                &[(Bound, "x"), (Bound, "t[0].x"), (Bound, "b[0].x")],
            );
        }
    }
}

#[test]
fn min_0_lets_required_text_be_empty_but_not_null() {
    let body = "columns[table,name,type,required,min]:\n  t\ta\tString\ttrue\t0\n";
    assert_eq!(
        read(body, "t[a,b]:\n  \t1\n  \"\"\t2\n"),
        json!({"t": [{"a": "", "b": 1}, {"a": "", "b": 2}]})
    );
    finds(body, "t[a]:\n  null\n", &[(RequiredCell, "t[0].a")]);
}

#[test]
fn a_table_has_between_min_and_max_rows() {
    let body = "tables[name,min,max]:\n  t\t1\t2\n";
    finds(body, "t[a]:\n  1\n", &[]);
    for wrong in ["", "t []\n", "t[a]:\n  1\n  2\n  3\n"] {
        finds(body, wrong, &[(Bound, "t")]);
    }
    finds(
        "tables[name,min]:\n  t\t0\ncolumns[table,name,required]:\n  t\ta\ttrue\n",
        "",
        &[],
    );
}

#[test]
fn a_key_of_several_columns_repeats_only_if_all_do() {
    let body = "tables[name,primary_key]:\n  d\t[svc,env]\n";
    finds(
        body,
        "d[svc,env]:\n  a\tprod\n  a\tdev\n  \"a,b\"\tc\n  a\t\"b,c\"\n",
        &[],
    );
    finds(
        body,
        "d[env,svc]:\n  prod\ta\n  \"prod\"\ta\n",
        &[(DuplicateKey, "d[1].svc")],
    );
    let block = "  __item:\n    svc a\n    env prod\n";
    finds(
        body,
        &format!("d:\n{block}{block}"),
        &[(DuplicateKey, "d[1].svc")],
    );
    finds(body, "d[svc]:\n  a\n", &[(Code::NoKeyColumn, "d")]);
}

#[test]
fn a_dotted_name_is_a_table_in_an_object_or_in_each_row() {
    let body = "tables[name,primary_key]:\n  o\tnull\n  o.lines\tsku\ncolumns[table,name,type,required]:\n  o.lines\tsku\tString\ttrue\n  o.lines\tn\tInteger\tfalse\n";
    let row = |lines: &str| format!("  __item:\n    lines[sku,n]:\n{lines}");
    let sound = row("      1.10\t2\n");
    assert_eq!(
        read(body, &format!("o:\n{sound}{sound}"))["o"][1],
        json!({"lines": [{"sku": "1.10", "n": 2}]})
    );
    let wrong = row("      a\tx\n      a\t1\n");
    finds(
        body,
        &format!("o:\n{sound}{wrong}  __item:\n    id 3\n"),
        &[
            (RequiredTable, "o[2].lines"),
            (Type, "o[1].lines[0].n"),
            (DuplicateKey, "o[1].lines[1].sku"),
        ],
    );
    finds(
        body,
        "o[lines]:\n  []\n  none\n",
        &[(RequiredTable, "o[1].lines")],
    );
    finds(
        "tables[name,min]:\n  o\tnull\n  o.lines\t1\n",
        "o[lines]:\n  []\n",
        &[(Bound, "o[0].lines")],
    );
    let in_object = "fields[name,type]:\n  o\tObject\ncolumns[table,name,type,required]:\n  o.lines\tn\tInteger\ttrue\n";
    finds(in_object, "", &[]);
    finds(
        in_object,
        "o:\n  lines[n]:\n    x\n",
        &[(Type, "o.lines[0].n")],
    );
    finds(in_object, "o:\n  id 1\n", &[(RequiredTable, "o.lines")]);
}

#[test]
fn the_members_of_an_optional_object_are_required_only_where_it_is() {
    let fields = "fields[name,type,required]:\n  owner\tObject\tfalse\n  owner.id\tString\ttrue\n";
    for sound in ["", "owner null\n", "owner:\n  id a\n"] {
        finds(fields, sound, &[]);
    }
    finds(fields, "owner:\n  name a\n", &[(RequiredField, "owner.id")]);
    finds(fields, "owner a\n", &[(Type, "owner")]);
    finds(fields, "owner:\n  - a\n", &[(Type, "owner")]);
}

#[test]
fn an_object_in_a_row_may_be_spread_over_columns() {
    let body = "columns[table,name,type,required]:\n  t\tprice\tObject\tfalse\n  t\tprice.amount\tDecimal\ttrue\n  t\tprice.code\tString\tfalse\n";
    let expected = json!({"t": [{"price": {"amount": 9.5, "code": "978"}, "id": 1}, {"price": null, "id": 2}]});
    for text in [
        "t[price.amount,id,price.code]:\n  9.5\t1\t978\n  \t2\tnull\n",
        "t:\n  __item:\n    price:\n      amount 9.5\n      code 978\n    id 1\n  __item:\n    price null\n    id 2\n",
        "t:\n  __item:\n    price.amount 9.5\n    price.code 978\n    id 1\n  __item:\n    price null\n    id 2\n",
    ] {
        assert_eq!(read(body, text), expected, "{text}");
    }
    finds(body, "t[id]:\n  1\n", &[]);
    finds(body, "t[price_x002E_amount]:\n  text\n", &[]);
    finds(body, "", &[]);
    finds(
        body,
        "t[price.amount,price.code]:\n  \tEUR\n",
        &[(RequiredCell, "t[0].price.amount")],
    );
    finds(
        body,
        "t[price.code]:\n  EUR\n",
        &[(RequiredColumn, "t.price.amount")],
    );
    finds(
        body,
        "t:\n  __item:\n    price:\n      amount x\n",
        &[(Type, "t[0].price.amount")],
    );
}

#[test]
fn a_relation_counts_distinct_objects_of_each_row() {
    let body = "tables[name,primary_key]:\n  s\tid\n  t\tid\nrelations[predicate,subject_type,object_type,min,max]:\n  owner\tRef(s)\tRef(t)\t1\t1\n";
    let with = |triples: &str| format!("s[id]:\n  a\nt[id]:\n  a\n  b\nrel:\n{triples}");
    finds(body, &with("  a owner b\n  s#a owner \"t#b\"\n"), &[]);
    finds(
        body,
        &with("  a owner a\n  s#a owner b\n"),
        &[(Bound, "rel[1].object")],
    );
    finds(body, "s[id]:\n  a\n", &[(Bound, "s[id=a]")]);
}

#[test]
fn checks_need_no_flag_and_lead_with_their_message() {
    let schema = schema(
        "checks[rule,message]:\n  (deny missing(owner))\tName an owner.\n  (warn eq(state,lost))\tnull\n",
    );
    let problems = schema.validate(&sdif::parse(&source("state lost\n")).unwrap());
    assert_eq!(codes(&problems), [Code::RuleDeny, Code::RuleWarn]);
    assert_eq!(
        problems[0].message(),
        "Name an owner: nothing is named `owner`"
    );
    assert_eq!(
        problems[1].message(),
        "`(warn eq(state,lost))` holds: `state` is `lost`"
    );
}

#[test]
fn what_has_no_effect_in_a_schema_is_a_warning() {
    for (body, told) in [
        (
            "relations[predicate,subject]:\n  p\tRef(t)\n",
            "`subject` means nothing",
        ),
        ("fields[name,notes]:\n  a\tb\n", "`notes` means nothing"),
        ("check[rule]:\n  (deny cycle(p))\n", "`check` means nothing"),
        (
            "tables[name,primary_key]:\n  t\tdi\ncolumns[table,name]:\n  t\tid\n",
            "`di` is none",
        ),
        ("rules:\n  (deny cycle(p))\n", "`rules:` say nothing"),
        ("checks done\n", "must be a table"),
        ("checks[name]:\n  lint\n", "needs the column `rule`"),
        ("checks[rule]:\n  no cycles\n", "not a rule"),
        ("checks[rule]:\n  (deny cylce(p))\n", "not a built-in"),
        (
            "relations[predicate]:\n  after\nchecks[rule]:\n  (deny cycle(aftr))\n",
            "does not declare `aftr`",
        ),
        (
            "fields[name,type,min]:\n  a\tDate\t2020-01-01\n",
            "is ignored",
        ),
        ("fields[name,type,min]:\n  a\tString\t1.5\n", "is ignored"),
        ("fields[name,type,max]:\n  a\tBoolean\t1\n", "is ignored"),
        ("fields[name,min,max]:\n  a\t2\t1\n", "both are ignored"),
        ("relations[predicate,min]:\n  p\t1\n", "is ignored"),
        ("tables[name,shared]:\n  t\tsometimes\n", "is ignored"),
        ("tables[name,shared]:\n  t\ttrue\n", "no primary key"),
        (
            "tables[name,primary_key]:\n  t\t[a,b]\nfields[name,type]:\n  x\tRef(t)\n",
            "no `Ref`",
        ),
    ] {
        let schema = schema(body);
        let warnings = schema.warnings();
        assert!(
            warnings.len() == 1 && warnings[0].message().contains(told),
            "{body}: {warnings:#}"
        );
    }
}

#[test]
fn a_schema_may_write_its_tables_as_blocks() {
    finds(
        "fields:\n  __item:\n    name a\n    type Integer\n  __item:\n    name b\n",
        "a x\n",
        &[(Type, "a")],
    );
}
