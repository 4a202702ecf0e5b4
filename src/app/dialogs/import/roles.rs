//! The role that the dialog shows above each column, and how a choice changes the import options.

use crate::app::widgets::choices;
use crate::formats::{ImportOptions, ImportPreview};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColumnChoice {
    Attribute,
    Case,
    /// The column's value is joined to the case id.
    CasePart,
    Activity,
    /// The column's value is joined to the activity's name.
    ActivityPart,
    Start,
    StartTimeOfDay,
    Time,
    TimeOfDay,
    Transition,
    Resource,
    TieBreak,
    /// In a wide table, the column holds the times of one activity.
    ActivityTimes,
}

pub(super) const COLUMN_CHOICES: [(ColumnChoice, &str); 13] = [
    (ColumnChoice::Attribute, "Attribute"),
    (ColumnChoice::Case, "Case"),
    (ColumnChoice::CasePart, "Add to case"),
    (ColumnChoice::Activity, "Activity"),
    (ColumnChoice::ActivityPart, "Add to activity"),
    (ColumnChoice::Time, "Time, date or end"),
    (ColumnChoice::TimeOfDay, "Time of day"),
    (ColumnChoice::Start, "Start"),
    (ColumnChoice::StartTimeOfDay, "Start time of day"),
    (ColumnChoice::Transition, "Transition"),
    (ColumnChoice::Resource, "Resource"),
    (ColumnChoice::TieBreak, "Tie-breaker"),
    (ColumnChoice::ActivityTimes, "Activity's time"),
];

impl ColumnChoice {
    pub(super) fn of_column(preview: &ImportPreview, column: usize) -> Self {
        let name = &preview.names[column];
        let mut options = preview.resolved.clone();
        let position_in = |parts: &[String]| parts.iter().position(|part| part == name);
        match (
            position_in(&options.activity),
            position_in(&options.case_columns()),
        ) {
            _ if preview.activity_columns.contains(&column) => Self::ActivityTimes,
            (Some(0), _) => Self::Activity,
            (Some(_), _) => Self::ActivityPart,
            (None, Some(0)) => Self::Case,
            (None, Some(_)) => Self::CasePart,
            (None, None) => {
                let mut roles = single_column_roles(&mut options).into_iter();
                let own = roles.find(|(_, holder)| holder.as_ref() == Some(name));
                own.map_or(Self::Attribute, |(role, _)| role)
            }
        }
    }

    /// Returns what the menu above a column says while the column has this role.
    pub(super) fn title(self, resolved: &ImportOptions) -> &'static str {
        let has_start_time_of_day = has_column(&resolved.start_time_of_day);
        let has_start = has_start_time_of_day || has_column(&resolved.start);
        match self {
            Self::Start if has_start_time_of_day => "Start date",
            Self::Time if has_column(&resolved.time_of_day) && has_column(&resolved.start) => {
                "End date"
            }
            Self::Time if has_column(&resolved.time_of_day) => "Date",
            Self::Time if has_start => "End",
            Self::Time => "Time",
            Self::TimeOfDay if has_start => "End time of day",
            _ => choices::name_of(&self, &COLUMN_CHOICES).unwrap_or_default(),
        }
    }

    /// Returns whether the user can give a column of this file the role.
    pub(super) fn is_offered(self, preview: &ImportPreview, column: &str) -> bool {
        let is_table = preview.classifiers.is_none();
        match self {
            Self::Attribute | Self::Resource => true,
            Self::Case | Self::CasePart => is_table || preview.has_events_outside_traces,
            Self::TimeOfDay | Self::StartTimeOfDay => is_table && !preview.resolved.wide,
            Self::ActivityTimes => preview
                .resolved
                .attributes
                .iter()
                .any(|other| other == column),
            _ => !preview.resolved.wide,
        }
    }

    /// Gives a column this role. An empty name keeps a role that it leaves from being guessed
    /// again.
    pub(super) fn assign(self, options: &mut ImportOptions, column: &str) {
        options.attributes.retain(|other| other != column);
        if options.wide && self == Self::Attribute {
            options.attributes.push(column.to_owned());
        }
        for (role, holder) in single_column_roles(options) {
            if role == self {
                *holder = Some(column.to_owned());
            } else if holder.as_deref() == Some(column) {
                *holder = Some(String::new());
            }
        }
        let mut case = options.case_columns();
        assign_part(
            &mut case,
            column,
            self == Self::Case,
            self == Self::CasePart,
        );
        if !case.is_empty() || options.case.is_some() {
            options.set_case_columns(case);
        }
        assign_part(
            &mut options.activity,
            column,
            self == Self::Activity,
            self == Self::ActivityPart,
        );
        if options.activity.is_empty() {
            options.activity.push(String::new());
        }
    }
}

/// An empty name says that no column has the role.
pub(super) fn has_column(role: &Option<String>) -> bool {
    role.as_ref().is_some_and(|name| !name.is_empty())
}

/// Updates the columns of a role that several can share.
fn assign_part(parts: &mut Vec<String>, column: &str, replaces_all: bool, is_added: bool) {
    parts.retain(|part| part != column && !part.is_empty() && !replaces_all);
    if replaces_all || is_added {
        parts.push(column.to_owned());
    }
}

/// Returns the roles that only one column can have, each with its option.
fn single_column_roles(options: &mut ImportOptions) -> [(ColumnChoice, &mut Option<String>); 7] {
    [
        (ColumnChoice::Start, &mut options.start),
        (ColumnChoice::StartTimeOfDay, &mut options.start_time_of_day),
        (ColumnChoice::Time, &mut options.time),
        (ColumnChoice::TimeOfDay, &mut options.time_of_day),
        (ColumnChoice::Transition, &mut options.transition),
        (ColumnChoice::Resource, &mut options.resource),
        (ColumnChoice::TieBreak, &mut options.tie_break),
    ]
}
