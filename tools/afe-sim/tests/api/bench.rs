//! The embedded-hal devices and their faults.

use afe_sim::{Bench, BusError, Fault, FindingKind, Moment, PartId, Pins};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{Operation, SpiBus, SpiDevice};

use crate::support::{CLEAN, burst, bytes, findings, poll, verdict, writes};

const WRITES: [(u16, u16); 4] = [(0x07, 1), (0x08, 2), (0x09, 3), (0x0A, 4)];

fn frame() -> Vec<u8> {
    bytes(&burst(8, 0x07, &[1, 2, 3, 4]))
}

fn assert_landed(bench: &Bench) {
    assert_eq!(verdict(&mut bench.chip_mut()), CLEAN);
    assert_eq!(writes(&bench.chip()), WRITES);
}

fn write_async(bench: &Bench, polls: usize) -> Option<Result<(), BusError>> {
    poll(polls, embedded_hal_async::spi::SpiDevice::write(&mut bench.spi(), &frame()))
}

#[test]
fn spi_runs_at_the_parts_top_rate() {
    let bench = Bench::new(PartId::Ad9849);
    bench.spi().write(&frame()).unwrap();
    bench.spi().transaction(&mut []).unwrap();
    assert_landed(&bench);
    assert_eq!((bench.clocks(), bench.frames(), bench.operations()), (32, 1, 2));

    bench.spi().clock_hz(10_100_000).write(&frame()).unwrap();
    assert_eq!(findings(&bench.chip()), [FindingKind::Timing]);
}

#[test]
fn a_transaction_is_one_frame_and_reads_give_zeros() {
    let bench = Bench::new(PartId::Ad9849);
    let (frame, mut read) = (frame(), [0xFF; 2]);
    let mut operations = [
        Operation::Write(&frame[..2]),
        Operation::DelayNs(5000),
        Operation::Transfer(&mut read, &frame[2..]),
    ];
    bench.spi().transaction(&mut operations).unwrap();
    assert_landed(&bench);
    assert_eq!((read, bench.now_ps()), ([0; 2], (50 + 3200 + 5000 + 50) * 1000));
}

#[test]
fn a_select_that_pulses_between_bytes_gives_short_frames() {
    let bench = Bench::new(PartId::Ad9849);
    bench.spi().select_per_byte().write(&frame()).unwrap();
    assert_eq!(findings(&bench.chip()), [FindingKind::ShortFrame; 4]);
}

#[test]
fn a_buffer_over_the_limit_is_refused_whole() {
    let bench = Bench::new(PartId::Ad9849);
    assert_eq!(bench.spi().max_transfer(3).write(&frame()), Err(BusError::TooLong));
    bench.spi().max_transfer(4).write(&frame()).unwrap();
    assert_landed(&bench);
}

#[test]
fn the_bus_sends_only_on_flush() {
    let bench = Bench::new(PartId::Ad9849);
    let (mut bus, mut sl) = (bench.spi_bus(), bench.sl());
    sl.set_low().unwrap();
    bus.write(&frame()).unwrap();
    assert_eq!(bench.clocks(), 0);
    bus.flush().unwrap();
    assert_eq!(bench.now_ps(), (1 + 3200 + 50) * 1000);
    sl.set_high().unwrap();
    assert_landed(&bench);
}

#[test]
fn pins_can_start_at_any_levels() {
    for state in 0..8 {
        let pins = Pins { sck: state & 1 != 0, sdata: state & 2 != 0, sl: state & 4 != 0 };
        let bench = Bench::with_pins(PartId::Ad9849, pins);
        assert_eq!(bench.pins(), pins);
        let (mut sck, mut sdata, mut sl, mut delay) =
            (bench.sck(), bench.sdata(), bench.sl(), bench.delay());
        sck.set_low().unwrap();
        sl.set_low().unwrap();
        for bit in burst(8, 0x07, &[1, 2, 3, 4]) {
            sdata.set_state(bit.into()).unwrap();
            delay.delay_ns(50);
            sck.set_high().unwrap();
            delay.delay_ns(50);
            sck.set_low().unwrap();
        }
        sl.set_high().unwrap();
        assert_landed(&bench);
    }
}

