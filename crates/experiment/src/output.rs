//! Writing a run's files without endangering an earlier run's.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::error::Error;
use crate::results::{Results, SCENARIO_FILE, SCENARIO_HEADER};

const STAGING: &str = ".evenhop-staging-";

/// A directory that can take a run's files. Prepare it first, so that a bad path costs no run.
#[derive(Clone, Debug)]
pub struct OutputDir {
    path: PathBuf,
}

impl OutputDir {
    /// Creates the directory if need be, and checks that it can be written.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], or [`Error::WouldOverwrite`] if it holds a `scenario.ron` of the user's own.
    pub fn prepare(path: &Path) -> Result<Self, Error> {
        fs::create_dir_all(path).map_err(Error::io("write", path))?;
        let scenario = path.join(SCENARIO_FILE);
        if fs::read(&scenario).is_ok_and(|old| !old.starts_with(SCENARIO_HEADER.as_bytes())) {
            return Err(Error::WouldOverwrite(scenario));
        }
        tempfile::tempfile_in(path).map_err(Error::io("write", path))?;
        Ok(Self {
            path: path.to_owned(),
        })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the tables, claims, figures, report and scenario. Other files are left alone.
    ///
    /// Every file is on disk in full before the first one takes its final name, so a full disk
    /// leaves earlier results as they were.
    ///
    /// # Errors
    ///
    /// [`Error::Render`] or [`Error::Io`].
    pub fn write(&self, results: &Results) -> Result<(), Error> {
        let files = results.files().map_err(Error::Render)?;
        let _lock = self.lock_and_tidy();
        // Inside the directory, since a rename cannot cross file systems.
        let staging = TempDir::with_prefix_in(STAGING, &self.path);
        let staging = staging.map_err(Error::io("write", &self.path))?;
        for (name, contents) in &files {
            let (draft, target) = (staging.path().join(name), self.path.join(name));
            stage(&draft, &target, contents).map_err(Error::io("write", &target))?;
        }
        for (name, _) in &files {
            let (draft, target) = (staging.path().join(name), self.path.join(name));
            fs::rename(draft, &target).map_err(Error::io("write", &target))?;
        }
        Ok(())
    }

    /// Keeps two runs from mixing their files, and removes the drafts of one that was killed.
    /// Where directories cannot be locked, it does neither.
    fn lock_and_tidy(&self) -> Option<File> {
        let lock = File::open(&self.path).ok()?;
        lock.lock().ok()?;
        for entry in fs::read_dir(&self.path).ok()?.flatten() {
            if entry.file_name().to_string_lossy().starts_with(STAGING) {
                _ = fs::remove_dir_all(entry.path());
            }
        }
        Some(lock)
    }
}

fn stage(draft: &Path, target: &Path, contents: &[u8]) -> io::Result<()> {
    // Otherwise the rename would be the first to fail, with other files already replaced.
    if target.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut file = File::create(draft)?;
    file.write_all(contents)?;
    file.sync_all()
}
