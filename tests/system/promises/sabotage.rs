//! Each promise's check can fail: these write to an AD9849 behind its driver's back.

use ad984x::*;
use afe_sim::{Fault, Moment};

use super::camera::Camera;
use super::judge::{Call, Promise};
use crate::rig::*;

const CCDGAIN: u16 = 0x02;
const PXGA_GAIN0: u16 = 0x07;
const PREVENTUPDATE: u16 = 0x19;
const FIELDVAL: u16 = 0x1E;
const SHPPOSLOC: u16 = 0xF0;

/// Asserts that `run` breaks the promise if its writes are let through, and nothing if not.
#[track_caller]
fn assert_caught(promise: Promise, run: fn(&mut Camera<Ad9849>, &dyn Fn(u16, u16))) {
    for is_sabotaged in [false, true] {
        let mut camera = Camera::<Ad9849>::new(Ad9849::chip(), Ad9849::CONFIG, Via::Spi, u8::MAX);
        camera.flush();
        let bench = camera.bench.clone();
        run(&mut camera, &|address, data| {
            if is_sabotaged {
                bench.chip_mut().write(address, data);
            }
        });
        let broken = camera.verdict().broken;
        let caught = is_sabotaged.then_some(&promise);
        assert_eq!(broken.keys().next(), caught, "{broken:?}");
    }
}

fn queue_gain(camera: &mut Camera<Ad9849>, code: u16) {
    camera.call(|afe| afe.set_gain_code(code).queue().map(|_| Call::Setting));
}

fn queue_group(camera: &mut Camera<Ad9849>) {
    camera
        .call(|afe| afe.update(|c| c.gain_code(1).update_line(1)).queue().map(|()| Call::Setting));
}

#[test]
fn a_hold_that_stays_breaks_progress() {
    assert_caught(Promise::Progress, |camera, write| {
        write(PREVENTUPDATE, 1);
        queue_gain(camera, 1);
        for code in 2..9 {
            camera.poll();
            queue_gain(camera, code);
        }
        write(PREVENTUPDATE, 0);
    });
}

#[test]
fn a_hold_that_ends_early_tears_a_group() {
    assert_caught(Promise::Groups, |camera, write| {
        queue_group(camera);
        camera.poll();
        write(PREVENTUPDATE, 0);
    });
}

#[test]
fn a_passing_short_sample_is_an_illegal_state() {
    assert_caught(Promise::LegalStates, |camera, write| {
        write(SHPPOSLOC, 0x3B);
        queue_group(camera);
        camera.poll();
        write(SHPPOSLOC, 0x24);
    });
}

#[test]
fn a_second_field_flag_is_a_replay() {
    assert_caught(Promise::CommandsOnce, |camera, write| {
        camera.call(|afe| Ok(Call::Command(Ad9849::command(afe, 0)?.unwrap())));
        write(FIELDVAL, 0);
    });
}

#[test]
fn a_word_that_a_retry_leaves_wrong_breaks_recovery() {
    assert_caught(Promise::Recovery, |camera, write| {
        camera.bench.inject(0, Fault::Fail(Moment::Before));
        queue_gain(camera, 1);
        while camera.bench.chip().pending("ccdgain") != Some(1) {
            camera.poll();
        }
        write(CCDGAIN, 0);
        write(CCDGAIN + 1, 0);
    });
}

#[test]
fn rewriting_what_has_not_changed_breaks_locality() {
    assert_caught(Promise::Locality, |camera, write| {
        queue_gain(camera, 1);
        (0..12).for_each(|n| write(PXGA_GAIN0 + n % 4, 0));
    });
}
