use sdif::Code;
use sdif::csv::{Options, import};

use super::imported;

#[track_caller]
fn plain(csv: impl Into<Vec<u8>>) -> String {
    imported(csv, &Options::new())
}

/// The first problem, as `LINE:COLUMN SEVERITY MESSAGE; HINT`.
#[track_caller]
fn problem(csv: impl Into<Vec<u8>>, options: &Options) -> String {
    let problems = match import(csv, options) {
        Ok(imported) => imported.warnings().clone(),
        Err(errors) => errors,
    };
    let first = problems.first().expect("there is no problem");
    let [line, column] = [first.line(), first.column()].map(Option::unwrap_or_default);
    let hint = first.hint().unwrap();
    format!(
        "{line}:{column} {} {}; {hint}",
        first.severity(),
        first.message()
    )
}

#[test]
fn a_column_is_typed_only_if_all_its_cells_agree() {
    assert_eq!(
        plain("zip,n,ok,mixed,word\n02134,1.50,true,1,null\n10001,,,true,[a]\n,-2e3,false,,\n"),
        "rows[zip,n,ok,mixed,word]:\n  02134\t1.50\ttrue\t\"1\"\t\"null\"\n  \
         \"10001\"\tnull\tnull\t\"true\"\t\"[a]\"\n  \"\"\t-2e3\tfalse\t\"\"\t\"\"\n"
    );
}

#[test]
fn names_are_escaped_only_where_sdif_needs_it() {
    assert_eq!(
        imported(
            "größe,db.host,1962,first name,$\n",
            &Options::new().table("rel")
        ),
        "_x0072_el[größe,db.host,1962,first_x0020_name,_x0024_]:\n"
    );
}

#[test]
fn the_usual_layouts_need_no_option() {
    let expected = "rows[name,price]:\n  Zoë\t1,5\n  b\t2,5\n";
    for csv in [
        "name,price\nZoë,\"1,5\"\nb,\"2,5\"",
        "\u{feff}name;price\r\nZoë;1,5\r\nb;2,5\r\n",
        "name\tprice\rZoë\t1,5\rb\t2,5\r",
        "\u{feff}\"name\";\"price\"\n\"Zoë\";\"1,5\"\n\"b\";\"2,5\"\n",
        "sep=|\r\nname|price\r\nZoë|1,5\r\nb|2,5\r\n",
        "\n;;;\n;name;price;\n;;;\n;Zoë;1,5;\n\n  \n;b;2,5;\n;;;\n",
    ] {
        assert_eq!(plain(csv), expected, "{csv:?}");
        let marked = format!("\u{feff}{csv}");
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = marked.encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(plain(bytes), expected, "{csv:?}");
        }
    }
}

#[test]
fn a_delimiter_in_the_text_is_not_taken_for_the_files() {
    assert_eq!(plain("note\na;b\nc\nd\n"), "rows[note]:\n  a;b\n  c\n  d\n");
    assert_eq!(
        plain("a,b\n1,x;y;z\n2,p;q;r\n"),
        "rows[a,b]:\n  1\tx;y;z\n  2\tp;q;r\n"
    );
    assert_eq!(
        plain("a,\"b;c\"\n1,\"x;y\"\n"),
        "rows[a,b_x003B_c]:\n  1\tx;y\n"
    );
}

