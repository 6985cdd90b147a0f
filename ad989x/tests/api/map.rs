//! Which addresses ship, and what a user's map may hold.

use std::collections::BTreeMap;

use ad989x::*;

use crate::bus::*;

fn places(map: &Map) -> Vec<(&'static str, u16, u8, Option<u16>)> {
    let mut places: Vec<_> =
        map.entries().map(|e| (e.name(), e.address(), e.width(), e.default_value())).collect();
    places.sort_by_key(|place| place.1);
    places
}

fn map_refusal(entries: &[Entry]) -> String {
    Map::new(entries).unwrap_err().to_string()
}

const fn custom(name: &'static str, address: u16, offset: u8, width: u8) -> Entry {
    Entry::custom(name, address, offset, width, Stage::Configure)
}

#[test]
fn only_the_addresses_in_the_datasheets_prose_ship() {
    let seen = [
        ("OPRMODE", 0x000, 8, None),
        ("DOUTPHASE", 0x01D, 6, None),
        ("DCLKMODE", 0x01E, 1, None),
        ("CLIDIVIDE", 0x01F, 1, None),
        ("SYNCPOL", 0x025, 1, None),
        ("SYNCSUSPEND", 0x026, 1, None),
        ("SINGLE_CLAMP", 0x031, 1, Some(1)),
        ("DOUT_DELAY", 0x032, 2, Some(2)),
        ("H1DRV", 0x0E1, 3, None),
        ("H2DRV", 0x0E2, 3, None),
        ("H3DRV", 0x0E3, 3, None),
        ("H4DRV", 0x0E4, 3, None),
        ("RGDRV", 0x0E8, 3, None),
    ];
    assert_eq!(places(&SHIPPED), seen);
    assert!(!SHIPPED.assumes_ad9848_front_end() && ASSUMED.assumes_ad9848_front_end());

    let front_end = [
        ("OPRMODE", 0x000, 8, Some(0x10)),
        ("CCDGAIN", 0x002, 10, None),
        ("REFBLACK", 0x004, 8, None),
        ("CTLMODE", 0x006, 6, Some(0)),
        ("PXGA_GAIN_0", 0x007, 6, Some(0)),
        ("PXGA_GAIN_1", 0x008, 6, Some(0)),
        ("PXGA_GAIN_2", 0x009, 6, Some(0)),
        ("PXGA_GAIN_3", 0x00A, 6, Some(0)),
    ];
    assert_eq!(places(&ASSUMED), [&front_end, &seen[1..]].concat());
}

