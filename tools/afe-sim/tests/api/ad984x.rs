//! The AD9848 and AD9849 against their datasheet.

use afe_sim::{Chip, FindingKind, NoteKind, PartId};

use crate::support::{CLEAN, findings, notes, set, set_all, shape, verdict};

/// "Complete Register Listing": a first address, then default/width at each address from it.
const LISTING: &[(u16, &str)] = &[
    (0x00, "00/6 00/2 16/6 02/4 00/6 02/2 00/6 00/6 00/6 00/6 00/6"),
    (0x16, "00/1 00/6 00/6 00/1 00/1 00/6 00/1 00/1 01/1 00/1"),
    (0x26, "00/1"),
    (0x64, "01/1 00/1 01/1 2C/6 00/6 35/6 00/6 01/1 3E/6 02/6 16/6 03/6"),
    (0x70, "00/1 3F/6 3F/6 3F/6 3F/6 01/1 3F/6 3F/6 3F/6 3F/6"),
    (0x7A, "00/2 3F/6 3F/6 00/2 3F/6 3F/6 00/2 3F/6 3F/6 00/2"),
    (0x84, "01/1 00/1 01/1 0E/6 00/6 2B/6 00/6 01/1 2B/6 06/6 3F/6 3F/6"),
    (0x90, "00/1 3F/6 3F/6 3F/6 3F/6 01/1 3F/6 3F/6 3F/6 3F/6"),
    (0x9A, "03/2 01/6 00/6 01/2 02/6 00/6 00/2 37/6 03/6 03/2"),
    (0xA4, "01/1 00/1 01/1 01/1 3E/6 00/6 0D/6 06/6 01/1 38/6 00/6 3C/6 02/6"),
    (0xB1, "00/1 3F/6 3F/6 3F/6 3F/6 01/1 3F/6 3F/6 3F/6 3F/6"),
    (0xBB, "00/2 3F/6 3F/6 00/2 3F/6 3F/6 00/2 3F/6 3F/6 00/2"),
    (0xC5, "01/1 00/1 01/1 3D/6 00/6 2A/6 06/6 00/1 2A/6 06/6 3F/6 3F/6"),
    (0xD1, "00/1 3F/6 3F/6 3F/6 3F/6 01/1 3F/6 3F/6 3F/6 3F/6"),
    (0xDB, "02/2 01/6 00/6 01/2 02/6 00/6 00/2 37/6 03/6 02/2"),
    (0xE5, "00/1 00/6 20/6 03/3 03/3 03/3 03/3 00/1 00/6 10/6 02/3 24/6 00/6"),
];

/// Address, default and width.
fn listing() -> impl Iterator<Item = (u16, u16, u32)> {
    LISTING.iter().flat_map(|&(first, cells)| {
        cells.split(' ').zip(first..).map(|(cell, address)| {
            let (default, width) = cell.split_once('/').unwrap();
            (address, u16::from_str_radix(default, 16).unwrap(), width.parse().unwrap())
        })
    })
}

/// Every default, but with OPRMODE's test bit set as the datasheet asks.
fn rewrite_everything(chip: &mut Chip) {
    for (address, default, _) in listing() {
        chip.write(address, if address == 0 { 0x10 } else { default });
    }
}

fn meaning(part: PartId, name: &str, value: u32) -> String {
    let mut chip = Chip::new(part);
    chip.set_pixel_clock_hz(20_000_000);
    set(&mut chip, name, value);
    chip.writes().last().unwrap().meaning()
}

fn verdict_on(values: &[(&str, u32)]) -> Vec<String> {
    let mut chip = Chip::new(PartId::Ad9848);
    set_all(&mut chip, values);
    verdict(&mut chip)
}

#[test]
fn every_reset_value_is_the_datasheets_and_every_other_address_is_reserved() {
    for part in [PartId::Ad9848, PartId::Ad9849] {
        for address in 0..=0xFF {
            let default = listing().find(|row| row.0 == address).map(|row| row.1);
            let mut chip = Chip::new(part);
            assert_eq!(chip.active_word(address), default, "at {address:#X}");
            chip.write(address, 0);
            assert_eq!(findings(&chip) == [FindingKind::ReservedAddress], default.is_none());
        }
    }
}

