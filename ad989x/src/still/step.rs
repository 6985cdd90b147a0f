//! How far a capture has come.

/// How far a still capture has come. Each step ends at a VD.
///
/// | Step | In it the driver writes |
/// |---|---|
/// | `Arming` | READOUT and the pulses' positions, which must load before the triggers do |
/// | `Armed` | The exposure and the triggers |
/// | `Exposing`, for one field or more | In its last field, the first readout field's timing |
/// | `FirstField` to `ThirdField` | The next readout field's timing, and in the last the preview's |
/// | `Complete` | |
///
/// `Arming` and `Armed` last until their words have been sent before a VD. If a readout field's
/// have not, the picture is lost and the capture aborts.
///
/// While a capture is [under way](Self::is_under_way) the driver refuses a trigger, a hold, and a
/// change to the field, the shutter, its pins, the sync generator, the pixel clock or the power
/// mode. All else, such as the gain and the clamps, may change. Meanwhile
/// [`config`](crate::FrontEnd::config) has the capture's registers, and
/// [`save`](crate::FrontEnd::save) is refused.
///
/// After a bus error, a dropped future or a [`power_up`](crate::FrontEnd::power_up), nobody knows
/// where in the sequence the chip is. The next send or report then aborts the capture: the recovery
/// writes the preview, and no trigger.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StillStep {
    /// No capture has been started.
    #[default]
    Idle,
    /// The picture has been read out, and the preview is back. Its first field is not valid.
    Complete,
    /// The picture is lost, and the preview is back.
    Aborted,
    /// The capture is started, but its triggers have yet to be sent.
    Arming,
    /// The chip will take the triggers at the next VD.
    Armed,
    /// The sensor integrates. The first of these fields still reads out a picture of the preview.
    Exposing,
    /// The first field is read out.
    FirstField,
    /// The second field is read out.
    SecondField,
    /// The third field is read out.
    ThirdField,
    /// The picture is lost. The preview returns at the VD after it has been sent.
    Aborting,
}

impl StillStep {
    /// Whether the capture has started and not yet ended, one way or the other.
    pub const fn is_under_way(self) -> bool {
        !matches!(self, Self::Idle | Self::Complete | Self::Aborted)
    }
}
