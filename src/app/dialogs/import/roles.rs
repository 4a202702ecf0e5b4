//! The role that the dialog shows above each column, and how a choice changes the import options.

use crate::formats::ImportOptions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColumnChoice {
    Attribute,
    Case,
    Activity,
    /// The column's value is joined to the activity's name.
    ActivityPart,
    Start,
    Time,
    Transition,
    Resource,
    TieBreak,
}

pub(super) const COLUMN_CHOICES: [(ColumnChoice, &str); 9] = [
    (ColumnChoice::Attribute, "Attribute"),
    (ColumnChoice::Case, "Case"),
    (ColumnChoice::Activity, "Activity"),
    (ColumnChoice::ActivityPart, "Add to activity"),
    (ColumnChoice::Start, "Start"),
    (ColumnChoice::Time, "Time or end"),
    (ColumnChoice::Transition, "Transition"),
    (ColumnChoice::Resource, "Resource"),
    (ColumnChoice::TieBreak, "Tie-breaker"),
];

impl ColumnChoice {
    pub(super) fn of_column(options: &ImportOptions, column: &str) -> Self {
        match options.activity.iter().position(|part| part == column) {
            Some(0) => Self::Activity,
            Some(_) => Self::ActivityPart,
            None => {
                let mut options = options.clone();
                let mut roles = single_column_roles(&mut options).into_iter();
                let own = roles.find(|(_, holder)| holder.as_deref() == Some(column));
                own.map_or(Self::Attribute, |(role, _)| role)
            }
        }
    }

    /// Gives a column this role. An empty name keeps a role that it leaves from being guessed
    /// again.
    pub(super) fn assign(self, options: &mut ImportOptions, column: &str) {
        for (role, holder) in single_column_roles(options) {
            if role == self {
                *holder = Some(column.to_owned());
            } else if holder.as_deref() == Some(column) {
                *holder = Some(String::new());
            }
        }
        options
            .activity
            .retain(|part| part != column && !part.is_empty());
        match self {
            Self::Activity => options.activity = vec![column.to_owned()],
            Self::ActivityPart => options.activity.push(column.to_owned()),
            _ if options.activity.is_empty() => options.activity.push(String::new()),
            _ => {}
        }
    }
}

/// Returns the roles that only one column can have, each with its option.
fn single_column_roles(options: &mut ImportOptions) -> [(ColumnChoice, &mut Option<String>); 6] {
    [
        (ColumnChoice::Case, &mut options.case),
        (ColumnChoice::Start, &mut options.start),
        (ColumnChoice::Time, &mut options.time),
        (ColumnChoice::Transition, &mut options.transition),
        (ColumnChoice::Resource, &mut options.resource),
        (ColumnChoice::TieBreak, &mut options.tie_break),
    ]
}
