//! A list of filters as the window edits it.

use std::collections::BTreeSet;

use super::TimeRange;
use super::{Filter, Filters, PeriodMode};

impl Filter {
    /// Off if it was on, and on if it was off.
    pub(crate) fn switched_on_or_off(self) -> Self {
        if let Self::Off { filter } = self {
            *filter
        } else {
            Self::Off {
                filter: Box::new(self),
            }
        }
    }

    /// The one that keeps the other cases.
    pub(crate) fn inverted(self) -> Self {
        match self {
            Self::Rest { mut filters } if filters.len() == 1 => filters.remove(0),
            other => Self::Rest {
                filters: vec![other],
            },
        }
    }
}

impl Filters {
    /// Adds the filter or takes it away. *With* and *without* one activity replace each other.
    pub(crate) fn toggle(&mut self, filter: Filter) {
        let was_on = self.0.contains(&filter);
        let opposite = match filter.clone() {
            Filter::With { activity } => Some(Filter::Without { activity }),
            Filter::Without { activity } => Some(Filter::With { activity }),
            _ => None,
        };
        self.0
            .retain(|other| *other != filter && Some(other) != opposite.as_ref());
        if !was_on {
            self.0.push(filter);
        }
    }

    pub(crate) fn values(&self, wanted_key: &str) -> Option<&BTreeSet<String>> {
        self.0.iter().find_map(|filter| match filter {
            Filter::Attribute { key, values } if key == wanted_key => Some(values),
            _ => None,
        })
    }

    pub(crate) fn toggle_value(&mut self, key: &str, value: &str) {
        let values = toggled(self.values(key), value.to_owned());
        let new = values.map(|values| Filter::Attribute {
            key: key.to_owned(),
            values,
        });
        self.replace(
            |filter| matches!(filter, Filter::Attribute { key: other, .. } if other == key),
            new,
        );
    }

    pub(crate) fn variants(&self) -> Option<&BTreeSet<Vec<String>>> {
        self.0.iter().find_map(|filter| match filter {
            Filter::Variants { sequences } => Some(sequences),
            _ => None,
        })
    }

    pub(crate) fn toggle_variant(&mut self, sequence: Vec<String>) {
        let new =
            toggled(self.variants(), sequence).map(|sequences| Filter::Variants { sequences });
        self.replace(|filter| matches!(filter, Filter::Variants { .. }), new);
    }

    pub(crate) fn start_range(&self) -> TimeRange {
        let range = self.0.iter().find_map(|filter| match *filter {
            Filter::Period {
                mode: PeriodMode::Started,
                since,
                until,
            } => Some(TimeRange { since, until }),
            _ => None,
        });
        range.unwrap_or_default()
    }

    pub(crate) fn set_start_range(&mut self, TimeRange { since, until }: TimeRange) {
        let new = since.or(until).map(|_| Filter::Period {
            mode: PeriodMode::Started,
            since,
            until,
        });
        self.replace(
            |filter| {
                matches!(
                    filter,
                    Filter::Period {
                        mode: PeriodMode::Started,
                        ..
                    }
                )
            },
            new,
        );
    }

    /// In place, so that a chip keeps its position while it is edited.
    fn replace(&mut self, is_old: impl Fn(&Filter) -> bool, new: Option<Filter>) {
        match self.0.iter().position(is_old) {
            Some(index) => drop(self.0.splice(index..=index, new)),
            None => self.0.extend(new),
        }
    }
}

/// `None` where nothing is left.
fn toggled<T: Ord + Clone>(set: Option<&BTreeSet<T>>, item: T) -> Option<BTreeSet<T>> {
    let mut set = set.cloned().unwrap_or_default();
    if !set.remove(&item) {
        set.insert(item);
    }
    Some(set).filter(|set| !set.is_empty())
}