#[test]
fn every_register_has_the_width_in_the_datasheets_tables() {
    // Width, numbers, names. `x` is each of the four vertical outputs.
    let tables = [
        (1, 0..0, "TGCORE_RSTB PREVENTUPDATE OUT_CONT DCLKMODE CLIDIVIDE SYNCPOL SYNCSUSPEND"),
        (1, 0..0, "H1POL H3POL RGPOL SINGLE_CLAMP FTCCD VTP_SGLINEMODE VxINV_SGLINE"),
        (2, 0..0, "DOUT_DELAY"),
        (3, 0..0, "H1DRV H2DRV H3DRV H4DRV RGDRV"),
        (4, 0..0, "VxSPTR_SGLINE"),
        (6, 0..0, "CTLMODE DOUTPHASE SHPPOSLOC SHDPOSLOC"),
        (6, 0..0, "H1POSLOC H1NEGLOC H3POSLOC H3NEGLOC RGPOSLOC RGNEGLOC"),
        (8, 0..0, "OPRMODE REFBLACK SGMASK"),
        (10, 0..0, "CCDGAIN"),
        (12, 0..0, "HDLASTLEN SGACTLINE VxSTART_SGLINE"),
        (1, 0..4, "CLPOBSPOL CLPDMSPOL PBLKSPOL HBLKMASK SGPOL"),
        (2, 0..4, "CLPOBSPTR CLPDMSPTR PBLKSPTR"),
        (6, 0..4, "PXGA_GAIN"),
        (12, 0..4, "CLPOBTOG1 CLPOBTOG2 CLPDMTOG1 CLPDMTOG2 PBLKTOG1 PBLKTOG2"),
        (12, 0..4, "HBLKTOG1 HBLKTOG2 SGTOG1 SGTOG2"),
        (12, 1..4, "CLPSCP PBLKSCP"),
        (1, 0..12, "VTPPOL"),
        (10, 0..12, "VTPTOG1 VTPTOG2 VTPLEN"),
        (10, 0..8, "VTPTOG3"),
        (12, 0..12, "VTPREP"),
        (1, 0..5, "VTPALT SWEEP MULTI VxINVFIRST VxINVSECOND"),
        (4, 0..5, "VxSPTRFIRST VxSPTRSECOND"),
        (12, 0..5, "HDLEN VxSTART FREEZE_V14 RESUME_V14 FREEZE_V58 RESUME_V58"),
        (12, 1..8, "VTPRCP"),
        (3, 0..8, "VTPREGPTR"),
        (2, 0..8, "HBLKSPTR"),
        (2, 1..9, "SGSEL"),
    ];
    let mut expected = BTreeMap::new();
    for (width, numbers, names) in tables {
        for name in names.split(' ').flat_map(|n| ["1", "2", "3", "4"].map(|x| n.replace('x', x))) {
            expected.extend(numbers.clone().map(|n| (format!("{name}_{n}"), width)));
            expected.extend(numbers.is_empty().then_some((name, width)));
        }
    }
    let listed = Map::REGISTERS.iter().map(|&(name, width)| (name.to_owned(), width));
    assert_eq!(listed.collect::<BTreeMap<_, _>>(), expected);
    assert_eq!((Map::REGISTERS.len(), FULL.entries().count()), (expected.len(), expected.len()));
}

#[test]
fn a_wrong_entry_is_refused_by_name() {
    let refused = |entry| map_refusal(&[entry]);
    assert_eq!(
        refused(Entry::new("HDLEN_0", 0x100, 0, 11)),
        "HDLEN_0 is 11 bits; allowed: 12 bits"
    );
    assert_eq!(
        refused(Entry::new("VTPLEN_0", 0x100, 0, 12)),
        "VTPLEN_0 is 12 bits; allowed: 10 bits"
    );
    assert_eq!(
        refused(Entry::new("VTPPOL_11", 0x100, 0, 12)),
        "VTPPOL_11 is 12 bits; allowed: 1 bit"
    );
    assert_eq!(
        refused(Entry::new("VTPTOG1_0", 0x100, 0, 11)),
        "VTPTOG1_0 is 11 bits: it has 10 or 12"
    );
    assert_eq!(refused(Entry::new("FTCCD", 0x100, 6, 1)), "FTCCD: its offset must be 0 to 5");
    assert_eq!(
        refused(Entry::new("HDLEN_0", 0x100, 1, 12)),
        "HDLEN_0: its offset and width do not fit in two words"
    );
    assert_eq!(refused(Entry::new("FTCCD", 0x400, 0, 1)), "FTCCD is 0x400; allowed: 0x0 to 0x3FF");
    assert_eq!(
        refused(Entry::new("SGMASK", 0x3FF, 0, 8)),
        "SGMASK is 0x3FF; allowed: 0x0 to 0x3FE"
    );
    assert_eq!(
        refused(Entry::new("SGMASK", 0x100, 0, 8).with_default(256)),
        "SGMASK: its default is wider than the register"
    );
    for name in ["HDLEN_5", "HDLEN", "VTPRCP_0", "VTPTOG3_8", "SUBCK", "", "é"] {
        let message = format!("{name}: not one of `Map::REGISTERS`, and not custom");
        assert_eq!(refused(Entry::new(name, 0x100, 0, 12)), message);
    }
    assert_eq!(
        refused(custom("ftccd", 0x100, 0, 1)),
        "ftccd: the driver uses it, so it cannot be custom"
    );
    assert_eq!(refused(custom("", 0x100, 0, 1)), "custom register: it has no name");
    assert_eq!(refused(custom("A", 0x100, 0, 0)), "A is 0 bits; allowed: 1 bit to 12 bits");
    assert_eq!(
        refused(custom("A", u16::MAX, 255, 255)),
        "A is 255 bits; allowed: 1 bit to 12 bits"
    );
}

