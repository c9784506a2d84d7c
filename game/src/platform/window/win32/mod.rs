//! The Windows backend. It adds what minifb lacks: raw mouse motion, a clipped pointer, the Alt keys, full screen, DPI
//! awareness and the icon.

mod full_screen;
mod messages;

use std::ptr;

use full_screen::Windowed;
use glam::{IVec2, UVec2};
use halfspace_client::input::Input;
use windows_sys::Win32::Foundation::{HWND, POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::ClientToScreen;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::HiDpi::{DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2, SetProcessDpiAwarenessContext};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    ClipCursor, GetClientRect, GetClipCursor, GetForegroundWindow, GetSystemMetrics, ICON_BIG, ICON_SMALL, IMAGE_ICON,
    LR_DEFAULTCOLOR, LoadImageW, SM_CXICON, SM_CXSMICON, SendMessageW, WM_SETICON,
};

use super::backend::Backend;

/// The resource that `build.rs` embeds the icon as.
const ICON_RESOURCE: usize = 1;

pub(super) struct Win32 {
    window: HWND,
    is_clipped: bool,
    /// What to go back to, while the window fills the screen.
    windowed: Option<Windowed>,
}

/// Keeps Windows from stretching the picture on a dense display. Call it before the window is made.
pub(super) fn declare_dpi_awareness() {
    // SAFETY: it takes a constant. It fails only if the user has chosen another mode, which then holds.
    unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2) };
}

impl Win32 {
    pub(super) fn attach(window: &minifb::Window) -> std::io::Result<Self> {
        let window: HWND = window.get_window_handle();
        messages::listen(window)?;
        set_icon(window);
        Ok(Self { window, is_clipped: false, windowed: None })
    }

    fn client_size(&self) -> IVec2 {
        let mut client = RECT::default();
        // SAFETY: the pointer is to a local. A window that has been closed leaves it empty.
        unsafe { GetClientRect(self.window, &mut client) };
        IVec2::new(client.right, client.bottom)
    }

    /// Keeps the pointer in the client area. The clip is shared by all programs, and any of them may have changed it.
    fn clip_pointer(&mut self, wanted: bool) {
        let size = self.client_size();
        let mut corner = POINT::default();
        let mut old = RECT::default();
        // SAFETY: every pointer is to a local, or is null where that means no clip.
        unsafe {
            let wanted = wanted && GetForegroundWindow() == self.window;
            if wanted {
                ClientToScreen(self.window, &mut corner);
                GetClipCursor(&mut old);
                let clip = RECT { left: corner.x, top: corner.y, right: corner.x + size.x, bottom: corner.y + size.y };
                if [old.left, old.top, old.right, old.bottom] != [clip.left, clip.top, clip.right, clip.bottom] {
                    ClipCursor(&clip);
                }
            } else if self.is_clipped {
                ClipCursor(ptr::null());
            }
            self.is_clipped = wanted;
        }
    }
}

impl Backend for Win32 {
    fn poll(&mut self, _: &mut minifb::Window, is_captured: bool, inputs: &mut Vec<Input>) {
        self.clip_pointer(is_captured);
        inputs.append(&mut messages::take_inputs());
    }

    fn set_full_screen(&mut self, wanted: bool) -> bool {
        if !wanted {
            if let Some(windowed) = self.windowed.take() {
                windowed.restore(self.window);
            }
        } else if self.windowed.is_none() {
            self.windowed = full_screen::enter(self.window);
        }
        self.windowed.is_some() == wanted
    }

    /// minifb misses the change if Windows shrinks a new window to fit the screen.
    fn size(&self, _: &minifb::Window) -> UVec2 {
        self.client_size().as_uvec2()
    }
}

impl Drop for Win32 {
    fn drop(&mut self) {
        self.clip_pointer(false);
    }
}

/// A program that was built with no resource compiler has no icon, and keeps the system's.
fn set_icon(window: HWND) {
    for (slot, metric) in [(ICON_BIG, SM_CXICON), (ICON_SMALL, SM_CXSMICON)] {
        // SAFETY: a small number in place of a name is a resource's id, and the icon lives as long as the process.
        unsafe {
            let size = GetSystemMetrics(metric);
            let name = ptr::without_provenance(ICON_RESOURCE);
            let icon = LoadImageW(GetModuleHandleW(ptr::null()), name, IMAGE_ICON, size, size, LR_DEFAULTCOLOR);
            SendMessageW(window, WM_SETICON, slot as usize, icon as isize);
        }
    }
}
