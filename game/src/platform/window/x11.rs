//! The X11 input backend. It adds what minifb lacks: raw mouse motion, pointer grab, scan codes and full screen. Text
//! and the pointer's position come through it too, so that all input is in one order.
//!
//! Events come over a second connection, since minifb drains its own. The grab must be made on minifb's, or it would be
//! refused whenever a mouse button is down.

use std::collections::BTreeMap;
use std::error::Error;
use std::{iter, mem, ptr};

use glam::DVec2;
use halfspace_client::input::{Button, Input};
use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11_dl::xlib::{self, Xlib};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::{self, ConnectionExt as _, Fp3232, RawMotionEvent, ValuatorMode, XIEventMask};
use x11rb::protocol::xproto::{self, ConnectionExt as _, EventMask, NotifyDetail, NotifyMode};
use x11rb::rust_connection::RustConnection;

use super::backend::Backend;
use super::key_codes::from_scan_code;

/// An X key code is the evdev scan code plus this.
const KEY_CODE_OFFSET: u8 = 8;
/// Absolute devices span some 32,768 units, which this makes about a screen's width of mouse counts.
const COUNTS_PER_ABSOLUTE_UNIT: f64 = 1.0 / 16.0;

type X11Result<T = ()> = Result<T, Box<dyn Error>>;

pub(super) struct X11Input {
    connection: RustConnection,
    root: xproto::Window,
    window: xproto::Window,
    xlib: Xlib,
    pointers: BTreeMap<xinput::DeviceId, Pointer>,
    /// The user's button mapping, such as a left-handed one. Raw events do not apply it.
    button_map: Vec<u8>,
    has_focus: bool,
    is_hovered: bool,
    is_grabbed: bool,
}

/// How a pointing device reports motion.
enum Pointer {
    Relative,
    /// A tablet or a virtual machine's mouse, with its last position on each axis.
    Absolute([Option<f64>; 2]),
}

impl X11Input {
    pub(super) fn attach(window: &minifb::Window) -> X11Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots[screen].root;
        let window = window.get_window_handle() as xproto::Window;

        // Before version 2.1, raw events stop while another connection holds a grab.
        let version = connection.xinput_xi_query_version(2, 1)?.reply()?;
        if (version.major_version, version.minor_version) < (2, 1) {
            return Err("XInput is older than 2.1".into());
        }
        let raw = XIEventMask::RAW_MOTION | XIEventMask::RAW_BUTTON_PRESS | XIEventMask::RAW_BUTTON_RELEASE;
        let masks = [(xinput::Device::ALL_MASTER, raw), (xinput::Device::ALL, XIEventMask::HIERARCHY)]
            .map(|(devices, mask)| xinput::EventMask { deviceid: devices.into(), mask: vec![mask] });
        connection.xinput_xi_select_events(root, &masks)?.check()?;

