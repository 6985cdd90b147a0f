//! What a capture is to be, in times and fields.

use core::ops::Range;

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Micros};

use crate::registers::{MSHUTON_FD, Register, STROBEON_FD, TRIGGER_READOUT};
use crate::shutter::{Raster, Shutter, Timing, VSUB_LINE, Window, check_sync, fields_in};
use crate::{Ad989x, Config, Field, Map, Position, Trigger, clamp_rule};

const MAX_READOUT_FIELDS: i64 = 3;

/// A still picture, for [`Driver::start_still`](crate::Driver::start_still): an exposure with the
/// preview's timing, then one to three readout fields with their own.
///
/// [`new`](Self::new) does the costly checks, best at compile time with
/// [`checked!`](crate::checked). The other calls only note a wish, so a camera can meter each
/// picture, and `start_still` judges those.
///
/// ```
/// # use ad989x::*;
/// fn flash_picture(interlaced: Still, metered: Micros) -> Still {
///     interlaced
///         .exposure(metered)
///         .strobe(Micros::new(100)..Micros::new(600))
///         .mechanical_shutter(Micros::ms(3))
///         .vsub_from_readout(0)
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Still {
    pub(super) map: &'static Map,
    pub(super) preview: &'static Field<'static>,
    pub(super) readout: &'static [Field<'static>],
    preview_raster: Raster,
    readout_raster: Raster,
    exposure: Option<Micros>,
    strobe: Option<(Micros, Micros)>,
    closing_time: Option<Micros>,
    /// Whether it goes on in the readout, and its line.
    vsub: Option<(bool, u16)>,
}

impl Still {
    /// A capture that leaves `preview`, plays each field of `readout` once, and returns. Every one
    /// of those must suit the map, clamps and sync of `config`, and have sensor gates.
    #[doc(alias = "READOUT")]
    pub const fn new<P: Ad989x>(
        config: &Config<P>,
        preview: &'static Field<'static>,
        readout: &'static [Field<'static>],
    ) -> Result<Self, Invalid> {
        let count = readout.len() as i64;
        attempt!(check::range("readout fields", count, 1, MAX_READOUT_FIELDS, Unit::Count));
        let (mut readout_raster, mut fields) = (Raster::EMPTY, readout);
        while let [earlier @ .., field] = fields {
            (readout_raster, fields) = (attempt!(raster_of(config, field)), earlier);
        }
        Ok(Self {
            map: config.map,
            preview,
            readout,
            preview_raster: attempt!(raster_of(config, preview)),
            readout_raster,
            exposure: None,
            strobe: None,
            closing_time: None,
            vsub: None,
        })
    }

    /// The exposure, to the nearest line, up to 4,096 fields of the preview. It ends at the first
    /// readout field's sensor gates. Without this call it is the preview's.
    #[doc(alias = "EXPOSURE")]
    pub const fn exposure(self, time: Micros) -> Self {
        Self { exposure: Some(time), ..self }
    }

    /// Turns STROBE on during these times from the start of the exposure. They must come before the
    /// first readout field.
    #[doc(alias = "STROBE")]
    pub const fn strobe(self, times: Range<Micros>) -> Self {
        Self { strobe: Some((times.start, times.end)), ..self }
    }

    /// Ends the exposure with a mechanical shutter that takes `closing_time` to shut. MSHUT goes off
    /// that long before the first readout field, whose VD then counts as the end of the exposure.
    /// It is back as it was when the preview is.
    #[doc(alias = "MSHUT")]
    pub const fn mechanical_shutter(self, closing_time: Micros) -> Self {
        Self { closing_time: Some(closing_time), ..self }
    }

    /// Turns VSUB on from this line of the exposure's first field until the readout ends.
    #[doc(alias("VSUB", "VSUBMODE"))]
    pub const fn vsub_from_exposure(self, line: u16) -> Self {
        Self { vsub: Some((false, line)), ..self }
    }

    /// Turns VSUB on from this line of the first readout field until the readout ends.
    pub const fn vsub_from_readout(self, line: u16) -> Self {
        Self { vsub: Some((true, line)), ..self }
    }
}

