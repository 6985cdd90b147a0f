//! A driver, a chip model and a judge that sees all that passes between them.

use std::cell::{RefCell, RefMut};
use std::num::NonZeroU8;
use std::rc::Rc;

use afe_common::{AsyncTransport, Frame, FrontEnd, Invalid, Limits, Transport};
use afe_sim::{Bench, BusError, Chip};

use super::judge::{Call, Judge, Promise, Values, Verdict, pending_values};
use crate::rig::*;

pub type Afe<S> = <S as Subject>::Driver<Watched>;

pub struct Camera<S: Subject> {
    pub bench: Bench,
    afe: Afe<S>,
    judge: Rc<RefCell<Judge>>,
    /// The chip as it was before any traffic.
    blank: Chip,
}

impl<S: Subject> Camera<S> {
    /// Nothing has been sent yet, and the chip holds garbage.
    pub fn new(blank: Chip, config: S::Config, via: Via, max_burst: u8) -> Self {
        let bench = Bench::new(blank.clone());
        bench.set_recording(false);
        bench.chip_mut().randomise(max_burst.into());
        let judge = Judge::new(&bench, values_of::<S>(&blank, config), S::command_in);
        let judge = Rc::new(RefCell::new(judge));
        let wires = Watched { wires: via.wires(&bench, max_burst), judge: judge.clone() };
        Self { afe: S::driver(wires, config), bench, judge, blank }
    }

    pub fn judge(&self) -> RefMut<'_, Judge> {
        self.judge.borrow_mut()
    }

    pub fn is_synced(&self) -> bool {
        self.afe.is_synced()
    }

    /// Queues a change that the driver may refuse.
    pub fn try_call(
        &mut self,
        call: impl FnOnce(&mut Afe<S>) -> Result<Call, Invalid>,
    ) -> Result<(), Invalid> {
        let before = (self.afe.config(), self.is_synced());
        let outcome = call(&mut self.afe);
        let config = self.afe.config();
        match outcome {
            Ok(call) => {
                let values = (config != before.0).then(|| values_of::<S>(&self.blank, config));
                self.judge().call(call, values);
                self.judge_if_synced();
            }
            Err(invalid) if (config, self.is_synced()) != before => {
                self.judge().broken(Promise::Recovery, format!("refused, but staged: {invalid}"));
            }
            Err(_) => {}
        }
        outcome.map(drop)
    }

    /// Queues a change that touches no rule, or keeps those that it touches.
    pub fn call(&mut self, call: impl FnOnce(&mut Afe<S>) -> Result<Call, Invalid>) {
        if let Err(invalid) = self.try_call(call) {
            self.judge().broken(Promise::Locality, format!("a legal call is refused: {invalid}"));
        }
    }

    pub fn set_held(&mut self, is_held: bool) {
        self.call(|afe| match is_held {
            true => afe.hold_updates().queue().map(|()| Call::Hold),
            false => afe.release_updates().queue().map(|()| Call::Release),
        });
    }

    pub fn power_up(&mut self) {
        self.afe.power_up().queue().unwrap();
        self.judge().power_up();
    }

    pub fn brown_out(&mut self) {
        self.bench.chip_mut().reset();
        self.judge().brown_out();
        self.power_up();
    }

    pub fn poll(&mut self) {
        let before = self.judge().frames();
        self.send(|afe| _ = afe.poll());
        let frames = self.judge().frames() - before;
        if frames > 1 || frames == 0 && !self.is_synced() && !self.judge().user_holds() {
            self.judge().broken(Promise::Progress, format!("a poll sent {frames} frames"));
        }
    }

    pub fn flush(&mut self) {
        self.send(|afe| _ = afe.flush().send());
    }

    /// Drops the future if it needs more than `polls`.
    pub fn flush_async(&mut self, polls: usize) {
        self.send(|afe| _ = poll_at_most(polls, afe.flush().send_async()));
    }

    /// Gives the driver its one retry, on a sound bus.
    pub fn verdict(mut self) -> Verdict {
        self.bench.clear_faults();
        if self.judge().user_holds() {
            self.set_held(false);
        }
        self.flush();
        if !self.is_synced() {
            self.judge().broken(Promise::Recovery, "one retry is not enough".into());
        }
        self.judge().verdict()
    }

    fn send(&mut self, run: impl FnOnce(&mut Afe<S>)) {
        run(&mut self.afe);
        self.judge().end_frame(false);
        self.judge_if_synced();
    }

    fn judge_if_synced(&self) {
        if self.is_synced() {
            self.judge().synced();
        }
    }
}

/// What `config` means to the chip, by a road that takes no update.
fn values_of<S: Subject>(blank: &Chip, config: S::Config) -> Values {
    pending_values(&powered_up::<S>(blank.clone(), config, NonZeroU8::MAX))
}

/// A transport that calls the judge around each frame.
pub struct Watched {
    wires: Wires,
    judge: Rc<RefCell<Judge>>,
}

impl Transport for Watched {
    type Error = BusError;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), BusError> {
        self.judge.borrow_mut().begin_frame();
        self.wires.send(frame).inspect(|()| self.judge.borrow_mut().end_frame(true))
    }

    fn limits(&self) -> Limits {
        self.wires.limits()
    }
}

impl AsyncTransport for Watched {
    type Error = BusError;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), BusError> {
        self.judge.borrow_mut().begin_frame();
        self.wires.send_async(frame).await.inspect(|()| self.judge.borrow_mut().end_frame(true))
    }

    fn limits_async(&self) -> Limits {
        self.wires.limits_async()
    }
}
