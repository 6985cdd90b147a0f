//! Whole cameras' calls on an emulated Cortex-M0. See `docs/performance.md`.

#[path = "../../../../examples/firmware/bench/src/budgets.rs"]
mod budgets;
mod cameras;
mod checks;
#[path = "../../../../examples/firmware/bench/src/configs/made_up_map.rs"]
mod made_up_map;
mod program;
mod report;

use crate::image::{Baggage, Image};
use crate::toolchain::{self, Project};
use anyhow::{Result, ensure};
use budgets::NONE;
use cameras::{AD9849, Camera, TLV990};
use program::Run;
use report::Report;
use std::cmp::Reverse;

const GAIN_ONLY_FLASH: u32 = 2_500;
const STREAM_FLASH: u32 = 300;
/// 0.45 of the clocks of the AD9849's 165 words at one a serial frame.
const POWER_UP_CLOCKS: u32 = 165 * 16 * 45 / 100;

#[derive(clap::Args)]
pub struct Options {
    /// Build and run only this part's programs
    #[arg(value_parser = cameras::ALL.map(|camera| camera.name))]
    part: Option<String>,
    /// List the flash by symbol of each program whose flash has a budget
    #[arg(long)]
    symbols: bool,
    /// List the instructions by function of each call whose name contains this
    #[arg(long, value_name = "CALL")]
    profile: Option<String>,
}

pub fn run(options: Options) -> Result<()> {
    let is_chosen = |camera: &&Camera| options.part.as_ref().is_none_or(|part| part == camera.name);
    let cameras: Vec<_> = cameras::ALL.iter().filter(is_chosen).collect();
    let mut build = Project::BENCH.cargo("build")?;
    if let [camera] = cameras[..] {
        build.args(["--no-default-features", "--features", camera.driver]);
    }
    toolchain::run(&mut build)?;

    let mut bench = Bench::new(options)?;
    for camera in &cameras {
        bench.camera(camera)?;
        bench.calls(camera)?;
        match camera.name {
            "ad9849" => bench.least_ad9849()?,
            "tlv990" => bench.bit_bang()?,
            _ => {}
        }
    }
    if cameras.len() > 1 {
        let everything = Image::read(&Project::BENCH.image("everything"))?;
        bench.report.check(checks::no_baggage("everything", &everything));
    }
    bench.report.verdict()
}

struct Bench {
    options: Options,
    empty: Run,
    report: Report,
}

impl Bench {
    /// Fails unless the instruments read true on a program whose answers are known.
    fn new(options: Options) -> Result<Self> {
        let empty = Run::new("empty")?;
        let control = Run::new("control")?.above(&empty);
        let counts: Vec<_> = control.laps.iter().skip(1).map(|lap| lap.instructions).collect();
        ensure!(counts == [1, 128_002], "laps of 1 and 128002 instructions read {counts:?}");
        for baggage in Baggage::ALL {
            ensure!(control.image.links(baggage), "the control program shows no {baggage:?}");
        }
        Ok(Self { options, empty, report: Report::default() })
    }

    fn run(&self, program: &str) -> Result<Run> {
        Ok(Run::new(program)?.above(&self.empty))
    }

    /// One program's flash, stack and calls, beside hand-written code if there is any.
    fn camera(&mut self, camera: &Camera) -> Result<()> {
        let ours = self.run(&format!("{}_camera", camera.name))?;
        let by_hand =
            (camera.name == AD9849.name).then(|| self.run("ad9849_by_hand")).transpose()?;
        let by_hand = by_hand.as_ref();
        self.report.heading(&ours.name, by_hand.map(|_| "by hand"));
        self.flash("Flash (B)", &ours, camera.flash, by_hand);
        let stack = by_hand.map(|run| run.peak_stack);
        self.report.row("Stack (B)", ours.peak_stack, camera.stack, stack);
        for run in [&ours].into_iter().chain(by_hand) {
            ensure!(run.laps.len() == camera.calls.len(), "{} makes other calls", run.name);
            self.report.check(checks::camera(camera, run));
        }
        let clocks = by_hand.map(|run| run.laps[0].clocks());
        let budget = by_hand.map_or(NONE, |_| POWER_UP_CLOCKS);
        self.report.row("Serial clocks of the power-up", ours.laps[0].clocks(), budget, clocks);
        for (lap, &(name, budget, _)) in camera.calls.iter().enumerate() {
            self.call(name, &ours, lap, budget, by_hand.map(|run| run.laps[lap].instructions))?;
        }
        if let Some(by_hand) = by_hand {
            self.report.check(checks::same_states(camera, &ours, by_hand));
        }
        Ok(())
    }

