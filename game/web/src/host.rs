//! What the player asks of its host: clocks, and somewhere to report. Natively, where only tests run it, time stands
//! still.

pub(crate) use system::{date, uptime, warn};

#[cfg(target_family = "wasm")]
mod system {
    use std::time::Duration;

    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance, js_name = now)]
        fn performance_now() -> f64;

        /// Milliseconds since 1970.
        #[wasm_bindgen(js_namespace = Date, js_name = now)]
        pub(crate) fn date() -> f64;

        /// Writes to the browser's console.
        #[wasm_bindgen(js_namespace = console)]
        pub(crate) fn warn(message: &str);

        /// Raises the window's `error` event.
        #[wasm_bindgen(js_name = reportError)]
        fn report_error(message: &str);
    }

    /// The time since the page was opened.
    pub(crate) fn uptime() -> Duration {
        Duration::from_secs_f64(performance_now() / 1000.0)
    }

    /// Without this, all that the page learns of a panic is "unreachable".
    #[wasm_bindgen(start)]
    fn report_panics() {
        std::panic::set_hook(Box::new(|panic| report_error(&panic.to_string())));
    }

    /// Only network play asks for random bytes, and a browser has none.
    fn no_random_bytes(_: &mut [u8]) -> Result<(), getrandom::Error> {
        Err(getrandom::Error::UNSUPPORTED)
    }

    getrandom::register_custom_getrandom!(no_random_bytes);
}

#[cfg(not(target_family = "wasm"))]
mod system {
    use std::time::Duration;

    pub(crate) fn date() -> f64 {
        0.0
    }

    pub(crate) fn warn(message: &str) {
        eprintln!("warning: {message}");
    }

    pub(crate) fn uptime() -> Duration {
        Duration::ZERO
    }
}
