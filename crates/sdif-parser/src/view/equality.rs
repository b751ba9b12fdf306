//! When values are equal.

use std::hash::{Hash, Hasher};

use super::{Value, ValueKind};

/// Values are equal when they have the same kind and text, wherever they stand and however they
/// are quoted. A number keeps its digits, so `1.5` is not `1.50`. Lists compare item by item.
///
/// A value also compares with a string, an integer or a boolean.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\na [x, 2]\nb [\"x\",2]\nsize 2\nlabel \"2\"\n")?;
/// assert_eq!(doc.field("a"), doc.field("b"));
/// assert_ne!(doc.field("size"), doc.field("label"));
/// assert_eq!(doc.field("size").unwrap(), 2);
/// assert_eq!(doc.field("label").unwrap(), "2");
/// # Ok::<(), sdif::Error>(())
/// ```
impl PartialEq<Value<'_>> for Value<'_> {
    fn eq(&self, other: &Value<'_>) -> bool {
        match (self.kind(), other.kind()) {
            (ValueKind::List, ValueKind::List) => self.items().eq(other.items()),
            (ours, theirs) => ours == theirs && self.text() == other.text(),
        }
    }
}

impl Eq for Value<'_> {}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let kind = self.kind();
        kind.hash(state);
        if kind != ValueKind::List {
            return self.text().hash(state);
        }
        for item in self.items() {
            item.hash(state);
        }
    }
}

impl PartialEq<str> for Value<'_> {
    fn eq(&self, text: &str) -> bool {
        self.as_str().as_deref() == Some(text)
    }
}

impl PartialEq<&str> for Value<'_> {
    fn eq(&self, text: &&str) -> bool {
        self == *text
    }
}

impl PartialEq<String> for Value<'_> {
    fn eq(&self, text: &String) -> bool {
        self == text.as_str()
    }
}

/// Implements comparison with each type, by way of the accessor beside it.
macro_rules! compare_with {
    ($($type:ty: $accessor:ident),*) => {$(
        impl PartialEq<$type> for Value<'_> {
            fn eq(&self, other: &$type) -> bool {
                self.$accessor() == Some((*other).into())
            }
        }
    )*};
}

compare_with!(bool: as_bool, i32: as_i64, i64: as_i64, u32: as_u64, u64: as_u64);
