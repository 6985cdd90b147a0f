//! What the AD984x and AD989x have in common: the serial port, the front end and the fast clocks.

pub(crate) mod clamp_reach;
mod family;
pub(crate) mod horizontal;
mod kind;
mod pixel;
mod signal;
mod state;

pub(crate) use family::Family;
use family::Grade;
pub(crate) use kind::Kind;
pub use state::AdiState;
use state::Commands;

use crate::model::{
    Framing, Glossary, Layout, LineSpan, Log, Memory, Model, NS, Port, Register, SignalPath,
    Stimulus, System, Undefined, View, Waveform,
};
use crate::parts::PartId;

/// Data bits at each address.
pub(crate) const WORD_BITS: u8 = 6;

/// The model of one ADI part.
pub(crate) struct Adi<F> {
    grade: Grade,
    port: Port,
    layout: Layout,
    /// In the order of the layout's registers.
    kinds: Vec<Kind>,
    update_hold: Option<Register>,
    commands: Commands,
    family: std::marker::PhantomData<F>,
}

impl<F: Family> Adi<F> {
    pub fn new(
        part: PartId,
        mut registers: Vec<(Register, Kind)>,
        adjust: fn(&mut Layout),
    ) -> Self {
        registers.sort_by_key(|(register, _)| (register.address(), register.offset()));
        let (registers, kinds) = registers.into_iter().unzip();
        let mut layout = Layout::new(registers);
        adjust(&mut layout);
        // The table gives the data hold from the falling edge, where every SPI controller changes
        // its data. We judge it from the rising edge, which is the one that samples.
        let port = Port {
            framing: Framing::Burst { address_bits: F::ADDRESS_BITS },
            clock_period: 100 * NS,
            clock_high: 0,
            clock_low: 0,
            data_setup: 10 * NS,
            data_hold: 10 * NS,
            latch_setup: 10 * NS,
            latch_hold: 10 * NS,
            latch_hold_after_fall: 0,
        };
        let update_hold = layout.find("preventupdate").cloned();
        let commands = Commands::of(&layout);
        let family = std::marker::PhantomData;
        Self { grade: Grade::of(part), port, layout, kinds, update_hold, commands, family }
    }

    fn control_mode(&self, view: View<'_>) -> Option<u32> {
        let control = self.layout.find("ctlmode");
        view.value(control.filter(|register| self.kinds[register.index] == Kind::ControlMode)?)
    }
}

impl<F: Family> Glossary for Adi<F> {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn meaning(&self, register: &Register, value: u32, system: &System) -> String {
        self.kinds[register.index].meaning::<F>(register, value, self.grade, system)
    }
}

impl<F: Family> Model for Adi<F> {
    fn port(&self) -> &Port {
        &self.port
    }

    fn check_value(&self, register: &Register, value: u32, _: View<'_>, log: &mut Log) {
        self.kinds[register.index].check(register, value, log);
    }

    fn check_combinations(&self, view: View<'_>, log: &mut Log) {
        pixel::check(view, self.grade, log);
        state::check_divider(view, log);
        F::check_timing(view, log);
    }

    fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut Memory, log: &mut Log) {
        self.commands.react(stimulus, view, memory);
        F::react(stimulus, view, memory, log);
    }

    fn field_lines(&self, view: View<'_>) -> Option<u32> {
        F::field_lines(view)
    }

    fn update_hold(&self) -> Option<&Register> {
        self.update_hold.as_ref()
    }

    fn adc_bits(&self) -> u8 {
        self.grade.adc_bits
    }

    fn adc_volts(&self) -> f64 {
        2.0
    }

    fn gain_db(&self, view: View<'_>) -> Option<f64> {
        view.get("ccdgain").map(F::vga_db)
    }

    fn black_level(&self, view: View<'_>) -> Option<f64> {
        Some(f64::from(view.get("refblack")?) * self.grade.lsb_per_clamp_code)
    }

    fn is_awake(&self, view: View<'_>) -> Option<bool> {
        Some(view.get("oprmode")? & 0b11 == 0)
    }

    fn picture_stop(&self, view: View<'_>) -> Option<&'static str> {
        signal::stop(self.control_mode(view), view)
    }

    fn complete_path(&self, view: View<'_>, path: SignalPath) -> Result<SignalPath, Undefined> {
        signal::with_pxga(path, F::PXGA_MID_DB, self.control_mode(view), view)
    }

    fn pixel_waveform(&self, view: View<'_>) -> Result<Waveform, Undefined> {
        pixel::waveform(view, F::H3_FOLLOWS_H1)
    }

    fn line_waveform(&self, view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
        if line > horizontal::LAST_COUNT {
            return Err(Undefined::new(format!("the 12-bit line counter has no line {line}")));
        }
        F::line_waveform(view, line)
    }

    fn field_waveform(&self, view: View<'_>) -> Result<Waveform, Undefined> {
        F::field_waveform(view)
    }

    fn regions(&self, view: View<'_>) -> Vec<LineSpan> {
        F::regions(view)
    }
}
