//! The check, before any work, that no output replaces another output or an input.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};

use crate::files::atomic::ensure_writable;
use crate::files::identity::{FileId, is_descriptor};
use crate::read::{reads_zero_as_epsilon, symbol_table};
use crate::write::table_for;
use crate::{Error, Format, ReadOptions};

/// The files that a job will write. Claim each output, and then protect each input.
///
/// Files are compared, and not the spellings of their paths. Devices and pipes never collide.
///
/// ```
/// use fa_formats::{Claims, Format, ReadOptions};
///
/// let folder = tempfile::tempdir()?;
/// let path = |name| folder.path().join(name);
/// std::fs::write(path("m.txt"), "0 1 1\n1\n")?;
/// std::fs::write(path("m.syms"), "<eps> 0\nzebra 1\n")?;
///
/// let mut claims = Claims::new();
/// claims.claim_machine(&path("m.att"), Format::Att, "the result")?;
/// assert!(claims.claim(&path("./m.att"), "the log").is_err());
/// // The result's symbol table would be m.syms, which m.txt is read with.
/// assert!(claims.protect_machine(&path("m.txt"), &ReadOptions::new(), None).is_err());
/// # Ok::<(), fa_formats::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Claims {
    files: HashMap<FileId, Claim>,
    /// The names of the files that are not there yet, and whether any is there.
    new_names: HashSet<OsString>,
    replaces_any: bool,
    /// What messages call each output.
    names: Vec<Box<str>>,
    changes_alphabet: bool,
}

/// One output in some [`Claims`], together with its symbol table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OutputId(usize);

#[derive(Clone, Copy, Debug)]
struct Claim {
    output: OutputId,
    is_table: bool,
}

impl Claims {
    /// No outputs yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether a result may lack symbols of the inputs. Then no symbol table may appear where
    /// an input would be read with it. Otherwise one may, if the input still reads the same.
    #[must_use]
    pub fn changes_alphabet(self, changes_alphabet: bool) -> Self {
        Self { changes_alphabet, ..self }
    }

    /// Adds an output, which messages call `name`.
    ///
    /// # Errors
    ///
    /// If the file is read-only, or is another output.
    pub fn claim(&mut self, path: &Path, name: &str) -> Result<OutputId, Error> {
        ensure_writable(path).map_err(|cause| Error::from(cause).in_file(path))?;
        self.add(path, None, name)
    }

    /// Adds all that [`write_file`](crate::write_file) writes: the file, and any symbol table.
    ///
    /// # Errors
    ///
    /// As for [`claim`](Self::claim), for either file.
    pub fn claim_machine(
        &mut self,
        path: &Path,
        format: Format,
        name: &str,
    ) -> Result<OutputId, Error> {
        let table = table_for(path, format);
        for file in [path].into_iter().chain(table.as_deref()) {
            ensure_writable(file).map_err(|cause| Error::from(cause).in_file(file))?;
        }
        self.add(path, table, name)
    }

    /// Adds an output and its table, whether or not they can be written.
    #[doc(hidden)]
    pub fn add(
        &mut self,
        path: &Path,
        table: Option<PathBuf>,
        name: &str,
    ) -> Result<OutputId, Error> {
        let output = OutputId(self.names.len());
        self.names.push(name.into());
        if let Some(id) = FileId::of(path).filter(|_| !is_descriptor(path)) {
            self.insert(path, id, Claim { output, is_table: false })?;
            if let Some(table) = table
                && let Some(id) = FileId::of(&table)
            {
                self.insert(&table, id, Claim { output, is_table: true })?;
            }
        }
        Ok(output)
    }

    fn insert(&mut self, path: &Path, id: FileId, claim: Claim) -> Result<(), Error> {
        let Some(&earlier) = self.files.get(&id) else {
            match &id {
                FileId::Place(place) if !place.exists() => {
                    self.new_names.extend(place.file_name().map(Into::into))
                }
                _ => self.replaces_any = true,
            }
            self.files.insert(id, claim);
            return Ok(());
        };
        let [first, second] = [earlier, claim].map(|claim| self.describe(claim));
        Err(Error::refusal(
            path,
            format!("{first} and {second} would both be written to this file; choose another name"),
        ))
    }

    /// The output that will be this very file, if there is one.
    pub fn output_at(&self, path: &Path) -> Option<OutputId> {
        self.claim_on(path).filter(|claim| !claim.is_table).map(|claim| claim.output)
    }

    /// Checks that an input stays as it is.
    ///
    /// # Errors
    ///
    /// If an output other than `except` would replace it.
    pub fn protect(&self, path: &Path, except: Option<OutputId>) -> Result<(), Error> {
        let Some(claim) = self.threat_to(path, except) else { return Ok(()) };
        let output = self.describe(claim);
        Err(Error::refusal(
            path,
            format!("{output} would overwrite this input; choose another name"),
        ))
    }

    /// Checks that a machine's file stays as it is, and still reads as the same machine.
    ///
    /// # Errors
    ///
    /// If an output other than `except` would replace the file or its symbol table, or would give
    /// it a table that changes its meaning.
    pub fn protect_machine(
        &self,
        path: &Path,
        options: &ReadOptions,
        except: Option<OutputId>,
    ) -> Result<(), Error> {
        self.protect(path, except)?;
        // Nothing is read unless an output falls where a table would be.
        if let Some(claim) = self.threat_to(&options.table_path(path), except)
            && let Some(table) = symbol_table(path, options)
            && (table.exists()
                || !claim.is_table
                || self.changes_alphabet
                || reads_zero_as_epsilon(path, options))
        {
            let (output, input) = (self.describe(claim), path.display());
            let cause = format!(
                "{output} would change the table that {input} is read with; choose another name"
            );
            return Err(Error::refusal(&table, cause));
        }
        Ok(())
    }

    fn claim_on(&self, path: &Path) -> Option<Claim> {
        // A batch asks about every input and its table, and resolving an absent path is slow.
        let may_be_new = path.file_name().is_some_and(|name| self.new_names.contains(name));
        if !(may_be_new || self.replaces_any && path.exists()) {
            return None;
        }
        self.files.get(&FileId::of(path)?).copied()
    }

    fn threat_to(&self, path: &Path, except: Option<OutputId>) -> Option<Claim> {
        self.claim_on(path).filter(|claim| Some(claim.output) != except)
    }

    fn describe(&self, claim: Claim) -> String {
        let name = &self.names[claim.output.0];
        if claim.is_table { format!("the symbol table of {name}") } else { name.to_string() }
    }
}
