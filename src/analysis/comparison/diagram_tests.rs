//! Tests the invariants of swim lanes and of authors' drawings.

use kurbo::{Point, Rect};

use super::random_bpmn::RandomBpmn;
use super::tests::compared;
use super::*;
use crate::analysis::testing::{assert_edge_avoids_nodes, model};
use crate::graph::{EdgeKind, NodeKind};
use crate::scene::{FrameStyle, SceneEdge, SceneNode};

pub(super) fn pane_of(text: &str) -> PaneRequest {
    PaneRequest {
        title: String::new(),
        subject: model(text),
        view: ViewRequest::default(),
    }
}

fn scene_of(pane: &PaneRequest) -> Arc<Scene> {
    compared(std::slice::from_ref(pane), Alignment::None)
        .scene
        .panes
        .remove(0)
        .scene
}

fn for_random_diagrams(check: impl Fn(&Scene, u64)) {
    for seed in 0..40 {
        let mut pane = pane_of(&RandomBpmn::file(seed));
        if seed % 2 == 1 {
            pane.view.layout.direction = FlowDirection::Right;
        }
        check(&scene_of(&pane), seed);
    }
}

fn node<'a>(scene: &'a Scene, id: &str) -> &'a SceneNode {
    scene
        .nodes
        .iter()
        .find(|node| node.appearance.id == id)
        .unwrap()
}

fn lane_around(scene: &Scene, node: &SceneNode) -> Option<String> {
    let mut lanes = scene
        .frames
        .iter()
        .filter(|frame| matches!(frame.style, FrameStyle::Lane(_)));
    Some(
        lanes
            .find(|lane| lane.rect.contains_rect(node.rect))?
            .title
            .clone(),
    )
}

fn lane_by_name(node: &SceneNode) -> Option<String> {
    node.appearance.name.split(' ').next().map(str::to_owned)
}

fn drawn_flows(scene: &Scene) -> impl Iterator<Item = &SceneEdge> {
    scene
        .edges
        .iter()
        .filter(|edge| matches!(edge.kind, EdgeKind::Flow | EdgeKind::Message))
}

/// The frame of an expanded sub-process is the smallest around its title.
fn frame_of(scene: &Scene, title: &SceneNode) -> Rect {
    let frames = scene.frames.iter().map(|frame| frame.rect);
    let around = frames.filter(|frame| frame.contains_rect(title.rect));
    around.min_by(|a, b| a.area().total_cmp(&b.area())).unwrap()
}

#[test]
fn each_node_stands_in_its_lane_and_its_sub_process_and_overlaps_no_other() {
    for_random_diagrams(|scene, seed| {
        let stands_alone = |node: &&SceneNode| node.appearance.kind != NodeKind::BoundaryEvent;
        for own in &scene.nodes {
            assert_eq!(lane_around(scene, own), lane_by_name(own), "seed {seed}");
        }
        for own in scene.nodes.iter().filter(stands_alone) {
            for other in scene
                .nodes
                .iter()
                .filter(stands_alone)
                .filter(|other| other.id != own.id)
            {
                assert!(!own.rect.overlaps(other.rect), "seed {seed}");
                if own.sub_process_switch().is_some() {
                    let is_inside = other
                        .appearance
                        .id
                        .starts_with(&format!("{}.", own.appearance.id));
                    assert_eq!(
                        frame_of(scene, own).overlaps(other.rect),
                        is_inside,
                        "seed {seed}"
                    );
                }
            }
        }
    });
}

#[test]
fn flows_have_right_angles_avoid_nodes_and_meet_gateways_at_their_corners() {
    for_random_diagrams(|scene, seed| {
        for edge in drawn_flows(scene) {
            for piece in edge.route.curve.pieces() {
                let chord = Rect::from_points(piece.p0, piece.p3).size();
                let is_rounded_corner = chord.max_side() <= 9.01;
                assert!(chord.min_side() < 0.01 || is_rounded_corner, "seed {seed}");
            }
            assert_edge_avoids_nodes(scene, edge, seed);
            for (id, end) in [
                (edge.id.from, edge.route.curve.start()),
                (edge.id.to, edge.route.tip),
            ] {
                let node = scene.node(id).unwrap();
                if node.appearance.kind == NodeKind::ExclusiveGateway {
                    let from_centre = end - node.rect.center();
                    let manhattan_distance = from_centre.x.abs() + from_centre.y.abs();
                    assert!(
                        (manhattan_distance - node.rect.width() / 2.0).abs() < 0.1,
                        "seed {seed}"
                    );
                }
            }
        }
    });
}