/// These bytes were written by pandas and by LibreOffice, from the same data.
#[test]
fn files_are_read_as_real_programs_save_them() {
    let pandas = ",zip,name,n,ok\n0,02134,Zoë,1.5,True\n1,10001,\"a,\"\"b\"\"\",,False\n\
                  2,,\"two\nlines\",1e+21,True\n";
    assert_eq!(
        plain(pandas),
        "# sdif: ignore-next SDIF_VALUE_TYPE\nrows[_x_,zip,name,n,ok]:\n  0\t02134\tZoë\t1.5\tTrue\n  \
         1\t\"10001\"\t\"a,\\\"b\\\"\"\tnull\tFalse\n  2\t\"\"\t\"two\\nlines\"\t1e+21\tTrue\n"
    );
    assert_eq!(
        plain("n\n1.5\n\"\"\n1e+21\n"),
        "rows[n]:\n  1.5\n  null\n  1e+21\n"
    );

    let libre_office = b"zip,name,n,ok\n02134,Zo\xEB,1.5,TRUE\n,\"two\nlines\",1E+021,TRUE\n";
    let refusal = problem(libre_office, &Options::new());
    assert!(
        refusal.starts_with("2:9 error") && refusal.contains("encoding("),
        "{refusal}"
    );
    for label in ["windows-1252", "cp1252", "Latin-1", "iso_8859_1"] {
        assert_eq!(
            imported(libre_office, &Options::new().encoding(label)),
            "# sdif: ignore-next SDIF_VALUE_TYPE\nrows[zip,name,n,ok]:\n  02134\tZoë\t1.5\tTRUE\n  \"\"\t\"two\\nlines\"\t1E+021\tTRUE\n"
        );
    }
}

#[test]
fn a_title_is_refused_with_the_number_of_lines_to_skip() {
    for (title, lines) in [
        ("Report\n", 1),
        ("Report;;\n;;\n", 2),
        ("Report, March\n\n", 2),
        ("\"Two\nlines\";;\nBy:;Ada;\n", 3),
        ("# Exported: today\n# Source: here\n", 2),
        ("sep=;\nReport\n", 2),
    ] {
        let csv = format!("{title}a;b;c\n1;2;3\n4;5;6\n");
        let refusal = problem(&*csv, &Options::new());
        assert!(refusal.contains(" error "), "{refusal}");
        assert!(
            refusal.contains(&format!("skip({lines})")),
            "{title:?}: {refusal}"
        );
        assert_eq!(
            imported(csv, &Options::new().skip(lines)),
            "rows[a,b,c]:\n  1\t2\t3\n  4\t5\t6\n"
        );
    }
}

#[test]
fn each_fault_and_doubt_is_located_and_named() {
    for (csv, start, part) in [
        (
            "a,b\r\n\"x\ny\",2\r\n\r\n1,2,3\r\n",
            "5:1 error this row has 3 cells",
            "delimiter",
        ),
        ("a,b\n1,2\n3\n", "3:1 error this row has 1 cell,", "skip"),
        (
            "\"é\"\"\",b,b\n",
            "1:9 warning the column `b` is repeated",
            "rename",
        ),
        (
            "a,b\n1,\"open\n2,3\n",
            "2:3 error this quote never closes",
            "quotes(false)",
        ),
        (
            "a\tb\n\"Weird Al\" Y\t1\n",
            "2:1 error text follows",
            "quotes(false)",
        ),
        (
            "Report,\na,b\n1,2\n",
            "1:1 error this row has 1 name",
            "skip(1)",
        ),
        ("\n,,\n", "0:0 error there are no rows", "right file"),
        (
            "PK\x03\x04",
            "0:0 error this is a workbook",
            "save the sheet",
        ),
        (
            "a|b\n1|2\n",
            "1:1 warning the whole header",
            "delimiter('|')",
        ),
        ("a, b\n1, 2\n", "1:3 warning white space", "remove"),
        (
            "a;b, net\nx;1,5\n",
            "1:1 warning the cells are split at `;`",
            "delimiter",
        ),
        ("a,b\n1,2\na,b\n", "3:1 warning this row repeats", "remove"),
        (",,a\nx,y,1\n", "1:2 warning column 2", "called `column2`"),
        ("a,b,\n1,2,note\n", "1:5 warning column 3", "name it"),
    ] {
        let found = problem(csv, &Options::new());
        assert!(
            found.starts_with(start) && found.contains(part),
            "{csv:?}: {found}"
        );
    }
}

