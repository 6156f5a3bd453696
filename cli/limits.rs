//! Life under `ulimit`.

use std::sync::Arc;

use signal_hook::{
    consts::{SIGABRT, SIGXFSZ},
    flag,
};
use weyl_commands::Failure;

use crate::signals::cannot;

/// Makes a write beyond `ulimit -f` fail like any other. Under `ulimit -v`, Rust, GMP and FLINT all abort when
/// memory runs out, and that becomes the status of a limit.
pub fn survive() -> Result<(), Failure> {
    flag::register(SIGXFSZ, Arc::default()).map_err(cannot)?;
    if weyl_protocol::address_space().is_some() {
        let status = Failure::Limit(String::new()).status();
        flag::register_conditional_shutdown(SIGABRT, status, Arc::new(true.into())).map_err(cannot)?;
        #[cfg(target_env = "gnu")]
        use_one_arena();
    }
    Ok(())
}

/// The C library would reserve 64 MB of addresses for each thread, until none are left for stacks.
#[cfg(target_env = "gnu")]
#[allow(unsafe_code, reason = "no safe crate sets this")]
fn use_one_arena() {
    // SAFETY: it takes any numbers, and no other thread has started.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
}
