//! Reads and unpacks a stream on one core while another parses it.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};

use super::ByteStream;
use crate::formats::chunks::CHUNK_BYTES;

const CHUNKS_AHEAD: usize = 4;

/// Runs `parse` on another thread, with a stream that has the same bytes and then the same error.
pub(in crate::formats) fn with_read_ahead<R: Send>(
    stream: ByteStream<'_>,
    parse: impl FnOnce(ByteStream<'_>) -> R + Send,
) -> R {
    let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
    std::thread::scope(|scope| {
        let parser = scope.spawn(|| {
            let current = Cursor::default();
            parse(Box::new(ReceivedChunks { chunks, current }))
        });
        send_chunks(stream, sender);
        parser
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Stops at the end of the stream, at its first error, or once the parser has stopped.
fn send_chunks(mut stream: ByteStream<'_>, sender: SyncSender<io::Result<Vec<u8>>>) {
    loop {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        let outcome = stream
            .by_ref()
            .take(CHUNK_BYTES as u64)
            .read_to_end(&mut chunk);
        if !chunk.is_empty() && sender.send(Ok(chunk)).is_err() {
            return;
        }
        match outcome {
            Ok(0) => return,
            Ok(_) => {}
            Err(error) => return drop(sender.send(Err(error))),
        }
    }
}

struct ReceivedChunks {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Read for ReceivedChunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_used_up = self.current.position() == self.current.get_ref().len() as u64;
        if is_used_up && let Ok(chunk) = self.chunks.recv() {
            self.current = Cursor::new(chunk?);
        }
        self.current.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct FailingStream;

    impl Read for FailingStream {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }

    #[test]
    fn the_parser_gets_every_byte_and_then_the_error() {
        for length in [0, 1, CHUNK_BYTES, 10 * CHUNK_BYTES + 7] {
            let bytes = Vec::from_iter((0..length).map(|index| (index % 251) as u8));
            let mut received = Vec::new();
            let stream = Box::new(bytes.as_slice().chain(FailingStream));
            let outcome = with_read_ahead(stream, |mut stream| stream.read_to_end(&mut received));
            assert_eq!(outcome.unwrap_err().to_string(), "unplugged");
            assert!(received == bytes, "{length}");
        }
    }

    #[test]
    fn reading_stops_when_the_parser_does() {
        let endless = Box::new(io::repeat(7));
        let first = with_read_ahead(endless, |mut stream| {
            let mut first = [0];
            stream.read_exact(&mut first).map(|()| first)
        });
        assert_eq!(first.unwrap(), [7]);
    }
}