/// The shutter's rules rest during a readout.
const fn raster_of<P: Ad989x>(config: &Config<P>, field: &Field<'_>) -> Result<Raster, Invalid> {
    let builder = config.to_builder().field(field);
    attempt!(builder.check_settings());
    attempt!(builder.config.check_whole());
    let view = builder.config.view();
    let raster = attempt!(Raster::of(&view));
    attempt!(clamp_rule::check(&view, None));
    attempt!(check_sync(&view, Some(&raster)));
    if !raster.has_gates() {
        return Err(check::broken_rule("still capture", "each of its fields needs sensor gates"));
    }
    Ok(raster)
}

/// A still in the chip's terms.
pub struct Plan {
    pub shutter: Shutter,
    pub trigger: Trigger,
    /// Each pulse, with the first of its registers.
    pub windows: [Option<(Register, Window)>; 2],
    /// VSUBMODE and VSUBON_LN.
    pub vsub: Option<(bool, u16)>,
    pub exposure: Micros,
}

impl Still {
    /// `timing` and `shutter` are the running preview's.
    pub(super) fn plan(&self, timing: &Timing, shutter: &Shutter) -> Result<Plan, Invalid> {
        let raster = &timing.raster;
        if *raster != self.preview_raster {
            return Err(check::broken_rule(
                "still capture",
                "its preview is not the present field",
            ));
        }
        let time = self.exposure.unwrap_or_else(|| timing.long_time(shutter));
        let (shutter, start, exposure) =
            timing.for_still(time, &self.readout_raster, self.closing_time.is_some())?;
        // Pixels count from the VD of field 0. The last that a pulse can have ends the exposure's fields.
        let last = (u64::from(shutter.fields) + 1) * u64::from(raster.pixels) - 1;
        let within = |setting, time: Micros, room: u64| {
            let (value, max) = (time.get().try_into(), timing.scale.micros(room).get() as i64);
            check::range(setting, value.unwrap_or(i64::MAX), 0, max, Unit::Micros)?;
            Ok::<_, Invalid>(timing.scale.long_pixels(time).min(room))
        };

        let (mut trigger, mut windows) =
            (Trigger::new().exposure().with(TRIGGER_READOUT), [None; 2]);
        if let Some((on, off)) = self.strobe {
            let (start, room) = (u64::from(start), last.saturating_sub(start.into()));
            let (on, off) = (within("strobe start", on, room)?, within("strobe end", off, room)?);
            let positions = position(raster, start + on)..position(raster, start + off);
            (trigger, windows[0]) = (trigger.strobe(), Some((STROBEON_FD, Window::new(positions))));
        }
        if let Some(time) = self.closing_time {
            let off = last + 1 - within("shutter's closing time", time, last)?.max(1);
            let window = Window::new(Position::default()..position(raster, off));
            (trigger, windows[1]) = (trigger.mechanical_shutter(), Some((MSHUTON_FD, window)));
        }
        if let Some((is_in_readout, line)) = self.vsub {
            let lines = if is_in_readout { self.readout_raster.lines } else { raster.lines };
            check::at_most(VSUB_LINE, line, lines.saturating_sub(1))?;
            trigger = trigger.vsub();
        }
        Ok(Plan { shutter, trigger, windows, vsub: self.vsub, exposure })
    }
}

fn position(raster: &Raster, pixels: u64) -> Position {
    let (field, pixel) = fields_in(pixels, raster.pixels);
    let line = raster.line_at(pixel);
    Position::new(field, line.number, (pixel - line.start) as u16)
}

impl core::fmt::Debug for Still {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Still")
            .field("readout_fields", &self.readout.len())
            .field("exposure", &self.exposure)
            .field("strobe", &self.strobe)
            .field("closing_time", &self.closing_time)
            .field("vsub", &self.vsub)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Still {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Still of {=usize} fields, exposure {}",
            self.readout.len(),
            self.exposure
        );
    }
}
