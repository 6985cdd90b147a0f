//! Every sequence of three calls or failed frames on a few registers, with every number of polls
//! between them. The judge tries a VD after each word, so VD need not be a step.
//!
//! `AFE_DEPTH` sets another length.

use std::collections::BTreeMap;

use afe_common::{FrontEnd, Invalid};
use afe_sim::{Chip, Fault, Moment};

use super::camera::{Afe, Camera};
use super::judge::{Call, Verdict};
use crate::rig::*;

enum Event<A> {
    /// It gets its place in the sequence, from 1, to make its values its own.
    Set(fn(&mut A, u16) -> Result<(), Invalid>),
    /// The nth of [`Subject::command`].
    Command(usize),
    Undo,
    Hold(bool),
    /// The next frame fails.
    Fail(Moment),
}

/// After this many polls of a recovery, only its end is tried.
const MAX_POLLS: usize = 7;

struct Search<'a, S: Subject> {
    chip: Chip,
    config: S::Config,
    max_burst: u8,
    events: &'a [Event<Afe<S>>],
}

impl<S: Subject> Search<'_, S> {
    /// Runs a path of events, each with the polls that follow it.
    fn run(&self, path: &[(usize, usize)], narrates: bool) -> Camera<S> {
        let mut camera = Camera::<S>::new(self.chip.clone(), self.config, Via::Spi, self.max_burst);
        camera.flush();
        if narrates {
            camera.judge().narrate();
        }
        for (&(event, polls), n) in path.iter().zip(1..) {
            let setting = |()| Call::Setting;
            match self.events[event] {
                Event::Set(set) => _ = camera.try_call(|afe| set(afe, n).map(setting)),
                Event::Undo => {
                    _ = camera.try_call(|afe| afe.set_config(&self.config).queue().map(setting));
                }
                Event::Hold(is_held) => camera.set_held(is_held),
                Event::Command(nth) => {
                    camera.call(|afe| Ok(Call::Command(S::command(afe, nth)?.unwrap())));
                }
                Event::Fail(moment) => {
                    camera.bench.inject(0, Fault::Fail(moment));
                    camera.poll();
                    camera.bench.clear_faults();
                }
            }
            match polls {
                MAX_POLLS => camera.flush(),
                _ => (0..polls).for_each(|_| camera.poll()),
            }
        }
        camera
    }

    fn visit(
        &self,
        path: &mut Vec<(usize, usize)>,
        events_left: u64,
        report: &mut impl FnMut(&[(usize, usize)], Verdict),
    ) {
        for event in 0..self.events.len() {
            // With nothing to send, no frame can fail.
            if matches!(self.events[event], Event::Fail(_)) && path.is_empty() {
                continue;
            }
            for polls in 0..=MAX_POLLS {
                path.push((event, polls));
                let camera = self.run(path, false);
                let is_synced = camera.is_synced();
                if polls == 0 {
                    report(path, camera.verdict());
                }
                if events_left > 1 {
                    self.visit(path, events_left - 1, report);
                }
                path.pop();
                if is_synced || events_left == 1 {
                    break;
                }
            }
        }
    }

    fn assert_promises_hold(&self) {
        let (mut sequences, mut breaches) = (0, BTreeMap::<_, Vec<_>>::new());
        self.visit(&mut Vec::new(), setting("AFE_DEPTH", 3), &mut |path, verdict| {
            sequences += 1;
            for promise in verdict.broken.into_keys() {
                breaches.entry(promise).or_default().push(path.to_vec());
            }
        });
        println!("{sequences} sequences");
        for (promise, paths) in &breaches {
            let shortest = paths.iter().min_by_key(|path| path.len()).unwrap();
            let story = self.run(shortest, true).verdict().story.unwrap();
            println!("{promise:?} is broken in {}, such as:\n{story}", paths.len());
        }
        assert!(breaches.is_empty(), "{:?}", breaches.keys());
    }
}

fn search<S: Subject>(events: &[Event<Afe<S>>]) {
    Search::<S> { chip: S::chip(), config: S::CONFIG, max_burst: u8::MAX, events }
        .assert_promises_hold();
}

mod tiny_ad9895 {
    use ad989x::*;

    use super::Event::{Command, Fail, Hold, Set, Undo};
    use super::*;
    use crate::ad989x::{CORE_RESET, chip};

    static MAP: Map = checked!(Map::assuming_ad9848_front_end(&[
        Entry::new("TGCORE_RSTB", CORE_RESET, 0, 1),
        Entry::new("PREVENTUPDATE", 0x101, 0, 1),
        Entry::new("SHPPOSLOC", 0x110, 0, 6).with_default(0x20),
        Entry::new("SHDPOSLOC", 0x111, 0, 6).with_default(0),
    ]));

