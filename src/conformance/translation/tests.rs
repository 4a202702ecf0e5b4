//! Checks what each kind of model allows, by the costs of a few cases.

use crate::conformance::testing::{bpmn, bpmn_contents, check, log_of_cases, read_model};

/// Returns the cost of each case.
fn costs(model: &str, cases: &str) -> Vec<u32> {
    let log = log_of_cases(cases);
    let check = check(&log, &read_model(model)).unwrap();
    Vec::from_iter((0..log.case_count()).map(|case| check.cost(check.variant_of(case))))
}

fn notes(model: &str, cases: &str) -> String {
    let check = check(&log_of_cases(cases), &read_model(model)).unwrap();
    check.notes.join(" ")
}

fn refusal(model: &str) -> String {
    let outcome = check(&log_of_cases("a"), &read_model(model));
    outcome.unwrap_err().to_string()
}

fn sub_process(chains: &str, declared: &str) -> String {
    let contents = bpmn_contents(chains, declared);
    format!("<subProcess id='sub' name='sub'>{contents}</subProcess>")
}

fn boundary(id: &str, activity: &str, rest: &str) -> String {
    format!("<boundaryEvent id='{id}' attachedToRef='{activity}' {rest}</boundaryEvent>")
}

#[test]
fn exclusive_and_event_based_gateways_take_one_branch() {
    let chains = "start a x1 b x2 end; x1 c x2";
    for declared in ["", "<eventBasedGateway id='x1'/>"] {
        let model = bpmn(chains, declared);
        assert_eq!(costs(&model, "a b; a c; a b c; a"), [0, 0, 1, 1]);
    }
}

#[test]
fn a_parallel_gateway_takes_all_branches_in_any_order() {
    let model = bpmn("start and1 a and2 c end; and1 b and2", "");
    assert_eq!(costs(&model, "a b c; b a c; a c; a c b"), [0, 0, 1, 2]);
}

#[test]
fn an_inclusive_join_waits_for_the_branches_that_were_taken() {
    let model = bpmn("start or1 a b or2 d end; or1 c or2", "");
    assert_eq!(
        costs(&model, "c d; a b d; a c b d; d; c d a b d"),
        [0, 0, 0, 1, 1]
    );
    assert!(notes(&model, "a").contains("An inclusive join waits"));
}

#[test]
fn a_default_flow_is_taken_only_alone() {
    let declared = "<inclusiveGateway id='or1' default='else'/>
        <sequenceFlow id='else' sourceRef='or1' targetRef='c'/>";
    let model = bpmn("start or1 a end; or1 b end; c end", declared);
    assert_eq!(costs(&model, "a b; c; a c"), [0, 0, 1]);
}

#[test]
fn the_flows_out_of_a_task_are_all_taken_unless_they_have_conditions() {
    assert_eq!(
        costs(&bpmn("start a b end; a c end", ""), "a c b; a b"),
        [0, 1]
    );
    let conditional = "<sequenceFlow sourceRef='a' targetRef='c'>
        <conditionExpression>x</conditionExpression></sequenceFlow>";
    let model = bpmn("start a b end; c end", conditional);
    assert_eq!(costs(&model, "a c b; a b; a c"), [0, 0, 1]);
    assert!(notes(&model, "a").contains("Conditions on flows are ignored"));
}

#[test]
fn start_events_are_alternatives_and_every_end_is_one() {
    let model = bpmn("start1 a x1 c end1; start2 b x1; x1 d end2", "");
    assert_eq!(costs(&model, "a c; b d; a b c"), [0, 0, 1]);
}

#[test]
fn a_sub_process_ends_when_all_its_branches_have() {
    let inside = sub_process("start2 and1 b end2; and1 c end3", "");
    let model = bpmn("start a sub d end", &inside);
    assert_eq!(costs(&model, "a c b d; a b d c; a d"), [0, 2, 2]);
}

#[test]
fn a_sub_process_is_one_step_if_the_log_has_only_its_name() {
    let model = bpmn("start sub d end", &sub_process("start2 b end2", ""));
    assert_eq!(costs(&model, "sub d; d"), [0, 1]);
    assert_eq!(costs(&model, "sub b d; b d"), [1, 0]);
}

#[test]
fn a_boundary_event_leaves_a_task_before_or_after_its_event() {
    let model = bpmn("start a b end; late c end", &boundary("late", "a", ">"));
    assert_eq!(costs(&model, "a b; a c; c; a b c"), [0, 0, 0, 1]);
}

