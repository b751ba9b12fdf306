use sdif::Code;

use super::merge::{clean, conflicted, markers};
use crate::{codes, source};

/// The rows of `text`, in which a space stands for a tab and a comma ends a row.
fn rows(text: &str) -> String {
    let rows = text.split(',').filter(|row| !row.is_empty());
    rows.map(|row| format!("  {}\n", row.replace(' ', "\t")))
        .collect()
}

fn table(columns: &str, text: &str) -> String {
    format!("t[{columns}]:\n{}", rows(text))
}

#[test]
fn rows_merge_by_id_and_then_cell_by_cell() {
    let t = |text| table("id,a,b", text);
    assert_eq!(
        clean(
            &t("x 1 1,y 1 1"),
            &t("x 2 1,n 0 0,o 0 0"),
            &t("x 1 2,y 1 1,n 0 0,p 0 0")
        ),
        t("x 2 2,n 0 0,o 0 0,p 0 0")
    );
    assert_eq!(
        conflicted(&t("x 1 1,y 1 1"), &t("x 2 1,y 1 1"), &t("x 3 3,y 1 1")),
        t("") + &markers(&rows("x 2 3"), &rows("x 3 3")) + &rows("y 1 1")
    );
    assert_eq!(
        conflicted(&t(""), &t("x 1 1"), &t("x 1 2")),
        t("") + &markers(&rows("x 1 1"), &rows("x 1 2"))
    );
    assert_eq!(
        conflicted(&t("x 1 1"), &t(""), &t("x 1 2")),
        t("") + &markers("", &rows("x 1 2"))
    );
}

#[test]
fn the_order_of_rows_is_a_change_like_any_other() {
    let t = |text| table("id,n", text);
    let base = t("a 1,b 1,c 1");
    assert_eq!(
        clean(&base, &t("c 1,b 1,a 1"), &t("a 2,b 1,c 1,d 1")),
        t("c 1,b 1,a 2,d 1")
    );
    let t = |text| table("id", text);
    assert_eq!(
        clean(
            &t("a,b,c,d,e,f,g"),
            &t("b,a,c,d,e,f,g"),
            &t("a,b,c,d,e,g,f")
        ),
        t("b,a,c,d,e,g,f")
    );
    assert_eq!(
        conflicted(&t("x,a,b,c,y"), &t("x,b,a,c,y"), &t("x,c,a,b,y")),
        t("x") + &markers(&rows("b,a,c"), &rows("c,a,b")) + &rows("y")
    );
}

#[test]
fn rows_with_no_key_or_a_repeated_one_merge_by_line() {
    let t = |text| table("a,b", text);
    let base = t("1 1,2 2");
    assert_eq!(
        clean(&base, &t("1 0,2 2,3 3"), &t("1 1,2 0")),
        t("1 0,2 0,3 3")
    );
    assert_eq!(
        clean(&base, &t("1 1,2 2,3 3,4 4"), &t("1 1,2 2,3 3,5 5")),
        t("1 1,2 2,3 3,4 4,5 5")
    );
    assert_eq!(
        conflicted(&base, &t("1 1,0 2"), &t("1 1,2 0")),
        t("1 1") + &markers(&rows("0 2"), &rows("2 0"))
    );
    // Which of the two rows became `2 0` is not known, so neither may be removed in silence.
    assert_eq!(
        conflicted(&base, &t("2 0"), &t("1 1")),
        t("") + &markers(&rows("2 0"), &rows("1 1"))
    );
    let t = |text| table("id,n", text);
    assert_eq!(
        clean(&t("x 1,x 2"), &t("x 0,x 2"), &t("x 1,x 3")),
        t("x 0,x 3")
    );
}

#[test]
fn columns_merge_by_name() {
    let base = table("id,a", "x 1,y 1");
    assert_eq!(
        clean(
            &base,
            &table("id,a,b", "x 1 2,y 1 2"),
            &table("id,a,c", "x 0 3,y 1 3")
        ),
        table("id,a,b,c", "x 0 2 3,y 1 2 3")
    );
    assert_eq!(
        clean(&base, &table("a,id", "1 x,1 y"), &table("id,a", "x 2,y 1")),
        table("a,id", "2 x,1 y")
    );
    assert_eq!(
        clean(&base, &table("id", "x,y"), &table("id,a", "y 1")),
        table("id", "y")
    );
    conflicted(
        &base,
        &table("id,a,b", "x 1 2,y 1 2"),
        &table("id,a,b", "x 1 2,y 1 3"),
    );
    conflicted(
        &base,
        &table("id,a,b", "x 1 2,y 1 2"),
        &table("id,a", "y 1"),
    );
}

#[test]
fn a_removed_column_collides_with_what_was_written_in_it() {
    let (base, renamed) = (table("id,a", "x 1"), table("id,b", "x 1"));
    for written in [table("id,a", "x 2"), table("id,a", "x 1,y 2")] {
        assert_eq!(
            conflicted(&base, &renamed, &written),
            markers(&renamed, &written)
        );
    }
}

#[test]
fn a_new_row_gets_null_in_a_new_column_and_a_warning() {
    let versions = [table("id", "x"), table("id,n$", "x 7"), table("id", "x,y")];
    let [base, ours, theirs] = versions.map(|body| source(&body));
    let merged = sdif::merge(&base, &ours, &theirs);
    assert!(merged.is_clean());
    assert_eq!(merged.text(), source(&table("id,n", "x \"7\",y null")));
    assert_eq!(codes(merged.diagnostics()), [Code::Merge]);
}

#[test]
fn no_line_turns_into_a_row_or_out_of_one() {
    assert_eq!(
        clean("a 1\n", "t[a,b]:\n  1\t2\na 1\n", "a\t2\n"),
        "t[a,b]:\n  1\t2\na 2\n"
    );
    assert_eq!(
        clean(
            &table("a,b", "1 2"),
            "t[b]:\n  2\n",
            "t[a,b]:\n  # why\n  1\t2\n"
        ),
        "t[b]:\n# why\n  2\n"
    );
    let t = |text| table("id,a,b", text).replace("null", "");
    assert_eq!(
        clean(&t("x 1 1"), &t("x null 1"), &t("x 1 null")),
        t("x null null")
    );
}
