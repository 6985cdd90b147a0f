// Commands in the capture, which a config does not keep: TRIGGER_VSUB = 1 once.
//
// Unlike the capture, a power-up ends with: TRIGGER_VSUB = 0.
//
// Never written since the chip's reset: OPRMODE, REFBLACK, PXGA_GAIN_0, PXGA_GAIN_1, PXGA_GAIN_2,
// DOUTPHASE, DCLKMODE, CLIDIVIDE, SYNCPOL, SYNCSUSPEND, SINGLE_CLAMP, DOUT_DELAY, H1DRV, H3DRV,
// H4DRV, RGDRV.
//
// Made by `afe decode --format config`.

use ad989x::*;

/// Places 52 of the driver's 409 registers.
pub static MAP: ad989x::Map = ad989x::checked!(ad989x::Map::assuming_ad9848_front_end(&[
    ad989x::Entry::new("TGCORE_RSTB", 0x300, 0, 1),
    ad989x::Entry::new("PREVENTUPDATE", 0x301, 0, 1),
    ad989x::Entry::new("OUT_CONT", 0x302, 0, 1),
    ad989x::Entry::new("H1POSLOC", 0x303, 0, 6),
    ad989x::Entry::new("H3POSLOC", 0x304, 0, 6),
    ad989x::Entry::new("H1NEGLOC", 0x305, 0, 6),
    ad989x::Entry::new("H3NEGLOC", 0x306, 0, 6),
    ad989x::Entry::new("SHPPOSLOC", 0x307, 0, 6),
    ad989x::Entry::new("SHDPOSLOC", 0x308, 0, 6),
    ad989x::Entry::new("HDLEN_0", 0x309, 0, 12),
    ad989x::Entry::new("TRIGGER_VSUB", 0x30B, 0, 1),
    ad989x::Entry::new("CLPOBSPOL_0", 0x30C, 0, 1),
    ad989x::Entry::new("CLPOBTOG1_0", 0x30D, 0, 12),
    ad989x::Entry::new("CLPOBTOG2_0", 0x30F, 0, 12),
    ad989x::Entry::new("CLPOBSPTR_0", 0x311, 0, 2),
    ad989x::Entry::new("CLPOBSPOL_1", 0x312, 0, 1),
    ad989x::Entry::new("CLPOBTOG1_1", 0x313, 0, 12),
    ad989x::Entry::new("CLPOBTOG2_1", 0x315, 0, 12),
    ad989x::Entry::new("CLPOBSPTR_1", 0x317, 0, 2),
    ad989x::Entry::new("CLPOBSPOL_2", 0x318, 0, 1),
    ad989x::Entry::new("CLPOBTOG1_2", 0x319, 0, 12),
    ad989x::Entry::new("CLPOBTOG2_2", 0x31B, 0, 12),
    ad989x::Entry::new("CLPOBSPTR_2", 0x31D, 0, 2),
    ad989x::Entry::new("CLPOBSPOL_3", 0x31E, 0, 1),
    ad989x::Entry::new("CLPOBTOG1_3", 0x31F, 0, 12),
    ad989x::Entry::new("CLPOBTOG2_3", 0x321, 0, 12),
    ad989x::Entry::new("CLPOBSPTR_3", 0x323, 0, 2),
    ad989x::Entry::new("CLPSCP_1", 0x324, 0, 12),
    ad989x::Entry::new("CLPSCP_2", 0x326, 0, 12),
    ad989x::Entry::new("CLPSCP_3", 0x328, 0, 12),
    ad989x::Entry::new("SWEEP_0", 0x32A, 0, 1).with_default(0),
    ad989x::Entry::new("MULTI_0", 0x32A, 1, 1).with_default(0),
]));

/// The captured settings of the AD9895.
pub const CONFIG: Config<Ad9895> = checked!(
    Config::builder(Hertz::mhz(30), &MAP)
        .gain(Gain::from_db(18))
        .pxga_gains([
            Gain::from_millidb(3500),
            Gain::from_millidb(3500),
            Gain::from_millidb(3500),
            Gain::from_millidb(4500),
        ])
        .steering(Steering::MosaicSeparate)
        .edge(Edge::HRise, 2)
        .edge(Edge::Shp, 24)
        .edge(Edge::H1Fall, 24)
        .edge(Edge::H3Fall, 25)
        .drive(Output::H2, Microamps::new(24500))
        .clamp_regions(&[
            (0, Pulse::active(20..44)),
            (8, Pulse::active_from(600)),
        ])
        // By name: a field's timing, and what no typed call leaves as it was captured.
        .register("HDLEN_0", 780)
        .register("MULTI_0", 1)
        // Raw words, which replace what the calls above put at their addresses.
        .build_with_raw(&[
            (0x308, 0x21), // SHDPOSLOC: refused, as SHP-to-SHD spacing is 0.694 ns; allowed: 13 ns to 32.638 ns
        ])
);
