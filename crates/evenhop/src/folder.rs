//! The folder of `--out`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use evenhop::terminal;

/// A folder in which no output would replace an input.
pub(crate) struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    /// Call this first, with the names of all outputs, so that a bad folder costs no solve.
    pub(crate) fn prepare<'b>(
        path: &'a Path,
        names: &[&str],
        inputs: impl Iterator<Item = &'b Path>,
    ) -> Result<Self> {
        fs::create_dir_all(path)
            .with_context(|| format!("cannot make the folder {}", path.display()))?;
        let inputs: Vec<_> = inputs.flat_map(fs::canonicalize).collect();
        for name in names {
            let file = path.join(name);
            ensure!(
                !fs::canonicalize(&file).is_ok_and(|file| inputs.contains(&file)),
                "{} is an input, and --out would overwrite it: choose another folder",
                file.display()
            );
            ensure!(
                !file.is_dir(),
                "cannot write {}: it is a folder",
                file.display()
            );
        }
        Ok(Self(path))
    }

    /// Writes a file whole or not at all, and returns its path.
    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.0.join(name);
        report::write_atomic(&path, contents)?;
        Ok(path)
    }
}

/// Says where the report is, if one was asked for and could be written.
pub(crate) fn announce(report: Option<Result<PathBuf>>) -> Result<()> {
    if let Some(report) = report.transpose()? {
        terminal::tell(&format!(
            "Wrote {} and the tables beside it",
            report.display()
        ));
    }
    Ok(())
}
