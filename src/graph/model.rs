//! A process model, whatever its notation.

use serde::Serialize;

/// One diagram of a model file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Model {
    pub(crate) name: String,
    pub(crate) nodes: Vec<ModelNode>,
    /// Two nodes have at most one each way.
    pub(crate) flows: Vec<Flow>,
    /// The titles of the columns that stand side by side: pools, and the insides of sub-processes.
    pub(crate) columns: Vec<String>,
    /// What the file has that is not drawn.
    pub(crate) warnings: Vec<String>,
    /// If the file holds a process tree. Its leaves are the first of the nodes.
    pub(crate) tree: Option<super::Tree>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModelNode {
    /// As in the file.
    pub(crate) id: String,
    pub(crate) kind: NodeKind,
    /// Empty if it has none.
    pub(crate) name: String,
    /// Shown in small type, as a task's lane or an event's trigger is.
    pub(crate) note: String,
    pub(crate) column: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flow {
    /// Indices into the model's nodes.
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) kind: EdgeKind,
    pub(crate) label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum EdgeKind {
    Flow,
    Message,
    /// From an activity to its boundary event.
    Attachment,
    /// From a sub-process to where its inside starts.
    Expansion,
    Undirected,
    /// From a step of a timeline to the next of the same activity.
    Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum NodeKind {
    // A log's map.
    Start,
    End,
    Activity,
    // EPC.
    Function,
    Event,
    ProcessInterface,
    And,
    Or,
    Xor,
    // BPMN.
    Task,
    SubProcess,
    StartEvent,
    IntermediateEvent,
    BoundaryEvent,
    EndEvent,
    ExclusiveGateway,
    InclusiveGateway,
    ParallelGateway,
    EventGateway,
    ComplexGateway,
    Participant,
    // Petri nets.
    Place,
    Transition,
    // A plain graph.
    Node,
}

/// What a node is for, across notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeCategory {
    /// Something is done.
    Activity,
    /// Something is the case, or comes to pass.
    State,
    /// It only routes the flow.
    Routing,
}

impl NodeKind {
    pub(crate) fn category(self) -> NodeCategory {
        use NodeKind::*;
        match self {
            Activity | Function | ProcessInterface | Task | SubProcess | Transition | Node => {
                NodeCategory::Activity
            }
            Event | StartEvent | IntermediateEvent | BoundaryEvent | EndEvent | Participant
            | Place => NodeCategory::State,
            Start | End | And | Or | Xor => NodeCategory::Routing,
            ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway
            | ComplexGateway => NodeCategory::Routing,
        }
    }
}
