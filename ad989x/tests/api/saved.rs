//! Saving, restoring, reading back, and registers by name.

use ad989x::*;

use crate::bus::*;

/// With two registers in one word, and one that is never given a value.
const ENTRIES: [Entry; 7] = [
    Entry::new("SHPPOSLOC", 0x100, 0, 6),
    Entry::new("SHDPOSLOC", 0x101, 0, 6),
    Entry::new("H1POL", 0x102, 0, 1),
    Entry::new("RGPOL", 0x102, 3, 1),
    Entry::new("H1DRV", 0x103, 0, 3),
    Entry::custom("Mine", 0x3FE, 2, 10, Stage::Last),
    Entry::custom("EARLY", 0x110, 0, 4, Stage::First),
];
static MAP: Map = checked!(Map::assuming_ad9848_front_end(&ENTRIES));

/// The files in `tests/data` hold these settings.
fn calibration<P: Ad989x>(map: &'static Map) -> Config<P> {
    let builder = Config::builder(Hertz::mhz(18), map)
        .gain_code(600)
        .black_level_code(77)
        .pxga_codes([1, 2, 62, 63])
        .steering(Steering::FourColor)
        .power_mode(PowerMode::PowerDown1)
        .output_delay(OutputDelay::Ns4)
        .edge(Edge::Shp, 25)
        .edge(Edge::Shd, 1)
        .h1_inverted(false)
        .rg_inverted(true)
        .register("MINE", 1000)
        .register("EARLY", 9);
    builder.build().unwrap()
}

const AD9891_V1: &[u8] = include_bytes!("../data/ad9891-v1.bin");
const AD9895_V1: &[u8] = include_bytes!("../data/ad9895-v1.bin");

#[test]
fn version_1_files_open_whole() {
    assert_eq!(Config::from_bytes(AD9891_V1, &MAP), Ok(calibration::<Ad9891>(&MAP)));
    assert_eq!(Config::from_bytes(AD9895_V1, &MAP), Ok(calibration::<Ad9895>(&MAP)));
    assert_eq!(calibration::<Ad9895>(&MAP).to_bytes(), AD9895_V1);
}

#[test]
fn a_record_has_a_cell_for_each_address() {
    let cell = |address: usize| {
        let at = 8 * 16 + 7 * address;
        u16::from_le_bytes([AD9895_V1[at / 8], AD9895_V1[at / 8 + 1]]) >> (at % 8) & 0x7F
    };
    // 1000 from bit 2 is 62 × 64 + 32.
    assert_eq!(
        [0x100, 0x102, 0x103, 0x3FE, 0x3FF].map(cell),
        [64 + 0x21, 64 + 8, 0, 64 + 32, 64 + 62]
    );
}

#[test]
fn a_whole_field_comes_back() {
    let ccd = CcdLayout::new(640, 80, 0..100, Level::Low).black_pixels(30, 2);
    let config = with_region(v1(Sequence::low(5..50))).ccd_layout(ccd).build().unwrap();
    assert_eq!(Config::from_bytes(&config.to_bytes(), &FULL), Ok(config));
}

