//! Many strings in one buffer.

/// The number of a string, which can index a vector.
pub(crate) type Id = u32;

/// Strings numbered from 0 in the order they came.
#[derive(Debug)]
pub(crate) struct Strings {
    text: String,
    /// String `n` is `text[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
}

impl Default for Strings {
    fn default() -> Self {
        Self {
            text: String::new(),
            bounds: vec![0],
        }
    }
}

impl Strings {
    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> Id {
        self.push_with(|out| out.push_str(text))
    }

    /// Adds what `append` puts at the end of the buffer.
    #[inline]
    pub(crate) fn push_with(&mut self, append: impl FnOnce(&mut String)) -> Id {
        let id = self.len() as Id;
        append(&mut self.text);
        self.bounds.push(self.text.len());
        id
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> &str {
        &self.text[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    /// The length of one string. Its text is not fetched from memory.
    #[inline]
    pub(crate) fn len_of(&self, id: Id) -> usize {
        self.bounds[id as usize + 1] - self.bounds[id as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as Id).map(|id| self.get(id))
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The length of all the strings together.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }
}
