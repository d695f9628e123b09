//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes `contents` to `path`, so that a reader sees the old file or the new one, never a part.
///
/// The folder must exist. A file that is replaced keeps its permissions.
///
/// # Errors
///
/// Any I/O error, with the path in its message. The old file is then untouched.
pub fn write_atomic(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let path = path.as_ref();
    replace(path, contents.as_ref()).map_err(|cause| {
        let message = format!("cannot write {}: {cause}", path.display());
        io::Error::new(cause.kind(), message)
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A rename is atomic only within one file system, so the draft sits beside its target.
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty());
    // Opened by hand, since a temporary file would be readable by its owner alone.
    let mut draft = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |name| {
        fs::File::create_new(name)
    })?;
    if let Some(old) = fs::metadata(path).ok().filter(fs::Metadata::is_file) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
