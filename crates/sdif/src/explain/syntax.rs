//! Reading a file, and its syntax.

use super::{Entry, entry};
use crate::Code;

pub(super) const ENTRIES: &[Entry] = &[
    entry(
        Code::Io,
        "The path may be wrong, a folder, read-only, or on a full disk.",
        "@sdif 1.0\nkind Plan\n",
        "",
    )
    .run("check exmaple.sdif")
    .then_run("check example.sdif"),
    entry(
        Code::Encoding,
        "Windows tools often save UTF-16 or Windows-1252; `sdif fmt --repair` converts UTF-16. Here `<E9>` stands for one byte.",
        "@sdif 1.0\ncity Montr<E9>al\n",
        "@sdif 1.0\ncity Montréal\n",
    ),
    entry(
        Code::VersionMissing,
        "Models often leave it out. Empty files, JSON, and swimming results also called SDIF get this code too.",
        "kind Plan\n",
        "@sdif 1.0\nkind Plan\n",
    ),
    entry(
        Code::VersionSyntax,
        "Nothing but a comment may follow the version.",
        "@sdif\n",
        "@sdif 1.0\n",
    ),
    entry(
        Code::VersionUnsupported,
        "It is the version of the format, not of your document.",
        "@sdif 2.0\n",
        "@sdif 1.0\nversion 2.0\n",
    ),
    entry(
        Code::VersionConflict,
        "This happens when files are joined. A file holds one document.",
        "@sdif 1.0\na 1\n@sdif 1.0\nb 2\n",
        "@sdif 1.0\na 1\nb 2\n",
    ),
    entry(
        Code::Directive,
        "`@namespace` takes a prefix and an IRI, and `@include` one path.",
        "@sdif 1.0\n@namespace ex\n",
        "@sdif 1.0\n@namespace ex https://example.org/\n",
    ),
    entry(
        Code::DirectiveUnknown,
        "The set of directives is closed. Your own metadata goes in fields.",
        "@sdif 1.0\n@author Ada\n",
        "@sdif 1.0\nauthor Ada\n",
    ),
    entry(
        Code::ObjectDirective,
        "Directives and aliases apply to the whole document, so they stand at its top level.",
        "@sdif 1.0\nowner:\n  @profile source\n",
        "@sdif 1.0\n@profile source\nowner:\n",
    ),
    entry(
        Code::Indent,
        "A block's first line sets its indentation, and the others must match it.",
        "@sdif 1.0\nowner:\n  id web\n    name Web\n",
        "@sdif 1.0\nowner:\n  id web\n  name Web\n",
    ),
    entry(
        Code::IndentTab,
        "Tabs separate table cells, so indentation is spaces only.",
        "@sdif 1.0\nowner:\n\tid web\n",
        "@sdif 1.0\nowner:\n  id web\n",
    ),
    entry(
        Code::Key,
        "A key is letters, marks and digits of any script, `_`, `-` and `.`. A space follows it, not `:` or `=`.",
        "@sdif 1.0\nname: Ada\n",
        "@sdif 1.0\nname Ada\n",
    ),
    entry(
        Code::Field,
        "A line with one word is neither a field nor a block.",
        "@sdif 1.0\ntitle\n",
        "@sdif 1.0\ntitle \"\"\n",
    ),
    entry(
        Code::StringUnclosed,
        "A string cannot span lines. Write `\\n`, or use a narrative.",
        "@sdif 1.0\ntitle \"Launch\n",
        "@sdif 1.0\ntitle \"Launch\"\n",
    ),
    entry(
        Code::StringTrailing,
        "A quote inside a string needs a backslash.",
        "@sdif 1.0\ntitle \"The \"big\" launch\"\n",
        "@sdif 1.0\ntitle \"The \\\"big\\\" launch\"\n",
    ),
    entry(
        Code::StringEscape,
        "The escapes are `\\\\`, `\\\"`, `\\n`, `\\r`, `\\t`, `\\uXXXX` and `\\UXXXXXXXX`. A Windows path needs its backslashes doubled.",
        "@sdif 1.0\npath \"C:\\data\"\n",
        "@sdif 1.0\npath \"C:\\\\data\"\n",
    ),
    entry(
        Code::Unquoted,
        "This is a warning. The value runs to the end of the line, but such a line is often a triple or a row that lost its indentation.",
        "@sdif 1.0\ntitle Web launch\n",
        "@sdif 1.0\ntitle \"Web launch\"\n",
    ),
    entry(
        Code::TableHeader,
        "A header is `name[first,second]:`.",
        "@sdif 1.0\ntasks[id,id]:\n  T1\tT0\n",
        "@sdif 1.0\ntasks[id,parent]:\n  T1\tT0\n",
    ),
    entry(
        Code::TableArity,
        "Exactly one tab separates two cells. Editors often turn tabs into spaces. As a warning, it marks such a row that is also unindented, and so reads as a field.",
        "@sdif 1.0\ntasks[id,status]:\n  T1    done\n",
        "@sdif 1.0\ntasks[id,status]:\n  T1\tdone\n",
    ),
    entry(
        Code::TableRowComment,
        "Either reading would lose something, so rows take no comments. Quote the cell, or give the comment its own line.",
        "@sdif 1.0\ncolors[hex,name]:\n  #fff\twhite\n",
        "@sdif 1.0\ncolors[hex,name]:\n  \"#fff\"\twhite\n",
    ),
    entry(
        Code::CellSpace,
        "This is a warning. The space is data, and changes the hash. A line of only tabs gets it too, since that is blank and not a row.",
        "@sdif 1.0\ntasks[id,status]:\n  T1 \tdone\n",
        "@sdif 1.0\ntasks[id,status]:\n  T1\tdone\n",
    ),
    entry(
        Code::NarrativeUnclosed,
        "It ends at a line that holds only `\"\"\"`.",
        "@sdif 1.0\nnotes \"\"\"\nShip it.\"\"\"\n",
        "@sdif 1.0\nnotes \"\"\"\nShip it.\n\"\"\"\n",
    ),
    entry(
        Code::NarrativeCloseAlign,
        "The key's indentation is taken off each line, so the close must have it too.",
        "@sdif 1.0\nowner:\n  notes \"\"\"\n  Ship it.\n\"\"\"\n",
        "@sdif 1.0\nowner:\n  notes \"\"\"\n  Ship it.\n  \"\"\"\n",
    ),
    entry(
        Code::RuleExpr,
        "A rule is `(deny …)` or `(warn …)` around one call: `f(a,b)`, `(f a b)` or `f a b`.",
        "@sdif 1.0\nrules:\n  missing(owner)\n",
        "@sdif 1.0\nrules:\n  (deny missing(owner))\n",
    ),
    entry(
        Code::RelArity,
        "A triple is a subject, a predicate and an object. A term with spaces needs quotes.",
        "@sdif 1.0\nrel:\n  T1 owned_by web team\n",
        "@sdif 1.0\nrel:\n  T1 owned_by \"web team\"\n",
    ),
    entry(
        Code::RelQuote,
        "A quoted term closes on its line, and white space follows it.",
        "@sdif 1.0\nrel:\n  T1 title \"Launch\n",
        "@sdif 1.0\nrel:\n  T1 title \"Launch\"\n",
    ),
    entry(
        Code::RelToken,
        "A bare term is a number, a date-time, or letters and digits with `_ - . / :` and a `#` that is not first.",
        "@sdif 1.0\nrel:\n  probe visits Mars_(planet)\n",
        "@sdif 1.0\nrel:\n  probe visits \"Mars_(planet)\"\n",
    ),
    entry(
        Code::RelEmpty,
        "Most often its triples are there, but not indented.",
        "@sdif 1.0\nrel:\nT2 after T1\n",
        "@sdif 1.0\nrel:\n  T2 after T1\n",
    ),
    entry(
        Code::AiAlias,
        "Only a document with the header `@sdif.ai 1.0` may have aliases.",
        "@sdif 1.0\nalias[st=status]\nst open\n",
        "@sdif.ai 1.0\nalias[st=status]\nst open\n",
    ),
    entry(
        Code::AiRelSubject,
        "Only a document with the header `@sdif.ai 1.0` may group triples.",
        "@sdif 1.0\nrel[T2]:\n  after T1\n",
        "@sdif 1.0\nrel:\n  T2 after T1\n",
    ),
    entry(
        Code::AiTableRow,
        "After a table, a line with a tab at the header's indentation is a row, which only `@sdif.ai 1.0` allows.",
        "@sdif 1.0\ntasks[id,status]:\nT1\tdone\n",
        "@sdif 1.0\ntasks[id,status]:\n  T1\tdone\n",
    ),
    entry(
        Code::AliasSyntax,
        "Each entry is `short=long`, and commas separate them.",
        "@sdif.ai 1.0\nalias[st:status]\n",
        "@sdif.ai 1.0\nalias[st=status]\n",
    ),
    entry(
        Code::Portability,
        "This is a warning of `--portable`. The document is valid, and its hash is stable here.",
        "@sdif 1.0\nrel:\n  a p b\n  a p b\n",
        "@sdif 1.0\nrel:\n  a p b\n",
    )
    .run("check example.sdif --portable"),
];
