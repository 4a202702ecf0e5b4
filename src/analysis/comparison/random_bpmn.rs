//! Random BPMN files, for tests.

use std::collections::BTreeMap;

/// Writes random BPMN. A node's name starts with that of its lane, and its id with that of the
/// sub-process that it is in.
pub(super) struct RandomBpmn {
    rng: fastrand::Rng,
    steps_by_pool: Vec<Vec<String>>,
}

impl RandomBpmn {
    pub(super) fn file(seed: u64) -> String {
        let mut writer = Self {
            rng: fastrand::Rng::with_seed(seed),
            steps_by_pool: Vec::new(),
        };
        let mut processes = String::new();
        let mut collaboration = String::new();
        for pool in 0..writer.rng.usize(1..4) {
            writer.steps_by_pool.push(Vec::new());
            collaboration +=
                &format!("<participant id='P{pool}' name='Pool {pool}' processRef='p{pool}'/>");
            processes += &format!(
                "<process id='p{pool}'>{}</process>",
                writer.contents(&format!("p{pool}"), None)
            );
        }
        for [from, to] in writer.steps_by_pool.array_windows() {
            let [from, to] = [from, to].map(|steps| writer.rng.choice(steps).unwrap());
            collaboration +=
                &format!("<messageFlow sourceRef='{from}' targetRef='{to}' name='An order'/>");
        }
        format!(
            "<definitions><collaboration id='c'>{collaboration}</collaboration>{processes}</definitions>"
        )
    }

    /// The inside of a sub-process is in that sub-process's lane.
    fn contents(&mut self, outer: &str, outer_lane: Option<&str>) -> String {
        let mut lanes = BTreeMap::new();
        let mut text = String::new();
        let mut sources = Vec::new();
        let count = self.rng.usize(2..if outer_lane.is_some() { 5 } else { 9 });
        for index in 0..count {
            let id = format!("{outer}.{index}");
            let lane = outer_lane.map_or(format!("{outer}L{}", self.rng.u8(..3)), str::to_owned);
            let name = format!("{lane} {}", "word ".repeat(self.rng.usize(..4)));
            let tag = self
                .rng
                .choice([
                    "task",
                    "task",
                    "exclusiveGateway",
                    "intermediateCatchEvent",
                    "subProcess",
                ])
                .unwrap();
            let has_inside = tag == "subProcess" && id.len() < 8;
            let inside = if has_inside {
                self.contents(&id, Some(&lane))
            } else {
                String::new()
            };
            text += &format!("<{tag} id='{id}' name='{name}'>{inside}</{tag}>");
            if let Some(source) = self.rng.choice(&sources) {
                let label = "a condition ".repeat(self.rng.usize(..3));
                text += &format!(
                    "<sequenceFlow sourceRef='{source}' targetRef='{id}' name='{label}'/>"
                );
            }
            if matches!(tag, "task" | "subProcess") && self.rng.u8(..4) == 0 {
                text += &format!("<boundaryEvent id='{id}e' name='{lane}' attachedToRef='{id}'/>");
                sources.push(format!("{id}e"));
            }
            *lanes.entry(lane).or_insert(String::new()) +=
                &format!("<flowNodeRef>{id}</flowNodeRef>");
            self.steps_by_pool.last_mut().unwrap().push(id.clone());
            sources.push(id);
        }
        for _ in 0..count / 3 {
            let [from, to] = [(); 2].map(|()| self.rng.usize(..count));
            text += &format!("<sequenceFlow sourceRef='{outer}.{from}' targetRef='{outer}.{to}'/>");
        }
        if outer_lane.is_none() {
            let lanes = lanes
                .iter()
                .map(|(lane, nodes)| format!("<lane id='{lane}' name='{lane}'>{nodes}</lane>"));
            text += &format!("<laneSet>{}</laneSet>", String::from_iter(lanes));
        }
        text
    }
}