#[test]
fn delays_advance_time_and_zeros_are_counted() {
    let bench = Bench::new(PartId::Ad9849);
    bench.delay().delay_ms(5000);
    bench.delay().delay_ns(0);
    for (polls, result) in [(1, None), (2, Some(()))] {
        let mut delay = bench.delay();
        assert_eq!(
            poll(polls, embedded_hal_async::delay::DelayNs::delay_ns(&mut delay, 7)),
            result
        );
    }
    assert_eq!((bench.now_ps(), bench.zero_delays()), (5_000_000_007_000, 1));
}

#[test]
fn a_dropped_future_leaves_select_low_until_the_next_transaction() {
    let mut seen = Vec::new();
    for polls in 1.. {
        let bench = Bench::new(PartId::Ad9849);
        if write_async(&bench, polls).is_some() {
            assert_landed(&bench);
            break;
        }
        seen.push((bench.clocks(), bench.pins().sl));
        bench.spi().transaction(&mut []).unwrap();
        assert!(bench.pins().sl);
    }
    let low = [0, 8, 16, 24, 32].map(|clocks| (clocks, false));
    assert_eq!(seen, [&[(0, true)][..], &low, &[(32, true)]].concat());
}

#[test]
fn a_fault_strikes_the_chosen_operation_at_the_chosen_moment() {
    for (moment, clocks, written) in
        [(Moment::Before, 0, 0), (Moment::During(21), 21, 2), (Moment::After, 32, 4)]
    {
        for (fault, error) in
            [(Fault::Fail(moment), BusError::Injected), (Fault::Hang(moment), BusError::TimedOut)]
        {
            let bench = Bench::new(PartId::Ad9849);
            bench.inject(1, fault);
            bench.sl().set_high().unwrap();
            assert_eq!(bench.spi().write(&frame()), Err(error));
            assert_eq!(
                (bench.clocks(), writes(&bench.chip())),
                (clocks, WRITES[..written].to_vec())
            );
            assert_eq!(bench.pins().sl, fault != Fault::Hang(Moment::During(21)));
            assert_eq!(bench.clear_faults(), 0);
        }
    }
}

#[test]
fn an_async_hang_never_ends() {
    let bench = Bench::new(PartId::Ad9849);
    bench.inject(0, Fault::Hang(Moment::During(3)));
    assert_eq!(write_async(&bench, 1000), None);
    assert_eq!((bench.clocks(), bench.pins().sl), (3, false));
}

#[test]
fn pins_and_the_bus_can_fail_too() {
    let bench = Bench::new(PartId::Ad9849);
    for (moment, level) in [(Moment::Before, true), (Moment::After, false)] {
        bench.inject(0, Fault::Fail(moment));
        assert_eq!((bench.sl().set_low(), bench.pins().sl), (Err(BusError::Injected), level));
    }
    let mut bus = bench.spi_bus();
    bench.inject(1, Fault::Fail(Moment::During(10)));
    bus.write(&frame()).unwrap();
    assert_eq!((bus.flush(), bus.flush(), bench.clocks()), (Err(BusError::Injected), Ok(()), 10));

    bench.inject(0, Fault::Fail(Moment::Before));
    assert_eq!((bench.clear_faults(), bus.flush()), (1, Ok(())));
}

#[test]
fn the_vcd_holds_the_three_wires_and_ends_after_the_last_change() {
    let bench = Bench::new(PartId::Ad9849);
    bench.spi().write(&[0x80]).unwrap();
    bench.delay().delay_ms(300);
    bench.set_recording(false);
    bench.spi().write(&[0xFF]).unwrap();
    let mut vcd = Vec::new();
    bench.write_vcd(&mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap().replace('\n', " ");
    let head = "$timescale 1 ns $end $scope module afe $end $var wire 1 ! sck $end \
                $var wire 1 \" sdata $end $var wire 1 # sl $end $upscope $end $enddefinitions $end \
                #0 $dumpvars 0! 0\" 1# $end #50 1\" 0# #100 1! #150 0! 0\" #200 1! ";
    assert!(vcd.starts_with(head) && vcd.ends_with("#850 0! #900 1# #1000 "), "{vcd}");
}
