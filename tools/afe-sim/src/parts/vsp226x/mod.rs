//! The VSP2264 and VSP2265, from TI's data manuals.

mod formulas;
mod meaning;
mod notes;
mod registers;
mod rules;
mod state;
mod waveforms;

pub use state::{StillPhase, Vsp226xState};

use crate::model::{
    Framing, Glossary, Layout, LineSpan, Load, Log, Memory, Model, NS, Port, Register, Stimulus,
    System, Undefined, View, Waveform,
};
use crate::parts::PartId;
use crate::parts::bit_field::{WORD_BITS, check_fixed_bits};
use formulas::{clamp_level, gain_db};
use registers::*;
use state::State;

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

pub(crate) struct Vsp226x {
    part: PartId,
    layout: Layout,
}

impl Vsp226x {
    pub fn new(part: PartId) -> Self {
        let registers = rows(part).map(|&(address, name, _, default)| {
            let register = Register::new(name, address, WORD_BITS, WORD_BITS).resets_to(default);
            match address {
                ..=AFE_STANDBY => register.at_latch(),
                _ => register.loading(Load::SensorGate),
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

impl Glossary for Vsp226x {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn meaning(&self, register: &Register, value: u32, _: &System) -> String {
        meaning::of(self.part, register.address(), value)
    }
}

impl Model for Vsp226x {
    fn port(&self) -> &Port {
        &PORT
    }

    fn check_value(&self, register: &Register, value: u32, _: View<'_>, log: &mut Log) {
        if let Some((.., row, _)) = rows(self.part).find(|row| row.0 == register.address()) {
            check_fixed_bits(register, value, row, log);
        }
        rules::check_word(self.part, register.address(), value, log);
    }

    fn check_combinations(&self, view: View<'_>, log: &mut Log) {
        rules::check_combinations(self.part, view, log);
        notes::check(self.part, view, log);
    }

    fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut Memory, log: &mut Log) {
        memory.update(|state: &mut State| state.react(self.part, stimulus, view, log));
    }

    fn loads_at_readout(&self) -> bool {
        true
    }

    fn adc_bits(&self) -> u8 {
        match self.part {
            PartId::Vsp2264 => 12,
            _ => 10,
        }
    }

    /// Twice the difference between REFP and REFN.
    fn adc_volts(&self) -> f64 {
        1.0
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

    fn is_settled(&self, view: View<'_>, time_ps: u64) -> bool {
        view.memory.get::<State>().is_settled(time_ps)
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
