use sdif::csv::{Options, import_with_schema};
use sdif::{Code, Schema};

use crate::source;

fn schema(more: &str) -> Schema {
    let columns = "kind Schema\ncolumns[table,name,type,required]:\n  t\tcode\tString\ttrue\n  \
                   t\tis live\tBoolean\tfalse\n  t\tn\tInteger\tfalse\n  t\ttags\tList<String>\tfalse\n  \
                   t\tstate\tEnum(open,done)\tfalse\n";
    Schema::parse(&source(&[columns, more].concat())).unwrap()
}

#[test]
fn declared_columns_have_their_types_and_others_are_guessed() {
    let csv = "code,is live,n,tags,state,other\n12E45,TRUE,1,\"[a,b]\",open,1\n1.10,False,,,,2\n";
    let table = import_with_schema(csv, &Options::new(), &schema("")).unwrap();
    assert!(table.warnings().is_empty(), "{}", table.warnings());
    let expected = "t[code,is_x0020_live,n,tags,state,other]:\n  \"12E45\"\ttrue\t1\t[a,b]\topen\t1\n  \
                    \"1.10\"\tfalse\tnull\tnull\tnull\t2\n";
    assert_eq!(table.to_string(), source(expected));
}

#[test]
fn a_cell_that_breaks_the_schema_is_shown_in_the_sheet() {
    let csv = "code,n,state\n\n\"a\nb\",n/a,open\nc,1.5,opne\n";
    let errors = import_with_schema(csv, &Options::new(), &schema("")).unwrap_err();
    let found: Vec<_> = errors
        .iter()
        .map(|it| (it.code(), it.line().unwrap(), it.column().unwrap()))
        .collect();
    assert_eq!(
        found,
        [(Code::Type, 4, 4), (Code::Type, 5, 3), (Code::Enum, 5, 7)]
    );
    assert!(errors[0].hint().unwrap().contains("null(\"n/a\")"));
    let errors = import_with_schema("n\n1\n", &Options::new(), &schema("")).unwrap_err();
    assert_eq!(errors[0].code(), Code::RequiredColumn);
}

#[test]
fn the_table_must_be_a_declared_one() {
    let two = schema("  u\tcode\tInteger\ttrue\n");
    for options in [Options::new(), Options::new().table("v")] {
        let error = import_with_schema("code\n1\n", &options, &two).unwrap_err();
        assert!(
            error[0].hint().unwrap().contains("table(\"u\")"),
            "{error:#}"
        );
    }
    let table = import_with_schema("code\n1\n", &Options::new().table("u"), &two);
    assert_eq!(table.unwrap().to_string(), source("u[code]:\n  1\n"));
}

#[test]
fn objects_have_the_type_of_their_predicate() {
    let schema = schema("relations[predicate,object_type]:\n  version\tString\n  live\tBoolean\n");
    let csv = "s,p,o\na,version,1.10\na,live,TRUE\n";
    let triples = import_with_schema(csv, &Options::new().relations(), &schema).unwrap();
    assert_eq!(
        triples.to_string(),
        source("rel:\n  a live true\n  a version \"1.10\"\n")
    );
}