        let xlib = Xlib::open()?;
        let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE | EventMask::FOCUS_CHANGE;
        let pointer = EventMask::POINTER_MOTION | EventMask::ENTER_WINDOW | EventMask::LEAVE_WINDOW;
        let attributes = xproto::ChangeWindowAttributesAux::new().event_mask(keys | pointer);
        connection.change_window_attributes(window, &attributes)?.check()?;
        let is_hovered = connection.query_pointer(root)?.reply()?.child == window;
        let button_map = button_map(&connection)?;
        // Without a window manager no focus event ever arrives, so assume focus until one says otherwise.
        let has_focus = true;
        let pointers = BTreeMap::new();
        Ok(Self { connection, root, window, xlib, pointers, button_map, has_focus, is_hovered, is_grabbed: false })
    }

    /// Grabs or releases the pointer. A grab fails until the window is mapped, so call this every frame.
    fn grab(&mut self, window: &minifb::Window, wanted: bool) {
        let Some(display) = display_of(window).filter(|_| wanted != self.is_grabbed) else { return };
        let id = xlib::Window::from(self.window);
        // SAFETY: the display is minifb's, which is open while its window is borrowed and is used by this thread only.
        unsafe {
            if wanted {
                let mode = xlib::GrabModeAsync;
                let status = (self.xlib.XGrabPointer)(display, id, xlib::True, 0, mode, mode, id, 0, xlib::CurrentTime);
                self.is_grabbed = status == xlib::GrabSuccess;
            } else {
                (self.xlib.XUngrabPointer)(display, xlib::CurrentTime);
                (self.xlib.XFlush)(display);
                self.is_grabbed = false;
            }
        }
    }

    /// Asks the window manager to enter or leave full screen.
    fn request_full_screen(&self, wanted: bool) -> X11Result {
        const FROM_APPLICATION: u32 = 1;
        let atom = |name: &[u8]| -> X11Result<_> { Ok(self.connection.intern_atom(false, name)?.reply()?.atom) };
        let request = [wanted.into(), atom(b"_NET_WM_STATE_FULLSCREEN")?, 0, FROM_APPLICATION, 0];
        let message = xproto::ClientMessageEvent::new(32, self.window, atom(b"_NET_WM_STATE")?, request);
        let manager = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        Ok(self.connection.send_event(false, self.root, manager, message)?.check()?)
    }

    fn read_events(&mut self, window: &minifb::Window, inputs: &mut Vec<Input>) {
        let events: Vec<Event> = iter::from_fn(|| self.connection.poll_for_event().ok().flatten()).collect();
        let mut events = events.iter().peekable();
        while let Some(event) = events.next() {
            let input = match event {
                Event::KeyPress(press) => {
                    inputs.extend(key(press.detail).map(Input::Press));
                    self.typed_character(window, press).map(Input::Text)
                }
                Event::MotionNotify(moved) => {
                    self.is_hovered = true;
                    Some(Input::Pointer(DVec2::new(moved.event_x.into(), moved.event_y.into())))
                }
                Event::EnterNotify(crossing) | Event::LeaveNotify(crossing) => {
                    if crossing.mode == NotifyMode::NORMAL {
                        self.is_hovered = matches!(event, Event::EnterNotify(_));
                    }
                    None
                }
                Event::KeyRelease(release) if events.peek().is_some_and(|next| is_auto_repeat(release, next)) => None,
                Event::KeyRelease(release) => key(release.detail).map(Input::Release),
                // Raw events come from the whole screen.
                Event::XinputRawButtonPress(press) if self.has_focus && (self.is_grabbed || self.is_hovered) => {
                    self.mouse_button(press.detail).map(Input::Press)
                }
                Event::XinputRawButtonRelease(release) => self.mouse_button(release.detail).map(Input::Release),
                Event::XinputRawMotion(motion) => Some(Input::MouseMotion(self.motion(motion))),
                // A newly connected device may reuse the id of a removed one.
                Event::XinputHierarchy(_) => {
                    self.pointers.clear();
                    None
                }
                Event::MappingNotify(change) if change.request == xproto::Mapping::POINTER => {
                    self.button_map = button_map(&self.connection).unwrap_or_default();
                    None
                }
                Event::FocusIn(_) => {
                    self.has_focus = true;
                    Some(Input::FocusGained)
                }
                Event::FocusOut(lost) if lost.detail != NotifyDetail::POINTER => {
                    // A keyboard grab, as for a volume key, is only temporary, but releases are lost during it.
                    self.has_focus = lost.mode == NotifyMode::GRAB;
                    if self.has_focus {
                        inputs.extend((0..=u8::MAX).filter_map(key).map(Input::Release));
                    }
                    (!self.has_focus).then_some(Input::FocusLost)
                }
                _ => None,
            };
            inputs.extend(input);
        }
    }

    /// The character that a key types in the user's layout, if it is printable Latin-1.
    fn typed_character(&self, window: &minifb::Window, press: &xproto::KeyPressEvent) -> Option<char> {
        let display = display_of(window)?;
        let mut byte = 0u8;
        // SAFETY: an XKeyEvent is numbers and a pointer, for which zero will do; the display is as in `grab`; and the
        // buffer holds the one byte that is asked for.
        unsafe {
            let keycode = press.detail.into();
            let state = press.state.into();
            let mut event = xlib::XKeyEvent { type_: xlib::KeyPress, display, keycode, state, ..mem::zeroed() };
            (self.xlib.XLookupString)(&mut event, (&raw mut byte).cast(), 1, ptr::null_mut(), ptr::null_mut());
        }
        Some(char::from(byte)).filter(|typed| !typed.is_control())
    }

    fn mouse_button(&self, raw: u32) -> Option<Button> {
        let mapped = raw.checked_sub(1).and_then(|index| self.button_map.get(index as usize));
        Some(match mapped.map_or(raw, |&number| number.into()) {
            1 => Button::MouseLeft,
            2 => Button::MouseMiddle,
            3 => Button::MouseRight,
            4 => Button::WheelUp,
            5 => Button::WheelDown,
            8 => Button::MouseBack,
            9 => Button::MouseForward,
            _ => return None,
        })
    }

    fn motion(&mut self, event: &RawMotionEvent) -> DVec2 {
        let pointer = self.pointers.entry(event.sourceid).or_insert_with(|| {
            let is_absolute = is_absolute(&self.connection, event.sourceid).unwrap_or(false);
            if is_absolute { Pointer::Absolute([None; 2]) } else { Pointer::Relative }
        });
        // There is a value for each bit that is set in the mask, and x and y come first.
        let axes = (0..2).filter(|axis| event.valuator_mask.first().is_some_and(|mask| mask >> axis & 1 != 0));
        let mut motion = DVec2::ZERO;
        for (axis, value) in axes.zip(event.axisvalues_raw.iter().map(fixed_to_f64)) {
            motion[axis] = match pointer {
                Pointer::Relative => value,
                Pointer::Absolute(last) => {
                    last[axis].replace(value).map_or(0.0, |last| (value - last) * COUNTS_PER_ABSOLUTE_UNIT)
                }
            };
        }
        motion
    }
}