#[test]
fn every_width_is_the_datasheets() {
    for (address, _, width) in listing() {
        for (data, is_excess) in [((1 << width) - 1, false), (1 << width, true)] {
            let mut chip = Chip::new(PartId::Ad9849);
            chip.write(address, data);
            assert_eq!(
                findings(&chip).contains(&FindingKind::ExcessBits),
                is_excess,
                "at {address:#X}"
            );
        }
    }
}

#[test]
fn only_the_registers_of_table_i_act_without_vd() {
    let chip = Chip::new(PartId::Ad9848);
    let at_sl = chip.registers().iter().filter(|register| !register.waits_for_vd());
    assert_eq!(
        at_sl.map(|register| register.name()).collect::<Vec<_>>().join(" "),
        "oprmode ctlmode preventupdate readback vdhdpol fieldval hblkretime tgcore_rstb h1pol \
         h1posloc h1negloc h1drv h2drv h3drv h4drv rgpol rgposloc rgnegloc rgdrv shpposloc shdposloc"
    );
}

#[test]
fn names_are_found_however_they_are_typed() {
    let chip = Chip::new(PartId::Ad9848);
    for (name, address, words) in [
        ("CCD_GAIN", 0x02, 2),
        ("pxga_gain 3", 0x0A, 1),
        ("clpdmscp3", 0x81, 2),
        ("clpobpol1", 0x8B, 1),
        ("hblktog2_1", 0xAF, 2),
        ("PblkSptr3", 0xE4, 1),
        ("h12pol", 0xE5, 1),
    ] {
        let register = chip.register(name).unwrap();
        assert_eq!((register.address(), register.words()), (address, words), "{name}");
    }
    assert_eq!(chip.register("gain"), None);
}

#[test]
fn the_reset_values_break_no_rule_even_when_used() {
    for (part, hz) in [(PartId::Ad9848, 20_000_000), (PartId::Ad9849, 30_000_000)] {
        let mut chip = Chip::new(part);
        chip.set_pixel_clock_hz(hz);
        rewrite_everything(&mut chip);
        set_all(&mut chip, &[("clpobdir", 0), ("clpdmdir", 0), ("pblkdir", 0), ("hblkdir", 0)]);
        assert_eq!(verdict(&mut chip), CLEAN);
    }
}

#[test]
fn random_contents_are_seeded_and_raise_nothing() {
    let random = |seed| {
        let mut chip = Chip::new(PartId::Ad9849);
        chip.set_pixel_clock_hz(30_000_000);
        chip.randomise(seed);
        chip
    };
    assert_eq!(random(1).to_string(), random(1).to_string());
    assert_ne!(random(1).to_string(), random(2).to_string());
    for seed in 0..50 {
        let mut chip = random(seed);
        chip.write(0x19, 0);
        chip.vd();
        rewrite_everything(&mut chip);
        chip.vd();
        assert_eq!(verdict(&mut chip), CLEAN);
        assert_eq!((chip.never_written().count(), chip.active("ccdgain")), (0, Some(150)));
    }
}

#[test]
fn gain_waits_for_vd_and_preventupdate_holds_it() {
    let mut chip = Chip::new(PartId::Ad9849);
    set_all(&mut chip, &[("preventupdate", 1), ("ccdgain", 600)]);
    chip.vd();
    chip.finish();
    assert_eq!(notes(&chip), [NoteKind::UpdatesHeld]);
    set(&mut chip, "preventupdate", 0);
    assert_eq!((chip.pending("ccdgain"), chip.active("ccdgain")), (Some(600), Some(150)));
    assert!(chip.to_string().contains("600  VGA gain 21.200 dB (code 600) (pending)"), "{chip}");
    chip.vd();
    assert_eq!(chip.active("ccdgain"), Some(600));

    chip.reset();
    assert_eq!(chip.active("ccdgain"), Some(150));
    assert_eq!(chip.never_written().count(), chip.registers().len());
}

