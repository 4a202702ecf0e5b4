//! The form that says which activity of the log is which step of the model.

use egui::{ComboBox, Label, ScrollArea, Sides, Ui};

use crate::analysis::reference::{ListedActivity, ListedStep, ModelCheck};
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::choices::DropdownRow;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::conformance::{ReferenceModel, StepLink, StepLinks};
use crate::filter::Filters;
use crate::support::human::shortened;

const NO_STEP: &str = "Not in the model";
const MENU_WIDTH: f32 = 160.0;
const MAX_DIAGRAM_NAME_CHARS: usize = 20;

pub(super) fn show(ui: &mut Ui, check: &ModelCheck, filters: &mut Filters) {
    let Some(before) = filters.model() else {
        return;
    };
    let mut model = ReferenceModel::clone(before);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        show_diagrams(ui, check.diagram_names(), &mut model.diagram);
        ui.checkbox(&mut model.links.equal_names, "Link equal names");
        show_steps_without_activity(ui, &check.links.steps, &mut model.links);
        ui.label(style::strong("Activities, and their steps"));
        for activity in &check.links.activities {
            show_activity(ui, activity, &check.links.steps, &mut model.links);
        }
    });
    if model != **before {
        filters.set_model(model);
    }
}

fn show_diagrams(ui: &mut Ui, names: &[String], chosen: &mut usize) {
    if names.len() < 2 {
        return;
    }
    let short_name = |name: &String| style::display_text(&shortened(name, MAX_DIAGRAM_NAME_CHARS));
    let names = Vec::from_iter(names.iter().map(short_name));
    let menu = DropdownRow {
        title: "Diagram",
        accessible_name: "Choice of diagram",
    };
    menu.show(
        ui,
        chosen,
        &Vec::from_iter((0..).zip(names.iter().map(String::as_str))),
    );
}

fn show_steps_without_activity(ui: &mut Ui, steps: &[ListedStep], links: &mut StepLinks) {
    let is_listed = |step: &&ListedStep| step.lacks_activity || step.is_unrecorded;
    let listed = Vec::from_iter(steps.iter().filter(is_listed));
    if listed.is_empty() {
        return;
    }
    ui.label(style::strong("Steps without an activity"));
    let advice = "Tick a step if the log never records it. Otherwise link it with an activity below, which may have several.";
    ui.add(Label::new(style::caption(advice)).wrap());
    for step in listed {
        let mut is_unrecorded = step.ids.iter().any(|id| links.unrecorded.contains(id));
        let name = style::display_text(&step.name);
        let response = ui.checkbox(&mut is_unrecorded, &name);
        if response
            .accessible_name(format!("Never recorded: {name}"))
            .changed()
        {
            links.unrecorded.retain(|id| !step.ids.contains(id));
            if is_unrecorded {
                links.unrecorded.extend(step.ids.iter().cloned());
            }
        }
    }
}

fn show_activity(
    ui: &mut Ui,
    activity: &ListedActivity,
    steps: &[ListedStep],
    links: &mut StepLinks,
) {
    let name = style::display_text(&activity.name);
    let own_steps = || activity.steps.iter().map(|&index| &steps[index]);
    let step_names = Vec::from_iter(own_steps().map(|step| style::display_text(&step.name)));
    let current = match step_names.as_slice() {
        [] => style::caption(NO_STEP).color(ui.visuals().warn_fg_color),
        names => names.join(", ").into(),
    };
    let links_to = |step: &ListedStep| {
        Vec::from_iter(step.ids.iter().map(|id| StepLink {
            activity: activity.name.clone(),
            step: id.clone(),
        }))
    };
    let items = |ui: &mut Ui| {
        if ui
            .selectable_label(activity.steps.is_empty(), NO_STEP)
            .clicked()
        {
            for link in own_steps().flat_map(links_to) {
                links.refuse(link);
            }
        }
        let mut offered = Vec::from_iter(steps.iter().enumerate());
        offered.sort_by_key(|(_, step)| !step.lacks_activity);
        for (index, step) in offered {
            let step_name = style::display_text(&step.name);
            let mut is_linked = activity.steps.contains(&index);
            let item = ui.checkbox(&mut is_linked, &step_name);
            if !item
                .accessible_name(format!("Link with {step_name}"))
                .changed()
            {
                continue;
            }
            for link in links_to(step) {
                if is_linked {
                    links.add(link);
                } else {
                    links.refuse(link);
                }
            }
        }
    };
    let menu = |ui: &mut Ui| {
        ui.set_max_width(MENU_WIDTH);
        let menu = ComboBox::from_id_salt(&activity.name)
            .selected_text(current)
            .truncate()
            .width(MENU_WIDTH);
        menu.show_list(ui, items)
            .response
            .accessible_name(format!("Step of {name}"));
    };
    Sides::new().height(ROW_HEIGHT).shrink_left().show(
        ui,
        |ui| ui.add(Label::new(&name).truncate()),
        menu,
    );
}
