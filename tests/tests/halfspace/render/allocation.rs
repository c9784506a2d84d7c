//! Once its lists have grown, a frame allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use halfspace_engine::math::Random;
use halfspace_engine::render::{Framebuffer, Renderer};

use super::gallery::*;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes each call on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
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
fn a_tour_that_has_been_drawn_before_allocates_nothing() {
    let (mut renderer, mut scene, mut frame) = (Renderer::new(&MAZE), crowded_scene(), Framebuffer::new(160, 90));
    let [first, _, third] = [(); 3].map(|()| {
        let (before, mut random) = (ALLOCATIONS.get(), Random::new(8));
        renderer.clear_caches();
        for _ in 0..40 {
            scene.camera = random_camera(&mut random, |point, _| point);
            renderer.draw(&scene, &settings(|_| {}), &mut frame);
        }
        ALLOCATIONS.get() - before
    });
    assert!(first > 0);
    assert_eq!(third, 0);
}