#[test]
fn a_double_wide_register_needs_both_halves_in_order() {
    let after = |words: &[(u16, u16)]| {
        let mut chip = Chip::new(PartId::Ad9848);
        words.iter().for_each(|&(address, data)| chip.write(address, data));
        chip.finish();
        (chip.pending("ccdgain"), findings(&chip))
    };
    let half = FindingKind::HalfRegister;
    assert_eq!(after(&[(2, 1), (3, 1)]), (Some(65), vec![]));
    assert_eq!(after(&[(2, 1)]), (Some(150), vec![half]));
    assert_eq!(after(&[(3, 1)]), (None, vec![half]));
    assert_eq!(after(&[(2, 1), (7, 0), (3, 1)]), (None, vec![half, half]));
}

#[test]
fn oprmode_has_five_fixed_bits() {
    for bit in 0..8 {
        let mut chip = Chip::new(PartId::Ad9848);
        set(&mut chip, "oprmode", 0x10 ^ 1 << bit);
        assert_eq!(findings(&chip) == [FindingKind::FixedBits], bit >= 3);
        assert_eq!(chip.is_awake(), bit >= 2);
    }
}

#[test]
fn edge_codes_are_those_of_table_iii() {
    for name in
        ["doutphase", "h1posloc", "h1negloc", "rgposloc", "rgnegloc", "shpposloc", "shdposloc"]
    {
        for code in 0..64 {
            let mut chip = Chip::new(PartId::Ad9848);
            set(&mut chip, name, code);
            let is_legal = matches!(code, 0..=11 | 16..=27 | 32..=43 | 48..=59);
            assert_eq!(findings(&chip) == [FindingKind::IllegalCode], !is_legal);
        }
    }
}

#[test]
fn values_are_shown_in_physical_units() {
    for (name, value, text) in [
        ("ccdgain", 91, "VGA gain 2.018 dB (code 91)"),
        ("ccdgain", 511, "VGA gain 17.610 dB (code 511)"),
        ("ccdgain", 512, "VGA gain 18.085 dB (code 512)"),
        ("ccdgain", 1023, "VGA gain 36.174 dB (code 1023)"),
        ("refblack", 255, "black level 63.75 LSB"),
        ("pxga gain0", 32, "PxGA gain -2.000 dB"),
        ("pxga gain1", 0, "PxGA gain 4.000 dB"),
        ("pxga gain2", 31, "PxGA gain 10.000 dB"),
        ("rgdrv", 7, "24.5 mA"),
        ("h1negloc", 32, "edge 24 of 48 (25.00 ns)"),
        ("oprmode", 0x16, "reference standby, black clamp off"),
        ("ctlmode", 0x29, "steering mosaic separate, PxGA on, outputs latched and three-stated"),
        ("clpobtog2_1", 4095, "unused"),
    ] {
        assert_eq!(meaning(PartId::Ad9848, name, value), text);
    }
    assert_eq!(meaning(PartId::Ad9849, "refblack", 255), "black level 255 LSB");
}

#[test]
fn a_pixel_is_digitised_with_the_active_gain_and_black_level() {
    let mut chip = Chip::new(PartId::Ad9849);
    set_all(&mut chip, &[("ccdgain", 566), ("refblack", 100)]);
    assert_eq!(chip.digitise(0.0), Some(128));
    chip.vd();
    // Code 566 is 19.996 dB, so 1 % of 4096 becomes 409.
    assert_eq!([0.01, 1.0, -1.0].map(|signal| chip.digitise(signal)), [509, 4095, 0].map(Some));
    set(&mut chip, "oprmode", 0x13);
    assert_eq!(chip.digitise(0.01), None);
}

#[test]
fn sample_spacing_is_judged_only_with_a_pixel_clock() {
    // From edge 29 to edge 48 is 19.8 ns at 20 MHz and 13.2 ns at 30 MHz.
    for (part, mhz, shp, broken) in [
        (PartId::Ad9848, 0, 0x25, 0),
        (PartId::Ad9848, 20, 0x25, 1),
        (PartId::Ad9849, 30, 0x25, 0),
        (PartId::Ad9849, 30, 0x26, 1),
        (PartId::Ad9848, 21, 0x20, 1),
    ] {
        let mut chip = Chip::new(part);
        chip.set_pixel_clock_hz(mhz * 1_000_000);
        set(&mut chip, "shpposloc", shp);
        assert_eq!(verdict(&mut chip).len(), broken, "{part} at {mhz} MHz");
    }
}

