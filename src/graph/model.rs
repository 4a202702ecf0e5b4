//! A process model, whatever its notation.

use kurbo::{Point, Rect};
use serde::Serialize;

use super::{FlowGuard, ModelBehaviour, NodeMarks};

/// One diagram of a model file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Model {
    pub(crate) name: String,
    pub(crate) nodes: Vec<ModelNode>,
    /// Two nodes have at most one flow in each direction.
    pub(crate) flows: Vec<Flow>,
    /// Pools stand side by side. The inside of a sub-process counts as a pool, and a model without
    /// pools has one with an empty title.
    pub(crate) pools: Vec<ModelPool>,
    /// A lane comes before those inside it.
    pub(crate) lanes: Vec<ModelLane>,
    /// BPMN has a layout of its own.
    pub(crate) is_bpmn: bool,
    /// The warnings name what the file has that is not drawn.
    pub(crate) warnings: Vec<String>,
    /// The process tree, if the file holds one. Its leaves come first among the `nodes`.
    pub(crate) tree: Option<super::ProcessTree>,
    pub(crate) behaviour: ModelBehaviour,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModelNode {
    /// The id that the node has in the file.
    pub(crate) id: String,
    pub(crate) kind: NodeKind,
    /// The name is empty if the node has none.
    pub(crate) name: String,
    /// A note in small type, such as a task's lane or an event's trigger.
    pub(crate) note: String,
    /// An index into [`Model::pools`].
    pub(crate) pool: usize,
    /// An index into [`Model::lanes`].
    pub(crate) lane: Option<usize>,
    pub(crate) marks: NodeMarks,
    pub(crate) shape: Option<AuthorShape>,
}

impl ModelNode {
    /// Returns a node in the first pool.
    pub(crate) fn new(id: &str, kind: NodeKind, name: &str) -> Self {
        Self {
            id: id.to_owned(),
            kind,
            name: name.to_owned(),
            note: String::new(),
            pool: 0,
            lane: None,
            marks: NodeMarks::default(),
            shape: None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ModelPool {
    pub(crate) title: String,
    /// The pool is the inside of the node with this index, which is in an earlier pool.
    pub(crate) sub_process: Option<usize>,
    pub(crate) shape: Option<AuthorShape>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModelLane {
    pub(crate) title: String,
    pub(crate) pool: usize,
    pub(crate) parent: Option<usize>,
    pub(crate) shape: Option<AuthorShape>,
}

/// How the model's author drew a node, a pool or a lane, in the file's own units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct AuthorShape {
    pub(crate) bounds: Rect,
    pub(crate) label_centre: Option<Point>,
    pub(crate) is_collapsed: bool,
    pub(crate) is_horizontal: Option<bool>,
}

impl AuthorShape {
    /// A pool or a lane whose file doesn't say runs along its longer side.
    pub(crate) fn runs_horizontally(&self) -> bool {
        self.is_horizontal
            .unwrap_or(self.bounds.width() >= self.bounds.height())
    }
}

impl From<Rect> for AuthorShape {
    fn from(bounds: Rect) -> Self {
        Self {
            bounds,
            ..Self::default()
        }
    }
}

/// How the model's author drew a flow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum AuthorRoute {
    /// The file says nothing, and its editor draws a straight line.
    #[default]
    Straight,
    /// The file's editor finds a way with right angles.
    Orthogonal,
    /// The flow bends at these points between its two nodes.
    Bends(Vec<Point>),
    /// The points include both ends.
    Waypoints {
        waypoints: Vec<Point>,
        label_centre: Option<Point>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flow {
    /// Both ends are indices into the model's nodes.
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) kind: EdgeKind,
    pub(crate) label: String,
    pub(crate) guard: FlowGuard,
    pub(crate) route: AuthorRoute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum EdgeKind {
    Flow,
    Message,
    /// The edge leads from an activity to its boundary event.
    Attachment,
    /// The edge leads from a sub-process to the start of its contents.
    Expansion,
    /// The edge leads from a link event that is thrown to the one that catches it.
    Link,
    /// The edge leads from a boundary event to the activity that compensates.
    Association,
    Undirected,
    /// The edge leads from an activity instance of a timeline to the next of the same activity.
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
    /// The node stands for work that is done.
    Activity,
    /// The node stands for a condition, an event or a participant.
    State,
    /// The node only routes the flow.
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
