//! The formats. Each is a module with a `read` and a `write`, and a line in the list below.

pub(crate) mod cdmi;
mod cdmi_metadata;
mod graphson;
pub(crate) mod job;
mod json;
mod picture;
mod rdf;
mod xdi;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use sdif_diagnostic::Draft;

use crate::dataset::Dataset;
use job::Job;

type Read = fn(&str, &mut Dataset, &mut Job<'_>) -> Result<(), Draft>;

pub(crate) struct Codec {
    name: &'static str,
    extensions: &'static [&'static str],
    pub(crate) read: Option<Read>,
    /// The dataset's quads are sorted and distinct.
    pub(crate) write: fn(&Dataset, &mut Job<'_>) -> Result<String, Draft>,
}

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident $name:literal $extensions:tt $read:expr, $write:expr;)*) => {
        /// A format for graphs. It displays and parses as its name on the command line.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn codec(self) -> Codec {
                match self {
                    $(Self::$variant => Codec {
                        name: $name,
                        extensions: &$extensions,
                        read: $read,
                        write: $write,
                    },)*
                }
            }
        }
    };
}

formats! {
    /// N-Triples.
    NTriples "ntriples" [".nt"] Some(rdf::read_ntriples), rdf::write_ntriples;
    /// N-Quads.
    NQuads "nquads" [".nq"] Some(rdf::read_nquads), rdf::write_nquads;
    /// Turtle.
    Turtle "turtle" [".ttl"] Some(rdf::read_turtle), rdf::write_turtle;
    /// TriG.
    TriG "trig" [".trig"] Some(rdf::read_trig), rdf::write_trig;
    /// The `rel` field of a CDMI object.
    Cdmi "cdmi" [".cdmi", ".cdmi.json"] Some(cdmi::read), cdmi::write;
    /// CDMI user metadata, for one subject.
    CdmiMetadata "cdmi-metadata" [] Some(cdmi_metadata::read), cdmi_metadata::write;
    /// A property graph in GraphSON.
    Graphson "graphson" [".graphson", ".graphson.json"] Some(graphson::read), graphson::write;
    /// XDI's JSON serialization.
    Xdi "xdi" [".xdi.json"] Some(xdi::graph::read), xdi::graph::write;
    /// XDI, one statement on each line.
    XdiStatements "xdi-statements" [".xdi"] Some(xdi::statements::read), xdi::statements::write;
    /// A picture for Graphviz. It is only written.
    Dot "dot" [] None, picture::write_dot;
    /// A Mermaid flowchart. It is only written.
    Mermaid "mermaid" [] None, picture::write_mermaid;
}

impl Format {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.codec().name
    }

    /// Whether the format can be imported.
    pub fn is_readable(self) -> bool {
        self.codec().read.is_some()
    }

    /// The readable format that the extension of `path` decides, if it decides one.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().to_string_lossy().to_ascii_lowercase();
        for &format in Self::ALL {
            for extension in format.codec().extensions {
                if name.ends_with(extension) {
                    return Some(format);
                }
            }
        }
        None
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        for &format in Self::ALL {
            if format.name() == name {
                return Ok(format);
            }
        }
        Err(format!("no format is called `{name}`"))
    }
}
