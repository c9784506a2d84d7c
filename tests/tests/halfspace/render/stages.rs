//! What a caller can do while a frame is drawn.

use std::sync::Mutex;

use halfspace_engine::render::{Framebuffer, Renderer, Stage};

use super::fixtures::*;

#[test]
fn a_profiled_frame_reports_its_stages_in_order() {
    let stages = Mutex::new(Vec::new());
    let settings = settings(|settings| settings.pixel_size = 2);
    let on_stage = |stage: Stage| stages.lock().unwrap().push(stage.name());
    Renderer::new(&room("t_wall").compile()).draw_profiled(
        &scene(),
        &settings,
        &mut Framebuffer::new(64, 36),
        &on_stage,
    );
    assert_eq!(*stages.lock().unwrap(), ["world", "rasterisation", "models", "surfaces", "shading", "post_processing"]);
}

#[test]
fn the_callers_work_runs_once_on_its_own_thread_and_changes_no_pixel() {
    let mut renderer = Renderer::new(&MAZE);
    let scene = crowded_scene();
    for (threads, [width, height]) in [(1, [64, 36]), (2, [64, 36]), (2, [0, 0])] {
        let settings = settings(|settings| settings.threads = threads);
        let mut frame = Framebuffer::new(width, height);
        let mut calls = Vec::new();
        renderer.draw_while(&scene, &settings, &mut frame, || calls.push(std::thread::current().id()));
        assert_eq!(calls, [std::thread::current().id()]);
        assert!(frame == draw(&mut renderer, &scene, &settings, [width, height]));
    }
}
