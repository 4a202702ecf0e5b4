//! The links between two panes, and the suggested ones, as lists.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, Ui, vec2};

use super::panes::Panes;
use crate::analysis::{Comparison, ComparisonRequest};
use crate::app::shell::menu_bar::Command;
use crate::app::widgets::style;
use crate::compare::Link;
use crate::graph::GraphElement;
use crate::support::human::counted;

const ROW_HEIGHT: f32 = 36.0;

pub(crate) fn show(
    ui: &mut Ui,
    comparison: &Comparison,
    pair: usize,
    request: &mut ComparisonRequest,
    panes: &mut Panes,
) -> Option<Command> {
    let choices = &mut request.links[pair];
    let controls = |ui: &mut Ui| {
        ui.checkbox(&mut choices.links_equal_names, "Link equal names");
        [Command::LoadLinks(pair), Command::SaveLinks(pair)]
            .into_iter()
            .fold(None, |chosen, command| {
                ui.button(command.name())
                    .clicked()
                    .then_some(command)
                    .or(chosen)
            })
    };
    let command = ui.horizontal_wrapped(controls).inner;
    ui.label(style::caption("To add a link, click a step on each side."));

    let (suggestions, links) = (
        &comparison.suggestions[pair],
        comparison
            .scene
            .links
            .iter()
            .filter(|link| link.pair == pair),
    );
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if !suggestions.is_empty() {
            ui.horizontal(|ui| {
                ui.label(style::strong(counted(
                    suggestions.len() as u64,
                    "suggestion",
                )));
                if ui.link("Accept all").clicked() {
                    suggestions
                        .iter()
                        .for_each(|suggestion| choices.add(suggestion.link));
                }
            });
        }
        for link in suggestions.iter().map(|suggestion| suggestion.link) {
            match row(ui, comparison, pair, link, &["Reject", "Accept"], panes) {
                Some("Accept") => choices.add(link),
                Some(_) => choices.reject(link),
                None => {}
            }
        }
        ui.horizontal(|ui| {
            ui.label(style::strong(counted(links.clone().count() as u64, "link")));
            ui.label(style::caption(format!(
                "{} level",
                links.clone().filter(|link| link.is_aligned).count()
            )));
        });
        for link in links {
            if row(ui, comparison, pair, link.ends, &["Unlink"], panes).is_some() {
                choices.reject(link.ends);
            }
        }
    });
    command
}

/// The two names, which jump to the link, and buttons from right to left. Returns the one that was clicked.
fn row<'a>(
    ui: &mut Ui,
    comparison: &Comparison,
    pair: usize,
    link: Link,
    verbs: &[&'a str],
    panes: &mut Panes,
) -> Option<&'a str> {
    let size = vec2(ui.available_width() - 8.0, ROW_HEIGHT);
    if !ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, size)) {
        ui.allocate_space(size);
        return None;
    }
    let ends = [(pair, link.left), (pair + 1, link.right)];
    let names = ends.map(|(pane, node)| {
        comparison.request.panes[pane]
            .subject
            .appearances()
            .get(node)
            .title()
    });
    let content = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
        ui.spacing_mut().button_padding = vec2(6.0, 2.0);
        let mut button = |verb: &str| {
            ui.add(Button::new(RichText::new(verb).small()))
                .accessible_name(format!("{verb}: {} and {}", names[0], names[1]))
        };
        let clicked = verbs.iter().fold(None, |clicked, &verb| {
            button(verb).clicked().then_some(verb).or(clicked)
        });
        ui.vertical(|ui| {
            for name in &names {
                if ui
                    .add(
                        Label::new(RichText::new(name).small())
                            .truncate()
                            .sense(Sense::click()),
                    )
                    .clicked()
                {
                    panes.jump_to(
                        ends.map(|(pane, node)| (pane, GraphElement::Node(node)))
                            .into(),
                    );
                }
            }
        });
        clicked
    };
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), content)
        .inner
}
