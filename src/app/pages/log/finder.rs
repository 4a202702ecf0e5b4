//! The box that finds an activity on the map.

use egui::{Button, Key, TextEdit, Ui};

use crate::app::state::sources::OpenLog;
use crate::app::widgets::style;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;

const MAX_MATCHES: usize = 6;

#[derive(Default)]
pub(crate) struct Finder {
    text: String,
    pub(crate) wants_focus: bool,
}

impl Finder {
    /// Returns the activity that was picked. Enter picks the first.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        scene: &Scene,
    ) -> Option<GraphElement> {
        let edit = TextEdit::singleline(&mut self.text)
            .hint_text("Find on the map")
            .desired_width(f32::INFINITY);
        let field = ui
            .add(edit.margin(egui::vec2(6.0, 3.0)))
            .accessible_name("Find on the map");
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let wanted = Some(self.text.trim().to_lowercase()).filter(|wanted| !wanted.is_empty())?;
        let names = log.document.log.activities();
        let place = |index: usize| {
            let at = names[index].to_lowercase().find(&wanted)?;
            Some((
                scene.node_index(NodeId::of_activity(index)).is_none(),
                at,
                names[index].len(),
                index,
            ))
        };
        let mut matches: Vec<(bool, usize, usize, usize)> =
            (0..names.len()).filter_map(place).collect();
        matches.sort_unstable();
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut picked = matches.first().filter(|_| is_entered).map(|found| found.3);
        for &(is_hidden, .., index) in matches.iter().take(MAX_MATCHES) {
            let button = Button::new(style::display_text(&names[index]))
                .right_text(style::caption(if is_hidden { "not shown" } else { "" }));
            if ui
                .add_sized(
                    [ui.available_width(), style::ROW_HEIGHT],
                    button.frame_when_inactive(false).truncate(),
                )
                .clicked()
            {
                picked = Some(index);
            }
        }
        if matches.is_empty() {
            ui.label(style::caption("No activity matches."));
        }
        picked
            .inspect(|_| self.text.clear())
            .map(|index| GraphElement::Node(NodeId::of_activity(index)))
    }
}