impl Backend for X11Input {
    fn poll(&mut self, window: &mut minifb::Window, is_captured: bool, inputs: &mut Vec<Input>) {
        self.grab(window, is_captured);
        self.read_events(window, inputs);
    }

    fn set_full_screen(&mut self, wanted: bool) -> bool {
        self.request_full_screen(wanted).is_ok()
    }
}

fn display_of(window: &minifb::Window) -> Option<*mut xlib::Display> {
    let RawDisplayHandle::Xlib(handle) = window.display_handle().ok()?.as_raw() else { return None };
    Some(handle.display?.as_ptr().cast())
}

fn button_map(connection: &RustConnection) -> X11Result<Vec<u8>> {
    Ok(connection.get_pointer_mapping()?.reply()?.map)
}

fn is_absolute(connection: &RustConnection, device: xinput::DeviceId) -> X11Result<bool> {
    let devices = connection.xinput_xi_query_device(device)?.reply()?.infos;
    let mut axes = devices.iter().flat_map(|device| &device.classes).filter_map(|class| class.data.as_valuator());
    Ok(axes.any(|axis| axis.number == 0 && axis.mode == ValuatorMode::ABSOLUTE))
}

/// X reports auto-repeat as a release and a press with the same time. The press must still count: Xorg reports even a
/// first press this way to the second of two connections that listen to one window.
fn is_auto_repeat(release: &xproto::KeyReleaseEvent, next: &Event) -> bool {
    matches!(next, Event::KeyPress(press) if (press.detail, press.time) == (release.detail, release.time))
}

fn key(code: xproto::Keycode) -> Option<Button> {
    from_scan_code(code.checked_sub(KEY_CODE_OFFSET)?.into())
}

fn fixed_to_f64(fixed: &Fp3232) -> f64 {
    f64::from(fixed.integral) + f64::from(fixed.frac) / (1u64 << 32) as f64
}
