//! Unpacks all members of a gzip file as one stream.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

/// Tape archives and some uploads pad a file with zeros, which `gzip` and Python pass over.
pub(super) struct GzipMembers<R> {
    /// This is `None` after the last member.
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> GzipMembers<R> {
    pub(super) fn new(packed: R) -> Self {
        Self {
            member: Some(GzDecoder::new(packed)),
        }
    }
}

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_next_member = skip_zeros(member.get_mut())?;
            self.member = match self.member.take() {
                Some(finished) if has_next_member => Some(GzDecoder::new(finished.into_inner())),
                _ => None,
            };
        }
        Ok(0)
    }
}

/// Returns whether anything follows the zeros.
fn skip_zeros(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        let zero_count = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zero_count == 0 {
            return Ok(!bytes.is_empty());
        }
        packed.consume(zero_count);
    }
}
