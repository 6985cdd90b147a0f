//! The pixel gain amplifier's four channels.

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::quantity::gain::law::gain_of;
use crate::quantity::gain::logarithm::{level, to_millidb};
use crate::{Gain, GainLaw, Invalid};

/// Moves `gains` to the nearest that the amplifier has. Returns their codes, six bits each, with the
/// first channel's lowest.
#[inline(always)]
pub const fn round(law: GainLaw, gains: &mut [Gain; 4]) -> Result<u32, Invalid> {
    let (mut codes, mut channel) = (0, 0);
    while channel < gains.len() {
        let code = attempt!(check::indexed(law.code(gains[channel]), channel)) % 64;
        gains[channel] = gain_of(law, code);
        (codes, channel) = (codes >> 6 | (code as u32) << 18, channel + 1);
    }
    Ok(codes)
}

/// The four codes that [`round`] returns.
#[inline(always)]
pub const fn unpack(codes: u32) -> [u16; 4] {
    [codes as u16 % 64, (codes >> 6) as u16 % 64, (codes >> 12) as u16 % 64, (codes >> 18) as u16]
}

/// The gains of `codes`, each of which must exist.
#[inline(always)]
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
#[inline(always)]
pub fn gains_of(law: GainLaw, codes: [u16; 4]) -> [Gain; 4] {
    let mut gains = [law.min(); 4];
    for (gain, code) in gains.iter_mut().zip(&codes) {
        *gain = gain_of(law, *code);
    }
    gains
}

/// The gains that make four channels equal, given their `means` above black at the gains `now`.
///
/// They are centred in the amplifier's range, so repeated calls do not drift toward either end.
#[inline(always)]
pub fn white_balance(
    law: GainLaw,
    is_steered: bool,
    now: [Gain; 4],
    means: [u32; 4],
) -> Result<[Gain; 4], Invalid> {
    check_steered(is_steered)?;
    for (channel, &mean) in means.iter().enumerate() {
        let lit = check::range("channel mean", mean.into(), 1, u32::MAX.into(), Unit::Count);
        check::indexed(lit, channel)?;
    }
    let (mut gains, range) = (now, law.max().millidb() - law.min().millidb());
    let spread = balance(&mut gains, &means, law.min().millidb(), range);
    check::range("white-balance spread", spread.into(), 0, range.into(), Unit::Millidb)?;
    Ok(gains)
}

/// As [`white_balance`], but a mean of 0 counts as 1, and of a cast too strong for the amplifier
/// it corrects what it can: the channels furthest from the middle two stop at the range's ends.
#[inline(always)]
pub fn white_balance_saturating(
    law: GainLaw,
    is_steered: bool,
    mut now: [Gain; 4],
    means: [u32; 4],
) -> Result<[Gain; 4], Invalid> {
    check_steered(is_steered)?;
    balance(&mut now, &means, law.min().millidb(), law.max().millidb() - law.min().millidb());
    Ok(now)
}

#[inline(always)]
const fn check_steered(is_steered: bool) -> Result<(), Invalid> {
    match is_steered {
        true => Ok(()),
        false => Err(check::broken_rule("white balance", "it needs a steering mode")),
    }
}

/// Evens `gains` out within `range` millidecibels above `min`, and gives the range that they need.
fn balance(gains: &mut [Gain; 4], means: &[u32; 4], min: i32, range: i32) -> i32 {
    let (mut lowest, mut highest, mut sum) = (i32::MAX, i32::MIN, 0);
    for (gain, &mean) in gains.iter_mut().zip(means) {
        let wanted = gain.millidb() - to_millidb(level(mean.max(1)));
        (lowest, highest, sum) = (lowest.min(wanted), highest.max(wanted), sum + wanted);
        *gain = Gain::from_millidb(wanted);
    }
    let spread = highest - lowest;
    let at_min = if spread <= range {
        lowest - (range - spread) / 2
    } else {
        let median = (sum - lowest - highest) / 2;
        (median - range / 2).max(lowest).min(highest - range)
    };
    for gain in gains {
        *gain = Gain::from_millidb(min + (gain.millidb() - at_min).max(0).min(range));
    }
    spread
}
