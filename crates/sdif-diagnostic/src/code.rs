use std::fmt;
use std::str::FromStr;

macro_rules! codes {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// What a diagnostic is about. A code keeps its name and meaning in every later release.
        ///
        /// ```
        /// let code: sdif::Code = "SDIF_REL_ARITY".parse()?;
        /// assert_eq!(code, sdif::Code::RelArity);
        /// # Ok::<(), String>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that is printed, such as `SDIF_REL_ARITY`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What the code means, in one sentence.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }

            /// The text of the code's file in `explanations/`, so a new code needs one to compile.
            fn explanation(self) -> &'static str {
                match self {
                    $(Self::$variant => include_str!(concat!("../explanations/", $name, ".md")),)*
                }
            }
        }
    };
}

codes! {
    Io "SDIF_IO" "A file could not be read or written.",
    Encoding "SDIF_ENCODING" "The bytes are not UTF-8.",
    VersionMissing "SDIF_VERSION_MISSING" "The document has no `@sdif 1.0` line.",
    VersionSyntax "SDIF_VERSION_SYNTAX" "The version directive does not have exactly one argument.",
    VersionUnsupported "SDIF_VERSION_UNSUPPORTED" "The version is not 1.0.",
    VersionConflict "SDIF_VERSION_CONFLICT" "The document has more than one version directive.",
    Directive "SDIF_DIRECTIVE" "A directive has no name, or the wrong arguments.",
    DirectiveUnknown "SDIF_DIRECTIVE_UNKNOWN" "No such directive exists.",
    ObjectDirective "SDIF_OBJECT_DIRECTIVE" "A directive stands inside an object.",
    Indent "SDIF_INDENT" "A line is not indented like its siblings.",
    IndentTab "SDIF_INDENT_TAB" "A tab is used as indentation.",
    Key "SDIF_KEY" "A key holds a character that keys cannot hold.",
    Field "SDIF_FIELD" "A field has no value.",
    StringUnclosed "SDIF_STRING_UNCLOSED" "A quoted string does not close on its line.",
    StringTrailing "SDIF_STRING_TRAILING" "Text follows a closing quote.",
    StringEscape "SDIF_STRING_ESCAPE" "A string holds an unknown escape, or half of a surrogate pair.",
    Unquoted "SDIF_UNQUOTED" "A bare value looks as if it was meant to be quoted.",
    TableHeader "SDIF_TABLE_HEADER" "A table header is malformed, or a column name is empty or repeated.",
    TableArity "SDIF_TABLE_ARITY" "A row has the wrong number of cells.",
    TableRowComment "SDIF_TABLE_ROW_COMMENT" "A row holds a `#` that could start a comment.",
    CellSpace "SDIF_CELL_SPACE" "A cell starts or ends with a space.",
    NarrativeUnclosed "SDIF_NARRATIVE_UNCLOSED" "A narrative is never closed.",
    NarrativeCloseAlign "SDIF_NARRATIVE_CLOSE_ALIGN" "A closing `\"\"\"` is not at its key's indentation.",
    RuleExpr "SDIF_RULE_EXPR" "A rule is malformed.",
    RelArity "SDIF_REL_ARITY" "A relation row has the wrong number of terms.",
    RelQuote "SDIF_REL_QUOTE" "A quote in a relation row is unclosed or misplaced.",
    RelToken "SDIF_REL_TOKEN" "A bare term holds a character that needs quotes.",
    RelEmpty "SDIF_REL_EMPTY" "A relation block has no rows.",
    AiAlias "SDIF_AI_ALIAS" "`alias[…]` is used outside the AI profile.",
    AiRelSubject "SDIF_AI_REL_SUBJECT" "`rel[subject]:` is used outside the AI profile.",
    AiTableRow "SDIF_AI_TABLE_ROW" "A row is unindented outside the AI profile.",
    AliasSyntax "SDIF_ALIAS_SYNTAX" "An alias header is malformed.",
    AliasSkipped "SDIF_ALIAS_SKIPPED" "An alias was left out of the AI view.",
    Portability "SDIF_PORTABILITY" "The reference implementation would refuse the document, or hash it differently.",
    CanonicalizationError "SDIF_CANONICALIZATION_ERROR" "The canonical form cannot be written.",
    PolicyNestingDepth "SDIF_POLICY_NESTING_DEPTH" "Objects, lists or rules nest too deeply.",
    PolicyDocumentSize "SDIF_POLICY_DOCUMENT_SIZE" "The document is too large.",
    PolicyStringLength "SDIF_POLICY_STRING_LENGTH" "A value, term, cell or narrative is too long.",
    PolicyTableRowCount "SDIF_POLICY_TABLE_ROW_COUNT" "A table has too many rows.",
    PolicyTableColumnCount "SDIF_POLICY_TABLE_COLUMN_COUNT" "A table has too many columns.",
    PolicyInclude "SDIF_POLICY_INCLUDE" "Includes are not allowed.",
    PolicyIncludePath "SDIF_POLICY_INCLUDE_PATH" "An included file is outside the allowed folders.",
    PolicyIncludeCycle "SDIF_POLICY_INCLUDE_CYCLE" "A file includes itself, directly or through others.",
    PolicyIncludeDepth "SDIF_POLICY_INCLUDE_DEPTH" "Includes nest too deeply.",
    PolicyIncludeCount "SDIF_POLICY_INCLUDE_COUNT" "The document follows too many includes.",
    PolicyRemoteInclude "SDIF_POLICY_REMOTE_INCLUDE" "An include names a URL.",
    PolicyRemoteSchema "SDIF_POLICY_REMOTE_SCHEMA" "A schema is named by a URL.",
    PolicyAliasCollision "SDIF_POLICY_ALIAS_COLLISION" "One short name stands for two long ones.",
    PolicyAliasReserved "SDIF_POLICY_ALIAS_RESERVED" "An alias uses a reserved word.",
    Schema "SDIF_SCHEMA" "The schema itself is malformed, or two schemas share an id.",
    SchemaNotFound "SDIF_SCHEMA_NOT_FOUND" "The schema that the document names was not found.",
    SchemaWidened "SDIF_SCHEMA_WIDENED" "Part of a JSON Schema cannot be said in SDIF, and is not checked.",
    Kind "SDIF_KIND" "The document's `kind` is not the one its schema is for.",
    RequiredField "SDIF_REQUIRED_FIELD" "A required field is missing.",
    RequiredTable "SDIF_REQUIRED_TABLE" "A required table is missing.",
    RequiredColumn "SDIF_REQUIRED_COLUMN" "A required column is missing.",
    RequiredCell "SDIF_REQUIRED_CELL" "A required cell is empty or `null`.",
    RequiredRelation "SDIF_REQUIRED_RELATION" "No triple has a required predicate.",
    FieldMisspelt "SDIF_FIELD_MISSPELT" "An undeclared field is a near miss of a declared one.",
    DuplicateField "SDIF_DUPLICATE_FIELD" "A key is repeated.",
    DuplicateTable "SDIF_DUPLICATE_TABLE" "A table name is repeated.",
    DuplicateKey "SDIF_DUPLICATE_KEY" "Two rows share a primary key.",
    TableUnknown "SDIF_TABLE_UNKNOWN" "The schema does not declare a table.",
    Type "SDIF_TYPE" "A value does not have its declared type.",
    Enum "SDIF_ENUM" "A value is not one of those allowed.",
    Ref "SDIF_REF" "A reference names no row of its table.",
    Bound "SDIF_BOUND" "A value, a length or a count is outside its `min` and `max`.",
    NoKeyColumn "SDIF_NO_KEY_COLUMN" "A table lacks the column of its primary key.",
    ProjectFile "SDIF_PROJECT_FILE" "Another file of the project is broken or cannot be read.",
    RelPredicate "SDIF_REL_PREDICATE" "The schema does not declare a predicate.",
    RuleFunction "SDIF_RULE_FUNCTION" "The schema does not declare a rule's function.",
    RuleArity "SDIF_RULE_ARITY" "A rule's function has the wrong number of arguments.",
    RuleDeny "SDIF_RULE_DENY" "A `deny` rule holds.",
    RuleWarn "SDIF_RULE_WARN" "A `warn` rule holds.",
    RuleUnevaluated "SDIF_RULE_UNEVALUATED" "A rule could not be evaluated.",
    Json "SDIF_JSON" "The JSON is malformed, or repeats a key.",
    Csv "SDIF_CSV" "The CSV or TSV is no plain table, or may not be read as it was meant.",
    Formula "SDIF_FORMULA" "A cell got a `'`, so that a spreadsheet does not run it as a formula.",
    Serialize "SDIF_SERIALIZE" "A Rust value has no SDIF form.",
    Rdf "SDIF_RDF" "The N-Triples, N-Quads, Turtle or TriG is malformed.",
    Cdmi "SDIF_CDMI" "The CDMI JSON does not have the required shape.",
    Graphson "SDIF_GRAPHSON" "The GraphSON does not have the required shape.",
    Xdi "SDIF_XDI" "An XDI statement or graph is malformed.",
    Export "SDIF_EXPORT" "The target format cannot hold a triple.",
    ExportString "SDIF_EXPORT_STRING" "A bare object is exported as a string, since canonical form quotes it.",
    PictureSize "SDIF_PICTURE_SIZE" "A picture is larger than Mermaid draws by default.",
    Skipped "SDIF_SKIPPED" "Part of the input was left out of a conversion.",
    Query "SDIF_QUERY" "A query pattern is malformed.",
    Path "SDIF_PATH" "A path into a document is malformed.",
    PathNotFound "SDIF_PATH_NOT_FOUND" "The document has nothing at a path.",
    Edit "SDIF_EDIT" "An edit does not fit the part that it is made to.",
    QueryPredicate "SDIF_QUERY_PREDICATE" "No triple has the predicate of a query pattern.",
    Usage "SDIF_USAGE" "An option is missing, or does not fit the work.",
    NoFiles "SDIF_NO_FILES" "No file was found to work on.",
    Merge "SDIF_MERGE" "A merge needs a second look.",
    MergeConflict "SDIF_MERGE_CONFLICT" "Git's conflict markers are still in the file.",
    FenceUnclosed "SDIF_FENCE_UNCLOSED" "A Markdown fence never closes, so the text may be cut short.",
    Sentence "SDIF_SENTENCE" "A field reads as a sentence.",
    StrayTriple "SDIF_STRAY_TRIPLE" "A field looks like a triple.",
    StrayRow "SDIF_STRAY_ROW" "A field or a comment looks like a row of a table.",
    StrayItem "SDIF_STRAY_ITEM" "A list item is in no list.",
    StrayRule "SDIF_STRAY_RULE" "A field looks like a rule.",
    BlockName "SDIF_BLOCK_NAME" "An object looks like a misnamed `rel:` or `rules:` block.",
    Punctuation "SDIF_PUNCTUATION" "Punctuation at the end of a value or a term is part of it.",
    ForeignValue "SDIF_FOREIGN_VALUE" "A bare value holds the syntax of another format.",
    ValueType "SDIF_VALUE_TYPE" "A bare value is read as another type than it seems to have.",
    CutOff "SDIF_CUT_OFF" "A comment may have been meant as data.",
    ListItem "SDIF_LIST_ITEM" "An item of an inline list is empty, lacks a comma, or has the wrong quotes.",
    ColumnName "SDIF_COLUMN_NAME" "A column's name looks like something else.",
    HeadingRow "SDIF_HEADING_ROW" "A row looks like the heading or the ruler of a table.",
    CellQuote "SDIF_CELL_QUOTE" "A cell opens a quote, but is no well-formed string.",
    ColumnMisspelt "SDIF_COLUMN_MISSPELT" "An undeclared column is a near miss of a declared one.",
    FieldEmpty "SDIF_FIELD_EMPTY" "A field that should have a value is an empty object.",
    TimeForm "SDIF_TIME_FORM" "A date-time or a duration is not in one of the exact forms.",
    RuleName "SDIF_RULE_NAME" "A name in a rule is misspelt or undeclared.",
    NotCanonical "SDIF_NOT_CANONICAL" "A `.sdif.canon` file is not in canonical form.",
}

/// The cause of `code`, a wrong example and its mend, as a section of Markdown.
///
/// ```
/// assert!(sdif::explain(sdif::Code::IndentTab).starts_with("## SDIF_INDENT_TAB\n"));
/// ```
pub fn explain(code: Code) -> String {
    format!("## {code}\n\n{}\n{}", code.summary(), code.explanation())
}

impl Code {
    /// Whether the code is a refusal by a limit or a policy, not a fault of the document.
    pub fn is_policy(self) -> bool {
        self.as_str().starts_with("SDIF_POLICY_")
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Case and the `SDIF_` prefix do not matter. The error is a message that offers the closest code.
impl FromStr for Code {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let upper = text.to_ascii_uppercase().replace('-', "_");
        let name = format!("SDIF_{}", upper.strip_prefix("SDIF_").unwrap_or(&upper));
        Self::ALL
            .iter()
            .copied()
            .find(|code| code.as_str() == name)
            .ok_or_else(|| {
                let offer =
                    crate::suggest::did_you_mean(&name, Self::ALL.iter().map(|code| code.as_str()));
                format!(
                    "no such code{}",
                    offer.map(|offer| format!("; {offer}")).unwrap_or_default()
                )
            })
    }
}
