//! The flags that reshape a log.

use std::collections::{BTreeMap, BTreeSet};

use clap::Args;
use jiff::tz::TimeZone;

use super::error::CliError;
use crate::filter::Filter;
use crate::log::TypedTime;
use crate::support::human::quoted;

#[derive(Clone, Debug, Default, Args)]
#[command(
    next_help_heading = "Reshaping (renames apply before the filters, and the others after them, in this order)"
)]
pub(super) struct ReshapingArguments {
    /// Rename an activity; several with one new name merge, and all other flags use the new names
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"])]
    rename: Vec<String>,
    /// Trim each case to its first A, through the first B after it
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    between: Vec<String>,
    /// Keep only events that start at or after this ISO date or time
    #[arg(long, value_name = "T")]
    trim_since: Option<TypedTime>,
    /// Keep only events that start before this ISO date or time
    #[arg(long, value_name = "T")]
    trim_until: Option<TypedTime>,
    /// Keep only events with this value; values of one key combine with or, and keys with and
    #[arg(long, value_name = "KEY=VALUE", value_parser = KeyValue::parse)]
    only: Vec<KeyValue>,
    /// Make the values of this attribute the nodes, as for a map of roles or resources
    #[arg(long, value_name = "KEY")]
    perspective: Option<String>,
    /// Make one event of neighbouring events with the same node
    #[arg(long)]
    join_repeats: bool,
}

#[derive(Clone, Debug)]
pub(super) struct KeyValue {
    pub(super) key: String,
    pub(super) value: String,
}

impl KeyValue {
    pub(super) fn parse(text: &str) -> Result<Self, &'static str> {
        let (key, value) = text
            .split_once('=')
            .ok_or("write an attribute and its value, as in region=North")?;
        Ok(Self {
            key: key.to_owned(),
            value: value.to_owned(),
        })
    }
}

impl ReshapingArguments {
    /// Returns one filter for each new name.
    pub(super) fn renames(&self) -> Result<Vec<Filter>, CliError> {
        let mut new_names: BTreeMap<&str, &str> = BTreeMap::new();
        let mut old_names: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        let (pairs, _) = self.rename.as_chunks();
        for [old, new] in pairs {
            if new.trim().is_empty() {
                return Err(CliError::usage(format!(
                    "--rename gives {} an empty name",
                    quoted(old)
                )));
            }
            if new_names.insert(old, new).is_some_and(|other| other != new) {
                return Err(CliError::usage(format!(
                    "--rename gives {} two new names",
                    quoted(old)
                )));
            }
            old_names
                .entry(new.clone())
                .or_default()
                .insert(old.clone());
        }
        let renames = old_names
            .into_iter()
            .map(|(to, activities)| Filter::Rename { activities, to });
        Ok(renames.collect())
    }

    /// Returns the steps that follow the filters. A time without an offset is in this zone.
    pub(super) fn steps(&self, zone: &TimeZone) -> Vec<Filter> {
        let mut steps = Vec::new();
        let (pairs, _) = self.between.as_chunks();
        for [first, then] in pairs.iter().cloned() {
            steps.push(Filter::Between { first, then });
        }
        if self.trim_since.is_some() || self.trim_until.is_some() {
            steps.push(Filter::TrimToPeriod {
                since: self.trim_since.map(|time| time.in_zone(zone)),
                until: self.trim_until.map(|time| time.in_zone(zone)),
            });
        }
        let mut kept_values: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for KeyValue { key, value } in self.only.iter().cloned() {
            kept_values.entry(key).or_default().insert(value);
        }
        steps.extend(
            kept_values
                .into_iter()
                .map(|(key, values)| Filter::Only { key, values }),
        );
        steps.extend(
            self.perspective
                .clone()
                .map(|key| Filter::Perspective { key }),
        );
        if self.join_repeats {
            steps.push(Filter::JoinRepeats);
        }
        steps
    }
}
