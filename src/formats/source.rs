//! Opens a file, unpacks gzip and zip, and recognises binary formats by their first bytes.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use bytes::Bytes;
use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::{EXTENSIONS, ReadError, limits};
use crate::support::human::quoted;
use crate::support::job::Job;

/// This many bytes at the start of a file decide its format.
pub(super) const HEAD_BYTES: u64 = 4096;
pub(super) const BUFFER_BYTES: usize = 1 << 16;
/// An error lists at most this many files of an archive.
const MAX_LISTED_MEMBERS: usize = 10;

pub(super) type ByteStream<'a> = Box<dyn Read + 'a>;

/// Bytes that can be read more than once, which guessing an encoding requires.
pub(super) enum ByteSource<'a> {
    File(&'a Path),
    Memory(Bytes),
}

pub(super) enum UnpackedContent<'a> {
    /// The text may be in any encoding.
    Text(ByteStream<'a>),
    Workbook(Bytes),
    Parquet(Bytes),
}

/// Content is passed to a callback, because its stream borrows from the archives around it.
type ContentHandler<'r, T> = &'r mut dyn FnMut(UnpackedContent<'_>) -> Result<T, ReadError>;

impl<'a> ByteSource<'a> {
    pub(super) fn of_file(path: &'a Path) -> Result<Self, ReadError> {
        if path.metadata()?.is_file() {
            Ok(Self::File(path))
        } else {
            // A pipe can be read only once.
            read_into_memory(File::open(path)?).map(Self::Memory)
        }
    }

    /// Unpacks the source and passes it to `read`. `member` names the file to take from an archive.
    pub(super) fn open<T>(
        &self,
        member: Option<&str>,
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
            member,
            job,
            max_unpacked_bytes: limits::max_unpacked_bytes(size),
        };
        unpacker.unpack(unpacker.limit(stream, Some(size)), 0, read)
    }
}

struct Unpacker<'a> {
    member: Option<&'a str>,
    job: &'a Job,
    max_unpacked_bytes: u64,
}

impl Unpacker<'_> {
    /// `depth` is the number of archives around `stream`.
    fn unpack<T>(
        &self,
        stream: LimitedStream<'_>,
        depth: usize,
        read: ContentHandler<'_, T>,
    ) -> Result<T, ReadError> {
        let PeekedStream { head, stream } = peek(Box::new(stream), HEAD_BYTES)?;
        match head.as_slice() {
            // These bytes start a gzip file.
            [0x1f, 0x8b, ..] => {
                let unpacked = MultiGzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, stream));
                self.unpack(self.limit(Box::new(unpacked), None), deeper(depth)?, read)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                self.unzip(read_into_memory(stream)?, deeper(depth)?, read)
            }
            // These bytes start an OLE compound file, such as an xls workbook.
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                read(UnpackedContent::Workbook(read_into_memory(stream)?))
            }
            [b'P', b'A', b'R', b'1', ..] => {
                read(UnpackedContent::Parquet(read_into_memory(stream)?))
            }
            _ => match describe_unsupported(&head) {
                Some(description) => Err(ReadError::new(format!("it is {description}")).with_help(
                    "Plumbline reads CSV, Excel, Parquet, XES and MXML, plain or in gzip or zip",
                )),
                None => read(UnpackedContent::Text(stream)),
            },
        }
    }

    fn unzip<T>(
        &self,
        bytes: Bytes,
        depth: usize,
        read: ContentHandler<'_, T>,
    ) -> Result<T, ReadError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes.clone())).map_err(zip_error)?;
        let names: Vec<String> = archive
            .file_names()
            .map(|name| name.map(String::from))
            .collect::<Result<_, _>>()
            .map_err(zip_error)?;
        let is_workbook_part = |name: &String| name.starts_with("xl/") || name == "content.xml";
        if names.iter().any(is_workbook_part) {
            self.check_unpacked_size(&mut archive)?;
            return read(UnpackedContent::Workbook(bytes));
        }
        let index = choose_member(&names, self.member)?;
        let file = archive.by_index(index).map_err(zip_error)?;
        let size = file.size();
        self.unpack(self.limit(Box::new(file), Some(size)), depth, read)
    }

    /// The reader of workbooks unpacks without any limit, so a trial run measures the size first.
    fn check_unpacked_size(
        &self,
        archive: &mut ZipArchive<Cursor<Bytes>>,
    ) -> Result<(), ReadError> {
        let mut bytes_left = self.max_unpacked_bytes.min(limits::MAX_IN_MEMORY_BYTES);
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(zip_error)?;
            let mut stream = self.limit(Box::new(file), None);
            stream.max_bytes = bytes_left;
            bytes_left -= io::copy(&mut stream, &mut io::sink())?;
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

fn zip_error(error: ZipError) -> ReadError {
    match error {
        ZipError::UnsupportedArchive(reason) => ReadError::new(format!(
            "Plumbline can't unpack this zip archive ({reason})"
        ))
        .with_help("unpack it first"),
        other => ReadError::damaged("zip archive or workbook", other),
    }
}

/// Returns the index of the `requested` file, or else of the only file that could be meant.
fn choose_member(names: &[String], requested: Option<&str>) -> Result<usize, ReadError> {
    let mut candidates: Vec<usize> = (0..names.len())
        .filter(|&index| !is_folder_or_hidden(&names[index]))
        .collect();
    if let Some(requested) = requested {
        for &index in &candidates {
            let path = &names[index];
            if path == requested || path.rsplit('/').next() == Some(requested) {
                return Ok(index);
            }
        }
    }
    let is_readable = |&index: &usize| has_readable_extension(&names[index]);
    if candidates.iter().any(is_readable) {
        candidates.retain(is_readable);
    }
    match candidates[..] {
        [] => Err(ReadError::new("the zip archive is empty")),
        [only] => Ok(only),
        _ => {
            let listed: Vec<String> = candidates
                .iter()
                .take(MAX_LISTED_MEMBERS)
                .map(|&index| quoted(&names[index]))
                .collect();
            let cause = format!("the zip archive holds several files: {}", listed.join(", "));
            Err(ReadError::new(cause).settled_by(
                "pass --sheet with the name of one, or unpack it",
                "Type the name of one as the sheet.",
            ))
        }
    }
}

fn is_folder_or_hidden(path: &str) -> bool {
    let is_hidden = |part: &str| part == "__MACOSX" || (part.starts_with('.') && part != ".");
    path.ends_with('/') || path.split('/').any(is_hidden)
}

/// A `.txt` file doesn't count, because in an archive it is usually a readme.
fn has_readable_extension(path: &str) -> bool {
    let extension = path.rsplit('.').next().unwrap_or_default().to_lowercase();
    extension != "txt" && EXTENSIONS.contains(&extension.as_str())
}

/// Names a well-known format that Plumbline doesn't read, to complete the sentence "it is …".
fn describe_unsupported(head: &[u8]) -> Option<&'static str> {
    const TAR_MAGIC_OFFSET: usize = 257;
    let signatures: [(&[u8], &str); 10] = [
        (
            b"SQLite format 3",
            "an SQLite database, perhaps an object-centric log (OCEL); export one of its tables as CSV",
        ),
        (b"%PDF", "a PDF document"),
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
        (b"BZh9", "compressed with bzip2; unpack it first"),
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

fn read_into_memory(stream: impl Read) -> Result<Bytes, ReadError> {
    let limit = limits::MAX_IN_MEMORY_BYTES;
    let mut bytes = Vec::new();
    stream.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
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
