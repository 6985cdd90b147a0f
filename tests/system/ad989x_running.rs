//! An AD9895's shutter and pulses, under random changes, clocks and fields.

use ad989x::*;
use afe_sim::{Fault, Moment};
use fastrand::Rng;

use crate::ad989x_shutter::*;
use crate::rig::setting;

const GATES: SensorGates = SensorGates::on_line(3).pulse(1, 90..140, Polarity::ActiveLow);
const OTHER: Field = Field::new(50, &[(0, idle(330))]).sensor_gates(GATES);
const STROBE: [&str; 6] = [
    names::STROBEON_FD,
    names::STROBEON_LN,
    names::STROBEON_PX,
    names::STROBEOFF_FD,
    names::STROBEOFF_LN,
    names::STROBEOFF_PX,
];

/// Each of its registers holds a multiple of `n`, so a torn one shows.
fn strobe(n: u16) -> std::ops::Range<Position> {
    Position::new(n, 2 * n, 3 * n)..Position::new(4 * n, 5 * n, 6 * n)
}

/// Queues a change, or is refused. Returns the exposure that a setter has promised.
fn change(camera: &mut Camera, rng: &mut Rng) -> Result<Option<Nanos>, Invalid> {
    let (afe, time) = (&mut camera.afe, Nanos::us(rng.u32(600..9000)));
    match rng.u8(..10) {
        0 => return afe.set_exposure(time).queue().map(Some),
        1 => return afe.set_precise_exposure(time).queue().map(Some),
        2 => afe.set_long_exposure(Micros::ms(rng.u32(1..900))).queue().map(drop),
        3 => afe.update(|c| c.exposure(time).gain_code(rng.u16(..1024))).queue(),
        4 => afe.set_gain_code(rng.u16(..1024)).queue().map(drop),
        5 => afe.set_strobe_pulse(strobe(rng.u16(1..600))).queue(),
        6 => afe.set_field([&PREVIEW, &OTHER][rng.usize(..2)]).queue(),
        7 => afe.set_register(names::HDLEN_0, rng.u16(345..500)).queue(),
        8 => afe.set_register(names::SUBCKNUM, rng.u16(..60)).queue(),
        // No shorter than before, since a raw write keeps no rule.
        _ => afe.write_register(address(names::HDLASTLEN) + 1, 63).queue(),
    }
    .map(|()| None)
}

/// Sends a serial frame, and has VD follow it. Returns whether all has gone.
fn poll(camera: &mut Camera, seed: u64) -> bool {
    let is_done = camera.afe.poll().is_ok();
    camera.bench.chip_mut().vd();
    let active = STROBE.map(|name| camera.bench.chip().active(name).unwrap());
    assert_eq!(active, [1, 2, 3, 4, 5, 6].map(|times| times * active[0]), "{seed}");
    is_done
}

#[test]
fn no_pulse_tears_no_word_is_lost_and_each_exposure_is_as_promised() {
    for seed in 0..setting("AFE_SEQUENCES", 400) / 10 {
        let mut rng = Rng::with_seed(seed);
        let map = [&PLAIN, &SCATTERED][rng.usize(..2)];
        let settings = settings(map).strobe_pulse(strobe(1));
        let mut camera = Camera::with_bursts(settings, [1, 3, 99][rng.usize(..3)]);
        for _ in 0..25 {
            let mut promised = None;
            for _ in 0..rng.u8(1..=3) {
                promised = change(&mut camera, &mut rng).unwrap_or(promised);
                for _ in 0..rng.u8(..7) {
                    poll(&mut camera, seed);
                }
            }
            let has_fault = rng.u8(..12) == 0 && !camera.afe.is_synced();
            if has_fault {
                camera.bench.inject(0, Fault::Fail(Moment::Before));
            }
            while !poll(&mut camera, seed) {}
            if has_fault {
                // It may have come between the halves of a register.
                camera.bench.chip_mut().drain_events().count();
            }

            let (exposure, config) = (camera.exposure(), camera.afe.config());
            assert_eq!(config.exposure(), Ok(Nanos::us(exposure as u32)), "{seed}");
            assert!(promised.is_none_or(|time| config.exposure() == Ok(time)), "{seed}");
            for name in map.entries().map(|entry| entry.name()) {
                if let Ok(value) = config.register(name) {
                    assert_eq!(
                        camera.bench.chip().active(name),
                        Some(value.into()),
                        "{seed}: {name}"
                    );
                }
            }
        }
    }
}

#[test]
fn at_any_rate_and_field_size_an_exposure_is_refused_or_within_half_a_line() {
    const GATES: SensorGates = SensorGates::on_line(0).pulse(1, 0..20, Polarity::ActiveLow);
    let (mut rng, mut accepted) = (Rng::with_seed(12), 0);
    for _ in 0..1500 {
        let hertz = rng.choice([0, 1, 1000, 1_000_001, 24_000_000, 30_000_000, u32::MAX]).unwrap();
        let (lines, pixels) = ([4, 525, 4095][rng.usize(..3)], [64, 780, 4095][rng.usize(..3)]);
        let (areas, wanted) = ([(0, idle(pixels))], rng.u64(..) >> rng.u8(..64));
        let field = Field::new(lines, &areas).sensor_gates(GATES);
        let builder = settings(&PLAIN).field(&field).pixel_clock(Hertz::new(hertz));
        let _ =
            builder.precise_exposure(Nanos::new(wanted as u32)).long_exposure_lines(wanted as u32);
        if let Ok(config) = builder.long_exposure(Micros::new(wanted)).build() {
            accepted += 1;
            let miss = config.long_exposure().unwrap().get().abs_diff(wanted);
            // The gate ends 10 pixels before a pulse would, and each conversion rounds.
            let allowed = (u64::from(pixels) / 2 + 11) * 1_000_000 / u64::from(hertz) + 1;
            assert!(miss <= allowed, "{wanted} µs at {hertz} Hz in {lines} lines of {pixels}");
        }
    }
    assert!(accepted > 200, "{accepted}");
}
