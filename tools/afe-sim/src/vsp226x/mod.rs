//! The VSP2264 and VSP2265, from TI's data manuals.

mod meaning;
mod registers;
mod rules;
mod state;
mod waveforms;

pub(crate) use state::Memory;
pub use state::{StillPhase, Vsp226xState};

use std::ops::Range;

use crate::bank::View;
use crate::bit_field::{WORD_BITS, check_fixed_bits};
use crate::event::Log;
use crate::model::{self, Stimulus, System};
use crate::register::Layout;
use crate::wire::{Framing, NS, Port};
use crate::{LineSpan, PartId, Register, Undefined, Waveform};
use registers::*;

/// "Serial Interface Timing Specification".
const PORT: Port = Port {
    framing: Framing::Last16,
    clock_period: 100 * NS,
    clock_high: 40 * NS,
    clock_low: 40 * NS,
    data_setup: 30 * NS,
    data_hold: 30 * NS,
    latch_setup: 30 * NS,
    latch_hold: 30 * NS,
    latch_hold_after_fall: 0,
};

/// SUB pulses and the strobe position count from this many lines after the readout pulse.
const LINES_AFTER_READOUT: u32 = 2;

pub(crate) struct Model {
    part: PartId,
    layout: Layout,
}

impl Model {
    pub fn new(part: PartId) -> Self {
        let registers = rows(part).map(|&(address, name, _, default)| {
            let register = Register::new(name, address, WORD_BITS, WORD_BITS).resets_to(default);
            match address {
                ..=AFE_STANDBY => register.at_latch(),
                _ => register,
            }
        });
        let mut layout = Layout::new(registers.collect());
        for &(_, name, ..) in rows(part) {
            layout.alias(&name.replace(['-', '/'], ""), name);
        }
        if part == PartId::Vsp2265 {
            for (heading, name) in VSP2265_HEADINGS {
                layout.alias(heading, name);
            }
        }
        Self { part, layout }
    }
}

impl model::Model for Model {
    fn port(&self) -> &Port {
        &PORT
    }

    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn meaning(&self, register: &Register, value: u32, _: &System) -> String {
        meaning::of(self.part, register.address(), value)
    }

    fn check_value(&self, register: &Register, value: u32, _: View<'_>, log: &mut Log) {
        if let Some((.., row, _)) = rows(self.part).find(|row| row.0 == register.address()) {
            check_fixed_bits(register, value, row, log);
        }
        rules::check_word(self.part, register.address(), value, log);
    }

    fn check_combinations(&self, view: View<'_>, log: &mut Log) {
        rules::check_combinations(self.part, view, log);
    }

    fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut model::Memory, log: &mut Log) {
        memory.vsp226x.react(self.part, stimulus, view, log);
    }

    fn adc_bits(&self) -> u8 {
        match self.part {
            PartId::Vsp2264 => 12,
            _ => 10,
        }
    }

    fn gain_db(&self, view: View<'_>) -> Option<f64> {
        view.at(PGA_GAIN).map(gain_db)
    }

    fn black_level(&self, view: View<'_>) -> Option<f64> {
        Some(clamp_level(self.part, OB_LEVEL.read(view)?).into())
    }

    fn is_awake(&self, view: View<'_>) -> Option<bool> {
        Some(STANDBY.read(view)? == 0 && PWSV.read(view)? == 0)
    }

    fn pixel_waveform(&self, view: View<'_>) -> Result<Waveform, Undefined> {
        waveforms::pixel(self.part, view)
    }

    fn line_waveform(&self, view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
        waveforms::line(self.part, view, line)
    }

    fn field_waveform(&self, view: View<'_>) -> Result<Waveform, Undefined> {
        Ok(waveforms::field(self.part, view))
    }

    fn regions(&self, view: View<'_>) -> Vec<LineSpan> {
        waveforms::regions(self.part, view)
    }
}

/// The printed gains lie on straight lines in amplitude, which doubles every 128 codes.
fn gain_db(code: u32) -> f64 {
    let (doublings, rest) = (f64::from(code / 128), f64::from(code % 128));
    20.0 * (0.5 * doublings.exp2() * (1.0 + rest / 128.0)).log10()
}

fn clamp_level(part: PartId, code: u32) -> u32 {
    match part {
        PartId::Vsp2264 => 2 + 16 * code,
        _ => 4 * code,
    }
}

/// How much later than typical a pixel-rate clock comes, or how much wider R is.
fn offset_ns(address: u16, word: u32) -> f64 {
    let typical = match address {
        R if word & 0b10000 != 0 => return 1.2 * f64::from((word >> 2 & 0b11) + 1),
        R => return 0.0 - 0.6 * f64::from(word & 0b11),
        H1 | H2 => 0b0111,
        SHP | SHD => 0b1000,
        _ => 0b0100,
    };
    0.6 * (f64::from(word & 0b1111) - f64::from(typical))
}

/// The datasheet's n: how many SUB pulses follow each readout.
fn sub_pulses(part: PartId, view: View<'_>) -> Option<u32> {
    let eleventh_bit = match part {
        PartId::Vsp2264 => ES10.read(view)?,
        _ => 0,
    };
    Some(1024 * eleventh_bit + view.at(E_SHUTTER)?)
}

/// The lines after the readout pulse during which STO is high.
fn strobe_lines(view: View<'_>) -> Option<Range<u32>> {
    let start = LINES_AFTER_READOUT + view.at(STROBE_POSITION)?;
    let width = SWT.read(view)?;
    (STROBE.is_set(view) && width > 0).then_some(start..start + width)
}

/// Whether the falling edge of TRG ends the SUB pulses, in place of their count.
fn trg_starts_exposure(part: PartId, view: View<'_>) -> bool {
    part == PartId::Vsp2265 && STILL.is_set(view) && STLSUB.read(view) == Some(0)
}

/// (A - n - 1) H, where the count alone sets the exposure.
fn integration_lines(part: PartId, view: View<'_>) -> Option<u32> {
    if CHDEL.is_set(view) || trg_starts_exposure(part, view) {
        return None;
    }
    let lines = view.system.field_lines?;
    let pulses = sub_pulses(part, view)?;
    (pulses + 3 <= lines).then(|| lines - pulses - 1)
}

fn line_seconds(system: &System) -> Option<f64> {
    Some(f64::from(system.line_pixels?) / system.pixel_hz?)
}