#[test]
fn a_boundary_event_that_does_not_interrupt_adds_a_branch() {
    let event = boundary("late", "a", "cancelActivity='false'>");
    let model = bpmn("start a b end; late c end", &event);
    assert_eq!(costs(&model, "a b; c a b; a b c; a c"), [0, 0, 0, 1]);
}

#[test]
fn a_boundary_event_stops_all_that_is_inside_a_sub_process() {
    let declared = sub_process("start2 a b end2", "") + &boundary("late", "sub", ">");
    let model = bpmn("start sub d end; late c end", &declared);
    assert_eq!(costs(&model, "a b d; a c; a c b"), [0, 0, 1]);
}

#[test]
fn an_error_goes_to_the_boundary_event_that_names_it() {
    let error = |code: &str| format!("><errorEventDefinition errorRef='{code}'/>");
    let ends =
        ["one", "two"].map(|code| format!("<endEvent id='{code}' {}</endEvent>", error(code)));
    let inside = sub_process("start2 x1 a end2; x1 b one; x1 c two", &ends.concat());
    let events =
        boundary("first", "sub", &error("one")) + &boundary("second", "sub", &error("two"));
    let model = bpmn(
        "start sub d end; first e end; second f end",
        &(inside + &events),
    );
    assert_eq!(
        costs(&model, "a d; b e; c f; b f; b d; e"),
        [0, 0, 0, 2, 2, 1]
    );
}

#[test]
fn a_terminate_event_stops_the_other_branches() {
    let stop = "<endEvent id='stop'><terminateEventDefinition/></endEvent>";
    let model = bpmn("start and1 a stop; and1 b c end", stop);
    assert_eq!(costs(&model, "a; b a; b c a; b c"), [0, 0, 0, 1]);
}

#[test]
fn an_event_sub_process_may_interrupt_its_scope() {
    let handler =
        sub_process("start2 c end2", "").replacen(" name", " triggeredByEvent='true' name", 1);
    let model = bpmn("start a b end", &handler);
    assert_eq!(costs(&model, "a b; a c; a c b"), [0, 0, 1]);
}

#[test]
fn a_link_event_jumps_to_its_catch() {
    let link = "<linkEventDefinition name='on'/>";
    let throw = format!("<intermediateThrowEvent id='out'>{link}</intermediateThrowEvent>");
    let catch = format!("<intermediateCatchEvent id='in'>{link}</intermediateCatchEvent>");
    let model = bpmn("start a out; in b end", &(throw.clone() + &catch));
    assert_eq!(costs(&model, "a b; a"), [0, 1]);
    assert_eq!(
        refusal(&bpmn("start a out", &throw)),
        "no event catches the link \"out\""
    );
}

#[test]
fn a_task_with_a_loop_marker_runs_once_or_more() {
    let task = "<task id='a' name='a'><standardLoopCharacteristics/></task>";
    assert_eq!(costs(&bpmn("start a b end", task), "a a a b; b"), [0, 1]);
}

#[test]
fn an_event_is_a_step_only_if_the_log_has_it() {
    let model = bpmn(
        "start a paid end",
        "<intermediateCatchEvent id='paid' name='paid'/>",
    );
    assert_eq!(costs(&model, "a"), [0]);
    assert_eq!(costs(&model, "a; a paid"), [1, 0]);
}

#[test]
fn a_pool_of_which_the_log_has_nothing_is_left_out() {
    let model = format!(
        "<definitions><collaboration id='all'><participant id='us' name='Us' processRef='one'/>
         <participant id='them' name='Customer' processRef='two'/></collaboration>
         <process id='one'>{}</process><process id='two'>{}</process></definitions>",
        bpmn_contents("start1 a end1", ""),
        bpmn_contents("start2 b end2", "")
    );
    assert_eq!(costs(&model, "a"), [0]);
    assert!(notes(&model, "a").contains("The pool \"Customer\" is left out"));
    assert_eq!(costs(&model, "a; b a"), [1, 0]);
}

