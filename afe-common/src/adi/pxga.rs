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
        let code;
        (code, gains[channel]) = attempt!(check::indexed(law.round(gains[channel]), channel));
        (codes, channel) = (codes >> 6 | code << 18, channel + 1);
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

/// The gain of each code in millidecibels, which a loop reads faster than it works them out.
pub const fn table(law: GainLaw) -> [i16; 64] {
    let (mut table, mut code) = ([0; 64], 0);
    while code < table.len() {
        table[code] = gain_of(law, code as u16).millidb() as i16;
        code += 1;
    }
    table
}

/// The gains of codes read from six-bit registers.
#[inline(always)]
pub fn gains_of(table: &[i16; 64], [a, b, c, d]: [u16; 4]) -> [Gain; 4] {
    let gain = |code: u16| Gain::from_millidb(table[usize::from(code % 64)].into());
    [gain(a), gain(b), gain(c), gain(d)]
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
    if let [0, ..] | [_, 0, ..] | [.., 0, _] | [.., 0] = means {
        let lit = check::range("channel mean", 0, 1, u32::MAX.into(), Unit::Count);
        check::indexed(lit, means.iter().take_while(|&&mean| mean > 0).count())?;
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
    for (gain, &mean) in gains.iter_mut().zip(means) {
        *gain = Gain::from_millidb(gain.millidb() - to_millidb(level(mean)));
    }
    let [a, b, c, d] =
        [gains[0].millidb(), gains[1].millidb(), gains[2].millidb(), gains[3].millidb()];
    let (lowest, highest) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
    let spread = highest - lowest;
    let at_min = if spread <= range {
        lowest - ((range - spread) >> 1)
    } else {
        let median = (a + b + c + d - lowest - highest) / 2;
        (median - range / 2).max(lowest).min(highest - range)
    };
    for gain in gains {
        *gain = Gain::from_millidb(min + (gain.millidb() - at_min).max(0).min(range));
    }
    spread
}
