//! The loop that every page runs: the user edits a request, and a worker keeps its result current.
//!
//! In each frame, a page polls for a new result, lets its widgets edit a copy of the request,
//! commits that copy, and then calls [`UndoableRequest::compute`].

use egui::Ui;

use crate::analysis::{History, RequestError};
use crate::app::state::PageCommand;
use crate::app::tasks::{LatestResult, server_failures};
use crate::app::widgets::buttons;
use crate::support::job::Job;

pub(super) struct UndoableRequest<R, T> {
    history: History<R>,
    result: LatestResult<R, T>,
}

impl<R: Clone + PartialEq + Send + 'static, T: Send + 'static> UndoableRequest<R, T> {
    pub(super) fn new(request: R) -> Self {
        Self {
            history: History::new(request),
            result: LatestResult::default(),
        }
    }

    pub(super) fn request(&self) -> &R {
        self.history.present()
    }

    /// Returns the newest finished result. It may belong to an earlier request.
    pub(super) fn result(&self) -> Option<&T> {
        self.result.value()
    }

    pub(super) fn error(&self) -> Option<&str> {
        self.result.error()
    }

    pub(super) fn progress(&self) -> f32 {
        self.result.progress()
    }

    pub(super) fn is_working(&self) -> bool {
        self.result.is_working()
    }

    /// Returns the result if it is new in this frame.
    pub(super) fn poll(&mut self) -> Option<&T> {
        self.result.poll()
    }

    /// Changes the request from outside the page's own widgets.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut R)) {
        let mut request = self.request().clone();
        change(&mut request);
        self.history.change(request);
    }

    /// Takes the copy that this frame's widgets have edited.
    pub(super) fn commit(&mut self, ui: &Ui, edited: R) {
        if edited != *self.request() {
            self.history.change(edited);
            ui.ctx().request_repaint();
        }
    }

    /// Ends the frame. `shown` is the current request plus the state that undo ignores, such as the
    /// window's shape. `work` runs on a worker whenever that has changed.
    pub(super) fn compute(
        &mut self,
        ui: &Ui,
        shown: R,
        work: impl FnOnce(R, &Job) -> Result<T, RequestError> + Send + 'static,
    ) {
        // All changes during one drag are undone together.
        if !ui.input(|input| input.pointer.any_down()) {
            self.history.close_step();
        }
        self.result.update(ui.ctx(), shown, work);
    }

    pub(super) fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub(super) fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub(super) fn undo(&mut self) {
        self.history.undo();
    }

    pub(super) fn redo(&mut self) {
        self.history.redo();
    }

    pub(super) fn can_retry(&self) -> bool {
        self.result.can_retry()
    }

    /// Offers to undo, for a page that has nothing to show. If a server has failed, the last change
    /// is not to blame, and this offers to ask again.
    pub(super) fn show_undo_or_retry(&self, ui: &mut Ui) -> Option<PageCommand> {
        if self.can_retry() {
            if ui
                .add(buttons::primary(ui, "Ask the server again"))
                .clicked()
            {
                server_failures::retry(ui.ctx());
            }
            return None;
        }
        let is_clicked = self.can_undo()
            && ui
                .add(buttons::primary(ui, "Undo the last change"))
                .clicked();
        is_clicked.then_some(PageCommand::Undo)
    }
}