#[test]
fn options_settle_what_the_file_leaves_open() {
    assert_eq!(
        imported("a\tb\n\"Al\" Y\t\"\n", &Options::new().raw(true)),
        "rows[a,b]:\n  \"\\\"Al\\\" Y\"\t\"\\\"\"\n"
    );
    assert_eq!(
        imported("a\n1,5\n", &Options::new().delimiter(';')),
        "rows[a]:\n  1,5\n"
    );
    assert_eq!(
        imported("1,1\n", &Options::new().header(false)),
        "rows[column1,column2]:\n  1\t1\n"
    );
    let japanese = Options::new().encoding("cp932");
    assert_eq!(imported(b"a\n\x93\xFA\n", &japanese), "rows[a]:\n  日\n");
    assert_eq!(imported("\u{feff}a\n日\n", &japanese), "rows[a]:\n  日\n");
    assert!(problem(b"a\nb\x93", &japanese).starts_with("2:2 error"));
    for options in [
        Options::new().encoding("klingon"),
        Options::new().delimiter('"'),
    ] {
        assert_eq!(import("a\n", &options).unwrap_err()[0].code(), Code::Usage);
    }
}

#[test]
fn limits_hold() {
    let refusal = |lower: fn(&mut sdif::Limits)| {
        let mut limits = sdif::Limits::default();
        lower(&mut limits);
        import("a,b\n1,2\n3,long\n", &Options::new().limits(limits)).unwrap_err()[0].code()
    };
    assert_eq!(
        refusal(|limits| limits.max_rows = 1),
        Code::PolicyTableRowCount
    );
    assert_eq!(
        refusal(|limits| limits.max_columns = 1),
        Code::PolicyTableColumnCount
    );
    assert_eq!(
        refusal(|limits| limits.max_string = 3),
        Code::PolicyStringLength
    );
    assert_eq!(
        refusal(|limits| limits.max_size = 3),
        Code::PolicyDocumentSize
    );
}

#[test]
fn an_edge_list_becomes_sorted_triples() {
    let relations = Options::new().relations();
    let expected = "rel:\n  \"Ada L\" knows t#1\n  b age 42\n  b zip 02134\n  c zip \"10001\"\n";
    for csv in [
        "s,p,o\nb,age,42\nAda L,knows,t#1\nb,zip,02134\nc,zip,10001\nb,age,42\n",
        "Source,Target,Type\nb,42,age\nAda L,t#1,knows\nb,02134,zip\nc,10001,zip\n",
        ",s,p,o\n0,b,age,42\n1,Ada L,knows,t#1\n2,b,zip,02134\n3,c,zip,10001\n",
    ] {
        assert_eq!(imported(csv, &relations), expected);
    }
    assert_eq!(imported("s,p,o\n", &relations), "");

    let headless = "a,after,b\nc,after,d\n";
    assert!(problem(headless, &relations).starts_with("1:1 warning this row is left out"));
    assert_eq!(
        imported(headless, &relations.clone().header(false)),
        "rel:\n  a after b\n  c after d\n"
    );
    assert!(problem("a,b\n1,2\n", &relations).starts_with("1:1 error a triple is 3 columns"));
    assert!(problem("s,p,o\na,b,\n", &relations).starts_with("2:1 warning an empty cell"));
}

#[test]
fn a_header_of_values_is_doubted() {
    for csv in ["2024-01-01,3.5\n2024-01-02,4.5\n", "Ada,36\nBob,40\n"] {
        assert!(problem(csv, &Options::new()).contains("looks like data"));
    }
    let years = import("town,2020,2021\nOslo,5,6\n", &Options::new());
    assert!(years.unwrap().warnings().is_empty());
    assert!(
        import("0,1\n5,6\n", &Options::new())
            .unwrap()
            .warnings()
            .is_empty()
    );
}

#[test]
fn a_last_column_can_name_itself_the_predicate() {
    let edges = import("node1,node2,type\na,b,p\n", &Options::new().relations());
    assert_eq!(edges.unwrap().to_string(), "@sdif 1.0\nrel:\n  a p b\n");
}

#[test]
fn weights_are_not_taken_for_predicates_in_silence() {
    let found = problem("source,target,weight\na,b,3\n", &Options::new().relations());
    assert!(found.contains("weighted edges"), "{found}");
}

