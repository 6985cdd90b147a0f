// Commands in the capture, which a config does not keep: TGCORE_RSTB = 0 once, PREVENTUPDATE = 1
// once.
//
// Never written since the chip's reset: pxga gain0, pxga gain3, update, readback, doutphase,
// disablerestore, vdhdpol, hblkretime, clpdmdir, clpdmpol, clpdmspol0, clpdmtog1_0, clpdmtog2_0,
// clpdmspol1, clpdmtog1_1, clpdmtog2_1, clpdmspol2, clpdmtog1_2, clpdmtog2_2, clpdmspol3,
// clpdmtog1_3, clpdmtog2_3, clpdmsptr0, clpdmscp1, clpdmsptr1, clpdmscp2, clpdmsptr2, clpdmscp3,
// clpdmsptr3, clpobpol, clpobspol0, clpobtog2_1, clpobspol3, clpobtog1_3, clpobtog2_3, clpobsptr1,
// clpobsptr3, hblkpol, hblkextmask, hblktog1_0, hblktog2_0, hblkmask1, hblktog1_2, hblktog2_2,
// hblkmask3, hblktog1_3, hblktog2_3, hblksptr0, hblkscp1, hblksptr1, hblkscp2, hblksptr2, hblkscp3,
// hblksptr3, pblkdir, pblkpol, pblkspol0, pblktog1_0, pblktog2_0, pblkspol1, pblktog1_1,
// pblktog2_1, pblkspol2, pblktog1_2, pblktog2_2, pblkspol3, pblktog1_3, pblktog2_3, pblksptr0,
// pblkscp1, pblksptr1, pblkscp2, pblksptr2, pblkscp3, pblksptr3, h1pol, h1posloc, h1negloc, h2drv,
// h3drv, h4drv, rgpol, rgposloc, rgnegloc, rgdrv.
//
// Made by `afe decode --format config`.

use ad984x::*;

/// The captured settings of the AD9849.
pub const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(30))
        .next_field(FieldParity::Odd)
        .gain(Gain::from_millidb(21200))
        .black_level(Lsb::new(64))
        .black_clamp(false)
        .pxga_gains([
            Gain::from_db(4),
            Gain::from_db(6),
            Gain::from_millidb(1400),
            Gain::from_db(4),
        ])
        .steering(Steering::MosaicSeparate)
        .data_output(DataOutput::Transparent)
        .edge(Edge::Shp, 0)
        .edge(Edge::Shd, 24)
        .drive(Output::H1, Microamps::new(17500))
        .pulse_regions(Signal::ObClamp, &[
            (0, Pulse::active(20..44)),
            (8, Pulse::active_until(300)),
            (16, Pulse::inactive(10..700)),
            (490, Pulse::NEVER),
        ])
        .blanking(Blanking::new(62..397, Level::Low))
        .build()
);
