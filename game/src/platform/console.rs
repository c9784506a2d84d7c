//! Windows' console. The game is a windowed program there, so that Explorer opens no console for it, and it joins the
//! console of a terminal that starts it.

use std::ptr;

use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MB_OK, MessageBoxW};

/// Joins the parent's console, if it has one. Output that is redirected stays so.
pub fn attach() {
    // SAFETY: it takes a constant.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

/// Shows `error` in a message box, if there is nowhere to print it.
pub fn show_unprinted(error: &str) {
    let [text, title] = [error, "Halfspace"].map(|text| text.encode_utf16().chain([0]).collect::<Vec<u16>>());
    // SAFETY: both strings end in a zero, and outlive the call.
    unsafe {
        if GetStdHandle(STD_ERROR_HANDLE).is_null() {
            MessageBoxW(ptr::null_mut(), text.as_ptr(), title.as_ptr(), MB_OK | MB_ICONERROR);
        }
    }
}
