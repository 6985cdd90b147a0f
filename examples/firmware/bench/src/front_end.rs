//! The calls that every part has.

use crate::budgets::{NONE, ONE_REGISTER};
use crate::{Sink, measure, require};
use afe_common::{FrontEnd, Gain, Lsb, NoPause, Part, Spi};

/// Powers the part up and measures each call.
pub fn measure_all<A: FrontEnd<Transport = Spi<Sink>>>(afe: &mut A) {
    let (law, scale) = (A::Part::GAIN, A::Part::BLACK_LEVEL);
    let gains = || (law.min().millidb()..=law.max().millidb()).step_by(317).map(Gain::from_millidb);
    let levels = (scale.min().get()..=scale.max().get()).step_by(11).map(|n| Lsb::new(n as u16));
    let config = afe.config();
    let saved = require(afe.save());
    require(afe.power_up().send());

    measure!(ONE_REGISTER, afe.set_gain(gain).send(), gain in gains());
    measure!(ONE_REGISTER, afe.set_gain_saturating(gain).send(), gain in gains());
    measure!(ONE_REGISTER, afe.set_gain_code(code).send(), code in (0..=law.max_code()).step_by(31));
    measure!(ONE_REGISTER, afe.set_black_level(level).send(), level in levels);
    measure!(ONE_REGISTER, afe.set_black_level_code(code).send(), code in [1, scale.max_code()]);
    measure!(ONE_REGISTER, afe.standby().send());
    measure!(ONE_REGISTER, afe.wake().send(&mut NoPause));
    measure!(NONE, afe.set_config(&config).send());
    require(afe.set_gain_code(7).send());
    measure!(NONE, afe.restore(saved.as_ref()).send());
}

/// The gains and black levels for an `update` of both, which no part refuses.
pub fn gains_and_levels() -> impl Iterator<Item = (Gain, Lsb)> {
    (1..36).step_by(3).map(|n| (Gain::from_millidb(n * 950), Lsb::new(8 + 4 * (n as u16 % 10))))
}