#[test]
fn labels_and_captions_cover_no_node() {
    for_random_diagrams(|scene, seed| {
        let labels = scene.edges.iter().map(|edge| edge.route.label);
        // A caption's box has a blank margin on its left.
        let captions = scene
            .nodes
            .iter()
            .map(|node| node.caption().inflate(-3.6, 0.0));
        for text in labels.chain(captions).filter(|text| text.height() > 0.0) {
            assert!(
                scene
                    .nodes
                    .iter()
                    .all(|node| node.rect.intersect(text).area() == 0.0),
                "seed {seed}"
            );
        }
    });
}

#[test]
fn merged_panes_keep_their_lanes_and_put_links_in_the_same_place() {
    let mut merged_count = 0;
    for seed in 0..20 {
        let panes = [seed, seed + 100].map(|seed| pane_of(&RandomBpmn::file(seed)));
        let scene = compared(&panes, Alignment::Merged).scene;
        for pane in &scene.panes {
            // The inside of a sub-process has a pool of its own here.
            let is_outer = |node: &&SceneNode| node.appearance.id.len() == "p0.0".len();
            for own in pane.scene.nodes.iter().filter(is_outer) {
                assert_eq!(
                    lane_around(&pane.scene, own),
                    lane_by_name(own),
                    "seed {seed}"
                );
            }
        }
        let is_merged = |link: &&SceneLink| link.centres.left.distance(link.centres.right) < 0.01;
        merged_count += scene.links.iter().filter(is_merged).count();
    }
    assert!(merged_count >= 20, "{merged_count}");
}

const ORDER: &str = "<definitions><collaboration id='c'><participant id='P' name='Shop' processRef='p'/>\
    <participant id='Q' name='Bank'/><messageFlow sourceRef='pay' targetRef='Q'/></collaboration>\
    <process id='p'><task id='a' name='Take order'/><subProcess id='s' name='Settle'><task id='pay' name='Pay'/></subProcess>\
    <sequenceFlow sourceRef='a' targetRef='s' name='Only if the customer has confirmed the order in writing'/></process></definitions>";

#[test]
fn a_collapsed_sub_process_takes_over_the_messages_of_its_inside() {
    let mut pane = pane_of(ORDER);
    pane.view.layout.collapsed.insert("s".to_owned());
    let scene = scene_of(&pane);
    let ids = Vec::from_iter(scene.nodes.iter().map(|node| node.appearance.id.as_str()));
    assert_eq!(ids, ["a", "s", "Q"]);
    let message = scene
        .edges
        .iter()
        .find(|edge| edge.kind == EdgeKind::Message);
    assert_eq!(message.unwrap().id.from, node(&scene, "s").id);
    assert_eq!(
        scene.omissions,
        ["Hidden: 1 node, inside collapsed sub-processes"]
    );
}

#[test]
fn two_labelled_branches_leave_a_gateway_at_different_corners() {
    let mut pane = pane_of(
        "<definitions><process id='p'><laneSet>
           <lane id='a' name='A'><flowNodeRef>reject</flowNodeRef></lane>
           <lane id='b' name='B'><flowNodeRef>g</flowNodeRef><flowNodeRef>pay</flowNodeRef></lane>
         </laneSet>
         <exclusiveGateway id='g' name='Is it covered by the policy?'/>
         <task id='pay' name='Pay'/><task id='reject' name='Reject'/>
         <sequenceFlow sourceRef='g' targetRef='pay' name='Yes'/>
         <sequenceFlow sourceRef='g' targetRef='reject' name='No'/>
         </process></definitions>",
    );
    for direction in [FlowDirection::Down, FlowDirection::Right] {
        pane.view.layout.direction = direction;
        let scene = scene_of(&pane);
        let starts = Vec::from_iter(drawn_flows(&scene).map(|flow| flow.route.curve.start()));
        assert!(starts[0].distance(starts[1]) > 10.0, "{direction:?}");
    }
}

