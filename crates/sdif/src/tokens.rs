/// A byte-pair tokenizer. Its vocabulary is embedded in compressed form, and unpacked at its
/// first use.
///
/// ```
/// assert_eq!(sdif::Tokenizer::Cl100k.count("hello world"), 2);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tokenizer {
    /// `cl100k_base`, of GPT-4.
    #[default]
    Cl100k,
    /// `o200k_base`, of GPT-4o.
    O200k,
}

impl Tokenizer {
    /// The vocabulary's name in tiktoken.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cl100k => "cl100k_base",
            Self::O200k => "o200k_base",
        }
    }

    /// The number of tokens in `text`. Special tokens count as ordinary text.
    pub fn count(self, text: &str) -> usize {
        let vocabulary = tiktoken::get_encoding(self.name());
        let vocabulary = vocabulary.expect("the manifest embeds a vocabulary for each tokenizer");
        vocabulary.count(text)
    }
}
