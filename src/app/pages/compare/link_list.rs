//! The links and the suggested links of one pair, as lists.

use egui::{Align, Label, Layout, Rect, RichText, ScrollArea, Sense, Ui, vec2};

use super::link_layer::PairLink;
use super::panes::Panes;
use super::selection::PaneSelection;
use crate::analysis::Comparison;
use crate::app::state::{Command, ModelSource};
use crate::app::widgets::style;
use crate::compare::links::LinkChoices;
use crate::compare::suggestions::Suggestion;
use crate::compare::{BySide, Link, Side};
use crate::scene::comparison::{LinkMatching, SceneLink};
use crate::support::human::counted;

const LINK_ROW_HEIGHT: f32 = 36.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum LinkButton {
    Accept,
    Reject,
    Unlink,
}

pub(super) fn show(
    ui: &mut Ui,
    comparison: &Comparison,
    pair: usize,
    choices: &mut LinkChoices,
    panes: &mut Panes,
) -> Option<Command> {
    let mut clicked_command = None;
    ui.horizontal_wrapped(|ui| {
        ui.checkbox(&mut choices.links_equal_names, "Link equal names");
        for command in [Command::LoadLinks { pair }, Command::SaveLinks { pair }] {
            if ui.button(command.name()).clicked() {
                clicked_command = Some(command);
            }
        }
    });
    let subjects = comparison.request.subjects(pair);
    if subjects.left.document().is_some() != subjects.right.document().is_some() {
        let source = ModelSource::Pair { pair };
        let command = Command::CheckAgainst(source);
        if ui
            .button(command.name())
            .on_hover_text(source.hint())
            .clicked()
        {
            clicked_command = Some(command);
        }
    }
    ui.label(style::caption(
        "To add a link, click a node and then “Link to…”.",
    ));
    let mut rows = LinkRows {
        comparison,
        pair,
        choices,
        panes,
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        rows.show_suggestions(ui, &comparison.suggestions[pair]);
        rows.show_links(ui, &comparison.scene.links);
    });
    clicked_command
}

struct LinkRows<'a> {
    comparison: &'a Comparison,
    pair: usize,
    choices: &'a mut LinkChoices,
    panes: &'a mut Panes,
}

impl LinkRows<'_> {
    fn show_suggestions(&mut self, ui: &mut Ui, suggestions: &[Suggestion]) {
        if suggestions.is_empty() {
            return;
        }
        ui.horizontal(|ui| {
            ui.label(style::strong(counted(
                suggestions.len() as u64,
                "suggestion",
            )));
            if ui.link("Accept all").clicked() {
                for suggestion in suggestions {
                    self.choices.add(suggestion.link);
                }
            }
        });
        for suggestion in suggestions {
            self.show_row(
                ui,
                suggestion.link,
                &[LinkButton::Reject, LinkButton::Accept],
            );
        }
    }

    fn show_links(&mut self, ui: &mut Ui, all_links: &[SceneLink]) {
        let links: Vec<&SceneLink> = all_links
            .iter()
            .filter(|link| link.pair == self.pair)
            .collect();
        let note = match self.panes.link_matching() {
            LinkMatching::ByLayout => format!(
                "{} aligned",
                links.iter().filter(|link| link.is_aligned).count()
            ),
            LinkMatching::ByScrolling => format!(
                "{} scrolling together",
                links.iter().filter(|link| link.is_in_chain).count()
            ),
        };
        ui.horizontal(|ui| {
            ui.label(style::strong(counted(links.len() as u64, "link")));
            ui.label(style::caption(note));
        });
        for link in links {
            // A link that a collapsed sub-process stands in for is deleted once that is expanded.
            let buttons: &[LinkButton] = if self.comparison.is_requested_link(self.pair, link.ends)
            {
                &[LinkButton::Unlink]
            } else {
                &[]
            };
            self.show_row(ui, link.ends, buttons);
        }
    }

    /// Shows the buttons from right to left, and the two names, which reveal the link when clicked.
    fn show_row(&mut self, ui: &mut Ui, link: Link, buttons: &[LinkButton]) {
        let size = vec2(ui.available_width() - 8.0, LINK_ROW_HEIGHT);
        if !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size)) {
            ui.allocate_space(size);
            return;
        }
        let ends = PairLink {
            pair: self.pair,
            link,
        }
        .ends();
        let [left, right] = ends.map(|end| self.comparison.title_of(end));
        let names = BySide { left, right };
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
            ui.spacing_mut().button_padding = vec2(6.0, 2.0);
            for &button in buttons {
                self.show_button(ui, button, link, &names);
            }
            ui.vertical(|ui| {
                for side in Side::BOTH {
                    let name = Label::new(RichText::new(style::display_text(&names[side])).small())
                        .truncate()
                        .sense(Sense::click());
                    if ui.add(name).clicked() {
                        self.reveal(link);
                    }
                }
            });
        });
    }

    fn show_button(&mut self, ui: &mut Ui, button: LinkButton, link: Link, names: &BySide<String>) {
        let verb = match button {
            LinkButton::Accept => "Accept",
            LinkButton::Reject => "Reject",
            LinkButton::Unlink => "Unlink",
        };
        let response = ui.button(RichText::new(verb).small());
        if response
            .accessible_name(format!("{verb}: {} and {}", names.left, names.right))
            .clicked()
        {
            match button {
                LinkButton::Accept => self.choices.add(link),
                LinkButton::Reject | LinkButton::Unlink => self.choices.reject(link),
            }
        }
    }

    fn reveal(&mut self, link: Link) {
        let ends = PairLink {
            pair: self.pair,
            link,
        };
        let selection = if self.comparison.is_requested_link(self.pair, link) {
            PaneSelection::Link(ends)
        } else {
            PaneSelection::Suggestion(ends)
        };
        self.panes.reveal(self.comparison, selection);
    }
}