#[test]
fn only_the_names_and_places_of_the_entries_make_it_another_map() {
    let with = |edit: fn(&mut Vec<Entry>)| {
        let mut entries = ENTRIES.to_vec();
        edit(&mut entries);
        let map = leak(&entries);
        Config::<Ad9895>::from_bytes(AD9895_V1, map).map(|config| config == calibration(map))
    };
    assert_eq!(with(|entries| entries.reverse()), Ok(true));
    assert_eq!(with(|e| e[5] = Entry::custom("MINE", 0x3FE, 2, 10, Stage::First)), Ok(true));
    for other in [
        with(|entries| entries[4] = Entry::new("H2DRV", 0x103, 0, 3)),
        with(|entries| entries[4] = Entry::new("H1DRV", 0x104, 0, 3)),
        with(|entries| entries[3] = Entry::new("RGPOL", 0x102, 4, 1)),
        with(|entries| entries.truncate(6)),
    ] {
        let message = "saved map: they were saved with another register map";
        assert_eq!(other.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_restore_sends_what_differs_and_keeps_the_boot_script() {
    let start = calibration(&MAP).to_builder().boot_script(&[(0x200, 1)]).register("EARLY", 0);
    let (mut afe, sent) = running(start);
    assert_eq!(afe.restore(AD9891_V1).queue().unwrap_err().setting(), "saved part");
    assert!(afe.is_synced());
    afe.restore(AD9895_V1).send().unwrap();
    assert!(sent.writes().iter().filter(|write| write.0 >= 0x100).eq(&[(0x110, 9)]));
    assert_eq!(afe.config().boot_script(), [(0x200, 1)]);
    assert_eq!(afe.save().unwrap(), AD9895_V1);
}

#[test]
fn a_raw_write_past_a_rule_is_saved_and_restored_only_on_request() {
    let (mut afe, _) = running(calibration(&MAP).to_builder());
    afe.write_register(0x100, 0).queue().unwrap();
    let bytes = afe.config().to_bytes();
    assert_eq!(afe.save().unwrap_err().setting(), "SHP-to-SHD spacing");
    assert_eq!(afe.restore(&bytes).queue().unwrap_err().setting(), "SHP-to-SHD spacing");
    assert_eq!(Config::from_bytes_lenient(&bytes, &MAP), Ok(afe.config()));
}

#[test]
fn every_setting_reads_back() -> Result<(), Invalid> {
    let c = calibration::<Ad9895>(&MAP);
    assert_eq!((c.gain_code()?, c.black_level_code()?, c.pxga_codes()?), (600, 77, [1, 2, 62, 63]));
    assert_eq!((c.steering()?, c.power_mode()?), (Steering::FourColor, PowerMode::PowerDown1));
    assert_eq!(
        (c.output_delay()?, c.h1_inverted()?, c.rg_inverted()?),
        (OutputDelay::Ns4, false, true)
    );
    assert_eq!(c.drive_code(Output::H1).unwrap_err().setting(), "H1DRV");
    assert_eq!(on(&SHIPPED).build()?.black_clamp().unwrap_err().setting(), "OPRMODE");

    let (black, dummy) = (Pulse::active(10..30), Pulse::active_until(8));
    let (clamps, blanks) =
        ([(0, dummy, black), (7, black, dummy)], [(0, Pulse::ALWAYS), (9, black)]);
    let c = (builder().separate_clamp_regions(&clamps).pre_blank_regions(&blanks))
        .h3_inverted(true)
        .data_clock_fixed(false)
        .clock_divided(true)
        .sync_polarity_bit(Level::High)
        .sync_suspends_clocks(false)
        .build()?;
    assert_eq!(
        (&*c.separate_clamp_regions()?, &*c.pre_blank_regions()?),
        (&clamps[..], &blanks[..])
    );
    assert!(c.h3_inverted()? && c.clock_divided()? && c.sync_polarity_bit()? == Level::High);
    assert!(!c.data_clock_fixed()? && !c.sync_suspends_clocks()?);
    let single = builder().clamp_regions(&[(0, black)]).build()?;
    assert_eq!(*single.separate_clamp_regions()?, [(0, black, black)]);
    Ok(())
}

#[test]
fn registers_are_read_and_set_by_name() {
    let (mut afe, sent) = running(calibration(&MAP).to_builder());
    assert_eq!(afe.read_named(&String::from("mine")), Ok(1000));
    assert_eq!(
        afe.read_named("h1drv").unwrap_err().to_string(),
        "H1DRV: it has not been given a value"
    );
    afe.write_named("h1drv", 5).send().unwrap();
    assert_eq!(sent.writes(), [(0x103, 5)]);
    let listed: Vec<_> =
        afe.registers().filter(|r| r.address() > 0x102).map(|r| r.to_string()).collect();
    assert_eq!(listed, ["H1DRV = 5", "Mine = 1000", "EARLY = 9"]);

    let mut refused = |name, value| afe.write_named(name, value).queue().unwrap_err().setting();
    assert_eq!([refused("early", 16), refused("SHPPOSLOC", 0)], ["EARLY", "SHP-to-SHD spacing"]);
    assert_eq!([refused("SGMASK", 0), refused("TGCORE_RSTB", 0)], ["register name"; 2]);
}

#[cfg(feature = "serde")]
#[test]
fn serde_takes_the_map_from_a_seed() {
    use serde::de::DeserializeSeed;
    let json = serde_json::to_string(&calibration::<Ad9895>(&MAP)).unwrap();
    let read =
        |map| on(map).build().unwrap().deserialize(&mut serde_json::Deserializer::from_str(&json));
    assert_eq!(read(&MAP).unwrap(), calibration(&MAP));
    assert!(read(&ASSUMED).unwrap_err().to_string().starts_with("saved map"));
}
