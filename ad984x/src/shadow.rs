//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::adi::Steering;
use afe_common::internal::adi::Sampling;
use afe_common::internal::adi::edge::{self, PixelClock};
use afe_common::internal::burst::{BurstShadow, Field};
use afe_common::internal::{self, BurstBuffer};
use afe_common::{Invalid, Limits};

use crate::registers::{self, *};
use crate::{Ad984x, Builder, Config, Edge, FieldParity, PowerMode};

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    /// Whether the power-up under way writes FIELDVAL. A recovery does not: the chip's field has moved
    /// on, and a second write could swap odd and even.
    writes_field: bool,
    /// Whether the user has taken FIELDVAL over.
    has_field_command: bool,
    next_field: FieldParity,
    sampling: Sampling,
    /// Set once the sampling edges may have moved, so that other firmware does not link it.
    make_way: Option<fn(&mut Self)>,
    pub(crate) clock: PixelClock,
    pub(crate) words: BurstShadow<WORDS>,
    part: PhantomData<P>,
}

impl<P: Ad984x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            writes_field: true,
            has_field_command: false,
            next_field: config.next_field,
            sampling: Sampling::UNKNOWN,
            make_way: None,
            clock: config.clock,
            words: BurstShadow::new(&config.image),
            part: PhantomData,
        }
    }

    #[inline(never)]
    pub(crate) const fn command_field(&mut self, parity: u8) {
        (self.writes_field, self.has_field_command) = (false, true);
        self.words.command(FIELDVAL.slot as usize, parity);
    }

    /// Fails only in the other family, whose map may lack a register.
    #[inline(always)]
    pub(crate) const fn set(&mut self, field: Field, value: u16) -> Result<(), Invalid> {
        self.words.set(field, value);
        Ok(())
    }

    pub(crate) fn set_edge(&mut self, edge: Edge, position: u8) -> Result<(), Invalid> {
        let (field, code) = (registers::edge(edge), edge::wide_code(position)? as u16);
        if matches!(edge, Edge::Shp | Edge::Shd) {
            let [shp, shd] = self.wanted_sampling();
            let (shp, shd) = if edge == Edge::Shp { (code, shd) } else { (shp, code) };
            self.clock.check_sampling(shp, shd, const { &edge::spacings(P::MIN_SHP_TO_SHD) })?;
            self.watch_sampling();
        }
        // As a group, so that it cannot overtake an edge that it was checked against.
        self.words.set(field, code);
        self.words.end_group();
        Ok(())
    }

    #[inline(always)]
    fn wanted_sampling(&self) -> [u16; 2] {
        [self.words.get(SAMPLING[0]), self.words.get(SAMPLING[1])]
    }

    #[inline]
    pub(crate) fn set_pxga_codes(&mut self, codes: u32) -> Result<(), Invalid> {
        // The four gains follow CTLMODE.
        let enable = 1 << ENABLEPXGA.shift;
        self.words.set_bits(ENABLEPXGA.slot.into(), 0xFF_FFFF << 6 | enable, codes << 6 | enable);
        self.words.end_group();
        Ok(())
    }

    #[inline]
    pub(crate) fn acting_pxga_codes(&self) -> Result<[u16; 4], Invalid> {
        let code = |channel: usize| self.words.word(PXGA_GAIN[channel].slot.into()).into();
        Ok(if self.words.get(ENABLEPXGA) == 1 {
            [code(0), code(1), code(2), code(3)]
        } else {
            [0; 4]
        })
    }

    pub(crate) fn is_steered(&self) -> bool {
        self.words.get(STEERING) != Steering::Off as u16
    }

    #[inline(always)]
    pub(crate) const fn set_power_mode(&mut self, mode: PowerMode) -> Result<(), Invalid> {
        self.set(POWERDOWN, mode as u16)
    }

    /// Call this before the sampling edges may be staged.
    #[inline(never)]
    fn watch_sampling(&mut self) {
        self.sampling.note(&self.words, SAMPLING);
        self.make_way = Some(|shadow| _ = shadow.sampling.make_way(&mut shadow.words, SAMPLING));
    }

    /// The wanted settings, with the marks of the words that the chip lacks.
    #[inline(always)]
    fn builder(&self) -> Builder<P> {
        let Self { clock, next_field, part, .. } = *self;
        let config = Config { clock, next_field, image: self.words.image().copied(), part };
        Builder { needs_care: false, ..Builder::new(config) }
    }

    /// Stages a builder's changes, after checking the rules that they touch.
    #[inline(never)]
    fn commit(&mut self, builder: &Builder<P>) -> Result<(), Invalid> {
        let Builder { gives_next_field, config, .. } = builder;
        let edges = [config.image.get(SAMPLING[0]), config.image.get(SAMPLING[1])];
        self.check_sampling(config.clock, edges)?;
        let next_field = self.next_field;
        self.stage(config);
        if *gives_next_field {
            self.next_field = next_field;
            self.command_field(config.next_field as u8);
        }
        Ok(())
    }

    #[inline(never)]
    fn stage(&mut self, config: &Config<P>) {
        (self.clock, self.next_field) = (config.clock, config.next_field);
        self.watch_sampling();
        self.words.load(&config.image);
    }

    /// Passes edges that stay as they are, which a raw write may have put anywhere.
    #[inline(always)]
    fn check_sampling(&self, clock: PixelClock, [shp, shd]: [u16; 2]) -> Result<(), Invalid> {
        let [old_shp, old_shd] = self.wanted_sampling();
        if shp == old_shp && shd == old_shd && clock.rate() == self.clock.rate() {
            return Ok(());
        }
        clock.check_sampling(shp, shd, const { &edge::spacings(P::MIN_SHP_TO_SHD) })
    }
}

impl<P: Ad984x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;
    type Buffer = BurstBuffer;

    fn next_frame(&mut self, limits: Limits, buffer: &mut BurstBuffer) -> bool {
        if let (true, Some(make_way)) =
            (Sampling::is_needed(&LAYOUT, SAMPLING, limits), self.make_way)
        {
            make_way(self);
        }
        self.words.next_frame(&LAYOUT, limits, buffer) > 0
    }

    fn is_clean(&self) -> bool {
        self.words.is_clean()
    }

    fn forget(&mut self) {
        self.sampling.forget();
        self.writes_field &= self.words.is_powering_up;
        self.words.forget(&LAYOUT);
        if self.writes_field {
            self.words.command(FIELDVAL.slot.into(), self.next_field as u8);
        }
    }

    fn ask_power_up(&mut self) {
        (self.writes_field, self.words.is_powering_up) = (!self.has_field_command, true);
    }

    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid> {
        self.words.set_held(is_held);
        Ok(())
    }

    fn config(&self) -> Config<P> {
        self.builder().config.settings_only()
    }

    #[inline]
    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.stage(config);
        Ok(())
    }

    #[inline(never)]
    fn edit(&mut self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<(), Invalid> {
        let builder = edit(self.builder());
        match builder.refused {
            Some(invalid) => Err(invalid),
            None if builder.needs_care => self.commit(&builder),
            None => self.load(&builder.config),
        }
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(CCDGAIN))
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(CCDGAIN, code)
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(REFBLACK))
    }

    #[inline]
    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(REFBLACK, code)
    }

    #[inline]
    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        self.set_power_mode(if standby { PowerMode::ReferenceStandby } else { PowerMode::Normal })
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let word = registers::writable(address, data)?;
        if word == FIELDVAL {
            self.command_field(data as u8);
            return Ok(());
        }
        self.watch_sampling();
        self.words.write(&LAYOUT, word.slot.into(), data as u8);
        Ok(())
    }
}
