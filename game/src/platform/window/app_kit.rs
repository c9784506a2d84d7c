//! The macOS backend. It adds what minifb lacks: a held pointer with deltas, focus, full screen, trackpad scrolling and
//! every pixel of a dense display. A local event monitor sees each event while minifb pumps them.

use std::cell::RefCell;
use std::mem;
use std::ops::RangeInclusive;
use std::ptr::NonNull;
use std::rc::Rc;

use block2::RcBlock;
use glam::{DVec2, UVec2};
use halfspace_client::input::{Button, Input};
use objc2::rc::{Retained, autoreleasepool};
use objc2::runtime::AnyObject;
use objc2::{MainThreadMarker, Message, sel};
use objc2_app_kit::{
    NSApplication, NSEvent, NSEventMask, NSEventModifierFlags, NSEventPhase, NSEventType, NSView, NSWindow,
    NSWindowCollectionBehavior, NSWindowStyleMask,
};
use objc2_core_graphics::{
    CGAssociateMouseAndMouseCursorPosition, CGDisplayBounds, CGMainDisplayID, CGWarpMouseCursorPosition,
};
use objc2_foundation::NSPoint;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::backend::Backend;
use super::key_codes::from_scan_code;
use super::wheel::Wheel;

/// By `buttonNumber`.
const MOUSE_BUTTONS: [Button; 5] =
    [Button::MouseLeft, Button::MouseRight, Button::MouseMiddle, Button::MouseBack, Button::MouseForward];
/// The bit of `modifierFlags` for each key, as IOKit's `NX_DEVICE…KEYMASK` has them.
const MODIFIER_BITS: [(Button, usize); 6] = [
    (Button::LeftCtrl, 0x1),
    (Button::LeftShift, 0x2),
    (Button::RightShift, 0x4),
    (Button::LeftAlt, 0x20),
    (Button::RightAlt, 0x40),
    (Button::RightCtrl, 0x2000),
];
/// The private-use characters of the arrows, the function keys and similar keys.
const FUNCTION_KEYS: RangeInclusive<char> = '\u{f700}'..='\u{f8ff}';
/// How far fingers move on a trackpad for one notch of the wheel.
const POINTS_PER_NOTCH: f64 = 40.0;

pub(super) struct AppKit {
    window: Retained<NSWindow>,
    view: Retained<NSView>,
    monitor: Retained<AnyObject>,
    listener: Rc<RefCell<Listener>>,
    has_focus: bool,
    is_held: bool,
}

#[derive(Default)]
struct Listener {
    inputs: Vec<Input>,
    wheel: Wheel,
    /// The next delta includes the distance that the pointer was warped by.
    is_warped: bool,
}

impl AppKit {
    pub(super) fn attach(window: &minifb::Window) -> Option<Self> {
        let main_thread = MainThreadMarker::new()?;
        let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else { return None };
        // SAFETY: the handle is to an NSView, which lives while minifb's window is borrowed.
        let view = unsafe { handle.ns_view.cast::<NSView>().as_ref() }.retain();
        let window = view.window()?;
        window.setCollectionBehavior(NSWindowCollectionBehavior::FullScreenPrimary);
        make_quit_close(&window, main_thread);

        let listener = Rc::new(RefCell::new(Listener::default()));
        let handler = RcBlock::new({
            let listener = Rc::clone(&listener);
            let view = view.clone();
            move |event: NonNull<NSEvent>| {
                // SAFETY: the event lives until the handler has returned.
                listener.borrow_mut().handle(unsafe { event.as_ref() }, &view);
                event.as_ptr()
            }
        });
        // SAFETY: the handler returns the event that it was given.
        let monitor = unsafe { NSEvent::addLocalMonitorForEventsMatchingMask_handler(NSEventMask::Any, &handler) }?;
        Some(Self { window, view, monitor, listener, has_focus: true, is_held: false })
    }

    /// A held pointer stays in the middle of the window, where a click cannot reach another program.
    fn hold_pointer(&mut self, wanted: bool) {
        if mem::replace(&mut self.is_held, wanted) == wanted {
            return;
        }
        if wanted {
            // AppKit counts up from the bottom of the main display, and Quartz down from its top.
            let frame = self.window.frame();
            let height = CGDisplayBounds(CGMainDisplayID()).size.height;
            let x = frame.origin.x + frame.size.width / 2.0;
            let y = frame.origin.y + frame.size.height / 2.0;
            CGWarpMouseCursorPosition(NSPoint::new(x, height - y));
            self.listener.borrow_mut().is_warped = true;
        }
        CGAssociateMouseAndMouseCursorPosition(!wanted);
    }
}

impl Backend for AppKit {
    fn poll(&mut self, _: &mut minifb::Window, is_captured: bool, inputs: &mut Vec<Input>) {
        inputs.append(&mut self.listener.borrow_mut().inputs);
        let has_focus = self.window.isKeyWindow();
        if mem::replace(&mut self.has_focus, has_focus) != has_focus {
            inputs.push(if has_focus { Input::FocusGained } else { Input::FocusLost });
        }
        self.hold_pointer(is_captured && has_focus);
    }

