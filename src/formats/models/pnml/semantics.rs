//! Reads the behaviour of a PNML net: markings, arc weights and silent transitions.

use std::collections::{BTreeMap, BTreeSet};

use super::{NetContents, arc_type, is_marked_silent, label, token_count};
use crate::formats::element::XmlElement;
use crate::formats::models::builder::collapse_whitespace;
use crate::graph::{
    EdgeId, Marking, Model, ModelBehaviour, NetTransition, PetriNet, PlaceId, TransitionId,
};
use crate::support::human::{listed, quoted};

/// With no more tokens than this on an arc, a count can't overflow within the limit of states.
const MAX_TOKENS: u32 = 1_000;

/// `model` is the drawing of the same net.
pub(super) fn read(net: &XmlElement, model: &Model) -> ModelBehaviour {
    let node_ids = model.nodes.iter().map(|node| node.id.as_str());
    let mut reader = NetReader {
        model,
        nodes: node_ids.zip(0..).collect(),
        places: BTreeMap::new(),
        marked_final: Marking::default(),
        net: PetriNet::default(),
        behaviour: ModelBehaviour::default(),
    };
    reader.note_ignored_parts(net);
    match reader.read_net(net) {
        Ok(()) => reader.behaviour.net = Some(reader.net),
        Err(reason) => reader.behaviour.refuse(reason),
    }
    reader.behaviour
}

struct NetReader<'a> {
    model: &'a Model,
    /// The index of each node of the drawing, by its id.
    nodes: BTreeMap<&'a str, usize>,
    places: BTreeMap<&'a str, PlaceId>,
    /// The final marking that the places themselves state.
    marked_final: Marking,
    net: PetriNet,
    behaviour: ModelBehaviour,
}

impl<'a> NetReader<'a> {
    fn note_ignored_parts(&mut self, net: &XmlElement) {
        for element in net.subtree() {
            let has_guard = !matches!(element.attribute("guard").trim(), "" | "true");
            if has_guard || matches!(element.name.as_str(), "variable" | "guard") {
                self.behaviour.note("Guards and data are ignored.");
            }
            if element.name == "place" && !token_count(element, "capacity", "0").is_empty() {
                self.behaviour.note("The capacities of places are ignored.");
            }
            let has_priority = !token_count(element, "priority", "1").is_empty();
            if has_priority || label(element, "timed") == "true" {
                self.behaviour
                    .note("The timing and the priorities of transitions are ignored.");
            }
        }
    }

    fn read_net(&mut self, net: &'a XmlElement) -> Result<(), String> {
        let contents = NetContents::of(net);
        self.add_contents(&contents)?;
        self.choose_initial_marking()?;
        for block in contents.named("finalmarkings") {
            for marking in block.children_named("marking") {
                let marking = self.read_marking(marking)?;
                self.net.finals.push(marking);
            }
        }
        self.choose_final_markings()
    }

    /// The net inside a sub-process takes the place of its transition. It repeats the places
    /// before and after that, under the same ids.
    fn add_contents(&mut self, contents: &NetContents<'a>) -> Result<(), String> {
        if let Some(module) = contents.named("instance").next() {
            return Err(format!("{} is an instance of a module", describe(module)));
        }
        for place in contents.named("place") {
            if !self.places.contains_key(place.id()) {
                self.add_place(place)?;
            }
        }
        let mut transitions: BTreeMap<&str, TransitionId> = BTreeMap::new();
        let mut refined: BTreeSet<&str> = BTreeSet::new();
        for page in &contents.sub_process_pages {
            for inner in page.children_named("net").map(NetContents::of) {
                if inner.named("transition").next().is_some() {
                    refined.insert(page.id());
                    self.add_contents(&inner)?;
                }
            }
        }
        for transition in contents.named("transition") {
            if !refined.contains(transition.id()) {
                transitions.insert(transition.id(), self.add_transition(transition));
            }
        }
        for arc in contents.named("arc") {
            let ends = ["source", "target"].map(|end| contents.arc_end(arc, end));
            if !ends.iter().any(|end| refined.contains(end)) {
                self.add_arc(arc, ends, &transitions)?;
            }
        }
        Ok(())
    }

    fn add_place(&mut self, place: &'a XmlElement) -> Result<(), String> {
        if place.child("hlinitialMarking").is_some() {
            return Err(format!("{} has coloured tokens", describe(place)));
        }
        let id = self.net.add_place(describe(place));
        self.places.insert(place.id(), id);
        let initial = read_count(place, token_count(place, "initialMarking", ""), 0)?;
        self.net.initial.add(id, initial);
        let at_end = read_count(place, token_count(place, "finalMarking", ""), 0)?;
        self.marked_final.add(id, at_end);
        Ok(())
    }

    fn add_transition(&mut self, transition: &XmlElement) -> TransitionId {
        let name = collapse_whitespace(label(transition, "name"));
        let is_silent = is_marked_silent(transition);
        if name.is_empty() && !is_silent {
            self.behaviour
                .note("A transition without a name counts as silent.");
        }
        let node = self.nodes.get(transition.id()).copied();
        let step = node.filter(|_| !is_silent && !name.is_empty());
        if let Some(step) = step
            && self.model.nodes[step].name.is_empty()
        {
            self.behaviour.undrawn_names.insert(step, name);
        }
        self.net.add_transition(NetTransition {
            step,
            ..NetTransition::default()
        })
    }