#[test]
fn combinations_are_judged_at_vd_and_reported_once() {
    let mut chip = Chip::new(PartId::Ad9848);
    set_all(&mut chip, &[("clpobdir", 0), ("clpobtog1_0", 100), ("clpobtog2_0", 120)]);
    chip.vd();
    set_all(&mut chip, &[("preventupdate", 1), ("clpobtog1_0", 200)]);
    chip.vd();
    set(&mut chip, "preventupdate", 0);
    assert_eq!(findings(&chip), []);
    for gain in [1, 2] {
        set(&mut chip, "ccdgain", gain);
        chip.vd();
        assert_eq!(findings(&chip), [FindingKind::IllegalCombination]);
    }
}

#[test]
fn internal_pulses_must_be_ordered_and_wide_enough() {
    assert_eq!(verdict_on(&[("clpdmtog2_0", 47)]), CLEAN, "external");
    assert_eq!(verdict_on(&[("clpdmdir", 0), ("clpdmtog2_0", 48)]), CLEAN);
    assert_eq!(verdict_on(&[("clpobdir", 0), ("clpobtog2_0", 16)]), CLEAN);
    assert_eq!(
        verdict_on(&[("clpdmdir", 0), ("clpdmtog2_0", 47)]),
        ["CLPDM sequence 0 has a 3-pixel pulse; the minimum is 4 pixels"]
    );
    assert_eq!(
        verdict_on(&[("clpobdir", 0), ("clpobtog2_0", 15)]),
        ["CLPOB sequence 0 has a 1-pixel pulse; the minimum is 2 pixels"]
    );
    assert_eq!(
        verdict_on(&[("hblkdir", 0), ("hblktog2_0", 61)]),
        ["HBLK sequence 0 has toggle 1 at 62 and toggle 2 at 61; they must rise"]
    );
    assert_eq!(
        verdict_on(&[("pblkdir", 0), ("pblkscp2", 300)]),
        ["PBLKSCP2 is line 300 and PBLKSCP3 is line 247; they must rise"]
    );
}

#[test]
fn the_pixel_period_shows_the_programmed_edges() {
    let mut chip = Chip::new(PartId::Ad9848);
    set_all(&mut chip, &[("rgposloc", 56), ("rgnegloc", 4), ("rgpol", 1)]);
    let pixel = chip.pixel_waveform().unwrap();
    assert_eq!(pixel.steps(), 48);
    assert_eq!(shape(&pixel, "H3"), (true, vec![24]));
    assert_eq!(shape(&pixel, "H2"), (false, vec![24]));
    assert_eq!(shape(&pixel, "RG"), (false, vec![4, 44]));
    assert_eq!(shape(&pixel, "SHP"), (false, vec![28, 29]));
}

#[test]
fn lines_follow_their_regions() {
    let mut chip = Chip::new(PartId::Ad9848);
    assert!(chip.line_waveform(0).unwrap_err().to_string().contains("external"));
    chip.set_line_pixels(450);
    chip.set_field_lines(250);
    set(&mut chip, "clpobdir", 0);
    chip.vd();
    let clpob = |line| shape(&chip.line_waveform(line).unwrap(), "CLPOB");
    assert_eq!(
        [0, 1, 2, 247].map(clpob),
        [vec![], vec![427], vec![14, 43], vec![]].map(|edges| (true, edges))
    );
    assert!(chip.line_waveform(250).is_err());

    let spans: Vec<_> = chip.regions().iter().map(|region| region.lines()).collect();
    assert_eq!(spans, [0..1, 1..2, 2..247, 247..250]);
    let field = chip.field_waveform().unwrap();
    assert_eq!((field.steps(), field.line_starts()[2]), (450 * 250, 900));
    assert_eq!(shape(&field, "CLPOB").1[..4], [877, 900, 914, 943]);
}
