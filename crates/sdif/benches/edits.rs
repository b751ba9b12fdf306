//! 100,000 edits of each kind to a document of 50 MB: `cargo bench -p sdif --bench edits`.

#![expect(clippy::print_stdout, reason = "the table is the result")]

use std::time::Instant;

use sdif::DocumentMut;

const EDITS: usize = 100_000;
/// How many fields, rows and triples the document has, of each.
const PARTS: usize = 500_000;

/// An edit, given the number of a part that no earlier edit had.
type Edit = fn(&mut DocumentMut, usize) -> sdif::Result<()>;

const KINDS: [(&str, Edit); 10] = [
    ("set a field", |doc, n| {
        doc.set(format!("settings.key{n}"), "new value")
    }),
    ("add a field", |doc, n| {
        doc.set(format!("settings.more{n}"), n)
    }),
    ("remove a field", |doc, n| {
        doc.remove(format!("settings.key{n}"))
    }),
    ("set a cell by id", |doc, n| {
        doc.set(format!("tasks[id=T{n}].hours"), n)
    }),
    ("set a cell by position", |doc, n| {
        doc.set(format!("tasks[{n}].hours"), n)
    }),
    ("add a row", |doc, n| {
        doc.push_row("tasks", (format!("N{n}"), "open", "A title", n))
    }),
    ("remove a row", |doc, n| {
        doc.remove(format!("tasks[id=T{n}]"))
    }),
    ("link", |doc, n| doc.link(format!("T{n}"), "blocks", "T0")),
    ("unlink", |doc, n| {
        doc.unlink(format!("T{n}"), "owned_by", "team.web")
    }),
    ("get a cell", |doc, n| {
        doc.get::<u32>(format!("tasks[id=T{n}].hours")).map(drop)
    }),
];

fn document() -> String {
    let mut text = String::from("@sdif 1.0\nsettings:\n");
    text.extend((0..PARTS).map(|n| format!("  key{n} value{n}\n")));
    text += "tasks[id,state,title,hours]:\n";
    text.extend((0..PARTS).map(|n| format!("  T{n}\topen\tWrite part {n} of the manual\t3\n")));
    text += "rel:\n";
    text.extend((0..PARTS).map(|n| format!("  T{n} owned_by team.web\n")));
    text
}

fn main() -> sdif::Result<()> {
    let text = document();
    println!(
        "| {EDITS} edits to {} MB | seconds |\n|---|--:|",
        text.len() / 1_000_000
    );
    for (name, edit) in KINDS {
        // Reading the document and writing it again are part of the time.
        let start = Instant::now();
        let mut doc: DocumentMut = text.parse()?;
        for step in 0..EDITS {
            // A prime step scatters the edits, and meets no part twice.
            edit(&mut doc, step * 7919 % PARTS)?;
        }
        std::hint::black_box(doc.to_string());
        println!("| {name} | {:.2} |", start.elapsed().as_secs_f64());
    }
    Ok(())
}
