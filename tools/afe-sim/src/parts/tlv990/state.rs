//! What the chip does beyond holding values: commands, and the loading of the offset DACs.

use super::formulas::{FINE_RANGE, coarse_step, gain_db, ob_pixels, signed_offset};
use super::registers::*;
use crate::model::{Black, FindingKind, Log, SignalPath, Stimulus, Undefined, View, ratio};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct State {
    system_resets: u64,
    averager_resets: u64,
    frame_starts: u64,
    coarse: Dac,
    fine: Dac,
}

/// An offset DAC takes its register only when that is written with the autocalibration bypassed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Dac {
    /// It holds what the autocalibration left.
    #[default]
    Calibrated,
    /// As `Calibrated`, and this offset was written to no effect.
    Missed(i16),
    /// It holds this word.
    Loaded(u32),
}

impl Dac {
    fn written(word: u32, is_bypassed: bool) -> Self {
        match signed_offset(word) {
            _ if is_bypassed => Self::Loaded(word),
            0 => Self::Calibrated,
            offset => Self::Missed(offset),
        }
    }

    fn loaded(self) -> Option<u32> {
        match self {
            Self::Loaded(word) => Some(word),
            _ => None,
        }
    }
}

/// Whether control register 1 bypasses the coarse and the fine DAC's autocalibration.
fn bypassed(control1: u32) -> [bool; 2] {
    let fine = AFD.is_set_in(control1);
    [fine || ACD.is_set_in(control1), fine]
}

impl State {
    pub fn react(&mut self, stimulus: Stimulus, view: View<'_>) {
        match stimulus {
            Stimulus::Reset => [self.coarse, self.fine] = Default::default(),
            Stimulus::Write { address, value } => self.write(address, value, view),
            _ => {}
        }
    }

    fn write(&mut self, address: u16, word: u32, before: View<'_>) {
        let [coarse, fine] = bypassed(before.at(CONTROL1).unwrap_or(0));
        match address {
            CONTROL1 if RTSY.is_set_in(word) => {
                self.system_resets += 1;
                self.react(Stimulus::Reset, before);
            }
            CONTROL1 => {
                self.averager_resets += u64::from(RTOB.of(word));
                let dacs = [&mut self.coarse, &mut self.fine];
                for (dac, is_bypassed) in dacs.into_iter().zip(bypassed(word)) {
                    if !is_bypassed && dac.loaded().is_some() {
                        *dac = Dac::Calibrated;
                    }
                }
            }
            CONTROL2 => self.frame_starts += u64::from(SOF.of(word)),
            COARSE_DAC => self.coarse = Dac::written(word, coarse),
            FINE_DAC => self.fine = Dac::written(word, fine),
            _ => {}
        }
    }

    /// "Automatic optical black and offset correction": first the mode bits, then the values.
    pub fn check_write_order(&self, view: View<'_>, log: &mut Log) {
        let dacs = [("coarse", self.coarse), ("fine", self.fine)];
        let modes = bypassed(view.at(CONTROL1).unwrap_or(0));
        for ((name, dac), is_bypassed) in dacs.into_iter().zip(modes) {
            if let (Dac::Missed(offset), true) = (dac, is_bypassed) {
                let message = format!(
                    "the {name} offset {offset:+} was written before its autocalibration was \
                     bypassed, so the DAC did not take it"
                );
                log.broken(FindingKind::IllegalCombination, message);
            }
        }
    }
}

/// The commands that a TLV990-40 has carried out and the state of its DACs. The counts run on
/// through resets. From [`Chip::tlv990`](crate::Chip::tlv990).
///
/// ```
/// use afe_sim::{Chip, PartId};
///
/// let mut chip = Chip::new(PartId::Tlv990);
/// chip.write(0x0, 0b110_0000); // ACD and AFD
/// chip.write(0x5, 0x100 | 12);
/// assert_eq!(chip.tlv990().unwrap().fine_offset(), Some(-12));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tlv990State<'a> {
    pub(crate) view: View<'a>,
}

impl Tlv990State<'_> {
    /// How many writes have set RTSY, each of which reset every register.
    pub fn system_resets(&self) -> u64 {
        self.view.memory.get::<State>().system_resets
    }

    /// How many writes have set RTOB.
    pub fn averager_resets(&self) -> u64 {
        self.view.memory.get::<State>().averager_resets
    }

    /// How many writes have set SOF.
    pub fn frame_starts(&self) -> u64 {
        self.view.memory.get::<State>().frame_starts
    }

    /// The coarse DAC's value, if one was written since its autocalibration was bypassed.
    pub fn coarse_offset(&self) -> Option<i16> {
        self.view.memory.get::<State>().coarse.loaded().map(signed_offset)
    }

    /// The fine DAC's value, if one was written since its autocalibration was bypassed.
    pub fn fine_offset(&self) -> Option<i16> {
        self.view.memory.get::<State>().fine.loaded().map(signed_offset)
    }

    /// The codes of user DAC1 and DAC2: `None` for one that its PDD bit powers down.
    pub fn user_dacs(&self) -> [Option<u8>; 2] {
        [(USER_DAC1, PDD1), (USER_DAC2, PDD2)].map(|(address, power_down)| {
            let word = self.view.at(address)?;
            (!power_down.is_set(self.view)).then_some(word as u8)
        })
    }

    /// How many optical-black pixels are averaged on each line.
    pub fn ob_pixels(&self) -> Option<u32> {
        self.view.at(OB_SETUP).map(ob_pixels)
    }

    /// "Automatic optical black and offset correction", and the output multiplexer.
    pub(super) fn with_dacs(&self, mut path: SignalPath) -> Result<SignalPath, Undefined> {
        let unknown = || Undefined::new("an offset DAC holds what its autocalibration left");
        if OMUX.read(self.view) >= Some(0b10) {
            path.fixed_output = Some(self.data_pins(0).ok_or_else(unknown)?);
        } else {
            path.black = self.black().ok_or_else(unknown)?;
        }
        Ok(path)
    }

    fn black(&self) -> Option<Black> {
        let [is_coarse_manual, is_fine_manual] = bypassed(self.view.at(CONTROL1)?);
        if !is_coarse_manual {
            return Some(Black::Clamped);
        }
        let code = self.view.at(PGA)?;
        let fixed = f64::from(self.coarse_offset()?) * coarse_step(code) * ratio(gain_db(code)?);
        Some(match is_fine_manual {
            true => Black::Offset { fixed: fixed + f64::from(self.fine_offset()?), reach: 0.0 },
            false => Black::Offset { fixed, reach: FINE_RANGE },
        })
    }

    /// The output multiplexer. An autocalibrated DAC's value depends on the sensor, so is unknown.
    pub(super) fn data_pins(&self, pixel: u16) -> Option<u16> {
        let State { coarse, fine, .. } = self.view.memory.get::<State>();
        let dac = match OMUX.read(self.view)? {
            0b10 => coarse,
            0b11 => fine,
            _ => return Some(pixel),
        };
        // D9 is high when the fine DAC is the one that corrects automatically.
        let flag = u16::from(!AFD.is_set(self.view)) << 9;
        Some(flag | (dac.loaded()? & 0x1FF) as u16)
    }
}
