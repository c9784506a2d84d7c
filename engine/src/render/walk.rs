//! Finds what shows in a strip of the frame, by one walk of the tree from front to back.
//!
//! Every line of sight meets cells in the order of that walk. So by the time that it comes to a cell, every portal
//! that could show the cell has been seen through, and all that could hide it has closed its pixels.

use fearless_simd::Simd;
use index_vec::Idx;

use super::coverage::{Coverage, Layer};
use super::lanes::with_simd;
use super::moment::Moment;
use super::outline::{Edge, Tracer};
use super::paint::{EDGE_ON, Paint};
use super::tables::{Link, Tables};
use super::view::{CULLING_MARGIN, Rect, View};
use super::windows::Opening;
use super::{Culling, Order};
use crate::level::parts::{CellId, FaceId, NodeId};

/// A set of indices.
#[derive(Default)]
pub(super) struct Marks(Vec<u64>);

impl Marks {
    pub(super) fn reset(&mut self, count: usize) {
        self.0.clear();
        self.0.resize(count.div_ceil(64), 0);
    }

    #[inline(always)]
    pub(super) fn has(&self, id: impl Idx) -> bool {
        self.0[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    /// Adds `id`, and says whether it is new.
    #[inline(always)]
    pub(super) fn add(&mut self, id: impl Idx) -> bool {
        let is_new = !self.has(id);
        self.0[id.index() / 64] |= 1 << (id.index() % 64);
        is_new
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    pub(super) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// What a walk is asked.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) view: &'a View,
    /// The mirror that the view is seen in.
    pub(super) opening: Option<&'a Opening>,
    /// While culling is frozen, the walk whose faces are the only ones to draw.
    pub(super) frozen: Option<&'a Strip>,
}

/// A face that shows.
pub(super) struct Seen {
    pub(super) paint: Paint,
    /// How many planes with see-through faces come before its own, from front to back.
    pub(super) rank: u32,
}

enum Step {
    /// With the rank of the nearest thing in it.
    Enter(Link, u32),
    Faces(NodeId, u32),
}

/// Some bands of a view, and what shows in them.
#[derive(Default)]
pub(super) struct Strip {
    pub(super) coverage: Coverage,
    /// The owners of the coverage's patches.
    pub(super) seen: Vec<Seen>,
    pub(super) seen_faces: Marks,
    pub(super) seen_cells: Marks,
    /// Whether the eye is among the cells, so that what touches no seen cell is hidden.
    pub(super) is_culled: bool,
    narrows: bool,
    potentially_visible: Marks,
    /// The cells that the walk is to enter, the nodes above them, and the walls of those that it has entered.
    wanted_cells: Marks,
    wanted_nodes: Marks,
    wanted_walls: Marks,
    /// For each wanted cell, the part of the screen that its portals show it in.
    windows: Vec<Rect>,
    steps: Vec<Step>,
    tracer: Tracer,
    edges: Vec<Edge>,
}

impl Strip {
    /// Finds what shows in `rect`, which runs across the frame from the top of a band.
    pub(super) fn survey(&mut self, question: Question, rect: Rect) {
        let tables = &question.moment.stage.tables;
        self.coverage.reset(rect);
        self.seen.clear();
        for marks in [&mut self.seen_cells, &mut self.potentially_visible, &mut self.wanted_cells] {
            marks.reset(tables.cells.len());
        }
        [&mut self.seen_faces, &mut self.wanted_walls].into_iter().for_each(|marks| marks.reset(tables.faces.len()));
        self.wanted_nodes.reset(tables.nodes.len());
        self.windows.resize(tables.cells.len(), Rect::EMPTY);
        self.want_first_cells(question);
        with_simd!(question.moment.simd, simd => self.walk(simd, &question));
    }

    fn want_first_cells(&mut self, Question { moment, view, opening, frozen }: Question) {
        let (geometry, tables, rect) = (moment.geometry(), &moment.stage.tables, self.coverage.rect);
        let leaf = &geometry.leaves[geometry.leaf_at(geometry.world().root, view.eye)];
        let home = leaf.cell.filter(|_| opening.is_none() && !leaf.contents.is_solid());
        let culling = if frozen.is_some() { Culling::None } else { moment.settings.culling };
        self.narrows = matches!(culling, Culling::Both | Culling::Portals) && (home.is_some() || opening.is_some());
        self.is_culled = self.narrows || (culling == Culling::Pvs && home.is_some());
        match home {
            Some(home) if matches!(culling, Culling::Both | Culling::Pvs) => {
                moment.stage.level.visibility().add_row(home, &mut self.potentially_visible.0);
            }
            _ => self.potentially_visible.0.fill(u64::MAX),
        }
        if self.narrows {
            for cell in home.iter().chain(opening.iter().flat_map(|opening| &opening.cells)) {
                self.want(tables, *cell, rect);
            }
        } else if self.is_culled {
            for cell in tables.cells.indices() {
                if self.potentially_visible.has(cell) {
                    self.want(tables, cell, rect);
                }
            }
        }
    }

    #[inline(always)]
    fn want(&mut self, tables: &Tables, cell: CellId, window: Rect) {
        let known = &mut self.windows[cell.index()];
        if !self.wanted_cells.add(cell) {
            *known = known.union(window);
            return;
        }
        *known = window;
        let mut above = tables.cells[cell].parent;
        while let Some(node) = above.filter(|&node| self.wanted_nodes.add(node)) {
            above = tables.parents[node];
        }
    }

    #[inline(always)]
    fn walk<S: Simd>(&mut self, simd: S, question: &Question) {
        let (tables, view, whole) = (&question.moment.stage.tables, question.view, self.coverage.rect);
        match question.opening {
            Some(opening) => {
                for outline in &opening.outlines {
                    self.coverage.open(simd, outline, &opening.edges);
                }
            }
            None => self.coverage.open_all(),
        }
        self.steps.clear();
        self.steps.push(Step::Enter(tables.root, 0));
        // The window of the cell that was entered last, which holds the detail nodes that are met.
        let mut window = whole;
        while let Some(step) = self.steps.pop().filter(|_| !self.coverage.is_closed()) {
            match step {
                Step::Enter(Link::Nothing, _) => {}
                Step::Enter(Link::Cell(cell), rank) => {
                    window = self.enter_cell(simd, question, cell);
                    if !window.is_empty() {
                        self.steps.push(Step::Enter(tables.cells[cell].detail, rank));
                    }
                }
                Step::Enter(Link::Node(id), rank) => {
                    let node = &tables.nodes[id];
                    let shows = match (node.is_detail, self.narrows) {
                        (false, _) if self.is_culled && !self.wanted_nodes.has(id) => false,
                        (false, true) => true,
                        (true, true) => self.coverage.shows(simd, view.rect_of(simd, &node.extent, window)),
                        (_, false) => !view.rect_of(simd, &node.extent, whole).is_empty(),
                    };
                    if shows {
                        let near = node.side(view.eye);
                        let own_rank = rank + node.veils[near];
                        self.steps.extend([
                            Step::Enter(node.children[1 - near], own_rank + u32::from(node.has_veil)),
                            Step::Faces(id, own_rank),
                            Step::Enter(node.children[near], rank),
                        ]);
                    }
                }
                Step::Faces(id, rank) => {
                    let node = &tables.nodes[id];
                    for face in node.faces.iter() {
                        if node.is_detail || !self.is_culled || self.wanted_walls.has(face) {
                            self.add_face(simd, question, face, rank);
                        }
                    }
                }
            }
        }
    }

    /// Looks on through a cell's portals, and gives the part of the screen that the cell shows in.
    #[inline(always)]
    fn enter_cell<S: Simd>(&mut self, simd: S, question: &Question, id: CellId) -> Rect {
        let (tables, view) = (&question.moment.stage.tables, question.view);
        let cell = &tables.cells[id];
        let window = match (self.is_culled && !self.wanted_cells.has(id), self.narrows) {
            (true, _) => return Rect::EMPTY,
            (false, true) if self.coverage.shows(simd, self.windows[id.index()]) => {
                self.coverage.shrink(self.windows[id.index()])
            }
            (false, true) => return Rect::EMPTY,
            (false, false) => view.rect_of(simd, &cell.extent, self.coverage.rect),
        };
        if window.is_empty() {
            return window;
        }
        self.seen_cells.add(id);
        for &wall in &cell.walls {
            self.wanted_walls.add(wall);
        }
        let eye = view.eye.as_vec3().extend(1.0);
        for exit in if self.narrows { &cell.exits[..] } else { &[] } {
            if exit.plane.dot(eye) > -CULLING_MARGIN as f32 && self.potentially_visible.has(exit.to) {
                let through = view.rect_of(simd, &exit.extent, window);
                if !through.is_empty() {
                    self.want(tables, exit.to, through);
                }
            }
        }
        window
    }

    #[inline(always)]
    fn add_face<S: Simd>(&mut self, simd: S, question: &Question, id: FaceId, rank: u32) {
        let Question { moment, view, frozen, .. } = *question;
        let (tables, face) = (&moment.stage.tables, &moment.stage.tables.faces[id]);
        if face.plane.height(view.eye) < EDGE_ON
            || frozen.is_some_and(|frozen| !frozen.seen_faces.has(id))
            || !self.coverage.shows(simd, view.rect_of(simd, &face.extent, self.coverage.rect))
        {
            return;
        }
        self.edges.clear();
        let corners = tables.corners(face).iter().map(|&corner| view.project(corner));
        let Some(outline) = self.tracer.trace(view, corners, &mut self.edges) else { return };
        let layer = match moment.settings.order {
            _ if face.is_see_through => Layer::SeeThrough,
            Order::FrontToBack => Layer::Closing,
            Order::BackToFront => Layer::Painted,
        };
        if self.coverage.take(simd, &self.edges, outline.rect, layer, self.seen.len() as u32) {
            self.seen.push(Seen { paint: Paint::face(moment, view, id, outline.nearest), rank });
            self.seen_faces.add(id);
        }
    }
}
