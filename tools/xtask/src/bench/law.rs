//! The datasheets' gain laws in floating point, to choose the inputs and to judge the answers.

use anyhow::{Result, ensure};

/// How far a chosen code may fall behind the nearest one, in millidecibels.
const TOLERANCE: f64 = 5.0;

#[derive(Clone, Copy)]
pub struct Law {
    pub name: &'static str,
    codes: u16,
    db: fn(f64) -> f64,
}

pub const AD984X_VGA: Law = Law::new("AD984x VGA", 1024, |code| match code {
    ..512.0 => 20.0 * ((658.0 + code) / (658.0 - code)).log10() - 0.4,
    _ => 0.0354 * code - 0.04,
});
pub const AD984X_PXGA: Law = Law::new("AD984x PxGA", 64, |code| 4.0 + pxga_swing(code));
pub const AD989X_VGA: Law = Law::new("AD989x VGA", 1024, |code| 0.035 * code + 0.05);
pub const AD989X_PXGA: Law = Law::new("AD989x PxGA", 64, |code| 3.5 + pxga_swing(code));
pub const VSP226X: Law = Law::new("VSP226x", 1024, |code| {
    let octave = (code / 128.0).floor();
    20.0 * ((octave - 1.0).exp2() * (1.0 + code / 128.0 - octave)).log10()
});
pub const TLV990: Law = Law::new("TLV990", 768, |code| 0.045 * code);

/// In the order in which the program `convert` numbers them.
pub const ALL: [Law; 6] = [AD984X_VGA, AD984X_PXGA, AD989X_VGA, AD989X_PXGA, VSP226X, TLV990];

fn pxga_swing(code: f64) -> f64 {
    if code < 32.0 { 6.0 * code / 31.0 } else { 6.0 * (code - 64.0) / 32.0 }
}

impl Law {
    const fn new(name: &'static str, codes: u16, db: fn(f64) -> f64) -> Self {
        Self { name, codes, db }
    }

    fn millidb(self, code: u16) -> f64 {
        1000.0 * (self.db)(code.into())
    }

    /// Every whole millidecibel in range. The two halves of the range take turns, so that no
    /// input repeats the code before it and leaves a driver with nothing to send.
    pub fn inputs(self) -> Vec<i32> {
        let gains = || (0..self.codes).map(|code| self.millidb(code));
        let min = gains().fold(f64::MAX, f64::min).ceil() as i32;
        let max = gains().fold(f64::MIN, f64::max).floor() as i32;
        let upper = min.midpoint(max) + 1;
        let turns = (0..).flat_map(|step| [min + step, upper + step]);
        turns.take((min..=max).count()).collect()
    }

    /// Fails unless `code` is the nearest to `millidb`.
    pub fn check(self, millidb: i32, code: u16) -> Result<()> {
        let miss = |code: u16| (self.millidb(code % self.codes) - f64::from(millidb)).abs();
        // The PxGA's codes wrap round. For the other laws that neighbour is just a bad one.
        let nearest = miss(code + 1).min(miss(code + self.codes - 1));
        ensure!(
            code < self.codes && miss(code) <= nearest + TOLERANCE,
            "{}: code {code} is not the nearest to {millidb} millidecibels",
            self.name
        );
        Ok(())
    }
}
