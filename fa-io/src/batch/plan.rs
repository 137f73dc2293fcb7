//! Which files a batch reads, and where their outputs go.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use hashbrown::HashSet;
use walkdir::WalkDir;
use xxhash_rust::xxh3::xxh3_128;

use crate::Error;
use crate::files::unfinished::partial_prefix;

/// The files of a batch, in path order.
#[derive(Clone, Debug)]
pub struct Plan {
    inputs: Vec<Box<Path>>,
    /// The folder that all the given paths lie in.
    base: PathBuf,
    outputs: Option<Outputs>,
}

#[derive(Clone, Debug)]
struct Outputs {
    folder: PathBuf,
    extension: Option<String>,
    /// Hashes of the output paths that several inputs would have.
    contested: HashSet<u128>,
}

fn refusal(path: &Path, cause: String) -> Error {
    Error::from(io::Error::new(io::ErrorKind::InvalidInput, cause)).in_file(path)
}

/// An absolute path without `.` and `..`. Links are not followed, so that layouts are kept.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}

/// Ignores letter case, as some file systems do.
fn fingerprint(path: &Path) -> u128 {
    xxh3_128(&path.as_os_str().as_encoded_bytes().to_ascii_lowercase())
}

impl Plan {
    /// Lists files and walks folders, following links.
    ///
    /// Within folders it passes over hidden files, symbol tables, what is not a regular file, and
    /// the paths in `skipped`. A path that cannot be read stays, to fail on its own. No file at all
    /// is an error.
    pub fn new(paths: &[impl AsRef<Path>], skipped: &[&Path]) -> Result<Self, Error> {
        let skipped: Vec<_> =
            skipped.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
        let is_skipped = |path: &Path| {
            skipped.iter().any(|other| {
                other.file_name() == path.file_name()
                    && fs::canonicalize(path).is_ok_and(|real| real == *other)
            })
        };
        let (mut inputs, mut base) = (Vec::<Box<Path>>::new(), None::<PathBuf>);
        for root in paths.iter().map(AsRef::as_ref) {
            let mut folder = normal(root);
            if !root.is_dir() {
                folder.pop();
            }
            base = Some(base.map_or(folder.clone(), |base| {
                base.components()
                    .zip(folder.components())
                    .take_while(|(a, b)| a == b)
                    .map(|pair| pair.0)
                    .collect()
            }));
            let is_wanted = |entry: &walkdir::DirEntry| {
                let is_table = entry.path().extension().is_some_and(|ending| {
                    ["syms", "isyms", "osyms"].iter().any(|known| ending == *known)
                });
                entry.depth() == 0
                    || !(entry.file_name().as_encoded_bytes().starts_with(b".")
                        || is_table
                        || is_skipped(entry.path()))
            };
            for entry in WalkDir::new(root).follow_links(true).into_iter().filter_entry(is_wanted) {
                match entry {
                    Ok(entry)
                        if entry.file_type().is_file() || entry.depth() == 0 && !root.is_dir() =>
                    {
                        inputs.push(entry.into_path().into())
                    }
                    Err(error) if error.loop_ancestor().is_none() => {
                        inputs.push(error.path().unwrap_or(root).into())
                    }
                    _ => {}
                }
            }
        }
        inputs.sort_unstable();
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            inputs
                .retain(|path| seen.insert(xxh3_128(normal(path).as_os_str().as_encoded_bytes())));
        }
        if inputs.is_empty() {
            return Err(refusal(
                paths.first().map_or(Path::new("."), AsRef::as_ref),
                "there is no file here".into(),
            ));
        }
        Ok(Self { inputs, base: base.unwrap_or_default(), outputs: None })
    }

    /// Gives each file an output in `folder`, at its path below the folder that all inputs share.
    ///
    /// With an `extension` the ending is replaced, or added where replacing would make two files
    /// one. It is an error if two inputs would still write one output.
    pub fn with_outputs(
        mut self,
        folder: impl Into<PathBuf>,
        extension: Option<&str>,
    ) -> Result<Self, Error> {
        self.outputs = Some(Outputs {
            folder: folder.into(),
            extension: extension.map(String::from),
            contested: HashSet::new(),
        });
        if extension.is_some() {
            let mut all: Vec<_> = self.pairs().map(|(_, output)| fingerprint(&output)).collect();
            all.sort_unstable();
            let contested =
                all.windows(2).filter(|two| two[0] == two[1]).map(|two| two[0]).collect();
            self.outputs = self.outputs.map(|outputs| Outputs { contested, ..outputs });
            let mut seen = HashSet::new();
            if let Some((input, output)) = self
                .pairs()
                .find(|(_, output)| !seen.insert(xxh3_128(output.as_os_str().as_encoded_bytes())))
            {
                return Err(refusal(
                    input,
                    format!(
                        "its output, {}, is also that of another file; rename one of them",
                        output.display()
                    ),
                ));
            }
        }
        Ok(self)
    }

    /// Refuses if an output, or one of `written`, would replace an input or one of `read`.
    pub fn protect_inputs(&self, read: &[&Path], written: &[&Path]) -> Result<(), Error> {
        let real = |path: &Path| {
            fs::canonicalize(path).ok().map(|real| xxh3_128(real.as_os_str().as_encoded_bytes()))
        };
        let outputs =
            self.pairs().map(|pair| pair.1).chain(written.iter().map(|&path| path.to_owned()));
        let existing: HashSet<_> = outputs.filter_map(|path| real(&path)).collect();
        let mut inputs = self.inputs().chain(read.iter().copied()).filter(|_| !existing.is_empty());
        match inputs.find(|input| real(input).is_some_and(|real| existing.contains(&real))) {
            Some(input) => Err(refusal(
                input,
                "an output would overwrite this input; choose another place, or pass --overwrite"
                    .into(),
            )),
            None => Ok(()),
        }
    }

    /// Keeps every `count`th file, from the one at `index`, counted from 0.
    #[must_use]
    pub fn shard(self, index: usize, count: NonZeroUsize) -> Self {
        Self { inputs: self.inputs.into_iter().skip(index).step_by(count.get()).collect(), ..self }
    }

    /// The files.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.inputs.iter().map(|path| &**path)
    }

    pub(super) fn input(&self, index: usize) -> Option<&Path> {
        self.inputs.get(index).map(|path| &**path)
    }

    pub(super) fn output(&self, input: &Path) -> Option<PathBuf> {
        let Outputs { folder, extension, contested } = self.outputs.as_ref()?;
        let kept = folder.join(normal(input).strip_prefix(&self.base).ok()?);
        let Some(extension) = extension else { return Some(kept) };
        let replaced = kept.with_extension(extension);
        if !contested.contains(&fingerprint(&replaced)) || replaced == kept {
            return Some(replaced);
        }
        let mut longer = OsString::from(kept);
        longer.extend([".".as_ref(), std::ffi::OsStr::new(extension)]);
        Some(longer.into())
    }

    fn pairs(&self) -> impl Iterator<Item = (&Path, PathBuf)> {
        self.inputs().filter_map(|input| Some((input, self.output(input)?)))
    }

    /// Removes what a killed run left of this plan's outputs, but not what another shard is writing.
    pub(super) fn remove_partial_outputs(&self) {
        let Some(outputs) = &self.outputs else { return };
        let entries =
            WalkDir::new(&outputs.folder).into_iter().flatten().map(walkdir::DirEntry::into_path);
        let partial: Vec<_> = entries
            .filter(|path| {
                path.file_name()
                    .is_some_and(|name| name.as_encoded_bytes().starts_with(b".fa-partial-"))
            })
            .collect();
        for (_, output) in self.pairs().take(if partial.is_empty() { 0 } else { usize::MAX }) {
            let own = [output.with_extension("syms"), output]
                .map(|path| path.with_file_name(partial_prefix(&path)));
            for path in partial.iter().filter(|path| {
                own.iter().any(|own| own.with_extension("") == path.with_extension(""))
            }) {
                // A leftover that cannot be removed does no harm.
                let _ = fs::remove_file(path);
            }
        }
    }
}
