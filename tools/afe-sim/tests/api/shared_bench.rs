//! A bench with a FIFO that outlives a write, with watchers, with two chips and on two threads.

use std::sync::{Arc, Mutex};

use afe_sim::{Bench, BenchPin, BenchSpiBus, Chip, Every, Fault, FindingKind, Moment, PartId};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{SpiBus, SpiDevice};

use crate::support::{CLEAN, burst, bytes, findings, poll, verdict, writes};

/// A bus whose write of 20 bytes was dropped after its second, with the latch still low.
fn dropped_write(bench: &Bench) -> (BenchSpiBus, BenchPin) {
    let (mut bus, mut sl) = (bench.spi_bus().dma_fifo(8), bench.sl());
    sl.set_low().unwrap();
    assert_eq!(poll(4, embedded_hal_async::spi::SpiBus::write(&mut bus, &[0; 20])), None);
    (bus, sl)
}

#[test]
fn a_dropped_dma_write_shifts_on_and_flush_does_not_wait() {
    let bench = Bench::new(PartId::Ad9849);
    let (mut bus, _) = dropped_write(&bench);
    bus.flush().unwrap();
    assert_eq!(bench.clocks(), 16);
    bench.delay().delay_ns(1000);
    assert_eq!(bench.clocks(), 26);
    bench.delay().delay_ms(1);
    assert_eq!(bench.clocks(), 16 + 64);
}

#[test]
fn stale_bytes_start_the_next_frame_unless_filler_pushes_them_out() {
    for (filler, clocks) in [(false, 64 + 16), (true, 16)] {
        let bench = Bench::new(PartId::Ad9849);
        let (mut bus, mut sl) = dropped_write(&bench);
        sl.set_high().unwrap();
        if filler {
            bus.write(&[0]).unwrap();
        }
        sl.set_low().unwrap();
        bus.write(&bytes(&burst(8, 0x07, &[9]))).unwrap();
        sl.set_high().unwrap();
        assert_eq!(bench.clocks(), 16 + clocks);
        assert_eq!(bench.chip().pending("pxga gain0") == Some(9), filler);
    }
}

#[test]
fn a_dma_device_ends_its_frames_but_a_hung_one_shifts_on() {
    let bench = Bench::new(PartId::Ad9849);
    let mut spi = bench.spi().dma_fifo(8);
    spi.write(&bytes(&burst(8, 0x07, &[1, 2]))).unwrap();
    assert_eq!(verdict(&mut bench.chip_mut()), CLEAN);
    assert_eq!(bench.clocks(), 24);

    bench.inject(0, Fault::Hang(Moment::During(3)));
    spi.write(&[0; 20]).unwrap_err();
    bench.delay().delay_ms(1);
    assert_eq!(bench.clocks(), 24 + 3 + 64);
}

/// "Complete Register Listing": PREVENTUPDATE acts as SL rises, and DOUTPHASE at VD.
#[test]
fn a_hold_does_not_guard_the_words_of_its_own_burst() {
    let taken_with_vd_at = |clock| {
        let bench = Bench::new(PartId::Ad9849);
        bench.watch(Every::Clock, move |bench| {
            if bench.clocks() == clock {
                bench.vd();
            }
        });
        bench.spi().write(&bytes(&burst(8, 0x19, &[1, 0, 5, 1]))).unwrap();
        bench.vd();
        ["doutphase", "disablerestore"].map(|name| bench.chip().active(name).unwrap())
    };
    assert_eq!([25, 26, 31, 32].map(taken_with_vd_at), [[0, 0], [5, 0], [5, 0], [5, 1]]);
}

#[test]
fn watchers_see_each_word_and_frame_until_cleared() {
    let bench = Bench::new(PartId::Ad9849);
    let seen = Arc::new(Mutex::new(Vec::new()));
    for every in [Every::Word, Every::Frame] {
        let seen = seen.clone();
        bench.watch(every, move |bench| {
            seen.lock().unwrap().push((bench.clocks(), bench.chip().active("h1drv").unwrap()));
        });
    }
    bench.spi().write(&bytes(&burst(8, 0xE8, &[7, 7]))).unwrap();
    bench.clear_watchers();
    bench.spi().write(&bytes(&burst(8, 0xE8, &[1]))).unwrap();
    assert_eq!(*seen.lock().unwrap(), [(14, 3), (20, 3), (24, 7)]);
}

#[test]
fn the_latch_high_time_is_judged_on_request_also_after_a_broken_frame() {
    for (part, minimum) in [(PartId::Ad9849, 10), (PartId::Vsp2265, 30), (PartId::Tlv990, 5)] {
        let is_reported = |is_judged, high_ns: u32| {
            let bench = Bench::new(part);
            bench.chip_mut().set_judge_latch_high(is_judged);
            let (mut bus, mut sl) = (bench.spi_bus().dma_fifo(8), bench.sl());
            for _ in 0..2 {
                sl.set_low().unwrap();
                bus.write(&[0]).unwrap();
                sl.set_high().unwrap();
                // The next pin write takes a nanosecond of its own.
                bench.delay().delay_ns(high_ns - 1);
            }
            findings(&bench.chip()).contains(&FindingKind::Timing)
        };
        assert!(is_reported(true, minimum - 1), "{part}");
        assert!(!is_reported(true, minimum) && !is_reported(false, 1), "{part}");
    }
}

#[test]
fn two_chips_share_clock_and_data_and_each_has_a_latch() {
    let left = Bench::new(PartId::Ad9849);
    let right = left.attach(PartId::Ad9848);
    let mut bus = left.spi_bus();
    for (selected, code) in [(&[&left][..], 1), (&[&right], 2), (&[&left, &right], 3)] {
        selected.iter().for_each(|bench| bench.sl().set_low().unwrap());
        bus.write(&bytes(&burst(8, 0x07, &[code]))).unwrap();
        bus.flush().unwrap();
        selected.iter().for_each(|bench| bench.sl().set_high().unwrap());
    }
    assert_eq!(writes(&left.chip()), [(7, 1), (7, 3)]);
    assert_eq!(writes(&right.chip()), [(7, 2), (7, 3)]);
    right.vd();
    assert_eq!([&left, &right].map(|bench| bench.chip().active("pxga gain0")), [Some(3); 2]);
}

#[test]
fn one_thread_sends_while_another_looks() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Bench, BenchPin, BenchSpiBus, Chip)>();

    let bench = Bench::new(PartId::Ad9849);
    let mut spi = bench.spi();
    let firmware = async move {
        for code in 0..64 {
            let frame = bytes(&burst(8, 0x07, &[code]));
            embedded_hal_async::spi::SpiDevice::write(&mut spi, &frame).await.unwrap();
        }
    };
    let thread = std::thread::spawn(|| poll(usize::MAX, firmware));
    while !thread.is_finished() {
        bench.chip_mut().vd();
    }
    thread.join().unwrap();
    assert_eq!(verdict(&mut bench.chip_mut()), CLEAN);
    assert_eq!(writes(&bench.chip()), Vec::from_iter((0..64).map(|code| (7, code))));
}

#[test]
#[should_panic = "drop the guard"]
fn sending_while_the_chip_is_borrowed_panics_and_does_not_hang() {
    let bench = Bench::new(PartId::Ad9849);
    let (first, second) = (bench.chip(), bench.chip());
    assert_eq!(first.part(), second.part());
    bench.spi().write(&[0]).unwrap();
}
