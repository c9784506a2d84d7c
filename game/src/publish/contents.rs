//! What a site is to hold: its levels, its demos and the mods that they are played with. Nothing is compiled yet.

use std::path::Path;

use halfspace_engine::text::printable;
use halfspace_replay::{Replay, Storage};
use halfspace_sim::assets::{Assets, FileError};
use halfspace_tools::terminal::Outcome;
use halfspace_web::site::source_id;

use super::mods::{ModPacker, SiteMod};
use crate::disk::Disk;
use crate::headless::{CompileLevel, PlayableDemo};
use crate::level_loading::{LevelLoadError, ResolvedLevel};
use crate::server::exits;

/// The levels, demos and mods that have been gathered.
pub(crate) struct Contents {
    /// A new game starts on the first. No two have the same name and source.
    pub(super) levels: Vec<ResolvedLevel>,
    /// Each demo's name and file.
    pub(super) demos: Vec<(String, Vec<u8>)>,
    /// The mods of the first level, which are those of the whole site.
    pub(super) mods: Vec<SiteMod>,
    packer: ModPacker,
    warn: fn(&str),
}

impl Contents {
    /// Nothing yet. Warnings go to `warn`.
    pub(crate) fn new(warn: fn(&str)) -> Self {
        Self { levels: Vec::new(), demos: Vec::new(), mods: Vec::new(), packer: ModPacker::new(warn), warn }
    }

    /// Adds a level that is played by its name.
    pub(crate) fn add_level(&mut self, level: ResolvedLevel) -> Outcome {
        level.rules()?;
        let mods = self.packer.pack(&level.assets)?;
        if self.levels.is_empty() {
            self.mods = mods;
        } else if mods != self.mods {
            return Err(self.other_mods(&level.name));
        }
        match self.by_name(&level.name) {
            None => self.levels.push(level),
            Some(other) if source_id(other.source()) == source_id(level.source()) => {}
            Some(_) => return Err(format!("{}: two different levels have this name", printable(&level.name)).into()),
        }
        Ok(())
    }

    /// Adds every level that can be reached through exits.
    pub(crate) fn follow_exits(&mut self) -> Outcome {
        let mut followed = 0;
        while let Some(level) = self.levels.get(followed) {
            let from = printable(&level.name);
            let assets = level.assets.clone();
            let ends_campaign = assets.campaign().last() == Some(&level.name);
            for name in exits(level.entities()).map(str::to_owned).collect::<Vec<_>>() {
                if self.by_name(&name).is_some() {
                    continue;
                }
                match ResolvedLevel::from_name(&name, &assets) {
                    Err(LevelLoadError::Missing { .. }) if ends_campaign => {}
                    Err(LevelLoadError::Missing { name, .. }) => (self.warn)(&format!(
                        "{from}: an exit leads to `{name}`, which is no level, so it returns to the menu"
                    )),
                    next => self.add_level(next?)?,
                }
            }
            followed += 1;
        }
        Ok(())
    }

    /// Adds the demo or script at `path`, and the levels that it carries.
    pub(crate) fn add_demo(&mut self, path: &Path, assets: &Assets, compile_level: CompileLevel) -> Outcome {
        let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
        if self.demos.iter().any(|(other, _)| *other == name) {
            return Err(format!("{}: another demo is called `{name}`, and links go by name", path.display()).into());
        }
        let replay = Replay::open(&Disk, path)?;
        let (bytes, playable) = match replay {
            Replay::Script(script) => PlayableDemo::record(&script, assets, compile_level)?,
            Replay::Demo(_) => {
                let bytes = Disk.read(path).map_err(|cause| FileError::new(path.display(), cause))?;
                (bytes, PlayableDemo::of(replay, path, assets, compile_level)?)
            }
        };
        if let Some(fault) = playable.fault {
            (self.warn)(&format!("{fault}; it is published up to there"));
        }
        // A demo carries its rules and takes only art from mods, so the site may have more of them.
        let mods = self.packer.pack(&playable.assets)?;
        if self.levels.is_empty() {
            self.mods = mods;
        } else if mods.iter().any(|own| !self.mods.contains(own)) {
            return Err(self.other_mods(&name));
        }
        for bundle in &playable.demo.bundles {
            let id = source_id(&bundle.source);
            if self.levels.iter().all(|level| source_id(level.source()) != id) {
                let level = ResolvedLevel::from_ref(bundle.level(), &playable.assets);
                self.levels.push(level.map_err(|cause| format!("{}: {cause}", path.display()))?);
            }
        }
        self.demos.push((name, bytes));
        Ok(())
    }

    /// A line for each mod, since one may be no more than the folder that a level lies in.
    pub(crate) fn describe_mods(&self) -> impl Iterator<Item = String> {
        let describe = |SiteMod { path, files }: &SiteMod| {
            let plural = if files.len() == 1 { "" } else { "s" };
            format!("Taking {} file{plural} from the mod {}", files.len(), path.display())
        };
        self.mods.iter().map(describe)
    }

    fn by_name(&self, name: &str) -> Option<&ResolvedLevel> {
        self.levels.iter().find(|level| level.name.to_lowercase() == name.to_lowercase())
    }

    fn other_mods(&self, name: &str) -> Box<dyn std::error::Error + Send + Sync> {
        let first = printable(&self.levels[0].name);
        let advice = "publish them apart, or give every mod with --mod";
        format!("{} is played with other mods than {first}, and a site has one set: {advice}", printable(name)).into()
    }
}
