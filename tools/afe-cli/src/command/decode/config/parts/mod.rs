//! The calls to offer to each family's builder.

mod ad984x;
mod ad989x;
mod adi;
mod tlv990;
mod vsp226x;

pub use self::ad984x::clone as ad984x;
pub use self::ad989x::clone as ad989x;
pub use self::tlv990::clone as tlv990;
pub use self::vsp226x::{clone_vsp2264 as vsp2264, clone_vsp2265 as vsp2265};

use afe_common::FrontEnd;

use super::board::{Board, Command, Words};
use super::call::{Call, Source, call, copy, rounded};
use super::chain::{Chain, Settings, Verdict};
use super::module::{Argument, Module};
use crate::driver::Word;

/// On the TI parts, a register is a word.
fn whole_words(driver: &impl FrontEnd) -> Words {
    driver.registers().filter_map(|r| Some((r.address(), r.value()?))).collect()
}
