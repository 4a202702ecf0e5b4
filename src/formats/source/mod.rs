//! Opens a file, unpacks gzip and zip, and recognises binary formats by their first bytes.

mod archive;
mod gzip;
mod read_ahead;

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use bytes::Bytes;

use self::archive::{Archive, WordSearch};
pub(super) use self::archive::{has_readable_extension, is_document};
use self::gzip::GzipMembers;
pub(super) use self::read_ahead::with_read_ahead;
use super::ocel::SqliteFile;
use super::{ReadError, limits};
use crate::log::ImportReport;
use crate::support::job::Job;

/// This many bytes at the start of a file decide its format.
pub(super) const HEAD_BYTES: u64 = 4096;
pub(super) const BUFFER_BYTES: usize = 1 << 16;

const FORMATS_HELP: &str =
    "Plumbline reads CSV, Excel, Parquet, JSON Lines, XES, MXML and OCEL, plain or in gzip or zip";

pub(super) type ByteStream<'a> = Box<dyn Read + 'a>;

/// Bytes that can be read more than once, which guessing an encoding requires.
#[derive(Clone)]
pub(super) enum ByteSource {
    File(PathBuf),
    Memory(Bytes),
}

pub(super) enum UnpackedContent<'a> {
    /// The text may be in any encoding.
    Text(ByteStream<'a>),
    Workbook {
        bytes: Bytes,
        /// What is left of the user's choice once it has picked the file of an archive.
        sheet: Option<&'a str>,
        /// If this is false, the reader can save a second pass over the sheet.
        may_have_merged_cells: bool,
    },
    Parquet(Bytes),
    Sqlite(SqliteFile),
    /// The paths of the files in a zip archive. Only [`MemberChoice::List`] gives this.
    Members(Vec<String>),
}

/// Which file to take from an archive, and which sheet from a workbook.
#[derive(Clone, Copy)]
pub(super) enum MemberChoice<'a> {
    Automatic,
    /// A sheet of a workbook in an archive is named as in `jan.xlsx/Events`.
    Named(&'a str),
    List,
}

/// Content is passed to a callback, because its stream borrows from the archives around it. The
/// report says which files of an archive were left out.
type ContentHandler<'r, T> =
    &'r mut dyn FnMut(UnpackedContent<'_>, ImportReport) -> Result<T, ReadError>;

/// The path `-` stands for standard input.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl ByteSource {
    pub(super) fn of_file(path: &Path) -> Result<Self, ReadError> {
        // Standard input and pipes can be read only once.
        if is_standard_input(path) {
            read_into_memory(io::stdin().lock(), None).map(Self::Memory)
        } else if path.metadata()?.is_file() {
            Ok(Self::File(path.to_owned()))
        } else if path.is_dir() {
            // Windows would only say that access is denied.
            Err(io::Error::from(io::ErrorKind::IsADirectory).into())
        } else {
            read_into_memory(File::open(path)?, None).map(Self::Memory)
        }
    }

    /// Unpacks the source and passes it to `read`.
    pub(super) fn open<T>(
        &self,
        choice: MemberChoice<'_>,
        job: &Job,
        read: ContentHandler<'_, T>,
    ) -> Result<T, ReadError> {
        let size = match self {
            Self::File(path) => path.metadata()?.len(),
            Self::Memory(bytes) => bytes.len() as u64,
        };
        let stream: ByteStream<'_> = match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Memory(bytes) => Box::new(&bytes[..]),
        };
        let unpacker = Unpacker {
            source: self,
            choice,
            job,
            max_unpacked_bytes: limits::max_unpacked_bytes(size),
            depth: 0,
            report: ImportReport::default(),
        };
        let stream = unpacker.limit(stream, Some(size));
        unpacker.unpack(stream, read)
    }
}

struct Unpacker<'a> {
    source: &'a ByteSource,
    choice: MemberChoice<'a>,
    job: &'a Job,
    max_unpacked_bytes: u64,
    /// The number of archives around the stream.
    depth: usize,
    report: ImportReport,
}

