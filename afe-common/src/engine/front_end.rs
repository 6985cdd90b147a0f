//! The calls that every driver has.

use core::fmt::Debug;
use core::ops::RangeInclusive;

use crate::config::{Access, named};
use crate::engine::change::change;
use crate::engine::link::{Link, Shadow};
use crate::quantity::black_level::level_of;
use crate::quantity::gain::law::gain_of;
use crate::wire::part::Sealed;
use crate::{Change, Error, Gain, Invalid, Lsb, NamedRegister, Part, Transport, Wake};

/// The calls that every driver has, so that code such as an auto-exposure loop is written once.
/// Sealed.
///
/// The chips cannot be read, so a getter gives the wanted value: the last one accepted, sent or
/// not. A setter sends only what differs from that.
///
/// # When a change takes effect
///
/// | Part | Gain, black level | Standby, wake |
/// |---|---|---|
/// | AD9848, AD9849, AD9891, AD9895 | At the next VD | At once |
/// | VSP2264, VSP2265 | At once | Front end at once, clocks at the next readout |
/// | TLV990-40 | At once | At once |
pub trait FrontEnd: Sealed + Sized {
    /// The chip.
    type Part: Part;
    /// The driver crate's `Config`.
    type Config: Copy + Debug + PartialEq;
    /// The driver crate's `Builder`.
    type Builder;
    /// What carries the frames.
    type Transport;
    /// What [`save`](Self::save) gives: `[u8; Config::SAVED_LEN]`.
    type Saved: AsRef<[u8]> + Copy + Debug + Eq;

    #[doc(hidden)]
    type Shadow: Shadow<Config = Self::Config, Builder = Self::Builder>
        + Access<Saved = Self::Saved>;
    #[doc(hidden)]
    fn link(&self) -> &Link<Self::Shadow, Self::Transport>;
    #[doc(hidden)]
    fn link_mut(&mut self) -> &mut Link<Self::Shadow, Self::Transport>;
    #[doc(hidden)]
    fn into_link(self) -> Link<Self::Shadow, Self::Transport>;

