//! Undo and redo.

/// A value with its earlier and undone states.
#[derive(Debug)]
pub(crate) struct History<T> {
    past: Vec<T>,
    present: T,
    future: Vec<T>,
    /// Whether the next change joins the last one in a single undo step, as during a drag.
    is_step_open: bool,
}

impl<T: PartialEq> History<T> {
    pub(crate) fn new(present: T) -> Self {
        Self {
            past: Vec::new(),
            present,
            future: Vec::new(),
            is_step_open: false,
        }
    }

    pub(crate) fn present(&self) -> &T {
        &self.present
    }

    /// All changes up to the next [`Self::close_step`] are undone as one.
    pub(crate) fn change(&mut self, next: T) {
        if next == self.present {
            return;
        }
        let previous = std::mem::replace(&mut self.present, next);
        if !self.is_step_open {
            self.past.push(previous);
            self.is_step_open = true;
        }
        self.future.clear();
    }

    pub(crate) fn close_step(&mut self) {
        // A drag that came back to where it began leaves nothing to undo.
        if self.is_step_open && self.past.last() == Some(&self.present) {
            self.past.pop();
        }
        self.is_step_open = false;
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.close_step();
        if let Some(previous) = self.past.pop() {
            self.future
                .push(std::mem::replace(&mut self.present, previous));
        }
    }

    pub(crate) fn redo(&mut self) {
        if let Some(next) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.present, next));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_is_one_step_and_a_change_ends_what_could_be_redone() {
        let mut history = History::new(0);
        for drag in [[1, 2, 3], [4, 5, 3], [6, 7, 8]] {
            for value in drag {
                history.change(value);
            }
            history.close_step();
        }
        history.undo();
        assert_eq!(*history.present(), 3);
        history.undo();
        assert_eq!((*history.present(), history.can_undo()), (0, false));
        history.redo();
        assert_eq!((*history.present(), history.can_redo()), (3, true));
        history.change(9);
        assert!(!history.can_redo());
    }
}
