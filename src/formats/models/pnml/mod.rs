//! Reads Petri nets in PNML. The net inside a WoPeD sub-process becomes a pool of its own.

mod semantics;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Rect, Size};

use super::builder::{DiagramBuilder, FlowEndIds};
use super::positions::point_of;
use crate::formats::element::XmlElement;
use crate::formats::{ReadError, xml};
use crate::graph::{AuthorRoute, AuthorShape, EdgeKind, Model, NodeKind};

/// References can form a cycle, so at most this many are followed.
const MAX_REFERENCE_HOPS: usize = 63;
/// ProM and pm4py mark a silent transition with this word.
const INVISIBLE: &str = "$invisible$";
const USUAL_NODE_SIZE: Size = Size::new(30.0, 30.0);

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    let mut models = Vec::new();
    for net in root.children_named("net") {
        let mut builder = DiagramBuilder::default();
        let pool = builder.add_pool("", &[]);
        add_net(&mut builder, &NetContents::of(net), pool)?;
        let mut model = builder.build(label(net, "name"))?;
        model.behaviour = semantics::read(net, &model);
        models.push(model);
    }
    Ok(models)
}

struct NetContents<'a> {
    /// The children of the net in document order, with each page replaced by its contents.
    elements: Vec<&'a XmlElement>,
    /// Each of these pages holds a net of its own, and has the id of the transition that it
    /// refines.
    sub_process_pages: Vec<&'a XmlElement>,
    /// Maps the id of each reference node to the id that it refers to.
    references: BTreeMap<&'a str, &'a str>,
    is_from_woped: bool,
}

impl<'a> NetContents<'a> {
    fn of(net: &'a XmlElement) -> Self {
        let mut contents = Self {
            elements: Vec::new(),
            sub_process_pages: Vec::new(),
            references: BTreeMap::new(),
            is_from_woped: net
                .subtree()
                .any(|element| element.attribute("tool") == "WoPeD"),
        };
        let mut stack: Vec<&XmlElement> = net.children.iter().rev().collect();
        while let Some(element) = stack.pop() {
            match element.name.as_str() {
                "page" => {
                    if element.children_named("net").next().is_some() {
                        contents.sub_process_pages.push(element);
                    }
                    stack.extend(element.children.iter().rev());
                }
                "referencePlace" | "referenceTransition" => {
                    let referred = element.attribute("ref");
                    contents.references.insert(element.id(), referred);
                }
                _ => contents.elements.push(element),
            }
        }
        contents
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &'a XmlElement> {
        let elements = self.elements.iter().copied();
        elements.filter(move |element| element.name == name)
    }

