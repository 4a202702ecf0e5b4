//! From a file, however it is packed, to content of a known kind. Content decides, not the file's name.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use bytes::Bytes;
use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::{Problem, limits};
use crate::support::human::quoted;
use crate::support::job::Job;

/// Bytes that are looked at to tell what a file is.
const HEAD_LENGTH: u64 = 4096;
const READABLE: &str = "Plumbline reads CSV, Excel, Parquet, XES and MXML, plain or in gzip or zip";

pub(super) type Stream<'a> = Box<dyn Read + 'a>;

/// It can be opened more than once, as guessing an encoding needs.
pub(super) enum Source<'a> {
    File(&'a Path),
    Memory(Bytes),
}

pub(super) enum Content<'a> {
    /// In any encoding.
    Text(Stream<'a>),
    Workbook(Bytes),
    Parquet(Bytes),
}

type Reader<'r, T> = &'r mut dyn FnMut(Content<'_>) -> Result<T, Problem>;

impl<'a> Source<'a> {
    pub(super) fn of_file(path: &'a Path) -> Result<Self, Problem> {
        // A pipe can be read only once.
        if path.metadata()?.is_file() {
            Ok(Self::File(path))
        } else {
            whole(File::open(path)?).map(Self::Memory)
        }
    }

    /// `member` picks among the files of an archive.
    pub(super) fn open<T>(
        &self,
        member: Option<&str>,
        job: &Job,
        read: Reader<'_, T>,
    ) -> Result<T, Problem> {
        let (size, bytes): (u64, Stream<'_>) = match self {
            Self::File(path) => (path.metadata()?.len(), Box::new(File::open(path)?)),
            Self::Memory(bytes) => (bytes.len() as u64, Box::new(&bytes[..])),
        };
        let unpacker = Unpacker {
            member,
            job,
            most_unpacked: limits::most_unpacked(size),
        };
        unpacker.unpack(
            unpacker.watch(bytes, Some(size)),
            limits::MOST_PACKINGS,
            read,
        )
    }
}

struct Unpacker<'a> {
    member: Option<&'a str>,
    job: &'a Job,
    most_unpacked: u64,
}

impl Unpacker<'_> {
    fn unpack<T>(
        &self,
        stream: Stream<'_>,
        packings_left: usize,
        read: Reader<'_, T>,
    ) -> Result<T, Problem> {
        let (head, stream) = peek(stream, HEAD_LENGTH)?;
        let deeper = || {
            packings_left
                .checked_sub(1)
                .ok_or_else(|| limits::too_many("layers of packing", limits::MOST_PACKINGS))
        };
        match head.as_slice() {
            [0x1f, 0x8b, ..] => {
                let unpacked = MultiGzDecoder::new(BufReader::with_capacity(1 << 16, stream));
                self.unpack(self.watch(Box::new(unpacked), None), deeper()?, read)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                self.unzip(whole(stream)?, deeper()?, read)
            }
            [0xd0, 0xcf, 0x11, 0xe0, ..] => read(Content::Workbook(whole(stream)?)),
            [b'P', b'A', b'R', b'1', ..] => read(Content::Parquet(whole(stream)?)),
            _ => match foreign_kind(&head) {
                Some(kind) => Err(Problem::new(format!("it is {kind}")).help(READABLE)),
                None => read(Content::Text(stream)),
            },
        }
    }

    fn unzip<T>(
        &self,
        bytes: Bytes,
        packings_left: usize,
        read: Reader<'_, T>,
    ) -> Result<T, Problem> {
        let explain = |error: zip::result::ZipError| match error {
            zip::result::ZipError::UnsupportedArchive(why) => {
                Problem::new(format!("the zip archive can't be unpacked here ({why})"))
                    .help("unpack it first")
            }
            other => Problem::damaged("zip archive or workbook", other),
        };
        let mut archive = ZipArchive::new(Cursor::new(bytes.clone())).map_err(explain)?;
        let names: Vec<String> = archive
            .file_names()
            .map(|name| name.map(String::from))
            .collect::<Result<_, _>>()
            .map_err(explain)?;
        if names
            .iter()
            .any(|name| name.starts_with("xl/") || name == "content.xml")
        {
            // The workbook's reader unpacks without bounds, so the size is found out first.
            let mut room = self.most_unpacked.min(limits::LARGEST_IN_MEMORY);
            for index in 0..archive.len() {
                let part = Watched {
                    most: room,
                    ..self.watched(Box::new(archive.by_index(index).map_err(explain)?), None)
                };
                room -= io::copy(&mut { part }, &mut io::sink())?;
            }
            return read(Content::Workbook(bytes));
        }
        let file = archive.by_index(self.choose(&names)?).map_err(explain)?;
        let size = file.size();
        self.unpack(self.watch(Box::new(file), Some(size)), packings_left, read)
    }

    fn choose(&self, names: &[String]) -> Result<usize, Problem> {
        let is_clutter = |name: &str| {
            name.ends_with('/')
                || name
                    .split('/')
                    .any(|part| part == "__MACOSX" || (part.starts_with('.') && part != "."))
        };
        let mut files: Vec<usize> = (0..names.len())
            .filter(|&index| !is_clutter(&names[index]))
            .collect();
        let is_asked = |index: &&usize| {
            self.member.is_some_and(|member| {
                names[**index] == member || names[**index].rsplit('/').next() == Some(member)
            })
        };
        if let Some(&index) = files.iter().find(is_asked) {
            return Ok(index);
        }
        let is_readable = |index: &usize| {
            let extension = names[*index]
                .rsplit('.')
                .next()
                .unwrap_or_default()
                .to_lowercase();
            extension != "txt" && super::EXTENSIONS.contains(&extension.as_str())
        };
        if files.iter().any(is_readable) {
            files.retain(is_readable);
        }
        match files[..] {
            [] => Err(Problem::new("the zip archive is empty")),
            [only] => Ok(only),
            _ => {
                let some: Vec<String> = files
                    .iter()
                    .take(10)
                    .map(|&index| quoted(&names[index]))
                    .collect();
                Err(Problem::new(format!(
                    "the zip archive holds several files: {}",
                    some.join(", ")
                ))
                .settled_by(
                    "pass --sheet with the name of one, or unpack it",
                    "Type the name of one as the sheet.",
                ))
            }
        }
    }

    /// With a `size`, it reports its progress.
    fn watch<'s>(&self, bytes: Stream<'s>, size: Option<u64>) -> Stream<'s> {
        Box::new(self.watched(bytes, size))
    }

    fn watched<'s>(&self, bytes: Stream<'s>, size: Option<u64>) -> Watched<'s> {
        Watched {
            bytes,
            size,
            read: 0,
            most: self.most_unpacked,
            job: self.job.clone(),
        }
    }
}

fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    let marks: [(&[u8], &str); 10] = [
        (
            b"SQLite format 3",
            "an SQLite database, such as an object-centric log (OCEL) is; export one table of it as CSV",
        ),
        (b"%PDF", "a PDF document"),
        (b"\x89PNG", "a picture"),
        (b"\xff\xd8\xff", "a picture"),
        (b"BZh9", "packed with bzip2; unpack it first"),
        (b"\xfd7zXZ", "packed with xz; unpack it first"),
        (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"),
        (b"7z\xbc\xaf", "a 7z archive; unpack it first"),
        (b"Rar!\x1a", "a RAR archive; unpack it first"),
        (
            b"version https://git-lfs",
            "a Git LFS pointer in place of the file; fetch it with git lfs pull",
        ),
    ];
    let is_tar = head.get(257..262) == Some(b"ustar") && head.contains(&0);
    let marked = marks
        .into_iter()
        .find(|(mark, _)| head.starts_with(mark))
        .map(|(_, kind)| kind);
    marked.or(is_tar.then_some("a tar archive; unpack it first"))
}

/// The first bytes of a stream, and the whole stream.
pub(super) fn peek(mut stream: Stream<'_>, length: u64) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    stream.by_ref().take(length).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

fn whole(stream: impl Read) -> Result<Bytes, Problem> {
    let mut bytes = Vec::new();
    if stream
        .take(limits::LARGEST_IN_MEMORY + 1)
        .read_to_end(&mut bytes)? as u64
        > limits::LARGEST_IN_MEMORY
    {
        let most = limits::LARGEST_IN_MEMORY >> 30;
        return Err(Problem::new(format!(
            "it is larger than {most} GiB, which is the limit for this kind of file"
        ))
        .help("save it as CSV or XES, plain or in gzip"));
    }
    Ok(bytes.into())
}

/// Stops when the job is cancelled, or when more comes than may.
struct Watched<'a> {
    bytes: Stream<'a>,
    size: Option<u64>,
    read: u64,
    most: u64,
    job: Job,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.job.check().map_err(io::Error::other)?;
        let count = self.bytes.read(buffer)?;
        self.read += count as u64;
        if self.read > self.most {
            let cause =
                "it unpacks to far more than a real log of its size does, which is the limit";
            return Err(io::Error::other(
                Problem::new(cause).help("if you trust it, unpack it first"),
            ));
        }
        self.size.inspect(|&size| {
            self.job
                .set_progress(self.read as f32 / size.max(self.read).max(1) as f32)
        });
        Ok(count)
    }
}
