//! The nodes of an object-centric log: its activities, and a start and an end for each type.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{
    BOX_PADDING, DETAIL_FONT, NAME_FONT, NodeAppearance, NodeAppearances, TERMINAL_FONT,
    measure_box,
};
use crate::graph::{ModelNode, NodeId, NodeKind, ObjectTypeId};
use crate::scene::TypeStyle;
use crate::scene::object_types::BADGE_GAP;
use crate::scene::text::TextMeasurer;
use crate::support::human;

impl NodeAppearances {
    /// `events` has the number of events of each activity, and each box is wide enough for any part
    /// of that.
    pub(crate) fn of_objects<'a>(
        activities: &[String],
        type_names: impl Iterator<Item = &'a str>,
        events: &[u64],
        measurer: &mut TextMeasurer,
    ) -> Self {
        let boxes = activities.iter().zip(events).map(|(name, &count)| {
            let widest_label = format!(
                "{} of {}",
                human::number(count),
                human::counted(count, "event")
            );
            let label_width = measurer.width(&widest_label, DETAIL_FONT);
            let node = ModelNode::new(name, NodeKind::Activity, name);
            measure_box(&node, NAME_FONT, label_width, measurer)
        });
        let mut all = Self::with_terminals(boxes.collect());
        let mut ids = BTreeSet::from_iter(all.0.iter().map(|node| node.id.clone()));
        for style in TypeStyle::all_of(type_names, measurer) {
            let style = Arc::new(style);
            for (kind, word) in [(NodeKind::Start, "Start"), (NodeKind::End, "End")] {
                let mut terminal = NodeAppearance::of_type_terminal(kind, word, &style, measurer);
                while !ids.insert(terminal.id.clone()) {
                    terminal.id = format!("({})", terminal.id);
                }
                all.0.push(Arc::new(terminal));
            }
        }
        all
    }

    pub(crate) fn type_style(&self, id: ObjectTypeId) -> Option<&Arc<TypeStyle>> {
        let mut styles = self
            .0
            .iter()
            .rev()
            .map_while(|node| node.object_type.as_ref());
        styles.find(|style| style.id == id)
    }

    /// Returns the starts and the ends of all object types.
    pub(crate) fn type_terminals(&self) -> impl Iterator<Item = NodeId> {
        let terminals = self.iter().filter(|(_, node)| node.object_type.is_some());
        terminals.map(|(id, _)| id)
    }
}

impl NodeAppearance {
    fn of_type_terminal(
        kind: NodeKind,
        word: &str,
        style: &Arc<TypeStyle>,
        measurer: &mut TextMeasurer,
    ) -> Self {
        let line = format!("{word} of {}", style.title());
        let text_width = style.badge.width + 2.0 * BADGE_GAP + measurer.width(&line, TERMINAL_FONT);
        let mut terminal = Self::of_terminal(kind, &format!("{word} of {}", style.name), &[]);
        terminal.id = format!("({} of {})", word.to_lowercase(), style.name);
        terminal.size.width = 2.0 * (text_width / 2.0 + BOX_PADDING.width).ceil();
        terminal.lines = vec![line];
        terminal.object_type = Some(Arc::clone(style));
        terminal
    }
}
