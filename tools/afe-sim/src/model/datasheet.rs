//! What a family of parts tells the core about itself.

use super::bank::{Bank, View};
use super::event::Log;
use super::glossary::Glossary;
use super::memory::Memory;
use super::register::Register;
use super::signal::SignalPath;
use super::waveform::{LineSpan, Undefined, Waveform};
use super::wire::Port;

/// What can change a part's [`Memory`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stimulus {
    Reset,
    /// A value is about to be stored.
    Write {
        address: u16,
        value: u32,
    },
    /// A field has started, and the values that wait for VD have become active.
    Vd,
    /// A field has started with updates held.
    HeldVd,
    /// The sensor gates' line has passed. It comes once in every field.
    SensorGate,
    /// The latch has risen after a frame.
    Latch,
    Trg {
        high: bool,
    },
}

/// One part's datasheet. A model is immutable and shared: state lives in [`Bank`] and [`Memory`].
///
/// From [`Model::port`] and [`Glossary::layout`] alone the core judges timing, frame length, reserved
/// addresses, register widths and double-wide registers, and keeps pending and active values.
pub(crate) trait Model: Glossary {
    fn port(&self) -> &Port;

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

    /// Whether the sensor's readout, and not VD, loads all that waits for a field.
    fn loads_at_readout(&self) -> bool {
        false
    }

    /// PREVENTUPDATE, on the parts that have it.
    fn update_hold(&self) -> Option<&Register> {
        None
    }

    /// The lines from one VD to the next. `view` holds the active values.
    fn field_lines(&self, view: View<'_>) -> Option<u32> {
        view.system.field_lines
    }

    fn adc_bits(&self) -> u8;

    /// The converter's span.
    fn adc_volts(&self) -> f64;

    // The rest are given the active values.

    /// The gain of the main amplifier.
    fn gain_db(&self, view: View<'_>) -> Option<f64>;

    /// The black level in output LSBs.
    fn black_level(&self, view: View<'_>) -> Option<f64>;

    fn is_awake(&self, view: View<'_>) -> Option<bool>;

    /// Whether the output has recovered from a standby at this time.
    fn is_settled(&self, _view: View<'_>, _time_ps: u64) -> bool {
        true
    }

    /// What the data pins show for a converted pixel.
    fn output(&self, _view: View<'_>, pixel: u16) -> Option<u16> {
        Some(pixel)
    }

    /// What keeps an awake chip's picture from the data pins.
    fn picture_stop(&self, _view: View<'_>) -> Option<&'static str> {
        None
    }

    /// Adds the part's own stages to a path of main gain, clamp and converter.
    fn complete_path(&self, _view: View<'_>, path: SignalPath) -> Result<SignalPath, Undefined> {
        Ok(path)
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
