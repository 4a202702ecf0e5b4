//! Undo and redo.

/// A value with its earlier and undone states.
#[derive(Debug)]
pub(crate) struct History<T> {
    past: Vec<T>,
    present: T,
    future: Vec<T>,
    /// Whether the next change belongs to the last one, as in the course of a drag.
    is_open: bool,
}

impl<T: PartialEq> History<T> {
    pub(crate) fn new(present: T) -> Self {
        Self {
            past: Vec::new(),
            present,
            future: Vec::new(),
            is_open: false,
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
        if !std::mem::replace(&mut self.is_open, true) {
            self.past.push(previous);
        }
        self.future.clear();
    }

    pub(crate) fn close_step(&mut self) {
        // A drag that came back to where it began is no step.
        if std::mem::take(&mut self.is_open) {
            self.past.pop_if(|previous| *previous == self.present);
        }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.close_step();
        self.future.extend(
            self.past
                .pop()
                .map(|previous| std::mem::replace(&mut self.present, previous)),
        );
    }

    pub(crate) fn redo(&mut self) {
        self.past.extend(
            self.future
                .pop()
                .map(|next| std::mem::replace(&mut self.present, next)),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_is_one_step_and_a_change_ends_what_could_be_redone() {
        let mut history = History::new(0);
        for drag in [[1, 2, 3], [4, 5, 3], [6, 7, 8]] {
            drag.into_iter().for_each(|value| history.change(value));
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
