//! Saving, restoring, reading back, and registers by name.

use ad984x::*;

use crate::bus::*;

const CLAMPS: [(u16, Pulse); 3] =
    [(0, Pulse::NEVER), (5, Pulse::active(14..43)), (400, Pulse::inactive(8..700))];
const HBLK: Blanking = Blanking::new(56..392, Level::Low);

/// Every setting away from its reset value. The files in `tests/data` hold these.
fn calibration<P: Ad984x>() -> Config<P> {
    let builder = Config::builder(Hertz::mhz(18))
        .gain_code(600)
        .black_level_code(77)
        .black_clamp(false)
        .pxga_codes([1, 2, 62, 63])
        .steering(Steering::FourColor)
        .power_mode(PowerMode::FastRecovery)
        .outputs_enabled(false)
        .data_output(DataOutput::ThreeState)
        .dc_restore_in_blanking(false)
        .sync_polarity(Polarity::ActiveHigh)
        .next_field(FieldParity::Odd)
        .update_line(70)
        .edge(Edge::Shp, 25)
        .h1_inverted(true)
        .drive_code(Output::Rg, 6)
        .pulse_regions(Signal::ObClamp, &CLAMPS)
        .pulse_external(Signal::PreBlank, Polarity::ActiveHigh)
        .blanking(HBLK)
        .blanking_retimed(true);
    builder.build().unwrap()
}

const AD9848_V1: &[u8] = include_bytes!("../data/ad9848-v1.bin");
const AD9849_V1: &[u8] = include_bytes!("../data/ad9849-v1.bin");

#[test]
fn version_1_files_open_whole() {
    assert_eq!(Config::from_bytes(AD9848_V1), Ok(calibration::<Ad9848>()));
    assert_eq!(Config::from_bytes(AD9849_V1), Ok(calibration::<Ad9849>()));
    assert_eq!(calibration::<Ad9849>().to_bytes(), AD9849_V1);
}

#[test]
fn a_record_is_laid_out_as_documented() {
    let bytes = calibration::<Ad9849>().to_bytes();
    assert_eq!(bytes[..12], *b"CAFE\x01\x00\x79\x26\x80\xA8\x12\x01");
    assert_eq!(bytes[12 + 0x02..][..2], [(600 % 64) as u8, 9], "ccdgain");
    assert_eq!(bytes[33 + 0xF0 - 0x64], 0x21, "shpposloc");
    assert_eq!(sealed(|_| ()), bytes);
}

/// The AD9849's file after `edit`, with a checksum to suit.
fn sealed(edit: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut body = AD9849_V1[..180].to_vec();
    edit(&mut body);
    body.extend(crc32fast::hash(&body).to_le_bytes());
    body
}

/// Why a restore fails, after checking that it changes and sends nothing.
fn refused(bytes: &[u8]) -> String {
    let mut afe = Driver::new(Decoder::default(), builder().build().unwrap());
    afe.power_up().send().unwrap();
    let refusal = afe.restore(bytes).queue().unwrap_err();
    assert!(afe.is_synced() && Ok(afe.config()) == builder().build());
    refusal.to_string()
}

#[test]
fn each_kind_of_bad_record_is_refused_by_name() {
    let erased = "saved settings: there are none; the memory is erased";
    assert_eq!([refused(&[0xFF; 1024]), refused(&[0; 184])], [erased; 2]);
    assert_eq!(refused(b"gain = 12 dB"), "saved settings: these bytes are something else");
    assert_eq!(refused(&[]), "saved length is 0: it is cut short");
    assert_eq!(refused(&AD9849_V1[..183]), "saved length is 183: it is cut short");
    assert_eq!(refused(AD9848_V1), "saved part is 9848; allowed: 9849");
    assert_eq!(refused(&sealed(|b| b[4] = 2)), "saved version is 2: it is newer than this driver");
    for blank in [0x00, 0xFF] {
        for written in 1..184 {
            let mut page = [blank; 256];
            page[..written].copy_from_slice(&AD9849_V1[..written]);
            assert!(refused(&page).contains("torn"), "{written} bytes");
        }
    }
    for bit in 0..8 * 184 {
        let mut bytes = AD9849_V1.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(Config::<Ad9849>::from_bytes_lenient(&bytes).is_err(), "bit {bit}");
    }
}

#[test]
fn a_restore_runs_the_builders_checks() {
    let with = |at: usize, byte| refused(&sealed(|body| body[at] = byte));
    let at = |address: usize| 33 + address - 0x64;
    assert!(with(11, 0x02).starts_with("pixel clock is 34.777216 MHz"));
    assert!(with(at(0xF0), 0x3B).starts_with("SHP-to-SHD spacing"));
    assert!(with(at(0xE6), 0x0C).starts_with("edge code is 12"));
    assert!(with(at(0x8E), 15).starts_with("CLPOB width[1] is 1 px"));
    assert_eq!(with(at(0xE8), 8), "register data[232] is 8; allowed: 0 to 7");
    assert!(with(12 + 11 + 3, 1).starts_with("register data[25] is 1"), "PREVENTUPDATE");
}

