//! Limits, includes and aliases that are refused.

use super::{Entry, entry};
use crate::Code;

const WITH_INCLUDES: &str = "check example.sdif --allow-include --allow-include-path .";

pub(super) const ENTRIES: &[Entry] = &[
    entry(Code::PolicyNestingDepth, "The flags are `--max-depth` (16) and `--max-list-depth` (64), each at most 256. `from-json` warns with this code when its output needs a higher limit.", "@sdif 1.0\na:\n  b:\n    c 1\n", "").run("check example.sdif --max-depth 1").then_run("check example.sdif"),
    entry(Code::PolicyDocumentSize, "The flag is `--max-size` (1 GiB, at most 4). Includes, aliases and grouped subjects count as if written out.", "@sdif 1.0\nkind Plan\n", "").run("check example.sdif --max-size 16").then_run("check example.sdif"),
    entry(Code::PolicyStringLength, "The flag is `--max-string` (64 MiB).", "@sdif 1.0\ntitle Relaunch\n", "").run("check example.sdif --max-string 4").then_run("check example.sdif"),
    entry(Code::PolicyTableRowCount, "The flag is `--max-rows` (100 million). It also bounds the values that a query may hold.", "@sdif 1.0\ntasks[id]:\n  T1\n  T2\n", "").run("check example.sdif --max-rows 1").then_run("check example.sdif"),
    entry(Code::PolicyTableColumnCount, "The flag is `--max-columns` (10,000).", "@sdif 1.0\ntasks[id,status]:\n", "").run("check example.sdif --max-columns 1").then_run("check example.sdif"),
    entry(Code::PolicyInclude, "A document could otherwise read any file that you can.", "@sdif 1.0\n@include common.sdif\n", "").then_run("check example.sdif --allow-include --allow-include-path .").beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyIncludePath, "Symbolic links are resolved first. With no `--allow-include-path`, no folder is allowed.", "@sdif 1.0\n@include common.sdif\n", "").run("check example.sdif --allow-include").then_run("check example.sdif --allow-include --allow-include-path .").beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyIncludeCycle, "The message shows the cycle.", "@sdif 1.0\n@include example.sdif\n", "@sdif 1.0\n@include common.sdif\n").run(WITH_INCLUDES).beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyIncludeDepth, "The flag is `--max-include-depth` (5).", "@sdif 1.0\n@include common.sdif\n", "").run("check example.sdif --allow-include --allow-include-path . --max-include-depth 0").then_run("check example.sdif --allow-include --allow-include-path .").beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyIncludeCount, "The flag is `--max-includes` (10,000). A file counts each time it is included.", "@sdif 1.0\n@include common.sdif\n@include common.sdif\n", "@sdif 1.0\n@include common.sdif\n").run("check example.sdif --allow-include --allow-include-path . --max-includes 1").beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyRemoteInclude, "sdif never opens a network connection, whatever the flags.", "@sdif 1.0\n@include https://example.org/common.sdif\n", "@sdif 1.0\n@include common.sdif\n").run(WITH_INCLUDES).beside("common.sdif", "@sdif 1.0\nowner web\n"),
    entry(Code::PolicyRemoteSchema, "sdif never opens a network connection, whatever the flags.", "@sdif 1.0\nkind Plan\n", "").run("check example.sdif --schema https://example.org/schema.sdif").then_run("check example.sdif --schema schema.sdif").beside("schema.sdif", "@sdif 1.0\nkind Schema\n"),
    entry(Code::PolicyAliasCollision, "A reader could not tell which is meant.", "@sdif.ai 1.0\nalias[s=status,s=size]\n", "@sdif.ai 1.0\nalias[st=status,sz=size]\n"),
    entry(Code::PolicyAliasReserved, "`include` and `alias` cannot be part of an alias, and no alias may turn an object into `rel:` or `rules:`.", "@sdif.ai 1.0\nalias[include=includes]\n", "@sdif.ai 1.0\nalias[inc=includes]\n"),
];
