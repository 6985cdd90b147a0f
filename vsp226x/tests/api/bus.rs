//! Seeing what the driver sends.

use std::cell::RefCell;
use std::rc::Rc;

use vsp226x::*;

/// An address and its data.
pub type Word = (u16, u16);

/// Keeps the words that it is sent. Its clones share them.
#[derive(Clone, Debug, Default)]
pub struct Bus(Rc<RefCell<(Vec<Word>, bool)>>);

impl Bus {
    /// The words since the last call.
    pub fn take(&self) -> Vec<Word> {
        std::mem::take(&mut self.0.borrow_mut().0)
    }

    pub fn fail_next(&self) {
        self.0.borrow_mut().1 = true;
    }
}

impl Transport for Bus {
    type Error = ();

    fn send(&mut self, frame: Frame<'_>) -> Result<(), ()> {
        let (words, fails) = &mut *self.0.borrow_mut();
        if std::mem::take(fails) {
            return Err(());
        }
        let bits = u16::from_be_bytes(frame.bytes().try_into().unwrap());
        words.push((bits / 1024, bits % 1024));
        assert!(words.len() < 100, "the driver does not stop");
        Ok(())
    }
}

/// A field of `lines` lines of 100 µs.
pub fn with_lines<P: Vsp226x>(lines: u16) -> Builder<P> {
    Config::builder(Hertz::mhz(20), FieldTiming::new(lines, Nanos::us(100)))
}

pub fn vsp2264() -> Builder<Vsp2264> {
    with_lines(1000)
}

pub fn vsp2265() -> Builder<Vsp2265> {
    with_lines(1000)
}

/// A driver that has powered up, and its bus with nothing on it.
pub fn running<P: Vsp226x>(builder: Builder<P>) -> (Driver<P, Bus>, Bus) {
    let bus = Bus::default();
    let mut afe = Driver::new(bus.clone(), builder.build().unwrap());
    afe.power_up().send().unwrap();
    bus.take();
    (afe, bus)
}

/// The words that an update sends to a running chip.
pub fn changes<P: Vsp226x>(
    from: Builder<P>,
    edit: impl FnOnce(Builder<P>) -> Builder<P>,
) -> Vec<Word> {
    let (mut afe, bus) = running(from);
    afe.update(edit).send().unwrap();
    bus.take()
}

pub fn refusal<P: Vsp226x>(builder: Builder<P>) -> String {
    builder.build().unwrap_err().to_string()
}

pub fn refused<A: FrontEnd, V: std::fmt::Debug>(change: Change<'_, A, V>) -> String {
    change.queue().unwrap_err().to_string()
}
