//! The results so far, on disk, so that a batch can go on after it is killed.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use hashbrown::HashMap;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use super::{Record, Status};
use crate::Error;

const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

/// A file with a line for each finished input: a hash of the job, the path and the content, a hash
/// of the output, and the record. A line that a kill cut short is passed over.
///
/// It is a cache. A journal from another release is not an error; its files are just done again.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    job: u64,
    file: Mutex<File>,
    /// Where each line of an earlier run begins.
    earlier: HashMap<u64, u64>,
}

impl Journal {
    /// Opens a journal for a job, which `description` and the content of the `shared` files identify.
    /// Unless `resume`, earlier results are dropped. A file that is no journal is refused.
    pub fn open(
        path: impl Into<PathBuf>,
        description: &str,
        shared: &[&Path],
        resume: bool,
    ) -> Result<Self, Error> {
        let path = path.into();
        let mut hasher = Xxh3Default::new();
        hasher.update(format!("{} {description}", env!("CARGO_PKG_VERSION")).as_bytes());
        shared.iter().for_each(|path| add_content(&mut hasher, path));
        let (file, earlier) =
            open_and_index(&path, resume).map_err(|cause| Error::from(cause).in_file(&path))?;
        Ok(Self { path, job: hasher.digest(), file: Mutex::new(file), earlier })
    }

    /// The path in `folder` for the batch that `description` identifies. Journals there that have
    /// not been written for 30 days are removed.
    pub fn path_in(folder: &Path, description: &str) -> Result<PathBuf, Error> {
        let entries = fs::create_dir_all(folder)
            .and_then(|()| fs::read_dir(folder))
            .map_err(|cause| Error::from(cause).in_file(folder))?;
        for entry in entries
            .flatten()
            .filter(|entry| entry.path().extension().is_some_and(|ending| ending == "journal"))
        {
            if entry
                .metadata()
                .and_then(|metadata| metadata.modified())
                .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > KEPT_FOR))
            {
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(folder.join(format!("{:016x}.journal", xxh3_64(description.as_bytes()))))
    }

    /// What identifies an input as it is now.
    pub(super) fn key(&self, input: &Path) -> u64 {
        let mut hasher = Xxh3Default::new();
        hasher.update(&self.job.to_le_bytes());
        hasher.update(input.as_os_str().as_encoded_bytes());
        add_content(&mut hasher, input);
        hasher.digest()
    }

    /// The earlier record for a key, if its output is still as it was written.
    pub(super) fn recall(&self, key: u64, output: Option<&Path>) -> Option<Record> {
        let (start, mut line) = (*self.earlier.get(&key)?, String::new());
        {
            let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
            file.seek(SeekFrom::Start(start))
                .and_then(|_| BufReader::new(&*file).read_line(&mut line))
                .ok()?;
        }
        let record: Record = serde_json::from_str(line.get(34..)?).ok()?;
        (line.get(17..33)? == output_hash(&record, output)).then_some(record)
    }

    pub(super) fn keep(
        &self,
        key: u64,
        output: Option<&Path>,
        record: &Record,
    ) -> Result<(), Error> {
        let line = format!(
            "{key:016x} {} {}\n",
            output_hash(record, output),
            serde_json::to_string(record).map_err(io::Error::from)?
        );
        let written =
            self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes());
        written.map_err(|cause| Error::from(cause).in_file(&self.path))
    }
}

const HEADER: &[u8] = b"fa batch journal\n";

fn open_and_index(path: &Path, resume: bool) -> io::Result<(File, HashMap<u64, u64>)> {
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    let mut start = Vec::new();
    (&file).take(HEADER.len() as u64).read_to_end(&mut start)?;
    if !HEADER.starts_with(&start) {
        return Err(io::Error::new(
            io::ErrorKind::InvalidData,
            "this file is not a journal, and is left as it is",
        ));
    }
    let mut earlier = HashMap::new();
    let mut whole = if resume && start == HEADER { HEADER.len() as u64 } else { 0 };
    let (mut reader, mut line) = (BufReader::new(&file), Vec::new());
    while whole > 0 && reader.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
        let key =
            line.get(..16).and_then(|key| u64::from_str_radix(str::from_utf8(key).ok()?, 16).ok());
        earlier.extend(key.map(|key| (key, whole)));
        whole += line.len() as u64;
        line.clear();
    }
    file.set_len(whole)?;
    file.write_all(if whole == 0 { HEADER } else { b"" })?;
    Ok((file, earlier))
}

fn output_hash(record: &Record, output: Option<&Path>) -> String {
    let mut hasher = Xxh3Default::new();
    output
        .filter(|_| record.status < Status::Error)
        .into_iter()
        .for_each(|path| add_content(&mut hasher, path));
    format!("{:016x}", hasher.digest())
}

/// Hashes a file and the symbol table beside it. One that cannot be read adds nothing.
fn add_content(hasher: &mut Xxh3Default, path: &Path) {
    let mut buffer = [0; 1 << 14];
    let is_att = path.extension().is_none_or(|ending| {
        crate::Format::from_path(path).is_none_or(|format| format == crate::Format::Att)
            || ending == "txt"
    });
    for path in [Some(path.to_owned()), is_att.then(|| path.with_extension("syms"))]
        .into_iter()
        .flatten()
        .filter(|path| path.is_file())
    {
        let Ok(mut file) = File::open(path) else { continue };
        hasher.update(b"file");
        while let Ok(len @ 1..) = file.read(&mut buffer) {
            hasher.update(&buffer[..len]);
        }
    }
}
