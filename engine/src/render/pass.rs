//! Draws one view, stage by stage. A mirror or a screen in it is drawn by a pass one deeper.

use glam::DVec3;

use super::actors::Poser;
use super::band::{self, Lists};
use super::canvas::{Canvas, Easel};
use super::finish::Grade;
use super::fog::Fog;
use super::lanes::{TILE, with_simd};
use super::lighter::Lighter;
use super::moment::Moment;
use super::outline::Tracer;
use super::paint::{Paint, Source};
use super::palette::Palette;
use super::sample::SKY_FLATTENING;
use super::surfaces::Surfaces;
use super::things::{Sight, Things};
use super::view::{Gradient, Rect};
use super::walk::{Marks, Question, Strip};
use super::windows::{LIVE_AT_DEPTH, Windows};
use super::{Framebuffer, Show, Stats, crew};

/// Each strip walks the tree for itself, so more than this many would mostly repeat each other's work.
const MAX_STRIPS: usize = 8;

/// One thread's room to work in.
#[derive(Default)]
pub(super) struct Bench {
    pub(super) lighter: Lighter,
    pub(super) poser: Poser,
    pub(super) tracer: Tracer,
    /// A row of pixels.
    pub(super) line: Vec<u32>,
    easel: Easel,
    lists: Lists,
}

/// What all the passes of a frame use in turn.
pub(super) struct Workshop {
    pub(super) surfaces: Surfaces,
    pub(super) benches: Vec<Bench>,
    pub(super) stats: Stats,
}

/// A view to draw.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) question: Question<'a>,
    pub(super) fog: Option<Fog>,
    /// Only the frame itself is graded, and has the weapon.
    pub(super) grade: Option<&'a Grade>,
}

/// What is kept from one stage of a view to the next, and its memory from one frame to the next.
#[derive(Default)]
pub(super) struct Pass {
    strips: Vec<Strip>,
    /// How many of them the view at hand uses.
    strip_count: usize,
    seen_cells: Marks,
    seen_faces: Marks,
    things: Things,
    windows: Windows,
    pictures: Vec<Framebuffer>,
    deeper: Option<Box<Pass>>,
}

impl Pass {
    pub(super) fn draw(&mut self, task: Task, depth: usize, workshop: &mut Workshop, frame: &mut Framebuffer) {
        self.survey(task.question, workshop);
        self.gather_things(task, workshop);
        self.draw_windows(task, depth, workshop);
        self.light_surfaces(task.question.moment, workshop);
        self.shade(task, workshop, frame);
    }

    fn survey(&mut self, question: Question, workshop: &mut Workshop) {
        let (frame, tables) = (question.view.frame, &question.moment.stage.tables);
        let bands = frame.bands().end;
        let count = workshop.benches.len().min(bands).min(MAX_STRIPS);
        self.strip_count = count;
        self.strips.resize_with(self.strips.len().max(count), Strip::default);
        crew::share(
            &mut workshop.benches[..count],
            self.strips[..count].iter_mut().enumerate(),
            |_, (index, strip)| {
                let [top, bottom] = [index, index + 1].map(|index| (bands * index / count * TILE) as u16);
                strip.survey(question, Rect { top, bottom, ..frame }.within(frame));
            },
        );
        self.seen_cells.reset(tables.cells.len());
        self.seen_faces.reset(tables.faces.len());
        for strip in &self.strips[..count] {
            self.seen_cells.add_all(&strip.seen_cells);
            self.seen_faces.add_all(&strip.seen_faces);
            workshop.stats.spans += strip.coverage.spans;
        }
        workshop.stats.cells += question.frozen.map_or(&self.seen_cells, |frozen| &frozen.seen_cells).count();
        workshop.stats.faces += self.seen_faces.count();
    }

