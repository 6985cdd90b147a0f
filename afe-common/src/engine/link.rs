//! A shadow joined to a transport, and the three loops that empty the one into the other.

use crate::wire::buffer::Buffer;
use crate::{Invalid, Limits, Nanos, Transport};

/// A family's record of what each register should hold and which of them the chip still lacks.
///
/// A method that fails leaves the shadow as it was.
pub trait Shadow {
    /// The family's checked settings.
    type Config;
    /// The builder of those.
    type Builder;
    /// Room for one of its frames.
    type Buffer: Buffer;

    /// Encodes the next frame and counts it as sent. False if none is left.
    fn next_frame(&mut self, limits: Limits, buffer: &mut Self::Buffer) -> bool;
    /// Whether no frame is left.
    fn is_clean(&self) -> bool;
    /// Takes nothing about the chip as known, so that a whole power-up is left to send.
    fn forget(&mut self);
    /// Hears that the next [`forget`](Self::forget) is the user's wish, and not a recovery.
    fn ask_power_up(&mut self) {}
    /// The time that the chip needs between the last frame and the next, if it is waking.
    fn pause(&self) -> Option<Nanos> {
        None
    }
    /// Keeps the changes from now on from acting, or lets them all act.
    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid>;

    /// The wanted settings.
    fn config(&self) -> Self::Config;
    /// Stages whatever differs in `config`.
    fn load(&mut self, config: &Self::Config) -> Result<(), Invalid>;
    /// Stages what `edit` changes, if it keeps the rules that it touches.
    fn edit(&mut self, edit: impl FnOnce(Self::Builder) -> Self::Builder) -> Result<(), Invalid>;

    /// The main amplifier's code.
    fn gain_code(&self) -> Result<u16, Invalid>;
    /// Stages a code that is in range.
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid>;
    /// The clamp's code.
    fn black_level_code(&self) -> Result<u16, Invalid>;
    /// Stages a code that is in range.
    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid>;
    /// Stages standby, or full power.
    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid>;
    /// Stages one word, changed or not.
    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid>;
}

/// The state of a driver.
// The small fields come first because Thumb code reaches only short offsets in one instruction.
#[derive(Debug)]
#[repr(C)]
pub struct Link<S, T> {
    /// The chip may hold anything. This is set before each frame and cleared after it, so a
    /// failure or a dropped future leaves it set with no clean-up code.
    pub(crate) in_doubt: bool,
    pub(crate) transport: T,
    /// What the chip should hold.
    pub shadow: S,
}

impl<S: Shadow, T> Link<S, T> {
    /// A link to a chip of which nothing is known.
    #[inline(always)]
    pub const fn new(shadow: S, transport: T) -> Self {
        Self { shadow, transport, in_doubt: true }
    }

    pub(crate) fn is_synced(&self) -> bool {
        !self.in_doubt && self.shadow.is_clean()
    }

    /// The shadow, once it has been told of any broken frame or call for a power-up.
    #[inline(always)]
    pub fn informed_shadow(&mut self) -> &mut S {
        if self.in_doubt {
            self.in_doubt = false;
            self.shadow.forget();
        }
        &mut self.shadow
    }

    pub(crate) fn poll(&mut self) -> nb::Result<(), T::Error>
    where
        T: Transport,
    {
        self.send_frames(false)?;
        if self.shadow.is_clean() { Ok(()) } else { Err(nb::Error::WouldBlock) }
    }

    pub(crate) fn send(&mut self) -> Result<(), T::Error>
    where
        T: Transport,
    {
        self.send_frames(true)
    }

    /// Sends the next frame, or all that are left.
    fn send_frames(&mut self, all: bool) -> Result<(), T::Error>
    where
        T: Transport,
    {
        let mut buffer = S::Buffer::empty();
        self.informed_shadow();
        loop {
            if self.shadow.next_frame(self.transport.limits(), &mut buffer) {
                self.in_doubt = true;
                self.transport.send(buffer.encoded())?;
                self.in_doubt = false;
            }
            if !all || self.shadow.is_clean() {
                return Ok(());
            }
        }
    }

    /// Sends one frame, and says whether there was one.
    #[cfg(feature = "async")]
    pub(crate) async fn send_one_async(&mut self) -> Result<bool, T::Error>
    where
        T: crate::AsyncTransport,
    {
        let mut buffer = S::Buffer::empty();
        let limits = self.transport.limits_async();
        let has_frame = self.informed_shadow().next_frame(limits, &mut buffer);
        if has_frame {
            self.in_doubt = true;
            self.transport.send_async(buffer.encoded()).await?;
            self.in_doubt = false;
        }
        Ok(has_frame)
    }
}
