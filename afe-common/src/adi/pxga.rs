//! The pixel gain amplifier's four channels.

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::quantity::gain::law::gain_of;
use crate::{Gain, GainLaw, Invalid};

/// The codes nearest to `gains`.
pub const fn codes(law: GainLaw, gains: [Gain; 4]) -> Result<[u16; 4], Invalid> {
    let mut codes = [0; 4];
    let mut channel = 0;
    while channel < codes.len() {
        codes[channel] = attempt!(check::indexed(law.code(gains[channel]), channel));
        channel += 1;
    }
    Ok(codes)
}

/// The gains of `codes`, each of which must exist.
pub const fn gains(law: GainLaw, codes: [u16; 4]) -> Result<[Gain; 4], Invalid> {
    let mut gains = [law.min(); 4];
    let mut channel = 0;
    while channel < gains.len() {
        gains[channel] = attempt!(check::indexed(law.gain(codes[channel]), channel));
        channel += 1;
    }
    Ok(gains)
}

/// The gains of codes read from six-bit registers.
pub fn gains_of(law: GainLaw, codes: [u16; 4]) -> [Gain; 4] {
    codes.map(|code| gain_of(law, code))
}

/// The gains that make four channels equal, given their `means` above black at the gains `now`.
///
/// They are centred in the amplifier's range, so repeated calls do not drift toward either end.
pub fn white_balance(
    law: GainLaw,
    is_steered: bool,
    now: [Gain; 4],
    means: [u32; 4],
) -> Result<[Gain; 4], Invalid> {
    if !is_steered {
        return Err(check::broken_rule("white balance", "it needs a steering mode"));
    }
    let mut wanted = [0; 4];
    let (mut lowest, mut highest) = (i32::MAX, i32::MIN);
    for (channel, ((wanted, now), mean)) in wanted.iter_mut().zip(now).zip(means).enumerate() {
        let lit = check::range("channel mean", mean.into(), 1, u32::MAX.into(), Unit::Count);
        check::indexed(lit, channel)?;
        *wanted = now.millidb() - Gain::from_ratio(mean, 1)?.millidb();
        (lowest, highest) = (lowest.min(*wanted), highest.max(*wanted));
    }
    let (spread, range) = (highest - lowest, law.max().millidb() - law.min().millidb());
    check::range("white-balance spread", spread.into(), 0, range.into(), Unit::Millidb)?;
    let floor = law.min().millidb() + (range - spread) / 2;
    Ok(wanted.map(|wanted| Gain::from_millidb(floor + wanted - lowest)))
}
