//! The camera that each part's programs start from.

#[cfg(feature = "ad989x")]
mod made_up_map;

use afe_common::Level;
use afe_common::adi::CcdLayout;

const fn ccd(width: u16, height: u16) -> CcdLayout {
    CcdLayout::new(width, height, 0..96, Level::High)
        .dummy_pixels(16)
        .black_pixels(4, 24)
        .dummy_lines(25)
        .black_lines(8, 2)
}

pub const FULL_SIZE: CcdLayout = ccd(640, 480);
pub const HALF_SIZE: CcdLayout = ccd(320, 240);

#[cfg(feature = "ad984x")]
pub mod ad9849 {
    use ad984x::*;

    pub const CONFIG: Config<Ad9849> = checked!(
        Config::builder(Hertz::mhz(24))
            .gain(Gain::from_db(12))
            .black_level(Lsb::new(128))
            .steering(Steering::MosaicSeparate)
            .pxga_gains([Gain::from_db(4); 4])
            .ccd_layout(super::FULL_SIZE)
            .build()
    );
    pub const HALF: Config<Ad9849> =
        checked!(CONFIG.to_builder().ccd_layout(super::HALF_SIZE).build());
}

#[cfg(feature = "ad989x")]
pub mod ad9895 {
    use super::{FULL_SIZE, made_up_map};
    use ad989x::*;

    static MAP: Map = checked!(Map::assuming_ad9848_front_end(&made_up_map::ENTRIES));

    const fn four_phase(line: u16, pulse: Sequence, start: u16, step: u16) -> Region {
        let (v1, v2) = (pulse.starting_at(start), pulse.starting_at(start + step));
        Region::new(line, [v1, v2, v1.inverted(), v2.inverted()]).blanking(FULL_SIZE.blanking())
    }

    const fn areas(line: u16, sweeps: u16, shift: u16) -> [(u16, Region); 2] {
        let sweep = four_phase(line, Sequence::low(0..18).repeated(sweeps, 36), 0, 9).sweep();
        [(0, sweep), (23, four_phase(line, Sequence::low(0..shift), 16, shift / 2))]
    }

    const FIELD: Field = Field::new(525, &areas(780, 490, 40));
    pub const OTHER_FIELD: Field = Field::new(550, &areas(800, 400, 32));

    pub const CONFIG: Config<Ad9895> = checked!(
        Config::builder(Hertz::mhz(24), &MAP)
            .gain(Gain::from_db(12))
            .black_level(Lsb::new(128))
            .steering(Steering::MosaicSeparate)
            .pxga_gains([Gain::from_db(4); 4])
            .edge(Edge::HRise, 0)
            .edge(Edge::HFall, 24)
            .edge(Edge::RgRise, 0)
            .edge(Edge::RgFall, 12)
            .edge(Edge::Shp, 24)
            .edge(Edge::Shd, 0)
            .h1_inverted(false)
            .h3_inverted(false)
            .rg_inverted(false)
            .ccd_layout(FULL_SIZE)
            .field(&FIELD)
            .build()
    );

    const GATES: SensorGates = SensorGates::on_line(24).pulse(1, 400..460, Polarity::ActiveLow);
    pub const PREVIEW: Field = FIELD.last_line(600).sensor_gates(GATES);
    pub const READOUT: [Field; 2] = [OTHER_FIELD.sensor_gates(GATES); 2];

    pub const WITH_SHUTTER: Config<Ad9895> = checked!(
        CONFIG
            .to_builder()
            .field(&PREVIEW)
            .master(9, 60)
            .shutter_pulse(40..80, Polarity::ActiveLow)
            .pin_polarity(ShutterPin::Vsub, Polarity::ActiveHigh)
            .pin_polarity(ShutterPin::MechanicalShutter, Polarity::ActiveHigh)
            .pin_polarity(ShutterPin::Strobe, Polarity::ActiveHigh)
            .build()
    );
    pub const STILL: Still = checked!(Still::new(&WITH_SHUTTER, &PREVIEW, &READOUT))
        .exposure(Micros::ms(30))
        .strobe(Micros::ms(1)..Micros::ms(2))
        .mechanical_shutter(Micros::ms(3))
        .vsub_from_readout(0);
}

#[cfg(feature = "tlv990")]
pub mod tlv990 {
    use ::tlv990::*;

    pub const CONFIG: Config =
        checked!(Config::builder(Hertz::mhz(24)).gain(Gain::from_db(12)).build());
}

#[cfg(feature = "vsp226x")]
pub mod vsp2265 {
    use vsp226x::*;

    const FIELD: FieldTiming = FieldTiming::new(525, Nanos::us(64));
    pub const CONFIG: Config<Vsp2265> = checked!(
        Config::builder(Hertz::mhz(24), FIELD)
            .gain(Gain::from_db(12))
            .drive_mode(DriveMode::FRAME)
            .subsw_position(40)
            .build()
    );
}
