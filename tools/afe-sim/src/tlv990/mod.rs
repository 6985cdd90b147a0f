//! The TLV990-40, from TI's datasheet SLAS326A.

mod meaning;
mod registers;
mod state;

pub(crate) use state::Memory;
pub use state::Tlv990State;

use crate::FindingKind::{IllegalCode, IllegalCombination};
use crate::bank::{Bank, View};
use crate::bit_field::{BitField, WORD_BITS, check_fixed_bits};
use crate::event::Log;
use crate::model::{self, Stimulus, System};
use crate::register::Layout;
use crate::wire::{Framing, NS, Port};
use crate::{Register, Undefined, Waveform};
use registers::*;

/// "Recommended operating conditions" and "key timing requirements".
const PORT: Port = Port {
    framing: Framing::First16,
    clock_period: 25 * NS,
    clock_high: 12_500,
    clock_low: 12_500,
    data_setup: 0,
    data_hold: 0,
    latch_setup: 0,
    latch_hold: 0,
    latch_hold_after_fall: 5 * NS,
};

pub(crate) struct Model {
    layout: Layout,
}

impl Model {
    pub fn new() -> Self {
        let registers = ROWS.iter().map(|&(address, name, _, default)| {
            let register = Register::new(name, address, WORD_BITS, WORD_BITS);
            register.resets_to(default).at_latch()
        });
        let mut layout = Layout::new(registers.collect());
        for (_, name, alias, _) in ROWS {
            layout.alias(alias, name);
        }
        Self { layout }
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
        meaning::of(register.address(), value)
    }

    fn check_value(&self, register: &Register, word: u32, _: View<'_>, log: &mut Log) {
        let address = register.address();
        match address {
            CONTROL1 if !ACD.is_set_in(word) && AFD.is_set_in(word) => {
                let message = "AFD without ACD stops the autocalibration of both offset DACs";
                log.broken(IllegalCombination, message);
            }
            PGA if word > HIGHEST_GAIN_CODE => {
                let message = format!("PGA code {word} is above {HIGHEST_GAIN_CODE}");
                log.broken(IllegalCode, message);
            }
            CONTROL2 if WT.of(word) > HIGHEST_WEIGHT_CODE => {
                let code = WT.of(word);
                let message = format!("filter weight code {code} is above {HIGHEST_WEIGHT_CODE}");
                log.broken(IllegalCode, message);
            }
            BLANKING => check_fixed_bits(register, word, BLANKING_ROW, log),
            _ => {}
        }
        for (name, bit) in [("INM", INM), ("TB2", TB2)] {
            if bit.address == address && bit.is_set_in(word) {
                let message = format!("{name} selects a VIDEOIN pin, which the package lacks");
                log.broken(IllegalCode, message);
            }
        }
    }

    fn check_combinations(&self, view: View<'_>, log: &mut Log) {
        let mhz = view.system.pixel_hz.map_or(0.0, |hz| hz / 1e6);
        if mhz > 40.0 {
            let message = format!("the pixel clock is {mhz} MHz; the maximum is 40 MHz");
            log.broken(IllegalCombination, message);
        }
        let bias = BIAS.read(view);
        if let Some(bias) = bias.filter(|&bias| mhz >= 40.0 && bias != BIAS_AT_40_MSPS) {
            let message = format!("TB9-TB6 are {bias:04b}; 40 MSPS needs {BIAS_AT_40_MSPS:04b}");
            log.broken(IllegalCombination, message);
        }
        view.memory.tlv990.check_write_order(view, log);
    }

    fn after_write(&self, register: &Register, value: u32, bank: &mut Bank) {
        if register.address() == CONTROL1 && RTSY.is_set_in(value) {
            *bank = Bank::new(&self.layout);
        }
    }

    fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut model::Memory, _: &mut Log) {
        memory.tlv990.react(stimulus, view);
    }

    fn adc_bits(&self) -> u8 {
        10
    }

    fn gain_db(&self, view: View<'_>) -> Option<f64> {
        gain_db(view.at(PGA)?)
    }

    fn black_level(&self, view: View<'_>) -> Option<f64> {
        view.at(VB).map(f64::from)
    }

    fn is_awake(&self, view: View<'_>) -> Option<bool> {
        Some(STBY.read(view)? == 0 && !view.system.is_stby_low && !view.system.is_reset_low)
    }

    fn output(&self, view: View<'_>, pixel: u16) -> Option<u16> {
        Tlv990State { view }.data_pins(pixel)
    }

    fn pixel_waveform(&self, view: View<'_>) -> Result<Waveform, Undefined> {
        let delay = |code: BitField| delay_ns(code.read(view).unwrap_or(0));
        Err(Undefined::new(format!(
            "SR, SV and ADCCLK are inputs, which the registers delay by {:.2}, {:.2} and {:.2} ns",
            delay(SRL),
            delay(SVL),
            delay(ADL),
        )))
    }

    fn line_waveform(&self, _: View<'_>, _: u32) -> Result<Waveform, Undefined> {
        Err(Undefined::new("CLCCD, OBCLP and BLKG are inputs, and the part has no vertical clocks"))
    }

    fn field_waveform(&self, _: View<'_>) -> Result<Waveform, Undefined> {
        Err(Undefined::new("the part has no timing generator"))
    }
}

fn gain_db(code: u32) -> Option<f64> {
    (code <= HIGHEST_GAIN_CODE).then(|| f64::from(code) * 0.045)
}

/// Code 0000 is 0 ns and 1111 is 10 ns.
fn delay_ns(code: u32) -> f64 {
    f64::from(code) * 10.0 / 15.0
}

/// An offset DAC's word: D8 is the sign and D7-D0 the magnitude.
fn signed_offset(word: u32) -> i16 {
    let magnitude = i16::from(word as u8);
    if word & 0x100 == 0 { magnitude } else { -magnitude }
}

fn ob_pixels(word: u32) -> u32 {
    MP.pick(word, &[1, 3]) * 2u32.pow(PN.of(word).min(6))
}
