//! The window procedure. It subclasses minifb's, and turns messages into input while minifb pumps them.

use std::cell::RefCell;
use std::{io, mem, ptr};

use glam::DVec2;
use halfspace_client::input::{Button, Input};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    MAPVK_VK_TO_VSC_EX, MapVirtualKeyW, ReleaseCapture, SetCapture, VK_F4, VK_MENU,
};
use windows_sys::Win32::UI::Input::{
    GetRawInputData, HRAWINPUT, MOUSE_MOVE_ABSOLUTE, RAWINPUT, RAWINPUTDEVICE, RAWINPUTHEADER, RAWMOUSE, RID_INPUT,
    RIM_TYPEMOUSE, RegisterRawInputDevices,
};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use crate::platform::window::key_codes::from_scan_code;
use crate::platform::window::wheel::Wheel;

/// The HID usage page and usage of a mouse.
const MOUSE_USAGE: [u16; 2] = [1, 2];
/// Absolute devices span 65,536 units, which this makes about a screen's width of mouse counts.
const COUNTS_PER_ABSOLUTE_UNIT: f64 = 1.0 / 32.0;
/// The bits of a mouse message's `wparam` that say which of the five buttons are down.
const HELD_BUTTONS: usize = 0x73;

#[derive(Default)]
struct Listener {
    inputs: Vec<Input>,
    wheel: Wheel,
    /// Where a tablet, or the mouse of a remote desktop, was last.
    absolute_position: Option<DVec2>,
}

thread_local! {
    /// Messages come on the window's own thread. It is never borrowed across a call that may send another.
    static LISTENER: RefCell<Listener> = RefCell::default();
}

pub(super) fn listen(window: HWND) -> io::Result<()> {
    let [page, usage] = MOUSE_USAGE;
    let mouse = RAWINPUTDEVICE { usUsagePage: page, usUsage: usage, dwFlags: 0, hwndTarget: window };
    // SAFETY: the procedure keeps no data with the window, and `mouse` is the one device that is declared.
    let is_listening = unsafe {
        SetWindowSubclass(window, Some(procedure), 0, 0) != 0
            && RegisterRawInputDevices(&mouse, 1, size_of::<RAWINPUTDEVICE>() as u32) != 0
    };
    if is_listening { Ok(()) } else { Err(io::Error::last_os_error()) }
}

pub(super) fn take_inputs() -> Vec<Input> {
    LISTENER.with_borrow_mut(|listener| mem::take(&mut listener.inputs))
}

fn report(inputs: impl IntoIterator<Item = Input>) {
    LISTENER.with_borrow_mut(|listener| listener.inputs.extend(inputs));
}

unsafe extern "system" fn procedure(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
    _subclass: usize,
    _data: usize,
) -> LRESULT {
    match message {
        // minifb would swallow Alt+F4.
        WM_SYSKEYDOWN if wparam == usize::from(VK_F4) => {
            // SAFETY: the message carries no pointer.
            unsafe { PostMessageW(window, WM_CLOSE, 0, 0) };
        }
        WM_KEYDOWN | WM_SYSKEYDOWN => key(window, lparam, wparam, true),
        WM_KEYUP | WM_SYSKEYUP => key(window, lparam, wparam, false),
        WM_CHAR => report(char::from_u32(wparam as u32).filter(|typed| !typed.is_control()).map(Input::Text)),
        // Alt with a letter would look for a menu, and beep.
        WM_SYSCHAR => return 0,
        WM_INPUT => raw_motion(lparam as HRAWINPUT),
        WM_MOUSEMOVE => report([Input::Pointer(DVec2::new(low_word(lparam).into(), high_word(lparam).into()))]),
        WM_LBUTTONDOWN | WM_LBUTTONUP => click(window, Button::MouseLeft, message == WM_LBUTTONDOWN, wparam),
        WM_MBUTTONDOWN | WM_MBUTTONUP => click(window, Button::MouseMiddle, message == WM_MBUTTONDOWN, wparam),
        WM_RBUTTONDOWN | WM_RBUTTONUP => click(window, Button::MouseRight, message == WM_RBUTTONDOWN, wparam),
        WM_XBUTTONDOWN | WM_XBUTTONUP => {
            let is_back = high_word(wparam as isize) as u16 == XBUTTON1;
            let button = if is_back { Button::MouseBack } else { Button::MouseForward };
            click(window, button, message == WM_XBUTTONDOWN, wparam);
        }
        WM_MOUSEWHEEL => {
            let notches = f64::from(high_word(wparam as isize)) / f64::from(WHEEL_DELTA);
            LISTENER.with_borrow_mut(|listener| listener.wheel.scroll(notches, &mut listener.inputs));
        }
        WM_SETFOCUS => report([Input::FocusGained]),
        WM_KILLFOCUS => report([Input::FocusLost]),
        // SAFETY: with this message, `lparam` points to the place that Windows suggests on the new monitor.
        WM_DPICHANGED => unsafe {
            let RECT { left, top, right, bottom } = *(lparam as *const RECT);
            SetWindowPos(window, ptr::null_mut(), left, top, right - left, bottom - top, SWP_NOZORDER | SWP_NOACTIVATE);
        },
        _ => {}
    }
    // SAFETY: the message is passed on as it came.
    unsafe { DefSubclassProc(window, message, wparam, lparam) }
}