#[test]
fn an_element_without_a_clear_meaning_is_refused_by_its_name() {
    let complex = bpmn(
        "start vote a end",
        "<complexGateway id='vote' name='Two of three'/>",
    );
    assert_eq!(refusal(&complex), "\"Two of three\" is a complex gateway");
    let ad_hoc = bpmn(
        "start any end",
        "<adHocSubProcess id='any' name='Research'/>",
    );
    assert_eq!(refusal(&ad_hoc), "\"Research\" is an ad hoc sub-process");
    let graph = "<graphml><graph id='g'><node id='a'/></graph></graphml>";
    assert!(refusal(graph).contains("plain graph"));
}

#[test]
fn a_choice_that_ends_in_a_parallel_join_cannot_end() {
    let message = refusal(&bpmn("start x1 a and1 end; x1 b and1", ""));
    assert!(
        message.ends_with("stops with tokens in the flow into \"and1\""),
        "{message}"
    );
}

#[test]
fn the_functions_of_an_epc_are_its_steps() {
    let node = |kind: &str, id: &str| format!("<{kind} id='{id}'><name>{id}</name></{kind}>");
    let mut text = ["one", "two", "done"].map(|id| node("event", id)).concat();
    text += &["a", "b", "c"].map(|id| node("function", id)).concat();
    text += "<or id='or'/>";
    for arc in ["one a", "two b", "a or", "b or", "or c", "c done"] {
        let (from, to) = arc.split_once(' ').unwrap();
        text += &format!("<arc><flow source='{from}' target='{to}'/></arc>");
    }
    let model = format!("<epml><epc>{text}</epc></epml>");
    assert_eq!(costs(&model, "a c; b a c; a c b c; c"), [0, 0, 1, 1]);
    assert!(notes(&model, "a").contains("any combination of the start events"));
}

/// The net goes from `i` through `a`, `p` and `second` to `o`. Each text is added to its element.
fn pnml(second: &str, in_o: &str, in_arcs_of_p: &str, after_page: &str) -> String {
    format!(
        "<pnml><net id='n'><page id='g'>
         <place id='i'><initialMarking><text>1</text></initialMarking></place>
         <place id='p'/><place id='o'>{in_o}</place>
         <transition id='a'><name><text>a</text></name></transition>{second}
         <arc id='1' source='i' target='a'/><arc id='2' source='a' target='p'>{in_arcs_of_p}</arc>
         <arc id='3' source='p' target='t2'/><arc id='4' source='t2' target='o'/>
         </page>{after_page}</net></pnml>"
    )
}

fn second_transition(attributes: &str, name: &str, rest: &str) -> String {
    format!("<transition id='t2' {attributes}><name><text>{name}</text></name>{rest}</transition>")
}

#[test]
fn only_a_mark_makes_a_named_transition_silent() {
    let cost_with = |second: String| costs(&pnml(&second, "", "", ""), "a")[0];
    let prom_mark = "<toolspecific activity='$invisible$'/>";
    assert_eq!(cost_with(second_transition("", "b", prom_mark)), 0);
    assert_eq!(cost_with(second_transition("invisible='true'", "b", "")), 0);
    for name in ["tau", "skip_1", "t2"] {
        assert_eq!(cost_with(second_transition("", name, "")), 1, "{name}");
    }
}

#[test]
fn weights_and_each_form_of_the_final_marking_count() {
    let second = second_transition("guard='x &gt; 1'", "b", "");
    let two = "<inscription><text>2</text></inscription>";
    let in_place = "<finalMarking><text>2</text></finalMarking>";
    let block =
        "<finalmarkings><marking><place idref='o'><text>2</text></place></marking></finalmarkings>";
    let empty_block = "<finalmarkings><marking/></finalmarkings>";
    for (in_o, after_page) in [(in_place, ""), ("", block), (in_place, empty_block)] {
        let model = pnml(&second, in_o, two, after_page);
        assert_eq!(costs(&model, "a b b; a b"), [0, 1]);
        assert_eq!(notes(&model, "a"), "Guards and data are ignored.");
    }
    let without = pnml(&second, "", "", empty_block);
    assert!(notes(&without, "a").ends_with("a case ends with a token in the place \"o\"."));
}

#[test]
fn an_arc_that_cannot_be_read_is_refused_by_its_id() {
    let with_arc = |text: &str| refusal(&pnml(&second_transition("", "b", ""), "", text, ""));
    assert_eq!(
        with_arc("<type value='transfer'/>"),
        "the arc \"2\" has the type \"transfer\""
    );
    assert!(
        with_arc("<inscription><text>x</text></inscription>")
            .contains("\"2\" on line 5 has \"x\" tokens")
    );
}
