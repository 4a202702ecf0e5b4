//! Tests the forms in which editors and miners write models.

use crate::formats::testing::input;
use crate::formats::{FileContents, ImportOptions};
use crate::graph::{EventTrigger, Model, TaskType};
use crate::support::job::Job;

fn first_model(text: &str) -> Model {
    match input(text)
        .read(&ImportOptions::default(), &Job::default())
        .unwrap()
    {
        FileContents::Diagrams(mut models) => models.remove(0),
        FileContents::Log(_) => panic!("it was read as a log"),
    }
}

fn names(model: &Model) -> Vec<&str> {
    model.nodes.iter().map(|node| node.name.as_str()).collect()
}

/// Describes each flow as `from>to Kind label`.
fn flows(model: &Model) -> Vec<String> {
    let describe = |flow: &crate::graph::Flow| {
        let [from, to] = [flow.from, flow.to].map(|node| &model.nodes[node].id);
        format!("{from}>{to} {:?} {}", flow.kind, flow.label)
            .trim_end()
            .to_owned()
    };
    model.flows.iter().map(describe).collect()
}

fn net(contents: &str) -> Model {
    first_model(&format!("<pnml><net id='n'>{contents}</net></pnml>"))
}

fn transition(id: &str, name: &str, rest: &str) -> String {
    format!("<transition id='{id}'><name><text>{name}</text></name>{rest}</transition>")
}

fn bpmn(contents: &str) -> Model {
    first_model(&format!("<definitions>{contents}</definitions>"))
}

#[test]
fn a_transition_named_like_its_id_is_silent_only_if_an_editor_numbered_it() {
    let mined = transition("pay", "pay", "") + &transition("t1", "t1", "");
    assert_eq!(names(&net(&mined)), ["pay", "t1"]);
    assert_eq!(
        names(&net(&(mined + &transition("t2", "Ship", "")))),
        ["pay", "", "Ship"]
    );
}

#[test]
fn both_spellings_of_silence_are_read() {
    let by_activity = transition(
        "a",
        "tau",
        "<toolspecific tool='ProM' activity='$invisible$'/>",
    );
    let with_property = |id: &str, value: &str| {
        transition(
            id,
            id,
            &format!("<toolspecific><property key='invisible'>{value}</property></toolspecific>"),
        )
    };
    let contents = by_activity + &with_property("b", "True") + &with_property("c", "false");
    assert_eq!(names(&net(&contents)), ["", "", "c"]);
}

#[test]
fn labels_may_be_in_value() {
    let model = net(
        "<place id='p'><name><value>In</value></name><initialMarking><value>Default,2</value></initialMarking></place>\
                     <transition id='t'/><arc source='p' target='t'><type value='inhibitor'/></arc>\
                     <arc source='t' target='p'><inscription><value>Default,3</value></inscription><type value='normal'/></arc>",
    );
    assert_eq!(
        (model.nodes[0].name.as_str(), model.nodes[0].note.as_str()),
        ("In", "2")
    );
    assert_eq!(flows(&model), ["p>t Flow inhibitor", "t>p Flow 3"]);
}

#[test]
fn the_net_inside_a_sub_process_is_a_pool_of_its_own() {
    let inner = format!(
        "<place id='p'/>{}<arc source='p' target='u'/>",
        transition("u", "Inspect", "")
    );
    let model = net(&format!(
        "<place id='p'/>{}<arc source='p' target='s'/><page id='s'><net>{inner}</net></page>",
        transition("s", "Assess", "")
    ));
    let titles = Vec::from_iter(model.pools.iter().map(|pool| &pool.title));
    assert_eq!(titles, ["", "Inside Assess"]);
    assert_eq!(
        flows(&model),
        ["p>s Flow", "s>p (1) Expansion", "p (1)>u Flow"]
    );
}

#[test]
fn message_flows_are_drawn_whatever_the_shapes_of_the_pools_name() {
    let processes =
        "<process id='p'><task id='a'/></process><process id='q'><task id='b'/></process>";
    let participants = "<participant id='P' processRef='p'/><participant id='Q' processRef='q'/>";
    for pools in [participants, ""] {
        for shapes in [&["P", "Q"][..], &["p", "q"], &["a", "b"], &[]] {
            let shapes = String::from_iter(
                shapes
                    .iter()
                    .map(|id| format!("<BPMNShape bpmnElement='{id}'/>")),
            );
            let models = input(format!(
                "<definitions>{processes}<collaboration id='c'>{pools}<messageFlow sourceRef='a' targetRef='b'/></collaboration>\
                 <BPMNDiagram><BPMNPlane bpmnElement='c'>{shapes}</BPMNPlane></BPMNDiagram></definitions>"
            ));
            let Ok(FileContents::Diagrams(models)) =
                models.read(&ImportOptions::default(), &Job::default())
            else {
                panic!("{pools} {shapes}");
            };
            assert_eq!(flows(&models[0]), ["a>b Message"], "{pools} {shapes}");
        }
    }
}

#[test]
fn a_link_leads_to_the_event_that_catches_it() {
    let model = bpmn(
        "<process id='p'>\
         <intermediateThrowEvent id='t1'><linkEventDefinition name='x'/></intermediateThrowEvent>\
         <intermediateThrowEvent id='t2'><linkEventDefinition><target>d</target></linkEventDefinition></intermediateThrowEvent>\
         <intermediateCatchEvent id='c2' name='y'><linkEventDefinition id='d'/></intermediateCatchEvent>\
         <intermediateCatchEvent id='c1' name='x'><linkEventDefinition/></intermediateCatchEvent></process>",
    );
    assert_eq!(flows(&model), ["t1>c1 Link", "t2>c2 Link"]);
}

#[test]
fn a_mark_of_bpmn_is_drawn_or_reported() {
    let model = bpmn(
        "<timerEventDefinition id='d'/><process id='p'><task id='a' default='f' isForCompensation='true'/>\
         <boundaryEvent id='e' attachedToRef='a' cancelActivity='false'><eventDefinitionRef>d</eventDefinitionRef></boundaryEvent>\
         <userTask id='b'/><sequenceFlow id='f' sourceRef='a' targetRef='b'/>\
         <sequenceFlow id='g' sourceRef='e' targetRef='b'><conditionExpression>x</conditionExpression></sequenceFlow></process>",
    );
    assert_eq!(model.nodes[1].note, "timer, non-interrupting");
    assert!(flows(&model).contains(&"a>b Flow default".to_owned()));
    let marks = ["compensation marker", "flow condition"];
    assert_eq!(model.nodes[1].marks.trigger, Some(EventTrigger::Timer));
    assert_eq!(model.nodes[2].marks.task_type, Some(TaskType::User));
    assert_eq!(
        model.warnings,
        marks.map(|mark| format!("did not draw 1 {mark}, on line 1"))
    );
}

#[test]
fn graphml_has_defaults_for_labels_and_directions() {
    let model = first_model(
        "<graphml><key id='d' for='node' attr.name='label'><default>Step</default></key>\
         <graph edgedefault='undirected'><node id='a'><graph edgedefault='directed'><node id='b'><data key='d'>Pay</data></node>\
         <edge source='b' target='b'/></graph></node><edge source='a' target='b' directed='1'/><edge source='b' target='a'/></graph></graphml>",
    );
    assert_eq!(names(&model), ["Step", "Pay"]);
    assert_eq!(flows(&model), ["a>b Flow", "b>a Undirected", "b>b Flow"]);
}
