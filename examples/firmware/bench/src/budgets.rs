//! The most instructions that each kind of call may take, up to its last byte. `xtask` has this
//! module too.

/// A call that changes one register.
pub const ONE_REGISTER: u32 = 700;
/// A call that changes a few registers together.
pub const GROUP: u32 = 2_200;
/// One edge of an AD989x, which may be two registers.
pub const AD989X_EDGE: u32 = 1_000;
/// One register of an AD989x, found by its name.
pub const AD989X_BY_NAME: u32 = 5_000;
/// Another field on an AD989x.
pub const AD989X_FIELD: u32 = 40_000;
/// A figure that is only reported.
pub const NONE: u32 = 0;
