//! Runs work on all cores and delivers the results in order, so that they do not depend on the
//! number of threads.

use std::collections::VecDeque;
use std::sync::mpsc;

/// The bounds on the number of inputs in flight, which is otherwise two for each thread.
const MIN_IN_FLIGHT: usize = 4;
const MAX_IN_FLIGHT: usize = 24;

/// Passes each input from `produce` through `work`, and the results to `consume`, in order.
///
/// `produce` and `consume` run on the calling thread. Only a few inputs are in flight at a time,
/// which bounds the memory. An error from `produce` is held back until all earlier results are
/// consumed, so the first fault in a file is the one that is reported.
pub(crate) fn in_order<I: Send, R: Send, E>(
    mut produce: impl FnMut() -> Result<Option<I>, E>,
    work: impl Fn(I) -> R + Sync,
    mut consume: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    // A thread of the pool that waited for the others could be waiting for itself.
    if rayon::current_thread_index().is_some() {
        while let Some(input) = produce()? {
            consume(work(input))?;
        }
        return Ok(());
    }
    let work = &work;
    let max_in_flight = (2 * rayon::current_num_threads()).clamp(MIN_IN_FLIGHT, MAX_IN_FLIGHT);
    rayon::in_place_scope(|scope| {
        let mut in_flight = VecDeque::new();
        let mut producer_outcome = None;
        loop {
            while producer_outcome.is_none() && in_flight.len() < max_in_flight {
                match produce() {
                    Ok(Some(input)) => {
                        let (sender, receiver) = mpsc::sync_channel(1);
                        // Sending fails only if an error has already ended the loop.
                        scope.spawn(move |_| drop(sender.send(work(input))));
                        in_flight.push_back(receiver);
                    }
                    Ok(None) => producer_outcome = Some(Ok(())),
                    Err(error) => producer_outcome = Some(Err(error)),
                }
            }
            // A worker that panics sends nothing, and the scope passes its panic on.
            if let Some(oldest) = in_flight.pop_front()
                && let Ok(result) = oldest.recv()
            {
                consume(result)?;
            } else {
                return producer_outcome.unwrap_or(Ok(()));
            }
        }
    })
}
