//! The TLV990-40, from TI's datasheet SLAS326A.

mod formulas;
mod meaning;
mod registers;
mod state;

pub use state::Tlv990State;

use crate::model::FindingKind::{IllegalCode, IllegalCombination};
use crate::model::{
    Bank, Framing, Glossary, Layout, Log, Memory, Model, NS, Port, Register, SignalPath, Stimulus,
    System, Undefined, View, Waveform,
};
use crate::parts::bit_field::{BitField, WORD_BITS, check_fixed_bits};
use formulas::{delay_ns, gain_db};
use registers::*;
use state::State;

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

pub(crate) struct Tlv990 {
    layout: Layout,
}

impl Tlv990 {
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

impl Glossary for Tlv990 {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn meaning(&self, register: &Register, value: u32, _: &System) -> String {
        meaning::of(register.address(), value)
    }
}

impl Model for Tlv990 {
    fn port(&self) -> &Port {
        &PORT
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
        view.memory.get::<State>().check_write_order(view, log);
    }

    fn after_write(&self, register: &Register, value: u32, bank: &mut Bank) {
        if register.address() == CONTROL1 && RTSY.is_set_in(value) {
            *bank = Bank::new(&self.layout);
        }
    }

    fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut Memory, _: &mut Log) {
        memory.update(|state: &mut State| state.react(stimulus, view));
    }

    fn adc_bits(&self) -> u8 {
        10
    }

    fn adc_volts(&self) -> f64 {
        2.0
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

    fn complete_path(&self, view: View<'_>, path: SignalPath) -> Result<SignalPath, Undefined> {
        Tlv990State { view }.with_dacs(path)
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