    /// Returns the id of the node at the `source` or the `target` of an arc.
    fn arc_end(&self, arc: &'a XmlElement, end: &str) -> &'a str {
        let mut id = arc.attribute(end);
        for _ in 0..MAX_REFERENCE_HOPS {
            match self.references.get(id) {
                Some(referred) => id = referred,
                None => break,
            }
        }
        id
    }

    /// PNML gives a node's centre, and its name's offset from that. WoPeD gives the top left corner
    /// of both.
    fn shape_of(&self, node: &XmlElement) -> Option<AuthorShape> {
        let graphics = node.child("graphics")?;
        let position = point_of(graphics.child("position")?)?;
        let dimension = graphics.child("dimension").and_then(point_of);
        let size = dimension.map(|dimension| dimension.to_vec2().to_size());
        let size = size
            .filter(|size| size.min_side() >= 1.0)
            .unwrap_or(USUAL_NODE_SIZE);
        let name_graphics = node.child("name").and_then(|name| name.child("graphics"));
        let offset = name_graphics.and_then(|graphics| point_of(graphics.child("offset")?));
        Some(if self.is_from_woped {
            AuthorShape::from(Rect::from_origin_size(position, size))
        } else {
            AuthorShape {
                label_centre: offset.map(|offset| position + offset.to_vec2()),
                ..AuthorShape::from(Rect::from_center_size(position, size))
            }
        })
    }

    /// Whether some transition has a name other than its id, which shows that someone named it.
    fn has_named_transitions(&self) -> bool {
        self.named("transition").any(|transition| {
            let name = label(transition, "name");
            !name.is_empty() && name != transition.id()
        })
    }
}

/// Returns the ids, in the diagram, of the places that no arc leads to.
fn add_net(
    builder: &mut DiagramBuilder,
    net: &NetContents<'_>,
    pool: usize,
) -> Result<Vec<String>, ReadError> {
    // A sub-process repeats the places before and after it, so its copies need ids of their own.
    let repeated_ids: BTreeSet<&str> = net
        .elements
        .iter()
        .map(|element| element.id())
        .filter(|id| builder.has_node(id))
        .collect();
    let diagram_id = |id: &str| match repeated_ids.contains(id) {
        true => format!("{id} ({pool})"),
        false => id.to_owned(),
    };
    let has_named_transitions = net.has_named_transitions();
    for element in &net.elements {
        let id = diagram_id(element.id());
        match element.name.as_str() {
            "place" => {
                let name = place_name(element);
                let place = builder.add_node_with_id(&id, element, NodeKind::Place, name)?;
                place.note = token_count(element, "initialMarking", "0").to_owned();
                place.pool = pool;
                place.shape = net.shape_of(element);
            }
            "transition" => {
                let name = transition_name(element, has_named_transitions);
                let node = builder.add_node_with_id(&id, element, NodeKind::Transition, name)?;
                node.pool = pool;
                node.shape = net.shape_of(element);
            }
            "arc" => {
                let ends = FlowEndIds {
                    source: &diagram_id(net.arc_end(element, "source")),
                    target: &diagram_id(net.arc_end(element, "target")),
                };
                let route = route_of(element);
                builder.add_routed_flow(element, ends, EdgeKind::Flow, arc_label(element), route);
            }
            "finalmarkings" => builder.skip(element, "final marking"),
            "instance" => builder.skip(element, "module"),
            _ => {}
        }
    }
    for page in &net.sub_process_pages {
        let mut transitions = net.named("transition");
        let refined = transitions.find(|transition| transition.id() == page.id());
        let name = refined.map_or(page.id(), |transition| label(transition, "name"));
        add_sub_process(builder, page, name)?;
    }
    let targets: BTreeSet<&str> = net
        .named("arc")
        .map(|arc| net.arc_end(arc, "target"))
        .collect();
    let place_ids = net.named("place").map(XmlElement::id);
    Ok(place_ids
        .filter(|id| !targets.contains(id))
        .map(diagram_id)
        .collect())
}

fn add_sub_process(
    builder: &mut DiagramBuilder,
    page: &XmlElement,
    name: &str,
) -> Result<(), ReadError> {
    for net in page.children_named("net") {
        let pool = builder.add_inner_pool(page.id(), name);
        let sources = add_net(builder, &NetContents::of(net), pool)?;
        if let Some(first) = sources.first() {
            let ends = FlowEndIds {
                source: page.id(),
                target: first,
            };
            builder.add_flow(page, ends, EdgeKind::Expansion, "");
        }
    }
    Ok(())
}

fn route_of(arc: &XmlElement) -> AuthorRoute {
    let graphics = arc.children_named("graphics");
    let positions = graphics.flat_map(|graphics| graphics.children_named("position"));
    AuthorRoute::Bends(positions.filter_map(point_of).collect())
}

/// Returns the text of a label. PIPE, and PNML before 2004, keep it in `<value>`.
fn label<'a>(element: &'a XmlElement, name: &str) -> &'a str {
    match element.text_at(&[name, "text"]) {
        "" => element.text_at(&[name, "value"]),
        text => text,
    }
}

/// Returns a marking or a weight, which is empty if it is the `usual` one.
fn token_count<'a>(element: &'a XmlElement, name: &str, usual: &str) -> &'a str {
    let text = label(element, name);
    // PIPE puts the name of the token's colour first.
    let count = text.strip_prefix("Default,").unwrap_or(text);
    if count == usual { "" } else { count }
}

/// Editors and miners name a place after its id, so such a name counts as none.
fn place_name(place: &XmlElement) -> &str {
    let name = label(place, "name");
    if name == place.id() { "" } else { name }
}

/// A silent transition has no name. Miners use an activity's name as the id, but an editor calls a
/// transition `t1` until the user names it, so among named ones that counts as no name.
fn transition_name(transition: &XmlElement, is_among_named: bool) -> &str {
    let name = label(transition, "name");
    let number = name.strip_prefix(['t', 'T']);
    let is_numbered = number.is_some_and(|number| number.parse::<u32>().is_ok());
    let is_unnamed = is_among_named && is_numbered && name == transition.id();
    if is_unnamed || is_marked_silent(transition) {
        ""
    } else {
        name
    }
}

fn is_marked_silent(transition: &XmlElement) -> bool {
    let says_invisible = |property: &XmlElement| {
        property.attribute("key") == "invisible" && xml::parse_boolean(&property.text) == Some(true)
    };
    let marks_silent = |tool: &XmlElement| {
        let activity = tool.attribute("activity");
        activity.contains(INVISIBLE)
            || activity == "invisible"
            || tool.children_named("property").any(says_invisible)
    };
    transition.flag("invisible") == Some(true)
        || label(transition, "name").contains(INVISIBLE)
        || transition.children_named("toolspecific").any(marks_silent)
}

/// An arc shows its type if that is special, or else its weight if that is not 1.
fn arc_label(arc: &XmlElement) -> &str {
    arc_type(arc).unwrap_or_else(|| token_count(arc, "inscription", "1"))
}

/// Returns `None` for a normal arc.
fn arc_type(arc: &XmlElement) -> Option<&str> {
    let type_element = arc.children_named("type").next();
    let types = [
        label(arc, "arctype"),
        label(arc, "type"),
        type_element.map_or("", |element| element.attribute("value")),
        arc.attribute("type"),
    ];
    let is_special = |name: &&str| !name.is_empty() && !name.eq_ignore_ascii_case("normal");
    types.into_iter().find(is_special)
}
