//! What a family of parts tells the core about itself.

use std::sync::{Arc, OnceLock};

use crate::bank::{Bank, View};
use crate::event::Log;
use crate::register::Layout;
use crate::wire::Port;
use crate::{LineSpan, PartId, Register, Undefined, Waveform};

/// Facts about the user's system that no register holds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct System {
    pub pixel_hz: Option<f64>,
    pub line_pixels: Option<u32>,
    pub field_lines: Option<u32>,
    pub is_reset_low: bool,
    pub is_stby_low: bool,
    pub is_trg_low: bool,
}

impl System {
    pub fn pixel_ps(&self) -> Option<f64> {
        self.pixel_hz.map(|hz| 1e12 / hz)
    }
}

/// What a part remembers beside its registers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Memory {
    pub vsp226x: crate::vsp226x::Memory,
    pub tlv990: crate::tlv990::Memory,
}

/// What can change a part's [`Memory`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stimulus {
    Reset,
    /// A value is about to be stored.
    Write {
        address: u16,
        value: u32,
    },
    /// The pending values have just become active.
    Vd,
    Trg {
        high: bool,
    },
}

/// One part's datasheet. A model is immutable and shared: state lives in [`Bank`] and [`Memory`].
///
/// From [`Model::port`] and [`Model::layout`] alone the core judges timing, frame length, reserved
/// addresses, register widths and double-wide registers, and keeps pending and active values.
pub(crate) trait Model: Send + Sync {
    fn port(&self) -> &Port;

    fn layout(&self) -> &Layout;

    /// A register's value in physical units, without the register's name. Any value can arrive.
    fn meaning(&self, register: &Register, value: u32, system: &System) -> String;

    /// Judges a value that is about to be stored: fixed bits and illegal codes.
    /// `before` holds the pending values, without random contents.
    fn check_value(&self, register: &Register, value: u32, before: View<'_>, log: &mut Log);

    /// Judges the rules that span registers, at VD and at the end of traffic.
    /// `view` holds the pending values, without random contents.
    fn check_combinations(&self, view: View<'_>, log: &mut Log);

    /// Carries out what a stored value commands, such as a software reset.
    fn after_write(&self, _register: &Register, _value: u32, _bank: &mut Bank) {}

    /// Steps what the part remembers. `view` holds the active values.
    fn react(&self, _stimulus: Stimulus, _view: View<'_>, _memory: &mut Memory, _log: &mut Log) {}

    /// PREVENTUPDATE, on the parts that have it.
    fn update_hold(&self) -> Option<&Register> {
        None
    }

    fn adc_bits(&self) -> u8;

    // The rest are given the active values.

    /// The gain of the main amplifier.
    fn gain_db(&self, view: View<'_>) -> Option<f64>;

    /// The black level in output LSBs.
    fn black_level(&self, view: View<'_>) -> Option<f64>;

    fn is_awake(&self, view: View<'_>) -> Option<bool>;

    /// What the data pins show for a converted pixel.
    fn output(&self, _view: View<'_>, pixel: u16) -> Option<u16> {
        Some(pixel)
    }

    fn pixel_waveform(&self, _view: View<'_>) -> Result<Waveform, Undefined> {
        Err(Undefined::new("this part's registers define no pixel timing"))
    }

    fn line_waveform(&self, _view: View<'_>, _line: u32) -> Result<Waveform, Undefined> {
        Err(Undefined::new("this part's registers define no line timing"))
    }

    fn field_waveform(&self, _view: View<'_>) -> Result<Waveform, Undefined> {
        Err(Undefined::new("this part's registers define no field timing"))
    }

    fn regions(&self, _view: View<'_>) -> Vec<LineSpan> {
        Vec::new()
    }
}

/// The part's model, built once so that a new chip costs little.
pub(crate) fn of(part: PartId) -> Arc<dyn Model> {
    static MODELS: [OnceLock<Arc<dyn Model>>; PartId::ALL.len()] = [const { OnceLock::new() }; _];
    MODELS[part as usize].get_or_init(|| build(part)).clone()
}

fn build(part: PartId) -> Arc<dyn Model> {
    match part {
        PartId::Vsp2264 | PartId::Vsp2265 => Arc::new(crate::vsp226x::Model::new(part)),

        PartId::Tlv990 => Arc::new(crate::tlv990::Model::new()),

        PartId::Ad9848 | PartId::Ad9849 => crate::ad984x::model(part),
        PartId::Ad9891 | PartId::Ad9895 => {
            crate::ad989x::model(part, &crate::Ad989xMap::new()).expect("the shipped map is sound")
        }
    }
}
