//! A set of JSON values, told kind by kind.
//!
//! It may hold more than a JSON Schema accepts, but never less. `allOf` is [`Values::and`], and
//! `anyOf` is [`Values::or`]: `1..=3` or `7..=9` is `1..=9`.

use foldhash::{HashMap, HashSet};
use sdif_parser::Span;

/// Each kind is `None` if the set has no value of it.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub(super) null: bool,
    pub(super) booleans: bool,
    pub(super) numbers: Option<Numbers>,
    pub(super) texts: Option<Texts>,
    pub(super) arrays: Option<Arrays>,
    pub(super) objects: Option<Objects>,
    pub(super) about: About,
}

/// What a schema says that does not limit its values.
#[derive(Clone, Debug, Default)]
pub(super) struct About {
    pub(super) at: Span,
    pub(super) description: Option<String>,
    /// The text of a default that is a single value.
    pub(super) default: Option<String>,
    /// A `format` or a `pattern`, in words. It is not checked, but a model can be told.
    pub(super) form: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Numbers {
    pub(super) are_whole: bool,
    pub(super) bounds: Bounds,
    pub(super) listed: Option<Vec<String>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Texts {
    /// The SDIF type for their `format`.
    pub(super) format: Option<&'static str>,
    pub(super) bounds: Bounds,
    pub(super) listed: Option<Vec<String>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Arrays {
    /// `None` is anything.
    pub(super) items: Option<Box<Values>>,
    pub(super) bounds: Bounds,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Objects {
    pub(super) properties: Vec<Property>,
    /// Whether they have no other members.
    pub(super) are_closed: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Property {
    pub(super) key: String,
    pub(super) values: Values,
    pub(super) is_required: bool,
}

/// Inclusive bounds, with their digits as written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bounds {
    pub(super) min: Option<String>,
    pub(super) max: Option<String>,
}

/// The nearest float, which is good enough to order two numbers unless it is the same for both.
pub(super) fn nearest(digits: &str) -> f64 {
    // Adding zero makes `-0` plain zero.
    digits.parse().unwrap_or(0.0) + 0.0
}

/// Of two that may be absent, the one that is there, or else what `combine` makes of both.
fn either<T>(a: Option<T>, b: Option<T>, combine: impl FnOnce(T, T) -> T) -> Option<T> {
    match (a, b) {
        (Some(a), Some(b)) => Some(combine(a, b)),
        (a, b) => a.or(b),
    }
}

fn both<T>(a: Option<T>, b: Option<T>, combine: impl FnOnce(T, T) -> T) -> Option<T> {
    Some(combine(a?, b?))
}

impl Bounds {
    pub(super) fn and(self, other: Self) -> Self {
        let is_less = |a: &str, b: &str| nearest(a) < nearest(b);
        Self {
            min: either(
                self.min,
                other.min,
                |a, b| if is_less(&a, &b) { b } else { a },
            ),
            max: either(
                self.max,
                other.max,
                |a, b| if is_less(&a, &b) { a } else { b },
            ),
        }
    }

    fn or(self, other: Self) -> Self {
        let ordered = |a: Option<String>, b: Option<String>| {
            let (a, b) = (a?, b?);
            if a == b || nearest(&a) < nearest(&b) {
                Some((a, b))
            } else {
                (nearest(&b) < nearest(&a)).then_some((b, a))
            }
        };
        Self {
            min: ordered(self.min, other.min).map(|(low, _)| low),
            max: ordered(self.max, other.max).map(|(_, high)| high),
        }
    }
}

impl About {
    fn or(self, other: Self) -> Self {
        Self {
            at: self.at,
            description: self.description.or(other.description),
            default: self.default.or(other.default),
            form: self.form.or(other.form),
        }
    }
}

impl Values {
    pub(super) fn anything() -> Self {
        Self {
            null: true,
            booleans: true,
            numbers: Some(Numbers::default()),
            texts: Some(Texts::default()),
            arrays: Some(Arrays::default()),
            objects: Some(Objects::default()),
            about: About::default(),
        }
    }

    /// The kinds that it has beside null, in words.
    pub(super) fn kinds(&self) -> Vec<&'static str> {
        let kinds = [
            (self.booleans, "a boolean"),
            (self.numbers.is_some(), "a number"),
            (self.texts.is_some(), "text"),
            (self.arrays.is_some(), "a list"),
            (self.objects.is_some(), "an object"),
        ];
        let present = kinds.into_iter().filter(|(is_present, _)| *is_present);
        present.map(|(_, name)| name).collect()
    }

    /// Whether nothing but null may be missing from it.
    pub(super) fn is_anything(&self) -> bool {
        let (Some(numbers), Some(texts), Some(arrays), Some(objects)) =
            (&self.numbers, &self.texts, &self.arrays, &self.objects)
        else {
            return false;
        };
        let bounds = [&numbers.bounds, &texts.bounds, &arrays.bounds];
        self.booleans
            && bounds.iter().all(|bounds| **bounds == Bounds::default())
            && !numbers.are_whole
            && (numbers.listed.is_none() && texts.listed.is_none() && texts.format.is_none())
            && arrays.items.as_deref().is_none_or(Self::is_anything)
            && objects.properties.is_empty()
    }

    /// About how much work it is to combine it with another.
    pub(super) fn size(&self) -> usize {
        let numbers = self.numbers.iter().flat_map(|numbers| &numbers.listed);
        let texts = self.texts.iter().flat_map(|texts| &texts.listed);
        let items = self.arrays.iter().flat_map(|arrays| &arrays.items);
        let properties = self.objects.iter().flat_map(|objects| &objects.properties);
        let listed = numbers.chain(texts).flatten().map(|text| text.len() + 1);
        listed
            .chain(items.map(|items| items.size()))
            .chain(properties.map(|each| each.key.len() + each.values.size() + 8))
            .sum()
    }

    /// The values that are in both.
    pub(super) fn and(self, other: Self) -> Self {
        let numbers = both(self.numbers, other.numbers, |a, b| Numbers {
            are_whole: a.are_whole || b.are_whole,
            bounds: a.bounds.and(b.bounds),
            listed: either(a.listed, b.listed, |mut a, b| {
                let kept: HashSet<_> = b.iter().map(|each| nearest(each).to_bits()).collect();
                a.retain(|each| kept.contains(&nearest(each).to_bits()));
                a
            }),
        });
        let texts = both(self.texts, other.texts, |a, b| Texts {
            format: a.format.or(b.format),
            bounds: a.bounds.and(b.bounds),
            listed: either(a.listed, b.listed, |mut a, b| {
                let kept: HashSet<_> = b.into_iter().collect();
                a.retain(|each| kept.contains(each));
                a
            }),
        });
        Self {
            null: self.null && other.null,
            booleans: self.booleans && other.booleans,
            numbers: numbers.filter(|numbers| numbers.listed != Some(Vec::new())),
            texts: texts.filter(|texts| texts.listed != Some(Vec::new())),
            arrays: both(self.arrays, other.arrays, |a, b| Arrays {
                items: either(a.items, b.items, |a, b| Box::new(a.and(*b))),
                bounds: a.bounds.and(b.bounds),
            }),
            objects: both(self.objects, other.objects, Objects::and),
            about: self.about.or(other.about),
        }
    }

    /// The values that are in either.
    pub(super) fn or(self, other: Self) -> Self {
        let joined = |a: Vec<String>, b: Vec<String>| a.into_iter().chain(b).collect();
        Self {
            null: self.null || other.null,
            booleans: self.booleans || other.booleans,
            numbers: either(self.numbers, other.numbers, |a, b| Numbers {
                are_whole: a.are_whole && b.are_whole,
                bounds: a.bounds.or(b.bounds),
                listed: both(a.listed, b.listed, joined),
            }),
            texts: either(self.texts, other.texts, |a, b| Texts {
                format: a.format.filter(|_| a.format == b.format),
                bounds: a.bounds.or(b.bounds),
                listed: both(a.listed, b.listed, joined),
            }),
            arrays: either(self.arrays, other.arrays, |a, b| Arrays {
                items: both(a.items, b.items, |a, b| Box::new(a.or(*b))),
                bounds: a.bounds.or(b.bounds),
            }),
            objects: either(self.objects, other.objects, Objects::or),
            about: self.about.or(other.about),
        }
    }
}

impl Objects {
    fn and(self, other: Self) -> Self {
        let are_closed = self.are_closed || other.are_closed;
        let properties = self.paired(other).filter_map(|(a, b)| {
            either(a, b, |a, b| Property {
                is_required: a.is_required || b.is_required,
                values: a.values.and(b.values),
                ..a
            })
        });
        Self {
            properties: properties.collect(),
            are_closed,
        }
    }

    fn or(self, other: Self) -> Self {
        let closed = (self.are_closed, other.are_closed);
        // To the side that does not name it, a member is either absent or anything at all.
        let lone = |mut property: Property, is_absent_elsewhere: bool| {
            property.is_required = false;
            if !is_absent_elsewhere {
                let about = property.values.about;
                property.values = Values {
                    about,
                    ..Values::anything()
                };
            }
            property
        };
        let properties = self.paired(other).filter_map(|pair| match pair {
            (Some(a), Some(b)) => Some(Property {
                is_required: a.is_required && b.is_required,
                values: a.values.or(b.values),
                ..a
            }),
            (Some(a), None) => Some(lone(a, closed.1)),
            (None, b) => Some(lone(b?, closed.0)),
        });
        Self {
            properties: properties.collect(),
            are_closed: closed.0 && closed.1,
        }
    }

    /// The properties of both, matched by their keys.
    fn paired(self, other: Self) -> impl Iterator<Item = (Option<Property>, Option<Property>)> {
        let keys = self.properties.iter().map(|each| each.key.clone());
        let positions: HashMap<_, usize> = keys.zip(0..).collect();
        let mut pairs: Vec<_> = (self.properties.into_iter().map(|a| (Some(a), None))).collect();
        for b in other.properties {
            match positions.get(&b.key) {
                Some(&position) => pairs[position].1 = Some(b),
                None => pairs.push((None, Some(b))),
            }
        }
        pairs.into_iter()
    }
}
