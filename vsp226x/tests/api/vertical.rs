//! The line-rate settings and their limits.

use vsp226x::*;

use crate::bus::*;

#[test]
fn the_operation_mode_register() {
    for (mode, code) in
        [(DriveMode::FIELD, 0b00), (DriveMode::X2, 0b10), (DriveMode::MONITOR, 0b11)]
    {
        assert_eq!(changes(vsp2265(), |c| c.drive_mode(mode)), [(0x04, (code << 5) + 0b00100)]);
    }
    assert_eq!(changes(vsp2264(), |c| c.drive_mode(DriveMode::FRAME)), [(0x04, 0b00_0011_0100)]);
    assert_eq!(changes(vsp2264(), |c| c.field_select(FieldSelect::Odd)), [(0x04, 0b00_1111_0100)]);
    assert_eq!(changes(vsp2264(), |c| c.field_select(FieldSelect::Even)), [(0x04, 0b01_1111_0100)]);
    assert_eq!(changes(vsp2264(), |c| c.field_select(FieldSelect::FromSync)), []);
    assert_eq!(changes(vsp2265(), |c| c.ccd_model(CcdModel::Ccd2B)), [(0x04, 0b00_0010_1000)]);
    assert_eq!(changes(vsp2265(), |c| c.ccd_model(CcdModel::Ccd2A)), []);
}

#[test]
fn the_polarity_register_keeps_its_fixed_bit() {
    assert_eq!(
        changes(vsp2265(), |c| c.sync_polarity(Polarity::ActiveLow)),
        [(0x08, 0b00_1000_1000)]
    );
    assert_eq!(changes(vsp2264(), |c| c.sync_polarity(Polarity::ActiveHigh)), []);
    assert_eq!(changes(vsp2264(), |c| c.vertical_ob_clamp(true)), [(0x08, 0b10_0000_1100)]);
    assert_eq!(changes(vsp2264(), |c| c.continuous_dummy_clamp(true)), [(0x08, 0b01_0000_1100)]);
    assert_eq!(changes(vsp2264(), |c| c.field_index(true)), [(0x08, 0b00_0000_1000)]);
}

#[test]
fn subsw2() {
    assert_eq!(changes(vsp2265(), |c| c.subsw2(Subsw2::Low)), [(0x0A, 0x200)]);
    assert_eq!(changes(vsp2265(), |c| c.subsw2(Subsw2::High)), [(0x0A, 0x300)]);
    assert_eq!(changes(vsp2265(), |c| c.subsw2(Subsw2::FromDriveMode)), []);
}

#[test]
fn the_vsp2264s_fast_transfer_starts_by_a_minus_40() {
    let at = |subsw, delay| vsp2264().subsw_position(subsw).fast_transfer_delay(delay);
    assert_eq!(changes(vsp2264(), |_| at(897, 63)), [(0x09, 897), (0x0A, 63)]);
    assert_eq!(
        refusal(at(898, 63)),
        "SUBSW position + fast transfer delay is 961 lines; allowed: 0 lines to 960 lines"
    );
    assert_eq!(refusal(at(0, 64)), "fast transfer delay is 64; allowed: 0 to 63");
}

#[test]
fn the_vsp2265s_subsw_rises_by_a_minus_2() {
    assert_eq!(
        changes(vsp2265(), |c| c.subsw_position(998).fast_transfer_delay(63)),
        [(0x09, 998), (0x0A, 63)]
    );
    assert_eq!(
        refusal(vsp2265().subsw_position(999)),
        "SUBSW position is 999 lines; allowed: 0 lines to 998 lines"
    );
    assert_eq!(
        refusal(vsp2265().subsw_position(1024)),
        "SUBSW position is 1024; allowed: 0 to 1023"
    );
}

#[test]
fn the_strobe_ends_two_lines_before_the_readout() {
    let lit = vsp2265().strobe(965, 31);
    assert_eq!(changes(vsp2265(), |_| lit), [(0x05, 0b11_1111_0000), (0x06, 965), (0x0A, 0x040)]);
    assert_eq!(changes(lit, |c| c.strobe_off()), [(0x05, 0b1_0000), (0x06, 0), (0x0A, 0)]);
    assert_eq!(
        refusal(vsp2265().strobe(996, 1)),
        "strobe position + width is 997 lines; allowed: 0 lines to 996 lines"
    );
    // With no pulse, only the register's own limit of A - 2 is left.
    assert!(vsp2265().strobe(998, 0).build().is_ok());
    assert_eq!(
        refusal(vsp2265().strobe(999, 0)),
        "strobe position is 999 lines; allowed: 0 lines to 998 lines"
    );
    assert_eq!(refusal(vsp2265().strobe(0, 32)), "strobe width is 32; allowed: 0 to 31");
    assert_eq!(
        refusal(vsp2265().strobe(u16::MAX, u16::MAX)),
        "strobe position is 65535; allowed: 0 to 1023"
    );
}

#[test]
fn the_zoom_has_each_ccds_range_and_step() {
    for (model, max, step) in [(CcdModel::Ccd2A, 640, 2), (CcdModel::Ccd2B, 610, 5)] {
        let ccd = vsp2265().ccd_model(model);
        let legal = (0..1100).chain([u16::MAX]).filter(|&stages| ccd.zoom(stages).build().is_ok());
        assert!(legal.eq((0..=max).step_by(step)));
        assert_eq!(changes(ccd, |c| c.zoom(max)), [(0x0B, max), (0x05, 0b1_0010)]);
        assert_eq!(changes(ccd.zoom(max), |c| c.zoom_off()), [(0x05, 0b1_0000), (0x0B, 0)]);
    }
    assert_eq!(refusal(vsp2265().zoom(5)), "zoom is 5: a 2A CCD needs a multiple of 2");
}
