//! The markers and borders with which BPMN tells kinds of task and event apart.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NodeMarks {
    pub(crate) task_type: Option<TaskType>,
    pub(crate) repetition: Option<TaskRepetition>,
    /// An event with several triggers has none here, and lists them in its note.
    pub(crate) trigger: Option<EventTrigger>,
    /// An event that throws its trigger has a filled marker.
    pub(crate) is_throwing: bool,
    pub(crate) border: BorderStyle,
    /// An event on the border covers a part of the box.
    pub(crate) has_boundary_event: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TaskType {
    User,
    Service,
    Send,
    Receive,
    Manual,
    Script,
    BusinessRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TaskRepetition {
    Loop,
    ParallelInstances,
    SequentialInstances,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EventTrigger {
    Message,
    Timer,
    Error,
    Escalation,
    Signal,
    Conditional,
    Compensation,
    Cancel,
    Link,
    Terminate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BorderStyle {
    #[default]
    Plain,
    /// A call activity has a thick border.
    Thick,
    /// An event that does not interrupt has a dashed border, and so has an event sub-process.
    Dashed,
}
