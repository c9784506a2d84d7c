//! Borderless full screen: the window loses its frame and covers its monitor. The display mode is not changed.

use std::ptr;

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::{GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromWindow};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GWL_STYLE, GetWindowLongW, GetWindowPlacement, HWND_TOP, SWP_FRAMECHANGED, SWP_NOMOVE, SWP_NOOWNERZORDER,
    SWP_NOSIZE, SWP_NOZORDER, SetWindowLongW, SetWindowPlacement, SetWindowPos, WINDOWPLACEMENT, WS_MAXIMIZE,
    WS_OVERLAPPEDWINDOW,
};

/// The window's frame and place before it filled the screen.
pub(super) struct Windowed {
    style: i32,
    placement: WINDOWPLACEMENT,
}

/// `None` if the window or its monitor is gone.
pub(super) fn enter(window: HWND) -> Option<Windowed> {
    let mut placement = WINDOWPLACEMENT { length: size_of::<WINDOWPLACEMENT>() as u32, ..Default::default() };
    let mut monitor = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..Default::default() };
    // SAFETY: the pointers are to locals that state their own sizes.
    unsafe {
        let nearest = MonitorFromWindow(window, MONITOR_DEFAULTTONEAREST);
        if GetWindowPlacement(window, &mut placement) == 0 || GetMonitorInfoW(nearest, &mut monitor) == 0 {
            return None;
        }
        // A maximised window would be kept clear of the taskbar.
        let style = GetWindowLongW(window, GWL_STYLE) & !WS_MAXIMIZE as i32;
        SetWindowLongW(window, GWL_STYLE, style & !WS_OVERLAPPEDWINDOW as i32);
        let RECT { left, top, right, bottom } = monitor.rcMonitor;
        SetWindowPos(window, HWND_TOP, left, top, right - left, bottom - top, SWP_NOOWNERZORDER | SWP_FRAMECHANGED);
        Some(Windowed { style, placement })
    }
}

impl Windowed {
    pub(super) fn restore(self, window: HWND) {
        let frame_only = SWP_NOMOVE | SWP_NOSIZE | SWP_NOZORDER | SWP_NOOWNERZORDER | SWP_FRAMECHANGED;
        // SAFETY: the placement is one that Windows gave.
        unsafe {
            SetWindowLongW(window, GWL_STYLE, self.style);
            SetWindowPlacement(window, &self.placement);
            SetWindowPos(window, ptr::null_mut(), 0, 0, 0, 0, frame_only);
        }
    }
}
