//! Work on all cores whose results come in order, so that they don't depend on the number of threads.

use std::collections::VecDeque;
use std::sync::mpsc;

/// `next` and `take` run on the calling thread. Only a few parts are under way at a time, which bounds the memory.
/// An error of `next` waits until all earlier parts are taken, so the first fault in a file is the one that is told.
pub(crate) fn in_order<P: Send, R: Send, E>(
    mut next: impl FnMut() -> Result<Option<P>, E>,
    work: impl Fn(P) -> R + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let (work, most_pending) = (&work, (2 * rayon::current_num_threads()).clamp(4, 24));
    rayon::in_place_scope(|scope| {
        let (mut pending, mut end) = (VecDeque::new(), None);
        loop {
            while end.is_none() && pending.len() < most_pending {
                match next() {
                    Ok(Some(part)) => {
                        let (sender, receiver) = mpsc::sync_channel(1);
                        scope.spawn(move |_| drop(sender.send(work(part))));
                        pending.push_back(receiver);
                    }
                    outcome => end = Some(outcome.map(drop)),
                }
            }
            // A worker that panics sends nothing, and the scope passes its panic on.
            match pending
                .pop_front()
                .and_then(|receiver| receiver.recv().ok())
            {
                Some(result) => take(result)?,
                None => return end.unwrap_or(Ok(())),
            }
        }
    })
}
