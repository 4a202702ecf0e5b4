//! The markings that one worker has met, with the moves that leave them.
//!
//! They are kept from one case to the next, so most steps of a search only look things up.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::SearchProblem;
use super::stubborn::StubbornSet;
use crate::graph::{Marking, TransitionId};
use crate::log::ActivityId;

/// A marking takes about this many bytes besides its tokens and its components' states.
const MARKING_OVERHEAD_BYTES: usize = 140;
const EXPANSION_OVERHEAD_BYTES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct MarkingId(u32);

/// A transition that can fire, with its result.
#[derive(Clone, Copy)]
pub(super) struct Firing {
    pub(super) transition: TransitionId,
    pub(super) target: MarkingId,
    /// Whether the transition stands for the next event.
    pub(super) is_sync: bool,
    pub(super) cost: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ExpansionKey {
    marking: MarkingId,
    next: Option<ActivityId>,
}

/// The firings of one marking before one activity.
struct Expansion {
    firings: Range<u32>,
    last_search: u32,
}

struct KnownMarking {
    marking: Rc<Marking>,
    is_final: bool,
    bytes: usize,
    last_search: u32,
}

pub(super) struct MarkingGraph<'a> {
    problem: &'a SearchProblem<'a>,
    stubborn: StubbornSet<'a>,
    markings: Vec<KnownMarking>,
    ids: HashMap<Rc<Marking>, MarkingId>,
    /// The state of each component, marking after marking.
    component_states: Vec<u32>,
    expansions: HashMap<ExpansionKey, Expansion>,
    firings: Vec<Firing>,
    /// The number of the current search, counted from 1.
    search: u32,
    pub(super) kept_bytes: usize,
    /// The memory of what the current search has used. It doesn't depend on earlier searches.
    pub(super) used_bytes: usize,
}

impl<'a> MarkingGraph<'a> {
    pub(super) const INITIAL: MarkingId = MarkingId(0);

    pub(super) fn new(problem: &'a SearchProblem<'a>) -> Self {
        let mut graph = Self {
            problem,
            stubborn: StubbornSet::new(&problem.net),
            markings: Vec::new(),
            ids: HashMap::default(),
            component_states: Vec::new(),
            expansions: HashMap::default(),
            firings: Vec::new(),
            search: 0,
            kept_bytes: 0,
            used_bytes: 0,
        };
        graph.intern(problem.net.initial.clone());
        graph
    }

    pub(super) fn begin_search(&mut self) {
        self.search += 1;
        self.used_bytes = 0;
    }

    pub(super) fn is_final(&self, id: MarkingId) -> bool {
        self.markings[id.0 as usize].is_final
    }

    pub(super) fn component_states(&self, id: MarkingId) -> &[u32] {
        let count = self.problem.components.machines.len();
        &self.component_states[id.0 as usize * count..][..count]
    }

    pub(super) fn firing(&self, index: u32) -> Firing {
        self.firings[index as usize]
    }

    /// Returns the indices of the firings that are worth trying, the most promising last.
    pub(super) fn expand(&mut self, marking: MarkingId, next: Option<ActivityId>) -> Range<u32> {
        let key = ExpansionKey { marking, next };
        let current_search = self.search;
        let firings = match self.expansions.get_mut(&key) {
            Some(known) if known.last_search == current_search => return known.firings.clone(),
            Some(known) => {
                known.last_search = current_search;
                known.firings.clone()
            }
            None => {
                let firings = self.add_firings(key);
                self.kept_bytes += bytes_of_expansion(&firings);
                let expansion = Expansion {
                    firings: firings.clone(),
                    last_search: current_search,
                };
                self.expansions.insert(key, expansion);
                firings
            }
        };
        self.count_as_used(firings.clone());
        firings
    }

    /// A transition that can stand for the next event never fires without it, since the event could
    /// be moved there at no cost.
    fn add_firings(&mut self, ExpansionKey { marking, next }: ExpansionKey) -> Range<u32> {
        let net = &self.problem.net;
        let source = Rc::clone(&self.markings[marking.0 as usize].marking);
        let matching = next.map_or(&[][..], |activity| net.transitions_of(activity));
        let first = self.firings.len() as u32;
        for id in self.stubborn.enabled(&source, next).into_iter().rev() {
            let transition = net.transition(id);
            let is_sync = matching.contains(&id);
            let target = self.intern(transition.fire(&source));
            self.firings.push(Firing {
                transition: id,
                target,
                is_sync,
                cost: u8::from(transition.step.is_some() && !is_sync),
            });
        }
        first..self.firings.len() as u32
    }

    fn count_as_used(&mut self, firings: Range<u32>) {
        self.used_bytes += bytes_of_expansion(&firings);
        for index in firings {
            let target = &mut self.markings[self.firings[index as usize].target.0 as usize];
            if target.last_search != self.search {
                target.last_search = self.search;
                self.used_bytes += target.bytes;
            }
        }
    }

    fn bytes_of(&self, marking: &Marking) -> usize {
        MARKING_OVERHEAD_BYTES
            + size_of_val(marking.tokens())
            + size_of::<u32>() * self.problem.components.machines.len()
    }

    fn intern(&mut self, marking: Marking) -> MarkingId {
        if let Some(&known) = self.ids.get(&marking) {
            return known;
        }
        let id = MarkingId(self.markings.len() as u32);
        let bytes = self.bytes_of(&marking);
        self.kept_bytes += bytes;
        let components = &self.problem.components;
        components.append_states(&marking, &mut self.component_states);
        let marking = Rc::new(marking);
        self.ids.insert(Rc::clone(&marking), id);
        self.markings.push(KnownMarking {
            is_final: self.problem.net.finals.contains(&marking),
            marking,
            bytes,
            last_search: 0,
        });
        id
    }
}

fn bytes_of_expansion(firings: &Range<u32>) -> usize {
    EXPANSION_OVERHEAD_BYTES + size_of::<Firing>() * firings.len()
}
