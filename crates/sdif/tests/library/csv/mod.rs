#[path = "../../support/csv_invariants.rs"]
mod csv_invariants;
mod exporting;
mod importing;
mod properties;

use sdif::csv::Options;

/// The SDIF of `csv` without its header. There must be no warning.
#[track_caller]
fn imported(csv: impl Into<Vec<u8>>, options: &Options) -> String {
    let imported = sdif::csv::import(csv, options).unwrap();
    assert!(imported.warnings().is_empty(), "{}", imported.warnings());
    imported.to_string().replacen("@sdif 1.0\n", "", 1)
}