#[test]
fn a_label_does_not_stand_between_its_flow_and_a_bypass() {
    let mut pane = pane_of(
        "<definitions><process id='p'>
         <exclusiveGateway id='split'/><task id='exam' name='Exam'/><exclusiveGateway id='join'/>
         <sequenceFlow sourceRef='split' targetRef='exam' name='Less than 16 points in algebra'/>
         <sequenceFlow sourceRef='exam' targetRef='join'/>
         <sequenceFlow sourceRef='split' targetRef='join'/>
         </process></definitions>",
    );
    pane.view.layout.direction = FlowDirection::Right;
    let scene = scene_of(&pane);
    let flow = |from: &str, to: &str| {
        let ends = [from, to].map(|id| node(&scene, id).id);
        let mut flows = drawn_flows(&scene);
        flows
            .find(|flow| [flow.id.from, flow.id.to] == ends)
            .unwrap()
    };
    let main_y = node(&scene, "exam").rect.center().y;
    let is_bypass_above = flow("split", "join").route.curve.start().y < main_y;
    let is_label_above = flow("split", "exam").route.label.center().y < main_y;
    assert_ne!(is_label_above, is_bypass_above);
}

#[test]
fn a_fourth_branch_does_not_leave_on_the_side_away_from_its_target() {
    let mut flows = String::new();
    for target in ["pay", "reject", "rework", "end"] {
        flows += &format!("<sequenceFlow sourceRef='g' targetRef='{target}' name='to {target}'/>");
    }
    let scene = scene_of(&pane_of(&format!(
        "<definitions><process id='p'>
         <startEvent id='start'/><exclusiveGateway id='g' name='Outcome?'/><endEvent id='end'/>
         <task id='pay' name='Pay'/><task id='reject' name='Reject'/><task id='rework' name='Rework'/>
         <sequenceFlow sourceRef='start' targetRef='g'/>{flows}
         <sequenceFlow sourceRef='pay' targetRef='end'/>
         <sequenceFlow sourceRef='reject' targetRef='end'/>
         </process></definitions>"
    )));
    let gateway = node(&scene, "g");
    for flow in drawn_flows(&scene).filter(|flow| flow.id.from == gateway.id) {
        let target = scene.node(flow.id.to).unwrap();
        let [to_corner, to_target] = [flow.route.curve.start(), target.rect.center()]
            .map(|point| point.x - gateway.rect.center().x);
        assert!(to_corner * to_target > -1.0, "{}", target.appearance.name);
    }
}

#[test]
fn a_long_label_is_wrapped_and_whole() {
    let scene = scene_of(&pane_of(ORDER));
    let lines = &scene.edges[0].metric_label.lines;
    assert!(lines.len() > 1);
    assert_eq!(
        lines.join(" "),
        "Only if the customer has confirmed the order in writing"
    );
}

fn as_by_author(text: &str) -> PaneRequest {
    let mut pane = pane_of(text);
    pane.view.layout.kind = Some(LayoutKind::Author);
    pane
}

/// Returns an EPC of unconnected functions, each 100 by 50, at these corners.
fn epml(functions: &[(&str, u32, u32)]) -> String {
    let function = |&(id, x, y): &(&str, u32, u32)| {
        format!(
            "<function id='{id}'><name>{id}</name><graphics><position x='{x}' y='{y}' width='100' height='50'/></graphics></function>"
        )
    };
    format!(
        "<epml><epc>{}</epc></epml>",
        String::from_iter(functions.iter().map(function))
    )
}

