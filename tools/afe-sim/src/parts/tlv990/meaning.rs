//! Register values in words.

use super::formulas::{delay_ns, gain_db, ob_pixels, signed_offset};
use super::registers::*;
use crate::parts::bit_field::list;

pub fn of(address: u16, word: u32) -> String {
    match address {
        CONTROL1 => control1(word),
        PGA => gain_db(word).map_or("undefined gain".into(), |db| format!("{db:.3} dB")),
        USER_DAC1 | USER_DAC2 => {
            let code = word as u8;
            let percent = f64::from(code) / 2.55;
            format!("code {code}, {percent:.1} % of the supply")
        }
        COARSE_DAC => format!("{:+} coarse steps", signed_offset(word)),
        FINE_DAC => format!("{:+} LSB", signed_offset(word)),
        VB => format!("black level {word} LSB"),
        OB_SETUP => ob_setup(word),
        HOT_COLD => format!("hot/cold pixel filter {}", HFIT.pick(word, &["on", "off"])),
        CONTROL2 => control2(word),
        BLANKING => format!("outputs {} during blanking", BDTA.pick(word, &["0", "Vb"])),
        ADCCLK_DELAY => format!("ADCCLK delay {:.2} ns", delay_ns(ADL.of(word))),
        SR_SV_DELAY => {
            let [sr, sv] = [SRL, SVL].map(|code| delay_ns(code.of(word)));
            format!("SR delay {sr:.2} ns, SV delay {sv:.2} ns")
        }
        _ => list(&[
            &format!("bias {} uA", 8 + 2 * BIAS.of(word)),
            TB3.pick(word, &["internal reference", "external reference"]),
            TB2.flag(word, "differential input"),
        ]),
    }
}

fn control1(word: u32) -> String {
    if RTSY.is_set_in(word) {
        return "reset of every register".into();
    }
    list(&[
        STBY.pick(word, &["active", "standby"]),
        PDD1.flag(word, "DAC1 off"),
        PDD2.flag(word, "DAC2 off"),
        match (ACD.is_set_in(word), AFD.is_set_in(word)) {
            (false, false) => "offsets automatic",
            (true, false) => "coarse offset manual",
            (_, true) => "offsets manual",
        },
        OBM.pick(word, &["coarse DAC first", "fine DAC first"]),
        SRSV.pick(word, &["SR/SV active low", "SR/SV active high"]),
        RTOB.flag(word, "averager reset"),
    ])
}

fn ob_setup(word: u32) -> String {
    list(&[
        &format!("{} black pixels a line", ob_pixels(word)),
        HYS.pick(word, &["hysteresis on", "hysteresis off"]),
        &format!("start-of-frame weight {}", SOFW.of(word)),
        match OMUX.of(word) {
            0b10 => "coarse DAC on the data pins",
            0b11 => "fine DAC on the data pins",
            _ => "",
        },
    ])
}

fn control2(word: u32) -> String {
    let weight = match WT.of(word) {
        0 => "filter weight 1".into(),
        code @ ..=HIGHEST_WEIGHT_CODE => format!("filter weight 1/{}", 1 << code),
        _ => "undefined filter weight".into(),
    };
    list(&[
        &weight,
        SOF.flag(word, "start of frame"),
        ASOF.flag(word, "automatic start of frame"),
        NOS.flag(word, "test: black pixels + 255"),
        INM.flag(word, "video mode"),
        VGND.flag(word, "VIDEOIN grounded"),
        ACL.flag(word, "manual video clamp"),
    ])
}
