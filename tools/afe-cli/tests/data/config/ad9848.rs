// `.pulse_regions(Signal::ObClamp, &[(0, Pulse::NEVER), (1, Pulse::active_from(427)), (2,
// Pulse::active(14..43)), (247, Pulse::NEVER)])` would give the same signal as the raw words, but
// from other sequences.
//
// Unlike the capture, a power-up ends with: TGCORE_RSTB = 1.
//
// The chip did not keep these writes as they were sent (half a register, bits that it lacks, or a
// later reset), so CONFIG does not either: (0x17, 0x03).
//
// Never written since the chip's reset: oprmode, ctlmode, pxga gain0, pxga gain1, pxga gain2, pxga
// gain3, out_cont, update, preventupdate, readback, doutphase, disablerestore, vdhdpol, fieldval,
// hblkretime, tgcore_rstb, clpdmdir, clpdmpol, clpdmspol0, clpdmtog1_0, clpdmtog2_0, clpdmspol1,
// clpdmtog1_1, clpdmtog2_1, clpdmspol2, clpdmtog1_2, clpdmtog2_2, clpdmspol3, clpdmtog1_3,
// clpdmtog2_3, clpdmsptr0, clpdmscp1, clpdmsptr1, clpdmscp2, clpdmsptr2, clpdmscp3, clpdmsptr3,
// clpobpol, clpobspol0, clpobtog1_0, clpobtog2_0, clpobspol1, clpobtog1_1, clpobtog2_1, clpobspol2,
// clpobtog1_2, clpobtog2_2, clpobspol3, clpobtog1_3, clpobtog2_3, clpobsptr0, clpobscp1,
// clpobsptr1, clpobscp2, clpobsptr2, clpobscp3, clpobsptr3, hblkdir, hblkpol, hblkmask0,
// hblktog1_0, hblktog2_0, hblkmask1, hblktog1_1, hblktog2_1, hblkmask2, hblktog1_2, hblktog2_2,
// hblkmask3, hblktog1_3, hblktog2_3, hblksptr0, hblkscp1, hblksptr1, hblkscp2, hblksptr2, hblkscp3,
// hblksptr3, pblkdir, pblkspol0, pblktog1_0, pblktog2_0, pblkspol1, pblktog1_1, pblktog2_1,
// pblkspol2, pblktog1_2, pblktog2_2, pblkspol3, pblktog1_3, pblktog2_3, pblksptr0, pblkscp1,
// pblksptr1, pblkscp2, pblksptr2, pblkscp3, pblksptr3, h1pol, h1negloc, h1drv, h2drv, h3drv, h4drv,
// rgpol, rgposloc, rgnegloc, rgdrv, shdposloc.
//
// Made by `afe decode --format config`.

use ad984x::*;

/// The captured settings of the AD9848.
pub const CONFIG: Config<Ad9848> = checked!(
    Config::builder(Hertz::mhz(20))
        .gain(Gain::from_db(12))
        .black_level(Lsb::from_quarters(130))
        .outputs_enabled(false)
        .pulse_external(Signal::PreBlank, Polarity::ActiveHigh)
        .blanking_external(Polarity::ActiveLow, Level::Low)
        // Raw words, which replace what the calls above put at their addresses.
        .build_with_raw(&[
            (0x00, 0x00), // oprmode: no typed call leaves it so, beside the other settings
            (0x84, 0x00), // clpobdir: no typed call leaves it so, beside the other settings
            (0xE6, 0x0D), // h1posloc: refused, as edge code is 13: it is in a gap; each 16 codes have 12 positions
            (0xF0, 0x3B), // shpposloc: refused, as SHP-to-SHD spacing is 1.041 ns; allowed: 20 ns to 48.958 ns
        ])
);
