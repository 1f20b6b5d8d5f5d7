//! Makes GMP zero all memory that it frees, since rug's integers hold masks and plaintexts.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::sync::Once;

use zeroize::Zeroize;

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

pub(super) fn install() {
    static INSTALLED: Once = Once::new();
    // SAFETY: the replacements use the C allocator, as GMP's defaults do, so a block from either
    // may be freed by the other.
    INSTALLED.call_once(|| unsafe {
        gmp_mpfr_sys::gmp::set_memory_functions(None, Some(move_block), Some(wipe_block));
    });
}

unsafe extern "C" fn wipe_block(block: *mut c_void, size: usize) {
    // SAFETY: GMP passes a block from the C allocator, with its size, and never uses it again.
    unsafe {
        let bytes = block.cast::<std::mem::MaybeUninit<u8>>();
        std::slice::from_raw_parts_mut(bytes, size).zeroize();
        free(block);
    }
}

unsafe extern "C" fn move_block(old: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    let new = malloc(size);
    if new.is_null() {
        std::process::abort();
    }
    // SAFETY: the blocks are distinct, and each is at least as long as what is copied.
    unsafe {
        std::ptr::copy_nonoverlapping(old.cast::<u8>(), new.cast::<u8>(), old_size.min(size));
        wipe_block(old, old_size);
    }
    new
}