    fn add_arc(
        &mut self,
        arc: &XmlElement,
        [source, target]: [&str; 2],
        transitions: &BTreeMap<&str, TransitionId>,
    ) -> Result<(), String> {
        if arc.child("hlinscription").is_some() {
            return Err(format!("{} carries coloured tokens", describe(arc)));
        }
        let weight = read_count(arc, token_count(arc, "inscription", ""), 1)?;
        let is_input = self.places.contains_key(source);
        let (place, transition) = if is_input {
            (source, target)
        } else {
            (target, source)
        };
        let (Some(&place), Some(id)) = (self.places.get(place), transitions.get(transition)) else {
            return Err(format!(
                "{} does not join a place and a transition",
                describe(arc)
            ));
        };
        let transition = &mut self.net.transitions[id.index()];
        match arc_type(arc).unwrap_or_default().to_lowercase().as_str() {
            "" | "regular" if is_input => transition.inputs.add(place, weight),
            "" | "regular" => transition.outputs.add(place, weight),
            "read" | "test" => {
                transition.inputs.add(place, weight);
                transition.outputs.add(place, weight);
            }
            "inhibitor" if weight == 1 => transition.inhibitors.push(place),
            "inhibitor" => {
                return Err(format!("{} is an inhibitor with a weight", describe(arc)));
            }
            "reset" => transition.resets.push(place),
            other => return Err(format!("{} has the type {}", describe(arc), quoted(other))),
        }
        if let (Some(&from), Some(&to)) = (self.nodes.get(source), self.nodes.get(target)) {
            let flow = EdgeId::between_model_nodes(from, to);
            if !transition.flows.contains(&flow) {
                transition.flows.push(flow);
            }
        }
        Ok(())
    }

    fn read_marking(&self, element: &XmlElement) -> Result<Marking, String> {
        let mut marking = Marking::default();
        for entry in element.children_named("place") {
            let count = read_count(entry, entry.text_at(&["text"]), 0)?;
            let id = entry.attribute("idref");
            match self.places.get(id) {
                Some(&place) => marking.add(place, count),
                None if count == 0 => {}
                None => {
                    return Err(format!(
                        "the final marking on line {} names the unknown place {}",
                        entry.line,
                        quoted(id)
                    ));
                }
            }
        }
        Ok(marking)
    }

    fn choose_initial_marking(&mut self) -> Result<(), String> {
        if !self.net.initial.is_empty() {
            return Ok(());
        }
        let sources = self.source_places();
        if sources.is_empty() {
            return Err("it has no initial marking, and no place without incoming arcs".to_owned());
        }
        self.behaviour.note(format!(
            "The file has no initial marking, so a case starts with a token in {}.",
            self.list_places(&sources)
        ));
        self.net.initial = Marking::of(sources);
        Ok(())
    }

    /// Editors write an empty final marking where the user has set none.
    fn choose_final_markings(&mut self) -> Result<(), String> {
        let has_empty_marking = self.net.finals.iter().any(Marking::is_empty);
        self.net.finals.retain(|marking| !marking.is_empty());
        if self.net.finals.is_empty() && !self.marked_final.is_empty() {
            self.net.finals.push(self.marked_final.clone());
        }
        if !self.net.finals.is_empty() {
            return Ok(());
        }
        let sinks = self.sink_places();
        let ending = match sinks.as_slice() {
            [] if has_empty_marking => "when no token is left".to_owned(),
            [] => {
                return Err(
                    "it has no final marking, and no place without outgoing arcs".to_owned(),
                );
            }
            [_] => format!("with a token in {}", self.list_places(&sinks)),
            _ => format!("with a token in one or all of {}", self.list_places(&sinks)),
        };
        self.behaviour.note(format!(
            "The file has no final marking, so a case ends {ending}."
        ));
        let each_alone = sinks.iter().map(|&sink| Marking::of([sink]));
        self.net.finals.extend(each_alone);
        self.net.finals.push(Marking::of(sinks));
        self.net.finals.dedup();
        Ok(())
    }

    /// Returns the places that have outgoing arcs, and no incoming ones.
    fn source_places(&self) -> Vec<PlaceId> {
        let inputs = self.places_in(|transition| &transition.inputs);
        let outputs = self.places_in(|transition| &transition.outputs);
        inputs.difference(&outputs).copied().collect()
    }

    /// Returns the places that have incoming arcs, and no outgoing ones.
    fn sink_places(&self) -> Vec<PlaceId> {
        let inputs = self.places_in(|transition| &transition.inputs);
        let outputs = self.places_in(|transition| &transition.outputs);
        outputs.difference(&inputs).copied().collect()
    }

    fn places_in(&self, side: fn(&NetTransition) -> &Marking) -> BTreeSet<PlaceId> {
        let mut places = BTreeSet::new();
        for transition in &self.net.transitions {
            places.extend(side(transition).places());
        }
        places
    }

    fn list_places(&self, places: &[PlaceId]) -> String {
        if let [only] = places {
            return self.net.place_names[only.index()].clone();
        }
        let ids = self.places.iter().filter(|(_, id)| places.contains(id));
        let ids = Vec::from_iter(ids.map(|(&id, _)| id.to_owned()));
        format!("the places {}", listed(&ids))
    }
}

fn read_count(element: &XmlElement, text: &str, default: u32) -> Result<u32, String> {
    if text.is_empty() {
        return Ok(default);
    }
    let count = text.parse().ok().filter(|&count| count <= MAX_TOKENS);
    count.ok_or_else(|| {
        format!(
            "{} on line {} has {} tokens, which is not a whole number up to {MAX_TOKENS}",
            describe(element),
            element.line,
            quoted(text)
        )
    })
}

/// Returns words such as `the place "End"`. The name of an arc is often only its weight.
fn describe(element: &XmlElement) -> String {
    let name = match label(element, "name") {
        name if name.is_empty() || element.name == "arc" => element.id(),
        name => name,
    };
    format!("the {} {}", element.name, quoted(name))
}