#[test]
fn entries_that_clash_are_refused() {
    let a = custom("A", 0x100, 2, 8);
    assert_eq!(map_refusal(&[custom("A", 0x001, 1, 1)]), "A: it overlaps OPRMODE");
    assert_eq!(map_refusal(&[a, custom("B", 0x100, 0, 3)]), "B: it overlaps A");
    let neighbours = [custom("L", 0x100, 0, 2), custom("R", 0x101, 4, 2)];
    assert_eq!(
        map_refusal(&[neighbours[0], neighbours[1], a, custom("B", 0x100, 2, 8)]),
        "B: it overlaps A"
    );
    assert_eq!(map_refusal(&[a, custom("a", 0x200, 0, 1)]), "a: it is in the map twice");
    assert_eq!(
        map_refusal(&[a, custom("B", 0x101, 4, 4)]),
        "B: one word cannot be a half of two double-wide registers"
    );
    let alone = "TGCORE_RSTB and PREVENTUPDATE cannot share an address";
    let after_reset = [Entry::new("TGCORE_RSTB", 0x100, 0, 1), Entry::new("FTCCD", 0x100, 1, 1)];
    assert_eq!(map_refusal(&after_reset), format!("FTCCD: {alone}"));
    let beside_oprmode = Entry::new("PREVENTUPDATE", 0x001, 5, 1);
    assert_eq!(map_refusal(&[beside_oprmode]), format!("PREVENTUPDATE: {alone}"));
}

#[test]
fn the_largest_map_fits_and_a_larger_one_is_refused() {
    let customs = |count: u16, offset, width| -> Vec<_> {
        (0..count).map(|n| custom(format!("R{n}").leak(), 2 * n, offset, width)).collect()
    };
    let mut next = 200;
    let mut place = |&(name, width): &(&'static str, u8)| {
        next += u16::from(width.div_ceil(6));
        Entry::new(name, next - u16::from(width.div_ceil(6)), 0, width)
    };
    let mut entries: Vec<_> = Map::REGISTERS.iter().map(&mut place).collect();
    let largest = Map::new(&[entries.clone(), customs(96, 0, 12)].concat()).unwrap();
    assert_eq!(largest.entries().count(), entries.len() + 96);
    assert_eq!(
        map_refusal(&[entries.clone(), customs(97, 0, 1)].concat()),
        "R96: the map has room for only 96 custom registers"
    );

    for (name, address) in ["DOUT_DELAY", "H1DRV", "H2DRV", "H3DRV", "H4DRV"].into_iter().zip(0..) {
        let index = entries.iter().position(|entry| entry.name() == name).unwrap();
        entries[index] = Entry::new(name, 0x3FE - 2 * address, 5, entries[index].width());
    }
    assert_eq!(
        map_refusal(&[entries, customs(96, 0, 12)].concat()),
        "register map: too many registers straddle words"
    );
}

#[test]
fn an_entry_replaces_a_shipped_one_and_keeps_its_default() {
    let moved = Entry::new("dout_delay", 0x3FF, 3, 2);
    let map = leak(&[moved, Entry::new("SINGLE_CLAMP", 0x031, 0, 1).with_default(0)]);
    let writes = power_up(on(map));
    assert!(writes.ends_with(&[(0x031, 0), (0x3FF, 2 << 3)]), "{writes:x?}");
}

