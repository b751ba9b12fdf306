//! Generated documents against the reference implementation: a silent difference is a fault.

use std::process::Command;

use crate::{generate, seeded};

#[test]
#[ignore = "needs SDIF_PYTHON, a Python with sdif-format 1.1.0"]
fn hashes_agree_or_we_say_why_not() {
    let mut texts = Vec::new();
    seeded(10_000, |random| {
        let text = generate::document(random);
        texts.extend([generate::damage(random, &text), text]);
    });
    texts.retain(|text| sdif::parse(text).is_ok());
    let file = tempfile::NamedTempFile::new().unwrap();
    serde_json::to_writer(std::io::BufWriter::new(&file), &texts).unwrap();
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/support/reference_hashes.py"
    );
    let output = Command::new(std::env::var("SDIF_PYTHON").unwrap())
        .arg(script)
        .arg(file.path())
        .output()
        .unwrap();
    let theirs: Vec<Option<String>> =
        serde_json::from_slice(&output.stdout).expect("the script prints JSON");
    assert_eq!(theirs.len(), texts.len());

    let (mut agreed, mut needless) = (0, Vec::new());
    for (text, theirs) in texts.iter().zip(theirs) {
        let doc = sdif::parse(text).unwrap();
        let (agrees, warnings) = (
            theirs == Some(sdif::hash(&doc)),
            sdif::check_portability(&doc),
        );
        assert!(
            agrees || !warnings.is_empty(),
            "the reference gives {theirs:?} for {text:?}"
        );
        agreed += usize::from(agrees);
        needless.extend(
            warnings
                .first()
                .filter(|_| agrees)
                .map(|warning| (text, warning.clone())),
        );
    }
    assert!(agreed > 3000, "only {agreed} hashes were compared");
    assert!(
        needless.len() * 50 < agreed,
        "{} needless warnings in {agreed}: {:#?}",
        needless.len(),
        &needless[..20]
    );
}