impl Unpacker<'_> {
    fn unpack<T>(
        mut self,
        stream: LimitedStream<'_>,
        read: ContentHandler<'_, T>,
    ) -> Result<T, ReadError> {
        let size = stream.size;
        let PeekedStream { head, stream } = peek(Box::new(stream), HEAD_BYTES)?;
        match head.as_slice() {
            // These bytes start a gzip file.
            [0x1f, 0x8b, ..] => {
                self.depth = deeper(self.depth)?;
                let members = GzipMembers::new(BufReader::with_capacity(BUFFER_BYTES, stream));
                let unpacked = self.limit(Box::new(members), None);
                self.unpack(unpacked, read)
            }
            // An archive that was meant to span several disks starts with a mark of four bytes.
            [b'P', b'K', 3, 4, ..]
            | [b'P', b'K', 5, 6, ..]
            | [b'P', b'K', _, _, b'P', b'K', 3, 4, ..] => {
                self.depth = deeper(self.depth)?;
                self.unzip(read_into_memory(stream, size)?, read)
            }
            // These bytes start an OLE compound file, such as an xls workbook.
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                let may_have_merged_cells = true;
                self.read_workbook(read_into_memory(stream, size)?, may_have_merged_cells, read)
            }
            // A table's first cell may start with the same letters, but text has no zero byte.
            [b'P', b'A', b'R', b'1', ..] if head.contains(&0) => read(
                UnpackedContent::Parquet(read_into_memory(stream, size)?),
                self.report,
            ),
            _ if head.starts_with(b"SQLite format 3\0") => {
                let file = match self.source {
                    ByteSource::File(path) if self.depth == 0 => SqliteFile::Original(path.clone()),
                    _ => SqliteFile::copy_of(stream)?,
                };
                read(UnpackedContent::Sqlite(file), self.report)
            }
            _ => match describe_unsupported(&head) {
                Some(description) => {
                    Err(ReadError::new(format!("it is {description}")).with_help(FORMATS_HELP))
                }
                None => read(UnpackedContent::Text(stream), self.report),
            },
        }
    }

    fn read_workbook<T>(
        self,
        bytes: Bytes,
        may_have_merged_cells: bool,
        read: ContentHandler<'_, T>,
    ) -> Result<T, ReadError> {
        let sheet = match self.choice {
            MemberChoice::Named(name) => Some(name),
            MemberChoice::Automatic | MemberChoice::List => None,
        };
        read(
            UnpackedContent::Workbook {
                bytes,
                sheet,
                may_have_merged_cells,
            },
            self.report,
        )
    }

    fn unzip<T>(mut self, bytes: Bytes, read: ContentHandler<'_, T>) -> Result<T, ReadError> {
        let mut archive = Archive::open(bytes.clone())?;
        if archive.is_workbook() {
            let mut search = WordSearch::new(b"mergeCell");
            self.unpack_all(&mut archive, &mut search)?;
            let may_have_merged_cells = search.is_found || archive.is_binary_workbook();
            return self.read_workbook(bytes, may_have_merged_cells, read);
        }
        let members = archive.members();
        if matches!(self.choice, MemberChoice::List) && members.len() > 1 {
            return read(UnpackedContent::Members(members), self.report);
        }
        let index = archive.choose_member(&mut self.choice, &mut self.report)?;
        let (file, size) = archive.open_member(index)?;
        let stream = self.limit(file, Some(size));
        self.unpack(stream, read)
    }

    /// The reader of workbooks unpacks without any limit, so a trial run measures the size first.
    fn unpack_all(&self, archive: &mut Archive, out: &mut impl Write) -> Result<(), ReadError> {
        let mut bytes_left = self.max_unpacked_bytes.min(limits::MAX_IN_MEMORY_BYTES);
        for index in 0..archive.entry_count() {
            let (file, _) = archive.open_member(index)?;
            let mut stream = self.limit(file, None);
            stream.max_bytes = bytes_left;
            bytes_left -= io::copy(&mut stream, out)?;
        }
        Ok(())
    }

    fn limit<'s>(&self, inner: ByteStream<'s>, size: Option<u64>) -> LimitedStream<'s> {
        LimitedStream {
            inner,
            size,
            bytes_read: 0,
            max_bytes: self.max_unpacked_bytes,
            job: self.job.clone(),
        }
    }
}