#[test]
fn a_map_gives_its_entries_back() {
    let entry = Entry::custom("Vsub", 0x123, 2, 9, Stage::AfterEnable).with_default(511);
    let map = leak(&[custom("A", 0x200, 0, 1), entry]);
    assert_eq!(map.entries().last(), Some(entry));
    let parts = (entry.name(), entry.address(), entry.offset(), entry.width(), entry.stage());
    assert_eq!(parts, ("Vsub", 0x123, 2, 9, Some(Stage::AfterEnable)));
    assert!(format!("{map:?}").contains("Vsub"));
}

#[test]
fn registers_share_a_word_once_each_has_a_value() {
    let entries = [custom("A", 0x100, 0, 2), custom("B", 0x100, 2, 7), custom("C", 0x101, 5, 1)];
    let shared = on(leak(&entries));
    let all = shared.register("a", 1).register("B", 0b101_0110).register("C", 1);
    assert!(power_up(all).ends_with(&[(0x100, 0b01_1001), (0x101, 0b10_0101)]));
    assert_eq!(all.build().unwrap().register("b"), Ok(0b101_0110));

    let needs = "it goes out with a word that is set, so it needs a value too";
    assert_eq!(refusal(shared.register("A", 1).register("B", 0)), format!("C: {needs}"));
    assert_eq!(refusal(shared.register("C", 1)), format!("A: {needs}"));
}

#[test]
fn a_register_is_set_by_name_only_if_it_can_be() {
    let map = leak(&[custom("SUBCK", 0x100, 0, 7)]);
    assert_eq!(refusal(on(map).register("SUBCK", 128)), "SUBCK is 128; allowed: 0 to 127");
    assert_eq!(refusal(on(map).register("VSUB", 0)), "VSUB: not in the register map");
    assert_eq!(refusal(on(map).register("", 0)), ": not in the register map");
    assert_eq!(missing(on(map).register("hdlen_3", 9)), "HDLEN_3");
    for name in ["TGCORE_RSTB", "PREVENTUPDATE"] {
        let message = format!("{name}: part of the power-up sequence");
        assert_eq!(refusal(builder().register(name, 0)), message);
    }
    assert_eq!(
        on(map).build().unwrap().register("SUBCK").unwrap_err().to_string(),
        "SUBCK: neither the config nor the map gives it a value"
    );
}

#[test]
fn every_missing_register_is_listed_at_once() {
    let wanted = on(&SHIPPED).edge(Edge::Shp, 0).gain_code(1).black_level_code(1);
    assert_eq!(missing(wanted), "CCDGAIN REFBLACK SHPPOSLOC");
    let lacks = "not in the register map; `Builder::missing` lists all that it lacks";
    assert_eq!(refusal(wanted), format!("CCDGAIN: {lacks}"));
    assert_eq!(refusal(on(&SHIPPED).h3_inverted(true)), format!("H3POL: {lacks}"));
}

#[test]
fn each_name_is_found_in_either_case_and_no_near_miss_is() {
    let known = || Map::REGISTERS.iter().chain(Map::SHUTTER_REGISTERS);
    let found = |name: &str, width| {
        let entry = Entry::new(name.to_owned().leak(), 0x200, 0, width);
        let map = Map::new(&[entry]).ok()?;
        map.entries().find(|entry| entry.address() == 0x200).map(|entry| entry.name())
    };
    for &(name, width) in
        known().filter(|known| Map::new(&[]).unwrap().entries().all(|e| e.name() != known.0))
    {
        assert_eq!(found(&name.to_lowercase(), width), Some(name));
    }
    for miss in ["", "HDLEN_5", "HDLEN_/", "HDLEN_", "HDLEM_0", "VTPREP_12", "VTPREP_:", "VTPRCP_0"]
    {
        assert_eq!(found(miss, 12), None, "{miss}");
    }
}
