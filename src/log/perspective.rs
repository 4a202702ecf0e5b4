//! The nodes that a map has when they are the values of an attribute, such as roles or resources.

use std::collections::BTreeSet;

use super::{ActivityId, ActivityInstance, Attribute, EventLog};

/// The name of the node for events that lack a value.
pub(crate) const NO_VALUE: &str = "(none)";

/// Says which node each event of a log belongs to.
pub(crate) struct Perspective<'a> {
    attribute: &'a Attribute,
    /// The names of the nodes, sorted.
    pub(crate) names: Vec<String>,
    /// This has an entry for each of the attribute's values, and a last one for no value.
    nodes: Vec<ActivityId>,
}

impl<'a> Perspective<'a> {
    /// There is a node for each value that some event of the log has.
    pub(crate) fn new(log: &EventLog, attribute: &'a Attribute) -> Self {
        let mut entry_names = Vec::from_iter(attribute.values.iter().map(name_of_value));
        entry_names.push(NO_VALUE);
        let mut is_used = vec![false; entry_names.len()];
        for case in 0..log.case_count() {
            for instance in log.instances(case) {
                is_used[entry_of(log, attribute, case, instance)] = true;
            }
        }
        let used = (0..entry_names.len()).filter(|&entry| is_used[entry]);
        let distinct: BTreeSet<&str> = used.map(|entry| entry_names[entry]).collect();
        let names = Vec::from_iter(distinct);
        let node_named =
            |name: &&str| ActivityId(names.partition_point(|other| other < name) as u32);
        Self {
            attribute,
            nodes: entry_names.iter().map(node_named).collect(),
            names: names.into_iter().map(str::to_owned).collect(),
        }
    }

    /// `log` has to be the one that the perspective was made from, or a part of it.
    pub(crate) fn node_of(
        &self,
        log: &EventLog,
        case: usize,
        instance: ActivityInstance,
    ) -> ActivityId {
        self.nodes[entry_of(log, self.attribute, case, instance)]
    }
}

/// A blank value is no value.
pub(crate) fn name_of_value(value: &str) -> &str {
    if value.trim().is_empty() {
        NO_VALUE
    } else {
        value
    }
}

fn entry_of(
    log: &EventLog,
    attribute: &Attribute,
    case: usize,
    instance: ActivityInstance,
) -> usize {
    let code = log.value_code(attribute, case, instance);
    code.map_or(attribute.values.len(), |code| code as usize)
}