#[test]
fn a_phone_number_stays_text() {
    let table = import("phone,change\n+4915112345,+5\n", &Options::new());
    assert!(
        table
            .unwrap()
            .to_string()
            .ends_with("  \"+4915112345\"\t+5\n")
    );
}

/// The table that `csv` becomes, warnings or not.
#[track_caller]
fn doubted(csv: &str) -> String {
    let table = import(csv, &Options::new()).unwrap();
    table.to_string().replacen("@sdif 1.0\n", "", 1)
}

#[test]
fn each_guess_that_changes_a_meaning_names_its_cell_and_its_option() {
    for (csv, start, part) in [
        (
            "a\tb\n1\t\"Go home\n2\tplain\n3\tpipe 3\"\n",
            "2:3 warning this quote takes 2 more lines",
            "quotes(false)",
        ),
        (
            "a,b\r\n\"x,1\r\ny\",2\r\n",
            "2:1 warning this quote takes 1 more line",
            "quotes(false)",
        ),
        (
            "Menge;Preis\n3.500;2,75\n",
            "2:1 warning `3.500`",
            "as 3500, give `Options::decimal_comma",
        ),
        (
            "a;b\nx;1\ny;2\nz;2,5\n",
            "4:3 warning `2,5` turns",
            "decimal_comma",
        ),
        (
            "gene\n12E45\n7E900\n",
            "2:1 warning `12E45`",
            "import_with_schema",
        ),
        (
            "a,n\nx,1\ny,n/a\nz,3\n",
            "3:3 warning `n/a` turns the numbers of `n`",
            "null(\"n/a\")",
        ),
        ("n\nNA\nNA\n1\n", "2:1 warning `NA`", "null(\"NA\")"),
        ("id,n\n1,5\n2,6\nTotal,11\n", "4:1 warning `Total`", "null("),
        ("name\nAda\n\nBob\n", "4:1 warning the blank line", "`\"\"`"),
        (
            "a,b\nx,1,2\ny,3,4\n",
            "1:1 warning this header is one name short",
            "skip(1)",
        ),
    ] {
        let found = problem(csv, &Options::new());
        assert!(
            found.starts_with(start) && found.contains(part),
            "{csv:?}: {found}"
        );
    }
    let found = problem("town\nZürich\n", &Options::new().encoding("latin1"));
    assert!(
        found.starts_with("2:2 warning") && found.contains("UTF-8"),
        "{found}"
    );
    let found = problem("n\n1.5\n2.5\n", &Options::new().decimal_comma(true));
    assert!(found.starts_with("2:1 warning `1.5`"), "{found}");

    assert!(problem("n\n\"1,200.5\"\n7\n", &Options::new()).contains("no marks between thousands"));

    // None of these is in doubt.
    plain("a,b\n1,\"two\nlines\"\n");
    plain("a,b\n3.500,\"1,200\"\n");
    plain("zip\n10001\n10002\n02134\n\n\n");
}

#[test]
fn options_say_what_cells_mean() {
    assert_eq!(plain("n,m\n1,a\n,b\n"), "rows[n,m]:\n  1\ta\n  null\tb\n");
    assert_eq!(
        imported("n,m\n1,NA\nn/a,\n", &Options::new().null("NA").null("n/a")),
        "rows[n,m]:\n  1\tnull\n  null\t\"\"\n"
    );
    assert_eq!(
        imported(
            "a;b;c\n3.500;2,75;1,5 l\n-1.200,5;1 000;2,5\n",
            &Options::new().decimal_comma(true)
        ),
        "rows[a,b,c]:\n  3500\t2.75\t1,5 l\n  -1200.5\t1000\t2,5\n"
    );
    assert_eq!(
        imported("a\tb\n1\t\"Go\n2\t3\"\n", &Options::new().quotes(false)),
        "rows[a,b]:\n  1\t\"\\\"Go\"\n  2\t\"3\\\"\"\n"
    );
    let hours = Options::new()
        .predicate("hours")
        .decimal_comma(true)
        .null("-");
    assert_eq!(
        imported("to;from\n1,5;a\n-;b\n", &hours),
        "rel:\n  a hours 1.5\n  b hours null\n"
    );
    assert!(problem("a,b\nx,y\n", &Options::new().relations()).contains("Options::predicate"));
    assert!(problem("a,b,c\nx,y,z\n", &hours).contains("Options::relations"));
}