fn key(window: HWND, lparam: LPARAM, virtual_key: WPARAM, is_down: bool) {
    let Some(button) = from_scan_code(scan_code(lparam, virtual_key)) else { return };
    match button {
        Button::LeftCtrl if is_part_of_alt_gr(window) => {}
        // While both are held, Windows reports only the later release.
        Button::LeftShift | Button::RightShift if !is_down => {
            report([Button::LeftShift, Button::RightShift].map(Input::Release));
        }
        _ => report([Input::from_button(button, is_down)]),
    }
}

/// A key message's scan code, with 0x100 for an extended key.
fn scan_code(lparam: LPARAM, virtual_key: WPARAM) -> u16 {
    let flags = high_word(lparam) as u16;
    if flags & 0xff != 0 {
        return flags & 0x1ff;
    }
    // On-screen keyboards may send none.
    // SAFETY: it takes and gives numbers.
    let [code, prefix, ..] = unsafe { MapVirtualKeyW(virtual_key as u32, MAPVK_VK_TO_VSC_EX) }.to_le_bytes();
    u16::from_le_bytes([code, u8::from(prefix != 0)])
}

/// Windows reports AltGr as the left Ctrl and then the right Alt, at the same time.
fn is_part_of_alt_gr(window: HWND) -> bool {
    let mut next = MSG::default();
    // SAFETY: the pointer is to a local, and the message stays in the queue.
    let (is_queued, time) =
        unsafe { (PeekMessageW(&mut next, window, WM_KEYFIRST, WM_KEYLAST, PM_NOREMOVE) != 0, GetMessageTime()) };
    let is_right_alt = next.wParam == usize::from(VK_MENU) && high_word(next.lParam) as u32 & KF_EXTENDED != 0;
    is_queued && is_right_alt && next.time == time as u32
}

/// The capture makes a release arrive even if the pointer has left the window.
fn click(window: HWND, button: Button, is_down: bool, wparam: WPARAM) {
    report([Input::from_button(button, is_down)]);
    // SAFETY: neither takes a pointer.
    unsafe {
        if is_down {
            SetCapture(window);
        } else if wparam & HELD_BUTTONS == 0 {
            ReleaseCapture();
        }
    }
}

fn raw_motion(handle: HRAWINPUT) {
    let Some(mouse) = read_mouse(handle) else { return };
    let value = DVec2::new(mouse.lLastX.into(), mouse.lLastY.into());
    LISTENER.with_borrow_mut(|listener| {
        let motion = if mouse.usFlags & MOUSE_MOVE_ABSOLUTE == 0 {
            value
        } else {
            let last = listener.absolute_position.replace(value).unwrap_or(value);
            (value - last) * COUNTS_PER_ABSOLUTE_UNIT
        };
        listener.inputs.push(Input::MouseMotion(motion));
    });
}

fn read_mouse(handle: HRAWINPUT) -> Option<RAWMOUSE> {
    let mut raw = RAWINPUT::default();
    let mut size = size_of::<RAWINPUT>() as u32;
    // SAFETY: the buffer has the size that is stated, and the header says which member of the union was written.
    unsafe {
        let read =
            GetRawInputData(handle, RID_INPUT, (&raw mut raw).cast(), &mut size, size_of::<RAWINPUTHEADER>() as u32);
        (read != u32::MAX && raw.header.dwType == RIM_TYPEMOUSE).then_some(raw.data.mouse)
    }
}

fn low_word(parameter: isize) -> i16 {
    parameter as i16
}

fn high_word(parameter: isize) -> i16 {
    (parameter >> 16) as i16
}