    fn gather_things(&mut self, task: Task, workshop: &mut Workshop) {
        let Question { moment, view, frozen, .. } = task.question;
        let cells = match frozen {
            Some(frozen) => frozen.is_culled.then_some(&frozen.seen_cells),
            None => self.strips[0].is_culled.then_some(&self.seen_cells),
        };
        self.things.gather(&Sight { moment, view, cells }, task.grade.is_some(), &mut workshop.benches);
        let models = self.things.solid[1..].iter().chain([&self.things.weapon]);
        workshop.stats.triangles += models.map(|batch| batch.shapes.len()).sum::<usize>();
    }

    fn draw_windows(&mut self, task: Task, depth: usize, workshop: &mut Workshop) {
        let Question { moment, view, .. } = task.question;
        if !moment.stage.has_windows || moment.settings.show == Show::Overdraw {
            return;
        }
        let strips = &mut self.strips[..self.strip_count];
        let count = self.windows.choose(moment, view, face_paints(strips, &self.things), LIVE_AT_DEPTH[depth]);
        self.pictures.resize_with(self.pictures.len().max(count), Framebuffer::default);
        for (number, picture) in self.pictures[..count].iter_mut().enumerate() {
            let (view, opening) = self.windows.view(moment, view, number);
            picture.resize(view.frame.right.into(), view.frame.bottom.into());
            let question = Question { moment, view: &view, opening, frozen: None };
            let fog = if opening.is_some() { task.fog } else { moment.fog() };
            self.deeper.get_or_insert_default().draw(Task { question, fog, grade: None }, depth + 1, workshop, picture);
        }
        let world = strips.iter_mut().flat_map(|strip| &mut strip.seen).map(|seen| &mut seen.paint);
        let movers = self.things.solid[0].shapes.iter_mut().chain(&mut self.things.blended.shapes);
        world.chain(movers.map(|shape| &mut shape.paint)).for_each(|paint| self.windows.connect(moment, view, paint));
    }

    fn light_surfaces(&self, moment: &Moment, workshop: &mut Workshop) {
        let wanted =
            face_paints(&self.strips[..self.strip_count], &self.things).filter_map(|paint| match paint.source {
                Source::Surface { face, mip } => Some((face, mip)),
                _ => None,
            });
        workshop.stats.texels_lit += workshop.surfaces.prepare(moment, wanted, &mut workshop.benches);
    }

    fn shade(&self, task: Task, workshop: &mut Workshop, frame: &mut Framebuffer) {
        let Question { moment, view, .. } = task.question;
        let sky_rays = [DVec3::X, DVec3::Y, DVec3::Z * SKY_FLATTENING].map(|axis| Gradient::new(view.gradient(axis)));
        let palette =
            &Palette { moment, surfaces: &workshop.surfaces, pictures: &self.pictures, fog: task.fog, sky_rays };
        let width = frame.width() as usize;
        let strips = self.strips[..self.strip_count].iter();
        let bands = strips.flat_map(|strip| strip.coverage.rect.bands().map(move |band| (strip, band)));
        let jobs = bands.zip(frame.pixels_mut().chunks_mut(width * TILE));
        crew::share(&mut workshop.benches, jobs, |Bench { easel, lists, .. }, ((strip, band), pixels)| {
            let mut canvas = Canvas { palette, easel, rows: pixels.len() / width, pixels, width, band };
            with_simd!(moment.simd, simd => {
                band::draw(simd, &mut canvas, strip, &self.things, lists);
                if let Some(grade) = task.grade {
                    grade.apply(simd, canvas.pixels, width);
                }
            });
        });
    }
}

/// The paints of a view among which are all those of its faces.
fn face_paints<'a>(strips: &'a [Strip], things: &'a Things) -> impl Iterator<Item = &'a Paint> + Clone {
    let movers = things.solid[0].shapes.iter().chain(&things.blended.shapes).map(|shape| &shape.paint);
    strips.iter().flat_map(|strip| &strip.seen).map(|seen| &seen.paint).chain(movers)
}
