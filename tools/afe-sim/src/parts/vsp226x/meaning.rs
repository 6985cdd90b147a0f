//! Register values in words.

use super::formulas::{clamp_level, gain_db, offset_ns};
use super::registers::*;
use crate::parts::PartId;
use crate::parts::bit_field::{BitField, list};

pub fn of(part: PartId, address: u16, word: u32) -> String {
    let is_2264 = part == PartId::Vsp2264;
    match address {
        CONFIGURATION => configuration(part, word),
        PGA_GAIN => format!("{:.3} dB", gain_db(word)),
        AFE_STANDBY => STANDBY.pick(word, &["normal operation", "standby"]).into(),
        OPERATION_MODE => operation_mode(is_2264, word),
        FUNCTION => function(is_2264, word),
        STROBE_POSITION => format!("strobe starts {} lines after readout", word + 2),
        E_SHUTTER if is_2264 => format!("{word} SUB pulses, and 1024 more with ES10"),
        E_SHUTTER => format!("{word} SUB pulses"),
        VDHD_POLARITY => vdhd_polarity(is_2264, word),
        SUBSW if word == 0 => "SUBSW stays low".into(),
        SUBSW => format!("SUBSW rises at HD {word} after the trigger"),
        V_TRANSFER => v_transfer(is_2264, word),
        E_ZOOM => format!("zoom skips {word} stages"),
        H1 if is_2264 => delay(address, word),
        H2 => delay(address, word),
        H2_IO => source(address, word).into(),
        // Described the other way round from every other monitor bit.
        R_IO => list(&[source(address, word), monitor(R_IO).flag(word, "monitored")]),
        R => format!("width {:+.1} ns", offset_ns(R, word)),
        ADCCK if !is_2264 => list(&[&clock(address, word), &phase(VSP2265_PHASE, word)]),
        H1 | SHP | SHD | ADCCK => clock(address, word),
        ADCCK2 => phase(VSP2264_PHASE, word),
        _ => test_afe(is_2264, word),
    }
}

fn configuration(part: PartId, word: u32) -> String {
    let active = |polarity: BitField| polarity.pick(word, &["low", "high"]);
    format!(
        "clamp level {} LSB, SHP/SHD active {}, CLPOB active {}, CLPDM active {}, \
         output delay {} ns",
        clamp_level(part, OB_LEVEL.of(word)),
        active(SH_ACTIVE_HIGH),
        active(CLPOB_ACTIVE_HIGH),
        active(CLPDM_ACTIVE_HIGH),
        OUTPUT_DELAY.pick(word, &[0, 5, 10, 13]),
    )
}

fn operation_mode(is_2264: bool, word: u32) -> String {
    let ccd = match CCD.of(word) {
        _ if is_2264 => "5A CCD",
        CCD_2A => "2A CCD",
        CCD_2B => "2B CCD",
        _ => "undefined CCD",
    };
    let modes = match is_2264 {
        true => ["reserved", "frame", "reserved", "monitor"],
        false => ["field", "frame", "x2", "x2 monitor"],
    };
    let by_phase = "field by HD-VD phase";
    list(&[
        ccd,
        &format!("{} mode", DRV.pick(word, &modes)),
        CHMOD.pick(word, &[by_phase, "odd field", by_phase, "even field"]),
        PWSV.pick(word, &["", "power save 1", "power save 2", "power save 1"]),
        ES10.flag(word, if is_2264 { "ES10: 1024 more SUB pulses" } else { "" }),
    ])
}

fn function(is_2264: bool, word: u32) -> String {
    let both =
        list(&[STILL.pick(word, &["still off", "still on"]), CHDEL.flag(word, "long integration")]);
    if is_2264 {
        return both;
    }
    list(&[
        &both,
        ZOOM.flag(word, "e-zoom"),
        EDGSL.pick(word, &["triggered by VD", "triggered by TRG"]),
        STLSUB.pick(word, &["SUB stops at TRG", "SUB stops by count"]),
        &format!("strobe width {} lines", SWT.of(word)),
    ])
}

fn vdhd_polarity(is_2264: bool, word: u32) -> String {
    let polarity = POLHV.pick(word, &["VD and HD positive", "VD and HD negative"]);
    if !is_2264 {
        let position = DD.pick(word, &['A', 'B', 'C', 'D']);
        return format!("{polarity}, SUB pulse at position {position}");
    }
    list(&[
        polarity,
        OBSEL2.flag(word, "special CPOB timing after readout"),
        CLPDSEL.pick(word, &["CLPD off in V-blank", "CLPD continuous"]),
        FINDX.pick(word, &["FINDX active", "FINDX low"]),
    ])
}

fn v_transfer(is_2264: bool, word: u32) -> String {
    let transfer = format!("fast transfer {} lines after SUBSW", STVV.of(word));
    if is_2264 {
        return transfer;
    }
    let by_mode = "SUBSW2 low in the x2 modes";
    list(&[
        &transfer,
        STROBE.pick(word, &["strobe off", "strobe on"]),
        SUB2.pick(word, &[by_mode, by_mode, "SUBSW2 low", "SUBSW2 high"]),
    ])
}

fn test_afe(is_2264: bool, word: u32) -> String {
    let pins = test_pins(TP23.of(word)).unwrap_or("undefined");
    list(&[
        &format!("test pins: {pins}"),
        match is_2264 {
            true => "",
            false => TP01.pick(word, &["TP0/TP1: H1 and R", "TP0/TP1: H1 and H2"]),
        },
        CLPDM_EXT.flag(word, "CLPDM external"),
        PBLK_EXT.flag(word, "PBLK external"),
        CLPOB_EXT.flag(word, "CLPOB external"),
    ])
}

/// What a TP23 code selects, if it is defined.
pub fn test_pins(code: u32) -> Option<&'static str> {
    match code {
        0b000 => Some("open"),
        0b001 => Some("SHP and SHD"),
        0b110 => Some("CLPOB and CLPDM"),
        0b111 => Some("PBLK and CLPDM"),
        _ => None,
    }
}

fn clock(address: u16, word: u32) -> String {
    list(&[
        &delay(address, word),
        source(address, word),
        monitor(address).pick(word, &["monitored", ""]),
    ])
}

fn delay(address: u16, word: u32) -> String {
    format!("delay {:+.1} ns", offset_ns(address, word))
}

fn source(address: u16, word: u32) -> &'static str {
    external(address).pick(word, &["internal", "external"])
}

fn phase(quarters: BitField, word: u32) -> String {
    format!("phase {} degrees", 90 * quarters.of(word))
}