    fn set_full_screen(&mut self, wanted: bool) -> bool {
        if self.window.styleMask().contains(NSWindowStyleMask::FullScreen) != wanted {
            autoreleasepool(|_| self.window.toggleFullScreen(None));
        }
        true
    }

    /// minifb's size is in points, and is stale until a drag has ended.
    fn size(&self, _: &minifb::Window) -> UVec2 {
        let size = self.view.convertSizeToBacking(self.view.bounds().size);
        DVec2::new(size.width, size.height).round().as_uvec2()
    }
}

impl Drop for AppKit {
    fn drop(&mut self) {
        self.hold_pointer(false);
        // SAFETY: it is the monitor that `attach` added.
        unsafe { NSEvent::removeMonitor(&self.monitor) };
    }
}

impl Listener {
    /// NSEvent raises an exception if it is asked for what its type does not have.
    fn handle(&mut self, event: &NSEvent, view: &NSView) {
        use NSEventType as Type;
        match event.r#type() {
            // With Command it is the system's shortcut.
            Type::KeyDown if event.modifierFlags().contains(NSEventModifierFlags::Command) => {}
            Type::KeyDown => {
                self.inputs.extend(from_scan_code(event.keyCode()).map(Input::Press));
                let typed = event.characters().map(|text| text.to_string()).unwrap_or_default();
                let printable = typed.chars().filter(|typed| !typed.is_control() && !FUNCTION_KEYS.contains(typed));
                self.inputs.extend(printable.map(Input::Text));
            }
            Type::KeyUp => self.inputs.extend(from_scan_code(event.keyCode()).map(Input::Release)),
            Type::FlagsChanged => {
                let flags = event.modifierFlags().bits();
                self.inputs.extend(MODIFIER_BITS.map(|(button, bit)| Input::from_button(button, flags & bit != 0)));
                // It is reported only as it toggles.
                if from_scan_code(event.keyCode()) == Some(Button::CapsLock) {
                    self.inputs.extend([Input::Press(Button::CapsLock), Input::Release(Button::CapsLock)]);
                }
            }
            Type::MouseMoved | Type::LeftMouseDragged | Type::RightMouseDragged | Type::OtherMouseDragged => {
                if !mem::take(&mut self.is_warped) {
                    self.inputs.push(Input::MouseMotion(DVec2::new(event.deltaX(), event.deltaY())));
                }
                self.inputs.extend(pixel_under(event, view).map(Input::Pointer));
            }
            Type::LeftMouseDown | Type::RightMouseDown | Type::OtherMouseDown if pixel_under(event, view).is_some() => {
                self.inputs.extend(mouse_button(event).map(Input::Press));
            }
            Type::LeftMouseUp | Type::RightMouseUp | Type::OtherMouseUp => {
                self.inputs.extend(mouse_button(event).map(Input::Release));
            }
            // Momentum would go on changing weapons after the fingers have lifted.
            Type::ScrollWheel if event.momentumPhase() == NSEventPhase::None => {
                let delta = event.scrollingDeltaY();
                if event.hasPreciseScrollingDeltas() {
                    self.wheel.scroll(delta / POINTS_PER_NOTCH, &mut self.inputs);
                } else if delta != 0.0 {
                    // A wheel sends an event for each notch, with an accelerated distance.
                    self.wheel.scroll(delta.signum(), &mut self.inputs);
                }
            }
            _ => {}
        }
    }
}

fn mouse_button(event: &NSEvent) -> Option<Button> {
    MOUSE_BUTTONS.get(event.buttonNumber() as usize).copied()
}

/// The pixel of the picture, from its top left. `None` over the title bar or another window.
fn pixel_under(event: &NSEvent, view: &NSView) -> Option<DVec2> {
    let window = view.window().filter(|window| window.windowNumber() == event.windowNumber())?;
    let point = view.convertPoint_fromView(event.locationInWindow(), None);
    let size = view.bounds().size;
    let is_inside = (0.0..=size.width).contains(&point.x) && (0.0..=size.height).contains(&point.y);
    is_inside.then(|| DVec2::new(point.x, size.height - point.y) * window.backingScaleFactor())
}

/// The menu's Quit would end the process at once. Closing the window lets the game finish its demo first.
fn make_quit_close(window: &NSWindow, main_thread: MainThreadMarker) {
    let bar = NSApplication::sharedApplication(main_thread).mainMenu();
    let Some(menu) = bar.and_then(|bar| bar.itemArray().firstObject()?.submenu()) else { return };
    for item in menu.itemArray().to_vec() {
        if item.action() == Some(sel!(terminate:)) {
            // SAFETY: an NSWindow answers `performClose:`, and the item's reference to it is weak.
            unsafe {
                item.setTarget(Some(window));
                item.setAction(Some(sel!(performClose:)));
            }
        }
    }
}
