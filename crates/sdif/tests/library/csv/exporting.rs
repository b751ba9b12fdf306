use sdif::Code;
use sdif::csv::{Options, export};

use crate::source;

fn exported(body: &str, options: &Options) -> sdif::Result<String> {
    Ok(export(&sdif::parse(&source(body))?, options)?.to_string())
}

#[test]
fn cells_are_written_as_their_text() {
    let body =
        "t[_x_,first_x0020_name,n$]:\n  0\t\"a\\n\\\"b\\\"\"\tnull\n  1\t[a,b]\t1.50\n  null\t\t\n";
    assert_eq!(
        exported(body, &Options::new()).unwrap(),
        ",first name,n\n0,\"a\n\"\"b\"\"\",null\n1,\"[a,b]\",1.50\n,,\"\"\n"
    );
    let options = Options::new()
        .delimiter('\t')
        .header(false)
        .byte_order_mark(true);
    assert_eq!(
        exported("t[a,b]:\n  x,y\t1\n", &options).unwrap(),
        "\u{feff}x,y\t1\n"
    );
}

#[test]
fn the_only_part_needs_no_name() {
    let (table, nested, triples) = ("t[a]:\n  1\n", "o:\n  u[b]:\n", "rel:\n  \"a b\" p null\n");
    let as_rows = "subject,predicate,object\na b,p,null\n";
    assert_eq!(exported(nested, &Options::new()).unwrap(), "b\n");
    assert_eq!(exported(triples, &Options::new()).unwrap(), as_rows);

    let all = [table, nested, triples].concat();
    assert_eq!(
        exported(&all, &Options::new().table("t")).unwrap(),
        "a\n1\n"
    );
    assert_eq!(exported(&all, &Options::new().table("o.u")).unwrap(), "b\n");
    assert_eq!(
        exported(&all, &Options::new().relations()).unwrap(),
        as_rows
    );
    let choice = exported(&all, &Options::new()).unwrap_err();
    assert!(
        choice[0].hint().unwrap().contains("table(\"o.u\")"),
        "{choice}"
    );
    for (body, options, code) in [
        ("a 1\n", Options::new(), Code::Usage),
        (table, Options::new().table("x"), Code::Usage),
        (
            "t[a]:\nt[b]:\n",
            Options::new().table("t"),
            Code::DuplicateTable,
        ),
    ] {
        assert_eq!(exported(body, &options).unwrap_err()[0].code(), code);
    }
}

#[test]
fn formulas_are_guarded_and_counted_once() {
    let text = source("t[_x003D_a,b]:\n  -5\t=f(1,2)\n  @x\ta;=1\n");
    let doc = sdif::parse(&text).unwrap();
    let guarded = export(&doc, &Options::new()).unwrap();
    assert_eq!(
        guarded.to_string(),
        "'=a,b\n-5,\"'=f(1,2)\"\n'@x,\"a;'=1\"\n"
    );
    assert_eq!(guarded.warnings().len(), 1);
    assert!(guarded.warnings()[0].message().starts_with("4 cells"));

    let raw = export(&doc, &Options::new().raw(true)).unwrap();
    assert_eq!(raw.to_string(), "=a,b\n-5,\"=f(1,2)\"\n@x,\"a;=1\"\n");
    assert!(raw.warnings().is_empty());
}

#[test]
fn nulls_and_numbers_are_written_as_asked() {
    let options = Options::new().delimiter(';').null("NA").decimal_comma(true);
    for body in [
        "t[a,b,c]:\n  1200.5\t\"1.5\"\tnull\n",
        "t:\n  __item:\n    a 1200.5\n    b \"1.5\"\n    c null\n",
    ] {
        assert_eq!(exported(body, &options).unwrap(), "a;b;c\n1200,5;1.5;NA\n");
    }
}

#[test]
fn plain_tsv_has_no_quotes_and_refuses_what_needs_them() {
    let options = Options::new().delimiter('\t').quotes(false);
    let body = "rows[a,b]:\n  \"say \\\"hi\\\"\"\t\"\\\"x\\\"\"\n";
    let tsv = exported(body, &options).unwrap();
    assert_eq!(tsv, "a\tb\nsay \"hi\"\t\"x\"\n");
    assert_eq!(super::imported(tsv, &options), body);
    for cell in ["\"x\\ty\"", "\"x\\ny\""] {
        let error = exported(&format!("t[a]:\n  {cell}\n"), &options).unwrap_err();
        assert_eq!((error[0].code(), error[0].line()), (Code::Export, Some(3)));
    }
}

#[test]
fn one_predicate_is_an_edge_list() {
    let body = "rel:\n  a after b\n  a hours 3\n";
    let edges = exported(body, &Options::new().predicate("after"));
    assert_eq!(edges.unwrap(), "subject,object\na,b\n");
    let text = source(body);
    let doc = sdif::parse(&text).unwrap();
    let misspelt = export(&doc, &Options::new().predicate("aftre")).unwrap();
    assert_eq!(misspelt.warnings()[0].hint(), Some("did you mean `after`?"));
}
