//! What the two ADI families share.

use afe_sim::Chip;

use super::*;

pub const WORD_BITS: u8 = 6;

/// The steps of the power-up sequence, as far as the model knows where they are.
pub fn sequence(chip: &Chip) -> Vec<Command> {
    let step = |(name, rest)| {
        let register = chip.register(name)?;
        Some(Command { rest, ..Command::new(name, register.address(), register.offset()) })
    };
    [("TGCORE_RSTB", 1), ("PREVENTUPDATE", 0)].into_iter().filter_map(step).collect()
}

/// Adds a register's value to its one or two words.
pub fn place(words: &mut Words, address: u16, offset: u8, width: u8, value: u16) {
    for half in 0..(offset + width).div_ceil(WORD_BITS) {
        let bits = (value << offset >> (half * WORD_BITS)) % (1 << WORD_BITS);
        *words.entry(address + u16::from(half)).or_default() |= bits;
    }
}

/// Offers the settings that have the same names in both.
macro_rules! offer_shared {
    ($chain:ident, $goal:ident, $read:path, edges: $edges:expr) => {
        if let Some(gain) = $read($goal.gain()).map(|gain| rounded(gain, P::GAIN)) {
            $chain.offer([call!(gain(gain))]);
        }
        copy!($chain, $goal, $read: gain_code, black_level, black_clamp, pxga_enabled);
        if let Some(gains) = $read($goal.pxga_gains()) {
            let gains = gains.map(|gain| rounded(gain, P::PXGA));
            // Setting the gains turns the PxGA on.
            let enabling = $read($goal.pxga_enabled()).map(|is_on| call!(pxga_enabled(is_on)));
            $chain.offer([call!(pxga_gains(gains))].into_iter().chain(enabling));
        }
        copy!($chain, $goal, $read: steering, data_output, power_mode, outputs_enabled);
        // Either may be too close to where the other starts.
        let sampling = [Edge::Shp, Edge::Shd].into_iter().filter_map(|edge| {
            $read($goal.edge(edge)).map(|position| call!(edge(edge, position)))
        });
        $chain.offer(sampling);
        copy!($chain, $goal, $read:
            edge for $edges, h1_inverted, rg_inverted,
            drive for [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg],
        );
    };
}

pub(super) use offer_shared;