    /// The slowest run of each call that `measure!` names.
    fn calls(&mut self, camera: &Camera) -> Result<()> {
        let run = self.run(&format!("{}_calls", camera.name))?;
        self.report.heading(&run.name, None);
        self.report.row("RAM of the driver (B)", run.driver_size, NONE, None);
        let mut rows: Vec<&(String, u32)> = Vec::new();
        for row in run.laps.iter().filter_map(|lap| lap.row.as_ref()) {
            if !rows.contains(&row) {
                rows.push(row);
            }
        }
        for row @ (call, budget) in rows {
            let laps = || (0..run.laps.len()).filter(|&i| run.laps[i].row.as_ref() == Some(row));
            let slowest = laps().max_by_key(|&i| run.laps[i].instructions).unwrap_or_default();
            let name = call.trim_start_matches("afe.").trim_end_matches(".send()");
            self.call(name, &run, slowest, *budget, None)?;
            if !call.ends_with(".queue()") {
                self.report.check(checks::sends(name, laps().map(|i| &run.laps[i])));
            }
        }
        self.report.check(checks::no_rule_broken(camera, &run));
        Ok(())
    }

    fn least_ad9849(&mut self) -> Result<()> {
        let (gain, stream) = (self.run("ad9849_gain")?, self.run("ad9849_stream")?);
        self.report.heading("ad9849_gain and ad9849_stream", None);
        self.flash("Flash of power_up and set_gain (B)", &gain, GAIN_ONLY_FLASH, None);
        self.flash("Flash of stream! (B)", &stream, STREAM_FLASH, None);
        self.report.check(checks::same_states(&AD9849, &gain, &stream));
        Ok(())
    }

    fn bit_bang(&mut self) -> Result<()> {
        let run = self.run("bit_bang")?;
        let plain = run.laps[1].instructions;
        self.report.heading(&run.name, Some("loop"));
        self.call("BitBang, ten words", &run, 2, plain * 3 / 2, Some(plain))?;
        self.report.check(checks::same_writes(&TLV990, &run.laps[1], &run.laps[2]));
        Ok(())
    }

    fn flash(&mut self, what: &str, run: &Run, budget: u32, by_hand: Option<&Run>) {
        self.report.row(what, run.image.flash, budget, by_hand.map(|run| run.image.flash));
        self.report.check(checks::no_baggage(&run.name, &run.image));
        if self.options.symbols {
            let is_ours = |symbol: &&(String, u32)| !self.empty.image.symbols.contains(symbol);
            let mut symbols: Vec<_> = run.image.symbols.iter().filter(is_ours).cloned().collect();
            let named = symbols.iter().map(|(_, size)| size).sum();
            symbols.push(("unnamed constants".into(), run.image.flash.saturating_sub(named)));
            print_largest_first(symbols);
        }
    }

    fn call(
        &mut self,
        name: &str,
        run: &Run,
        lap: usize,
        budget: u32,
        baseline: Option<u32>,
    ) -> Result<()> {
        self.report.row(name, run.laps[lap].instructions, budget, baseline);
        if self.options.profile.as_ref().is_some_and(|call| name.contains(call)) {
            print_largest_first(run.profile(lap)?.into_iter().collect());
        }
        Ok(())
    }
}

fn print_largest_first(mut counts: Vec<(String, u32)>) {
    counts.sort_by_key(|&(_, count)| Reverse(count));
    for (name, count) in counts {
        println!("{count:10}  {name}");
    }
}