/// Returns the depth inside one more archive, if the limit allows it.
fn deeper(depth: usize) -> Result<usize, ReadError> {
    let limit = limits::MAX_ARCHIVE_DEPTH;
    if depth == limit {
        return Err(limits::too_many("layers of compression", limit));
    }
    Ok(depth + 1)
}

/// Names a well-known format that Plumbline doesn't read, to complete the sentence "it is …".
fn describe_unsupported(head: &[u8]) -> Option<&'static str> {
    const TAR_MAGIC_OFFSET: usize = 257;
    let signatures: [(&[u8], &str); 9] = [
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
        (b"BZh91AY&SY", "compressed with bzip2; unpack it first"),
        (b"\xfd7zXZ", "compressed with xz; unpack it first"),
        (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
        (b"7z\xbc\xaf", "a 7z archive; unpack it first"),
        (b"Rar!\x1a", "a RAR archive; unpack it first"),
        (
            b"version https://git-lfs",
            "a Git LFS pointer, not the file itself; fetch the file with git lfs pull",
        ),
    ];
    for (signature, description) in signatures {
        if head.starts_with(signature) {
            return Some(description);
        }
    }
    let tar_magic = head.get(TAR_MAGIC_OFFSET..).unwrap_or_default();
    let is_tar = tar_magic.starts_with(b"ustar") && head.contains(&0);
    is_tar.then_some("a tar archive; unpack it first")
}

pub(super) struct PeekedStream<'a> {
    pub(super) head: Vec<u8>,
    /// The whole stream, including the head.
    pub(super) stream: ByteStream<'a>,
}

/// Copies up to `length` bytes from the start of a stream without consuming them.
pub(super) fn peek(mut stream: ByteStream<'_>, length: u64) -> io::Result<PeekedStream<'_>> {
    let mut head = Vec::new();
    stream.by_ref().take(length).read_to_end(&mut head)?;
    Ok(PeekedStream {
        head: head.clone(),
        stream: Box::new(Cursor::new(head).chain(stream)),
    })
}

/// A stream whose `size` is known to pass the limit is refused before it is read.
fn read_into_memory(stream: impl Read, size: Option<u64>) -> Result<Bytes, ReadError> {
    let limit = limits::MAX_IN_MEMORY_BYTES;
    let is_too_large = size.is_some_and(|size| size > limit);
    let mut bytes = Vec::new();
    if !is_too_large {
        stream.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if is_too_large || bytes.len() as u64 > limit {
        let cause = format!(
            "it is larger than {} GiB, which is the limit for this kind of file",
            limit / limits::GIB
        );
        return Err(ReadError::new(cause).with_help("save it as CSV or XES, plain or in gzip"));
    }
    Ok(bytes.into())
}

/// A stream that fails when its job is cancelled or when it yields more than `max_bytes`.
struct LimitedStream<'a> {
    inner: ByteStream<'a>,
    /// If the size is known, the stream reports its progress to the job.
    size: Option<u64>,
    bytes_read: u64,
    max_bytes: u64,
    job: Job,
}

impl Read for LimitedStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.job.check().map_err(io::Error::other)?;
        let count = self.inner.read(buffer)?;
        self.bytes_read += count as u64;
        if self.bytes_read > self.max_bytes {
            let error = ReadError::new("it unpacks to far more data than a real log of its size")
                .with_help("if you trust the file, unpack it first");
            return Err(io::Error::other(error));
        }
        if let Some(size) = self.size {
            let total = size.max(self.bytes_read).max(1);
            self.job.set_progress(self.bytes_read as f32 / total as f32);
        }
        Ok(count)
    }
}