#[test]
fn a_restore_sends_what_differs_and_no_command() {
    let saved = builder().gain_code(151).next_field(FieldParity::Odd).build().unwrap().to_bytes();
    let page = [&saved[..], &[0xFF; 100]].concat();
    let frames = frames_of(8, |afe| {
        afe.restore(&page).send().unwrap();
        assert_eq!(afe.save(), Ok(saved));
    });
    assert_eq!(frames, [[(0x02, 23), (0x03, 2)]]);
}

#[test]
fn a_raw_write_past_a_rule_is_saved_and_restored_only_on_request() {
    let mut afe = Driver::new(Decoder::default(), calibration::<Ad9849>());
    afe.write_register(0xF0, 0x3B).queue().unwrap();
    assert_eq!(afe.save().unwrap_err().setting(), "SHP-to-SHD spacing");
    assert_eq!(Config::from_bytes_lenient(&afe.config().to_bytes()), Ok(afe.config()));
    assert_eq!(afe.write_named("H1POSLOC", 1).queue(), Ok(()), "it touches no such rule");
}

#[test]
fn every_setting_reads_back() {
    let c = calibration::<Ad9849>();
    assert_eq!((c.gain_code(), c.black_level_code(), c.update_line()), (600, 77, 70));
    assert_eq!((c.pxga_codes(), c.drive_code(Output::Rg)), ([1, 2, 62, 63], 6));
    assert_eq!(
        (c.power_mode(), c.data_output()),
        (PowerMode::FastRecovery, DataOutput::ThreeState)
    );
    assert_eq!((c.sync_polarity(), c.next_field()), (Polarity::ActiveHigh, FieldParity::Odd));
    assert!(c.pxga_enabled() && c.h1_inverted() && c.blanking_retimed());
    assert!(
        !(c.black_clamp() || c.outputs_enabled() || c.dc_restore_in_blanking() || c.rg_inverted())
    );
    assert_eq!(c.pulse_regions(Signal::ObClamp).as_deref(), Some(&CLAMPS[..]));
    assert_eq!(c.blanking_regions().as_deref(), Some(&[(0, HBLK)][..]));
    assert_eq!((c.pulse_external(Signal::ObClamp), c.blanking_external()), (None, None));
    assert_eq!(c.pulse_external(Signal::PreBlank), Some(Polarity::ActiveHigh));
    assert!(c.pulse_regions(Signal::PreBlank).is_none());

    use Steering::*;
    for mode in [Off, MosaicSeparate, MosaicInterlaced, MosaicRepeat, ThreeColor, FourColorII] {
        assert_eq!(builder().steering(mode).build().unwrap().steering(), mode);
    }
    let reset = builder().build().unwrap();
    assert_eq!(reset.blanking_external(), Some((Polarity::ActiveLow, Level::High)));
}

#[test]
fn a_config_prints_as_named_settings_whatever_its_part() {
    fn print<P: std::fmt::Debug>(config: &Config<P>) -> String {
        format!("{config:?}")
    }
    let text = print(&calibration::<Ad9848>());
    for setting in ["steering: FourColor", "shp: 25", "pblk: External(ActiveHigh)"] {
        assert!(text.contains(setting), "{text}");
    }
}

#[test]
fn registers_are_read_and_set_by_name() {
    let frames = frames_of(8, |afe| {
        assert_eq!(afe.read_named(" shpPosLoc"), Ok(0x24));
        afe.write_named("pxga gain2", 5).send().unwrap();
        afe.write_named("ccdgain", 600).send().unwrap();
        let gain = afe.registers().find(|register| register.address() == 0x02).unwrap();
        assert_eq!((gain.to_string().as_str(), gain.width()), ("CCDGAIN = 600", 10));

        let mut refusal =
            |name, value| afe.write_named(name, value).send().unwrap_err().to_string();
        assert_eq!(refusal("h1drv", 8), "H1DRV is 8; allowed: 0 to 7");
        assert!(refusal("SHPPOSLOC", 0x3B).starts_with("SHP-to-SHD spacing"));
        for name in ["", "CCDGAIN2", "FIELDVAL", "PREVENTUPDATE", "TGCORE_RSTB"] {
            assert_eq!(refusal(name, 0), "register name: no setting has it");
        }
    });
    assert_eq!(frames, [vec![(0x09, 5)], vec![(0x02, 24), (0x03, 9)]]);
}

#[cfg(feature = "serde")]
#[test]
fn serde_goes_through_the_same_checks() {
    let json = serde_json::to_string(&calibration::<Ad9849>()).unwrap();
    assert_eq!(serde_json::from_str(&json).ok(), Some(calibration::<Ad9849>()));
    let refusal = serde_json::from_str::<Config<Ad9848>>(&json).unwrap_err();
    assert!(refusal.to_string().starts_with("saved part is 9849"));
}
