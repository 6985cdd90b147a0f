//! The AD9891's and AD9895's register map and front end.

use afe_sim::{Ad989xMap, Chip, FindingKind, PartId};

use crate::support::{CLEAN, findings, set, set_all, verdict};

fn chip(map: &Ad989xMap) -> Chip {
    Chip::with_map(PartId::Ad9895, map).unwrap()
}

#[test]
fn only_the_seen_addresses_are_known() {
    let mut chip = Chip::new(PartId::Ad9891);
    for address in 0..1024 {
        chip.write(address, 0);
    }
    assert_eq!(verdict(&mut chip), CLEAN);
    let known = chip.writes().filter_map(|w| Some(format!("{:X} {}", w.address(), w.register()?)));
    assert_eq!(
        known.collect::<Vec<_>>().join(", "),
        "0 OPRMODE, 1 OPRMODE, 1D DOUTPHASE, 1E DCLKMODE, 1F CLIDIVIDE, 25 SYNCPOL, \
         26 SYNCSUSPEND, 31 SINGLE_CLAMP, 32 DOUT_DELAY, E1 H1DRV, E2 H2DRV, E3 H3DRV, E4 H4DRV, \
         E8 RGDRV"
    );
    chip.write(1024, 0);
    assert_eq!(findings(&chip), [FindingKind::ReservedAddress]);
}

#[test]
fn reset_values_are_unknown_unless_printed() {
    let chip = Chip::new(PartId::Ad9891);
    let known = chip.registers().iter().filter_map(|r| Some((r.name(), chip.active(r.name())?)));
    assert_eq!(known.collect::<Vec<_>>(), [("SINGLE_CLAMP", 1), ("DOUT_DELAY", 2)]);
    assert_eq!((chip.gain_db(), chip.digitise(0.5), chip.is_awake()), (None, None, false));
    assert_eq!(
        chip.field_waveform().unwrap_err().to_string(),
        "the register map lacks VTPREGPTR_0"
    );
}

#[test]
fn the_assumed_front_end_brings_gain_and_the_fixed_bits() {
    let mut plain = Chip::new(PartId::Ad9895);
    set(&mut plain, "OPRMODE", 0);
    assert!(plain.is_awake() && findings(&plain).is_empty());

    let mut chip = chip(&Ad989xMap::new().assume_ad9848_front_end());
    for (address, data) in (0..).zip([0, 0, 0x3F, 0x0F, 0x3F, 0x03, 0, 32]) {
        chip.write(address, data);
    }
    chip.vd();
    assert_eq!(findings(&chip), [FindingKind::FixedBits]);
    // 0.035 x 1023 + 3.55 dB for the chain, less the PxGA's 3.5 dB.
    assert!((chip.gain_db().unwrap() - 35.855).abs() < 1e-9);
    assert_eq!(chip.black_level(), Some(255.0));
    assert_eq!(chip.writes().last().unwrap().meaning(), "PxGA gain -2.500 dB");
}

#[test]
fn registers_may_share_an_address() {
    let map = Ad989xMap::new()
        .with("rgpol", 0x200, 0, 1)
        .with("VTPLEN_0", 0x200, 1, 10)
        .with("SUBCKPOL", 0x201, 5, 1);
    let mut chip = chip(&map);
    chip.write(0x200, 0b00_1011);
    chip.write(0x201, 0b10_0001);
    let names = ["RGPOL", "VTPLEN_0", "SUBCKPOL"];
    assert_eq!(names.map(|name| chip.pending(name)), [1, 37, 1].map(Some));
    assert_eq!(names.map(|name| chip.active(name)), [Some(1), None, None]);
    assert_eq!(chip.writes().last().unwrap().register(), Some("RGPOL, VTPLEN_0, SUBCKPOL"));
    assert_eq!(verdict(&mut chip), CLEAN);
}

#[test]
fn a_map_that_cannot_be_right_is_refused() {
    for ((name, address, offset, width), message) in [
        (("VSUB", 0x001, 1, 1), "OPRMODE and VSUB overlap at 0x001"),
        (
            ("VSUB", 0x001, 4, 6),
            "0x001 cannot be both the high half of OPRMODE and the low half of VSUB",
        ),
        (("VTPTOG1_0", 0x200, 0, 11), "VTPTOG1_0 has a width of 10 or 12, not 11"),
        (("VSUB", 0x200, 1, 12), "VSUB has a width of 12; from bit 1 it can be 1 to 11"),
        (("VSUB", 0x200, 0, 0), "VSUB has a width of 0; from bit 0 it can be 1 to 12"),
        (("VSUB", 0x200, 255, 255), "VSUB starts at bit 255; a word has bits 0 to 5"),
        (("VSUB", 0x3FF, 0, 7), "VSUB at 0x3FF goes past the last address, 0x3FF"),
        ((" ", 0x200, 0, 1), "the entry at 0x200 has no name"),
    ] {
        let map = Ad989xMap::new().with(name, address, offset, width);
        assert_eq!(Chip::with_map(PartId::Ad9891, &map).unwrap_err().to_string(), message);
    }
    assert!(Chip::with_map(PartId::Ad9848, &Ad989xMap::new()).is_err());
}

#[test]
fn the_placeholder_keeps_the_real_addresses_and_exercises_the_rest() {
    let map = Ad989xMap::placeholder_never_flash();
    for entry in Ad989xMap::new().assume_ad9848_front_end().entries() {
        assert!(map.entries().contains(entry), "{entry:?}");
    }
    let mut chip = chip(&map);
    let width = |name| chip.register(name).map(|register| register.width());
    assert_eq!(["VTPTOG3_5", "VTPTOG3_7", "VTPTOG3_8"].map(width), [Some(12), Some(10), None]);
    assert!(map.entries().iter().any(|entry| entry.offset() > 0));

    set_all(&mut chip, &[("PREVENTUPDATE", 1), ("CCDGAIN", 70), ("VTPREGPTR_0", 5)]);
    chip.vd();
    assert_eq!((chip.active("CCDGAIN"), findings(&chip)), (None, vec![FindingKind::IllegalCode]));
}

#[test]
fn any_contents_can_be_judged_printed_and_drawn() {
    let fresh = chip(&Ad989xMap::placeholder_never_flash());
    let mut drawn = 0;
    for seed in 0..20 {
        let mut garbage = fresh.clone();
        garbage.set_field_lines(8);
        garbage.randomise(seed);
        assert_eq!(verdict(&mut garbage), CLEAN);
        for (address, data) in
            (0..1024).filter_map(|a| Some((a, garbage.pending_word(a)?))).collect::<Vec<_>>()
        {
            garbage.write(address, data);
        }
        assert_ne!(verdict(&mut garbage), CLEAN);
        assert!(!garbage.to_string().contains("unknown"));
        for trace in garbage.field_waveform().unwrap().traces() {
            assert!(trace.edges().is_sorted_by(|a, b| a < b));
            drawn += usize::from(trace.name() == "V1");
        }
    }
    assert!(drawn > 5);
}
