#[path = "../../support/csv_invariants.rs"]
mod csv_invariants;
mod exporting;
mod importing;
mod into;
mod properties;
mod with_schema;

use sdif::csv::Options;

/// The SDIF of `csv` without its header. There must be no warning.
#[track_caller]
fn imported(csv: impl Into<Vec<u8>>, options: &Options) -> String {
    let imported = sdif::csv::import(csv, options).unwrap();
    assert!(imported.warnings().is_empty(), "{}", imported.warnings());
    imported.to_string().replacen("@sdif 1.0\n", "", 1)
}

/// The text that `cell` has in a sheet.
fn sheet_text(cell: sdif::Value<'_>) -> String {
    if cell.is_null() {
        String::new()
    } else {
        cell.text().into_owned()
    }
}
