//! Picks an instruction set, and compiles functions for it.

use fearless_simd::Level;

use crate::render::settings;

/// The instruction set that `setting` selects on this CPU.
pub(crate) fn simd_level(setting: settings::Simd) -> Level {
    match (setting, Level::new()) {
        (settings::Simd::Off, _) => Level::fallback(),
        #[cfg(target_arch = "x86_64")]
        (settings::Simd::Avx2, best) => best.as_avx2().map_or(best, Level::Avx2),
        (_, best) => best,
    }
}

/// Calls a SIMD function with a level's token. Unlike `fearless_simd::dispatch!`, it keeps to the given level even in a
/// build for a better CPU, and runs the scalar fallback (the plain twin) where there is only SSE.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $work:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => $work,
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => $work,
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $work,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            fearless_simd::Level::WasmSimd128($simd) => $work,
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $work
            }
        }
    };
}

/// Compiles `$work`, and all that is inlined into it, with the instruction set of a token of type `S`. Every SIMD
/// function that is not inlined needs this. Keep such functions many and small: a large one takes minutes to compile.
///
/// In such code, loop over an array by reference: by value, the compiler may leave the loop rolled and in memory.
///
/// It does what `Simd::vectorize` does, with the same features, but in a function that is nested in the caller. So a
/// profile shows `draw_sprite::avx2`, where it would show every loop as `vectorize_avx2`.
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {{
        let level = fearless_simd::Simd::level($simd);
        let work = $crate::render::simd::dispatch::as_fn_once(
            #[inline(always)]
            || $work,
        );
        $crate::render::simd::dispatch::with_target_features!(level, work)
    }};
}

#[cfg(target_arch = "x86_64")]
macro_rules! with_target_features {
    ($level:ident, $work:ident) => {{
        #[target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave")]
        fn avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "adx,aes,bmi1,bmi2,cmpxchg16b,fma,fxsr,gfni,lzcnt,movbe,pclmulqdq,popcnt,rdrand")]
        #[target_feature(enable = "avx512bitalg,avx512bw,avx512cd,avx512dq,avx512f,avx512ifma,avx512vbmi,avx512vbmi2")]
        #[target_feature(enable = "avx512vl,avx512vnni,avx512vpopcntdq,rdseed,sha,vaes,vpclmulqdq")]
        #[target_feature(enable = "xsave,xsavec,xsaveopt,xsaves")]
        fn avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // The conditions are constant, so `$work` is compiled only once for each token.
        if const { <S::u32s as fearless_simd::SimdBase<S>>::LEN == 16 } {
            assert!($level.as_avx512().is_some());
            // SAFETY: the token proves that the CPU has these features.
            unsafe { avx512($work) }
        } else if const { <S::u32s as fearless_simd::SimdBase<S>>::LEN == 8 } {
            assert!($level.as_avx2().is_some());
            // SAFETY: the token proves that the CPU has these features.
            unsafe { avx2($work) }
        } else {
            $crate::render::simd::dispatch::out_of_line($work)
        }
    }};
}

/// NEON and WebAssembly's SIMD are features of the whole build.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! with_target_features {
    ($level:ident, $work:ident) => {{
        let _ = $level;
        #[inline(never)]
        fn simd<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        simd($work)
    }};
}

/// A closure of any other kind would be called through a shim, which is not inlined.
#[inline(always)]
pub(crate) fn as_fn_once<R, F: FnOnce() -> R>(work: F) -> F {
    work
}

#[cfg(target_arch = "x86_64")]
#[inline(never)]
pub(crate) fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

pub(crate) use vectorized;
pub(crate) use with_simd;
pub(crate) use with_target_features;
