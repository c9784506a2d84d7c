//! Mods on disk as the sim's search path takes them. The compiler's crate reads them, for both commands.

use std::io;
use std::path::Path;
use std::sync::Arc;

use halfspace_sim::assets::{Assets, FileError, ModFiles};
use halfspace_tools::mods::DiskMod;

#[derive(Debug)]
struct OpenMod(DiskMod);

impl ModFiles for OpenMod {
    fn path(&self) -> &Path {
        self.0.path()
    }

    fn real_path(&self) -> &Path {
        self.0.real_path()
    }

    fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        self.0.read(path)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.0.list(folder)
    }
}

/// Adds mods on disk to [`Assets`].
pub trait AssetsOnDisk {
    /// These assets, overridden by each of `mods` in turn. A mod is a folder or a zip.
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError>;

    /// Adds the folder that `level` lies in as the lowest-priority mod, or its parent if it is `levels` or `maps`.
    fn with_enclosing_mod(&self, level: &Path) -> Assets;

    /// The same mods with their zips read again.
    fn reopened(&self) -> Result<Assets, FileError>;
}

impl AssetsOnDisk for Assets {
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError> {
        let add = |assets: Assets, path: &Path| Ok(assets.with_mod(open_checked(path)?));
        mods.iter().map(AsRef::as_ref).try_fold(self.clone(), add)
    }

    fn with_enclosing_mod(&self, level: &Path) -> Assets {
        let folder = level.parent().unwrap_or(Path::new(""));
        self.with_level_folder(folder, DiskMod::enclosing(folder).map(shared))
    }

    fn reopened(&self) -> Result<Assets, FileError> {
        self.reopened_by(|path| DiskMod::open(path).map(shared).map_err(|cause| FileError::new(path.display(), cause)))
    }
}

/// Opens a mod that the user named, and refuses a folder or zip that is not one.
pub(super) fn open_checked(path: &Path) -> Result<Arc<dyn ModFiles>, FileError> {
    DiskMod::open_checked(path).map(shared).map_err(|cause| FileError::new(path.display(), cause))
}

fn shared(files: DiskMod) -> Arc<dyn ModFiles> {
    Arc::new(OpenMod(files))
}
