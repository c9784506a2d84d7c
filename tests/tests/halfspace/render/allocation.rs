//! Once its buffers have grown, the renderer allocates nothing in a frame.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use halfspace_engine::level::Level;
use halfspace_engine::math::Random;
use halfspace_engine::render::{Effects, Framebuffer, Renderer, Scene};

use super::fixtures::*;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

// SAFETY: it passes each call on to the system's allocator as it is.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(memory, layout, size) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[test]
fn redrawing_the_same_views_allocates_nothing() {
    redraw(&MAZE, crowded_scene());
    redraw(&RICH_MAZE, rich_scene());
}

fn redraw(level: &Level, mut scene: Scene) {
    let mut renderer = Renderer::new(level);
    let mut frame = Framebuffer::new(160, 90);
    let [first, _, third] = [(); 3].map(|()| {
        let before = ALLOCATIONS.get();
        let mut random = Random::new(8);
        renderer.clear_caches();
        for _ in 0..40 {
            scene.camera = random_camera(&mut random, |point, _| point);
            renderer.draw(&scene, &settings(|settings| settings.effects = Effects::ALL), &mut frame);
        }
        ALLOCATIONS.get() - before
    });
    assert!(first > 0);
    assert_eq!(third, 0);
}