    fn search(max_burst: u8, events: &[Event<Afe<Ad9895>>]) {
        let config = Config::<Ad9895>::builder(Ad9895::MAX_PIXEL_CLOCK, &MAP).gain_code(0);
        let config = config.black_level_code(0).edge(Edge::DataOut, 0).clock_divided(false);
        let (chip, config) =
            (chip::<Ad9895>(afe_sim::PartId::Ad9895, &MAP), config.build().unwrap());
        Search::<Ad9895> { chip, config, max_burst, events }.assert_promises_hold();
    }

    /// One word a frame, so that a call can also fall between the halves of a register.
    #[test]
    fn groups() {
        let events: &[Event<Afe<Ad9895>>] = &[
            Set(|afe, n| afe.set_gain_code(65 * n).queue().map(drop)),
            Set(|afe, n| Ad9895::set_levels(afe, 65 * n, n)),
            Set(|afe, n| {
                afe.update(|c| c.black_level_code(n).edge(Edge::DataOut, n as u8)).queue()
            }),
            Undo,
            Fail(Moment::After),
        ];
        search(1, events);
    }

    #[test]
    fn sampling_edges() {
        let events: &[Event<Afe<Ad9895>>] = &[
            Set(|afe, _| afe.update(|c| c.edge(Edge::Shp, 46).edge(Edge::Shd, 26)).queue()),
            Set(|afe, _| afe.set_edge(Edge::Shp, 4).queue().map(drop)),
            Set(|afe, _| afe.set_edge(Edge::Shd, 28).queue().map(drop)),
            Set(|afe, _| afe.set_edge(Edge::Shd, 22).queue().map(drop)),
            Set(|afe, n| Ad9895::set_levels(afe, n, n)),
            Undo,
        ];
        search(1, events);
    }

    #[test]
    fn holds() {
        let events: &[Event<Afe<Ad9895>>] = &[
            Hold(true),
            Hold(false),
            Set(|afe, n| afe.set_gain_code(n).queue().map(drop)),
            Set(|afe, n| Ad9895::set_levels(afe, n, n)),
            Fail(Moment::After),
        ];
        search(u8::MAX, events);
    }

    #[test]
    fn commands() {
        let events: &[Event<Afe<Ad9895>>] = &[
            Set(|afe, _| afe.set_power_mode(PowerMode::PowerDown3).queue()),
            Set(|afe, _| afe.wake().queue().map(drop)),
            Set(|afe, _| afe.update(|c| c.clock_divided(true)).queue()),
            Command(0),
            Undo,
            Fail(Moment::Before),
            Fail(Moment::After),
        ];
        search(u8::MAX, events);
    }
}

#[test]
fn ad9849() {
    use ad984x::*;
    search::<Ad9849>(&[
        Event::Set(|afe, n| Ad9849::set_levels(afe, n, n)),
        Event::Set(|afe, n| {
            afe.update(|c| {
                c.gain_code(n).edge(Edge::DataOut, n as u8).dc_restore_in_blanking(n == 2)
            })
            .queue()
        }),
        Event::Command(0),
        Event::Undo,
        Event::Fail(Moment::After),
    ]);
}

#[test]
fn vsp2264() {
    use vsp226x::*;
    search::<Vsp2264>(&[
        Event::Set(|afe, n| Vsp2264::set_levels(afe, n, n)),
        Event::Set(|afe, n| afe.set_shutter_count(1000 + n).queue().map(drop)),
        Event::Set(|afe, n| {
            afe.update(|c| c.shutter_count(1024 + n).drive_mode(DriveMode::FRAME)).queue()
        }),
        Event::Undo,
        Event::Fail(Moment::Before),
        Event::Fail(Moment::After),
    ]);
}

#[test]
fn vsp2265() {
    use vsp226x::*;
    search::<Vsp2265>(&[
        Event::Set(|afe, _| afe.update(|c| c.strobe(1020, 4)).queue()),
        Event::Set(|afe, _| afe.update(|c| c.strobe(990, 30)).queue()),
        Event::Set(|afe, _| afe.update(|c| c.zoom(15)).queue()),
        Event::Set(|afe, _| afe.update(|c| c.ccd_model(CcdModel::Ccd2A).zoom(8)).queue()),
        Event::Hold(true),
        Event::Undo,
        Event::Fail(Moment::Before),
        Event::Fail(Moment::After),
    ]);
}

#[test]
fn tlv990() {
    use tlv990::OffsetCorrection::{Automatic, Manual};
    search::<tlv990::Tlv990>(&[
        Event::Set(|afe, _| afe.set_offset_correction(Automatic).queue()),
        Event::Set(|afe, _| afe.set_offset_correction(Manual { coarse: -7, fine: 3 }).queue()),
        Event::Command(0),
        Event::Command(1),
        Event::Command(2),
        Event::Fail(Moment::Before),
        Event::Fail(Moment::After),
    ]);
}
