//! Where a Python value stands among those that hold it.

use pyo3::prelude::*;
use sdif::DataPath;

/// One link of a chain that lives on the stack, so that it costs nothing until an error needs it.
#[derive(Clone, Copy)]
pub(crate) struct ValuePlace<'a, 'py> {
    pub(crate) value: &'a Bound<'py, PyAny>,
    pub(crate) depth: usize,
    holder: Option<&'a ValuePlace<'a, 'py>>,
    step: Descent<'a>,
}

/// The way from a holder to a value.
#[derive(Clone, Copy)]
pub(crate) enum Descent<'a> {
    Key(&'a str),
    Index(usize),
    /// The value stands for its holder, as a dictionary does for a dataclass.
    StandIn,
}

impl<'a, 'py> ValuePlace<'a, 'py> {
    pub(crate) fn top(value: &'a Bound<'py, PyAny>) -> Self {
        Self {
            value,
            depth: 0,
            holder: None,
            step: Descent::StandIn,
        }
    }

    #[inline]
    pub(crate) fn inner(&'a self, step: Descent<'a>, value: &'a Bound<'py, PyAny>) -> Self {
        Self {
            value,
            depth: self.depth + 1,
            holder: Some(self),
            step,
        }
    }

    /// This place, and then each that holds it.
    fn outward(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |place| place.holder)
    }

    #[inline]
    pub(crate) fn is_inside_itself(&self) -> bool {
        let mut holders = self.outward().skip(1);
        holders.any(|holder| holder.value.is(self.value))
    }

    pub(crate) fn path(&self) -> DataPath {
        let steps: Vec<_> = self.outward().map(|place| place.step).collect();
        let mut path = DataPath::new();
        for step in steps.into_iter().rev() {
            match step {
                Descent::Key(key) => path = path.key(key),
                Descent::Index(index) => path = path.index(index),
                Descent::StandIn => {}
            }
        }
        path
    }
}
