//! The changes that the window's controls make to a list of filters.

use std::collections::BTreeSet;

use super::{Filter, FilterStage, Filters, PeriodMode, TimeRange};

impl Filter {
    /// Switches the filter off if it is on, and on if it is off.
    pub(crate) fn switched_on_or_off(self) -> Self {
        match self {
            Self::Off { filter } => *filter,
            enabled => Self::Off {
                filter: Box::new(enabled),
            },
        }
    }

    /// Returns the filter that keeps the other cases.
    pub(crate) fn inverted(self) -> Self {
        match self {
            Self::NotAll { mut filters } if filters.len() == 1 => filters.remove(0),
            other => Self::NotAll {
                filters: vec![other],
            },
        }
    }

    /// Returns `Without` for `With`, and the reverse.
    fn opposite(&self) -> Option<Self> {
        Some(match self.clone() {
            Self::With { activity } => Self::Without { activity },
            Self::Without { activity } => Self::With { activity },
            Self::AfterReshaping { steps, filter } => Self::AfterReshaping {
                steps,
                filter: Box::new(filter.opposite()?),
            },
            _ => return None,
        })
    }

    /// Says whether the filter may leave out cases.
    pub(crate) fn chooses_cases(&self) -> bool {
        self.is_on() && self.stage() == FilterStage::Cases
    }

    pub(crate) fn limits_a_duration(&self) -> bool {
        match self {
            Self::Duration {
                min_seconds,
                max_seconds,
            }
            | Self::TimeBetween {
                min_seconds,
                max_seconds,
                ..
            } => min_seconds.or(*max_seconds).is_some(),
            Self::Follows { within_seconds, .. } => within_seconds.is_some(),
            Self::AfterReshaping { filter, .. } | Self::OfObjects { filter, .. } => {
                filter.limits_a_duration()
            }
            Self::NotAll { filters } => filters.iter().any(Self::limits_a_duration),
            _ => false,
        }
    }

    /// Returns the attributes that the filter chooses cases by.
    pub(crate) fn attribute_keys(&self) -> Vec<&str> {
        match self {
            Self::Attribute { key, .. }
            | Self::Range { key, .. }
            | Self::Only { key, .. }
            | Self::Perspective { key } => vec![key],
            Self::AfterReshaping { steps, filter } => {
                let parts = steps.iter().chain([filter.as_ref()]);
                parts.flat_map(Self::attribute_keys).collect()
            }
            Self::NotAll { filters } => filters.iter().flat_map(Self::attribute_keys).collect(),
            _ => Vec::new(),
        }
    }

    /// Returns the values, if this filter is on the attribute `wanted_key`.
    fn as_values_of(&self, wanted_key: &str) -> Option<&BTreeSet<String>> {
        match self {
            Self::Attribute { key, values } if key == wanted_key => Some(values),
            _ => None,
        }
    }

    fn as_variants(&self) -> Option<&BTreeSet<Vec<String>>> {
        match self {
            Self::Variants { sequences } => Some(sequences),
            _ => None,
        }
    }

    /// Returns the period, if this filter is on the start of cases.
    fn as_start_range(&self) -> Option<TimeRange> {
        match *self {
            Self::Period {
                mode: PeriodMode::Started,
                since,
                until,
            } => Some(TimeRange { since, until }),
            _ => None,
        }
    }
}

impl Filters {
    /// Adds the filter, or removes it if it is there. `With` and `Without` for the same activity
    /// replace each other.
    pub(crate) fn toggle(&mut self, filter: Filter) {
        let was_present = self.contains(&filter);
        let opposite = filter.opposite();
        self.retain(|other| *other != filter && Some(other) != opposite.as_ref());
        if !was_present {
            self.push(filter);
        }
    }

    /// Returns the values that the first filter on this attribute asks for.
    pub(crate) fn values(&self, key: &str) -> Option<&BTreeSet<String>> {
        self.iter().find_map(|filter| filter.as_values_of(key))
    }

    pub(crate) fn toggle_value(&mut self, key: &str, value: &str) {
        let values = with_item_toggled(self.values(key), value.to_owned());
        let new = values.map(|values| Filter::Attribute {
            key: key.to_owned(),
            values,
        });
        self.replace_first(|filter| filter.as_values_of(key).is_some(), new);
    }

    /// Returns the sequences that the first filter on variants asks for.
    pub(crate) fn variants(&self) -> Option<&BTreeSet<Vec<String>>> {
        self.iter().find_map(Filter::as_variants)
    }

    pub(crate) fn toggle_variant(&mut self, sequence: Vec<String>) {
        let sequences = with_item_toggled(self.variants(), sequence);
        let new = sequences.map(|sequences| Filter::Variants { sequences });
        self.replace_first(|filter| filter.as_variants().is_some(), new);
    }

    /// Returns the period of the first filter on the start of cases, or an unlimited one.
    pub(crate) fn start_range(&self) -> TimeRange {
        let range = self.iter().find_map(Filter::as_start_range);
        range.unwrap_or_default()
    }

    /// Sets the period in which cases have to start. An unlimited period removes the filter.
    pub(crate) fn set_start_range(&mut self, TimeRange { since, until }: TimeRange) {
        let is_limited = since.is_some() || until.is_some();
        let new = is_limited.then_some(Filter::Period {
            mode: PeriodMode::Started,
            since,
            until,
        });
        self.replace_first(|filter| filter.as_start_range().is_some(), new);
    }

    /// The new filters take the place of the first old one.
    pub(super) fn replace_all(
        &mut self,
        is_old: impl Fn(&Filter) -> bool,
        new: impl IntoIterator<Item = Filter>,
    ) {
        let position = self.iter().position(&is_old).unwrap_or(self.len());
        self.retain(|filter| !is_old(filter));
        self.splice(position..position, new);
    }

    /// Replaces, removes or appends a filter. A replaced one keeps its position, so that its chip
    /// does not move while it is edited.
    pub(super) fn replace_first(&mut self, is_old: impl Fn(&Filter) -> bool, new: Option<Filter>) {
        match (self.iter().position(is_old), new) {
            (Some(index), Some(new)) => self[index] = new,
            (Some(index), None) => {
                self.remove(index);
            }
            (None, Some(new)) => self.push(new),
            (None, None) => {}
        }
    }
}

/// Adds the item or removes it. `None` stands for the empty set, in the argument and the result.
fn with_item_toggled<T: Ord + Clone>(set: Option<&BTreeSet<T>>, item: T) -> Option<BTreeSet<T>> {
    let mut set = set.cloned().unwrap_or_default();
    if !set.remove(&item) {
        set.insert(item);
    }
    (!set.is_empty()).then_some(set)
}
