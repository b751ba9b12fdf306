//! The texts that are repeated: every spec case, and slips of each kind.

use std::fs;
use std::io;
use std::path::Path;

pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// Each is the body of a document.
const SLIPS: [&str; 30] = [
    "t[a,  b]:\n",
    "t[a,b]:\nT1 one\n",
    "t[a,b]:\nT1\tone\n",
    "t[a,b]:\nT1,one\n",
    "t[a,b]:\n  T1,one\n",
    "t[a,b]:\n\tT1\tone\n",
    "t[a,b]:\n  | a | b |\n  |---|---|\n  | 1 | 2 |\n",
    "t[a,b,c]:\n  T1\tone\tx\n  T2\ttwo\n",
    "t[a,b]:\n  T1\tone\n#2\ttwo\n\n# note\n",
    "rel:\na knows b\n",
    "rel:\n  - a knows b .\n",
    "rel:\n  New York part_of USA\n",
    "rel:\n  a p b\nc p d\n",
    "rel:\n  # One\n  b p c\n\n  # Two\n  a p c # why\n",
    "relations:\n  a knows b\n",
    "t[id,n]:\n  T1\t1\nrules:\n  (deny missing(n))\n  (warn eq(n,2))\n",
    "rel:\n  a p b\nrules:\n  (deny cycle(p))\n  (deny dangling(rel))\n",
    "rules:\n  deny(missing(a))\n",
    "name: Ada Lovelace\n",
    "text: |\n  One.\n  Two.\n",
    "people:\n  - name: Ada\n    age: 36\n",
    "tags:\n- a\n- b\n",
    "tags [a,'b',,c d]\n",
    "note \"\"\"\ntext\n  \"\"\"\n",
    "note \"\"\"\ntext\n",
    "path \"C:\\dir\\new\n",
    "Hope this helps!\n",
    "```sdif\na 1\n```\n",
    "<think>\nwhy\n</think>\n",
    "<<<<<<< ours\na 1\n=======\n",
];

/// The samples, with the files of the folder `more`.
pub(crate) fn all(more: Option<&Path>) -> io::Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for slip in SLIPS {
        samples.push(Sample {
            name: format!("{slip:?}"),
            text: format!("@sdif 1.0\n{slip}"),
        });
    }
    let spec_tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../spec-tests");
    add_folder(&spec_tests, &mut samples)?;
    if let Some(folder) = more {
        add_folder(folder, &mut samples)?;
    }
    Ok(samples)
}

fn add_folder(folder: &Path, samples: &mut Vec<Sample>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        // The released documents are generated, and add time but no new shapes.
        if path.is_dir() && !path.ends_with("released") {
            add_folder(&path, samples)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension == "sdif")
        {
            let whole = fs::read_to_string(&path)?;
            let text = whole.split("# expect ").next().unwrap_or("").to_owned();
            if !text.is_empty() {
                let name = path.display().to_string();
                samples.push(Sample { name, text });
            }
        }
    }
    Ok(())
}