#[test]
fn odd_headers_are_read() {
    assert_eq!(doubted("a,b,a,a_2,a\n"), "rows[a,b,a_3,a_2,a_4]:\n");
    let from_r = "rows[_x_,a,b]:\n  x\t1\t2\n  y\t3\t4\n";
    assert_eq!(plain("\"a\",\"b\"\n\"x\",1,2\n\"y\",3,4\n"), from_r);
    assert_eq!(doubted("a\tb\nx\t1\t2\ny\t3\t4\n"), from_r);
    assert_eq!(plain("a,b\n1,2,\n3,4,\n"), "rows[a,b]:\n  1\t2\n  3\t4\n");
    let title = problem("Report,March\na,b,c\nx,1,2\ny,3,4\n", &Options::new());
    assert!(
        title.starts_with("1:1 error") && title.contains("skip(1)"),
        "{title}"
    );

    let padding = ",".repeat(16_382);
    let padded = format!("a,b{padding}\n1,2{padding}\n");
    assert_eq!(plain(&*padded), "rows[a,b]:\n  1\t2\n");
    assert!(imported(padded, &Options::new().header(false)).starts_with("rows[column1,column2]:"));
}

#[test]
fn a_hint_names_only_options_that_read_the_file() {
    let pipes = problem("name|born\nRuiz, Ana|1980\nLi, Bo|1975\n", &Options::new());
    assert!(
        pipes.contains("delimiter('|')") && !pipes.contains("skip"),
        "{pipes}"
    );
    let both = problem("Title\na|b\n1,5|2\n3|4\n", &Options::new());
    assert!(
        both.contains("delimiter('|')` and `Options::skip(1)"),
        "{both}"
    );
    let footer = problem(
        "Title,May\na,b,c\n1,2,3\n3,4,5\nSource: us\n",
        &Options::new(),
    );
    assert!(
        footer.contains("from line 5") && footer.contains("skip(1)"),
        "{footer}"
    );
    let quote = problem("a,b\n\"x,y\",1\n\"open,2\n", &Options::new());
    assert!(!quote.contains("Options::"), "{quote}");
    let marked = problem(b"\xEF\xBB\xBFa\n\xE9\n", &Options::new());
    assert!(!marked.contains("Options::"), "{marked}");
}

#[test]
fn a_nul_near_the_start_does_not_make_utf16() {
    assert_eq!(plain("a\0b\0c\n1\n"), "rows[a_x0000_b_x0000_c]:\n  1\n");
    assert_eq!(plain("a\0\n\x001\0\n\0"), "rows[a]:\n  1\n");
}

#[test]
fn a_sheet_that_is_read_as_sdif_gets_one_error() {
    for (sheet, format) in [
        ("id,name\n1,\"Ruiz, Ana\"\n2,\"two\nlines\"\n", "csv"),
        ("Report\nfirst name;age\nAda;36\nBo;4\n", "csv"),
        ("a\tb\tc\n1\t2\t3\n", "tsv"),
        ("full name,age\nA B,1\nC D,2\nE F,3\n", "csv"),
    ] {
        let errors = sdif::parse(sheet).unwrap_err();
        assert_eq!(errors.len(), 1, "{errors:#}");
        assert!(
            errors[0]
                .hint()
                .unwrap()
                .contains(&format!("import --from {format}"))
        );
    }
    for text in [
        "tags [a,b]\nsizes [1,2]\n",
        "t[a,b,c]:\n1\t2\t3\n4\t5\t6\n",
        "Sorry, no.\nWell, yes.\n",
    ] {
        assert!(
            !format!("{:#}", sdif::parse(text).unwrap_err()).contains("import"),
            "{text:?}"
        );
    }
}