#[test]
fn each_format_gives_its_authors_positions() {
    let files = [
        epml(&[("a", 10, 20), ("b", 310, 220)]),
        "<XMI><Epc><elements type='epc:Function' id='a'/><elements type='epc:Function' id='b'/></Epc><Diagram>\
         <children element='a'><layoutConstraint x='10' y='20'/></children>\
         <children element='b'><layoutConstraint x='310' y='220'/></children></Diagram></XMI>".to_owned(),
        "<pnml><net id='n'><place id='a'><graphics><position x='60' y='45'/></graphics></place>\
         <transition id='b'><graphics><position x='360' y='245'/></graphics></transition></net></pnml>".to_owned(),
        "<definitions><process id='p'><task id='a'/><task id='b'/></process><BPMNDiagram><BPMNPlane bpmnElement='p'>\
         <BPMNShape bpmnElement='a'><Bounds x='10' y='20' width='100' height='50'/></BPMNShape>\
         <BPMNShape bpmnElement='b'><Bounds x='310' y='220' width='100' height='50'/></BPMNShape>\
         </BPMNPlane></BPMNDiagram></definitions>".to_owned(),
    ];
    for file in files {
        let scene = scene_of(&as_by_author(&file));
        let centres = ["a", "b"].map(|id| node(&scene, id).rect.center());
        assert_eq!(
            centres,
            [Point::new(60.0, 45.0), Point::new(360.0, 245.0)],
            "{file}"
        );
    }
}

#[test]
fn nodes_that_all_stand_in_one_place_are_no_drawing() {
    assert!(!model(&epml(&[("a", 0, 0), ("b", 0, 0), ("c", 0, 0)])).has_authors_drawing());
    assert!(!model(ORDER).has_authors_drawing());
}

#[test]
fn gaps_open_in_an_authors_drawing_only_where_no_node_is_cut() {
    // On the left, b and c overlap in height, so they can only move together.
    let left = as_by_author(&epml(&[
        ("a", 0, 0),
        ("b", 0, 100),
        ("c", 200, 130),
        ("d", 0, 250),
    ]));
    let right = as_by_author(&epml(&[
        ("a", 0, 0),
        ("b", 0, 200),
        ("c", 0, 300),
        ("d", 0, 400),
    ]));
    let scene = compared(&[left, right], Alignment::Gaps).scene;
    let aligned = Vec::from_iter(scene.links.iter().map(|link| link.is_aligned));
    assert!(
        aligned[0] && aligned[1] != aligned[2] && aligned[3],
        "{aligned:?}"
    );
    let [b, c] = ["b", "c"].map(|id| node(&scene.panes[0].scene, id).rect);
    assert_eq!(c.origin() - b.origin(), kurbo::Vec2::new(200.0, 30.0));
}

#[test]
fn a_link_into_a_collapsed_sub_process_ends_at_it_and_nothing_seems_one_sided() {
    let mut nested = pane_of(
        "<definitions><process id='p'><subProcess id='ship' name='Ship'>\
         <task id='pack' name='Pack'/></subProcess></process></definitions>",
    );
    let flat =
        pane_of("<definitions><process id='p'><task id='t' name='Pack'/></process></definitions>");
    for (collapsed, linked_name) in [(vec![], "Pack"), (vec!["ship".to_owned()], "Ship")] {
        nested.view.layout.collapsed = BTreeSet::from_iter(collapsed);
        let comparison = compared(&[nested.clone(), flat.clone()], Alignment::Stretch);
        let [link] = comparison.scene.links.as_slice() else {
            panic!("there is not one link")
        };
        let left_nodes = &comparison.scene.panes[0].scene.nodes;
        let end = left_nodes.iter().find(|node| node.id == link.ends.left);
        assert_eq!(end.unwrap().appearance.name, linked_name);
        let mut nodes = comparison
            .scene
            .panes
            .iter()
            .flat_map(|pane| &pane.scene.nodes);
        assert!(nodes.all(|node| !node.tint.is_one_sided));
    }
}

#[test]
fn a_compensation_handler_is_joined_to_its_boundary_event() {
    let scene = scene_of(&pane_of(
        "<definitions><process id='p'><task id='book'/><task id='cancel'/><textAnnotation id='note'/>\
         <boundaryEvent id='undo' attachedToRef='book'><compensateEventDefinition/></boundaryEvent>\
         <association sourceRef='undo' targetRef='cancel'/><association sourceRef='undo' targetRef='note'/>\
         </process></definitions>",
    ));
    let associations = scene
        .edges
        .iter()
        .filter(|edge| edge.kind == EdgeKind::Association);
    let targets = Vec::from_iter(associations.map(|edge| edge.id.to));
    assert_eq!(targets, [node(&scene, "cancel").id]);
}