    /// Runs the part's power-up sequence, which writes every register (on an AD989x, every one
    /// that has a value). Call it again after the chip has lost power or been reset.
    ///
    /// A new driver, or one whose last frame failed, does this on its next send anyway.
    fn power_up(&mut self) -> Change<'_, Self> {
        self.link_mut().shadow.ask_power_up();
        self.link_mut().in_doubt = true;
        self.flush()
    }

    /// Changes nothing, but sends whatever the chip still lacks: queued changes, or everything
    /// after a bus error or a dropped future.
    fn flush(&mut self) -> Change<'_, Self> {
        change(self, Ok(()))
    }

    /// Sends at most one serial frame of what the chip still lacks. `WouldBlock` means that more
    /// remain.
    ///
    /// It never waits for anything but the transport, so it suits an interrupt handler. To bound
    /// the time of a call, cap the transport's bursts.
    ///
    /// However fast changes come, each reaches the chip. The driver works in rounds over the changed
    /// registers, and a change goes out in the round under way or in the next. A TI round takes a poll
    /// for each register. An ADI round takes a poll for each run of neighbouring registers (for each
    /// word, with bursts off), at most three times over, and two for PREVENTUPDATE. With one poll a field, a
    /// gain and a black level that change in every field each act at least every sixth. To have every
    /// change act in the next field, poll until `Ok`.
    fn poll(&mut self) -> nb::Result<(), Error<<Self::Transport as Transport>::Error>>
    where
        Self::Transport: Transport,
    {
        self.link_mut().poll().map_err(|error| error.map(Error::Bus))
    }

    /// Whether the chip has been sent everything that no [hold](Self::hold_updates) keeps back.
    fn is_synced(&self) -> bool {
        self.link().is_synced()
    }

    /// Gives the transport back. The chip keeps running.
    fn release(self) -> Self::Transport {
        self.into_link().transport
    }

    /// The wanted settings.
    fn config(&self) -> Self::Config {
        self.link().shadow.config()
    }

    /// Moves to other settings, writing only the registers that differ. That is every setting: an
    /// edge that was tuned since goes back, and a sleeping chip wakes, without the wait of
    /// [`wake`](Self::wake), if `config` is awake. No command is sent.
    ///
    /// On the ADI parts, the registers that wait for VD all change in the same field.
    fn set_config(&mut self, config: &Self::Config) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.load(config);
        change(self, outcome)
    }

    /// Changes any settings together, as [`set_config`](Self::set_config) does. `edit` gets a
    /// builder that starts from the wanted settings. If one of them is refused, none changes. Only
    /// the rules that the changes take part in are checked.
    #[inline]
    fn update(&mut self, edit: impl FnOnce(Self::Builder) -> Self::Builder) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.edit(edit);
        change(self, outcome)
    }

    /// Keeps later changes from acting until [`release_updates`](Self::release_updates), so that
    /// several chips can change in one field: hold each, change each, and release each.
    ///
    /// An ADI part is sent PREVENTUPDATE, which holds the registers that wait for VD. The TI parts have
    /// no such register, so the driver keeps their changes back.
    #[doc(alias = "PREVENTUPDATE")]
    fn hold_updates(&mut self) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.set_held(true);
        change(self, outcome)
    }

    /// Lets the changes since [`hold_updates`](Self::hold_updates) act. Send each chip's release
    /// between the same two VDs. On an ADI part whose changes have been sent, it is one word.
    fn release_updates(&mut self) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.set_held(false);
        change(self, outcome)
    }

    /// The gains that the main amplifier can give.
    fn gain_range(&self) -> RangeInclusive<Gain> {
        Self::Part::GAIN.min()..=Self::Part::GAIN.max()
    }

    /// The gain of the main amplifier. It fails only on an AD989x that has not been given one. On
    /// the other parts, `config().gain()` gives it without a `Result`.
    fn gain(&self) -> Result<Gain, Invalid> {
        Ok(gain_of(Self::Part::GAIN, self.link().shadow.gain_code()?))
    }

    /// Sets the main amplifier to the code nearest to `gain`, and returns that code's gain.
    #[doc(alias("PGA", "VGA", "ccdgain"))]
    #[inline]
    fn set_gain(&mut self, gain: Gain) -> Change<'_, Self, Gain> {
        let (law, shadow) = (Self::Part::GAIN, &mut self.link_mut().shadow);
        let outcome = law
            .round(gain)
            .and_then(|(code, gain)| shadow.set_gain_code(code as u16).map(|()| gain));
        change(self, outcome)
    }

    /// As [`set_gain`](Self::set_gain), but a gain out of range gives the nearest end.
    fn set_gain_saturating(&mut self, gain: Gain) -> Change<'_, Self, Gain> {
        self.set_gain(Self::Part::GAIN.saturate(gain))
    }

    /// Sets the main amplifier's register, and returns its gain.
    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Change<'_, Self, Gain> {
        let shadow = &mut self.link_mut().shadow;
        let outcome =
            Self::Part::GAIN.gain(code).and_then(|gain| shadow.set_gain_code(code).map(|()| gain));
        change(self, outcome)
    }

    /// The black levels that the clamp can hold.
    fn black_level_range(&self) -> RangeInclusive<Lsb> {
        Self::Part::BLACK_LEVEL.min()..=Self::Part::BLACK_LEVEL.max()
    }

    /// The output for a black pixel. It fails only on an AD989x that has not been given one.
    fn black_level(&self) -> Result<Lsb, Invalid> {
        Ok(level_of(Self::Part::BLACK_LEVEL, self.link().shadow.black_level_code()?))
    }

    /// Sets the clamp to the code nearest to `level`, and returns that code's level.
    #[doc(alias("refblack", "Vb", "clamp"))]
    #[inline]
    fn set_black_level(&mut self, level: Lsb) -> Change<'_, Self, Lsb> {
        let (scale, shadow) = (Self::Part::BLACK_LEVEL, &mut self.link_mut().shadow);
        let outcome = scale
            .code(level)
            .and_then(|code| shadow.set_black_level_code(code).map(|()| level_of(scale, code)));
        change(self, outcome)
    }

    /// Sets the clamp's register, and returns its level.
    fn set_black_level_code(&mut self, code: u16) -> Change<'_, Self, Lsb> {
        let shadow = &mut self.link_mut().shadow;
        let outcome = Self::Part::BLACK_LEVEL
            .level(code)
            .and_then(|level| shadow.set_black_level_code(code).map(|()| level));
        change(self, outcome)
    }

    /// Puts the chip into a low-power state that keeps its registers. Each driver's front page
    /// says which of the part's modes that is.
    fn standby(&mut self) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.set_standby(true);
        change(self, outcome)
    }

    /// Returns to full power from any low-power mode, then waits for [`Part::WAKE_TIME`].
    fn wake(&mut self) -> Wake<'_, Self> {
        let outcome = self.link_mut().shadow.set_standby(false);
        Wake(change(self, outcome))
    }

    /// The wanted settings as the bytes of `Config::to_bytes`, to keep in flash or EEPROM.
    ///
    /// It refuses settings that [`restore`](Self::restore) would refuse, which only a
    /// [raw write](Self::write_register) can make, so that they never replace a good record.
    fn save(&self) -> Result<Self::Saved, Invalid> {
        self.link().shadow.save()
    }

    /// Moves to the saved settings at the start of `bytes`, as [`set_config`](Self::set_config)
    /// does, if they pass the checks of `Config::from_bytes`. No command is replayed. Checking
    /// every setting takes too long for an interrupt.
    fn restore(&mut self, bytes: &[u8]) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.restore(bytes);
        change(self, outcome)
    }

    /// Every register that is a setting, with its wanted value. Commands are not among them, nor
    /// is what the driver itself sequences.
    fn registers(&self) -> impl Iterator<Item = NamedRegister> {
        (0..Self::Shadow::REGISTERS).filter_map(|index| self.link().shadow.register(index))
    }

    /// The wanted value of one of the [`registers`](Self::registers). Letter case is ignored, and a
    /// space is as good as an underscore.
    fn read_named(&self, name: &str) -> Result<u16, Invalid> {
        named::read(&self.link().shadow, name)
    }

    /// Sets one of the [`registers`](Self::registers). Unlike a
    /// [raw write](Self::write_register), it must keep the rules that it touches.
    ///
    /// It searches the names, so it suits a console and not an interrupt handler.
    fn write_named(&mut self, name: &str, value: u16) -> Change<'_, Self> {
        let outcome = named::write(&mut self.link_mut().shadow, name, value);
        change(self, outcome)
    }

    /// Writes one word as given, for what the typed calls did not foresee. The driver remembers it
    /// like any other setting. Half of a double-wide register goes out with its other half.
    ///
    /// It refuses data wider than the register, and an address that is reserved or that the driver
    /// itself sequences. [`Script`](crate::Script) has no such scruples.
    fn write_register(&mut self, address: u16, data: u16) -> Change<'_, Self> {
        let outcome = self.link_mut().shadow.write_register(address, data);
        change(self, outcome)
    }
}

/// Implements [`FrontEnd`] for a driver crate's `Driver`, which holds nothing but its `link`.
#[doc(hidden)]
#[macro_export]
macro_rules! __front_end {
    ($part:ty $(where $p:ident: $family:ident)?) => {
        impl<$($p,)? T> $crate::internal::Sealed for Driver<$($p,)? T> {}

        impl<$($p: $family,)? T> $crate::FrontEnd for Driver<$($p,)? T> {
            type Part = $part;
            type Config = Config<$($p)?>;
            type Builder = Builder<$($p)?>;
            type Transport = T;
            type Saved = <Shadow<$($p)?> as $crate::internal::Access>::Saved;
            type Shadow = Shadow<$($p)?>;

            fn link(&self) -> &Link<Self::Shadow, T> {
                &self.link
            }

            fn link_mut(&mut self) -> &mut Link<Self::Shadow, T> {
                &mut self.link
            }

            fn into_link(self) -> Link<Self::Shadow, T> {
                self.link
            }
        }
    };
}
