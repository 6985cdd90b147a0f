//! The VSP2264 and VSP2265.

use ::vsp226x::*;

use super::*;

const COMMANDS: [Command; 1] = [Command::new("STILL", 0x05, 2)];
/// Every limit on a count of lines is widest in the longest field.
const LONGEST_FIELD: u16 = 2047;
/// Legal at every pixel rate. No register depends on it.
const ANY_LINE: Nanos = Nanos::us(64);

impl<P: Vsp226x> Settings for Config<P> {
    type Builder = Builder<P>;

    fn build(builder: Builder<P>, raw: &[Word]) -> Result<Self, Invalid> {
        builder.build_with_raw(raw)
    }

    fn driver(self) -> impl FrontEnd {
        Driver::new((), self)
    }

    fn words(self) -> Words {
        whole_words(&self.driver())
    }
}

pub fn clone_vsp2264(board: &Board<'_>) -> Result<Module<Config<Vsp2264>>, Invalid> {
    clone(board, |chain, goal: Config<Vsp2264>| {
        copy!(chain, goal, Some: vertical_ob_clamp, continuous_dummy_clamp, field_index);
    })
}

pub fn clone_vsp2265(board: &Board<'_>) -> Result<Module<Config<Vsp2265>>, Invalid> {
    clone(board, |chain, goal: Config<Vsp2265>| {
        copy!(chain, goal, Some:
            routing for [Clock::H1, Clock::R], h2_external, test_pin_1, ccd_model, sub_position,
            subsw2,
        );
        if let Some((position, width)) = goal.strobe() {
            chain.offer([call!(strobe(position, width))]);
        }
        if let Some(stages) = goal.zoom() {
            chain.offer([call!(zoom(stages))]);
        }
    })
}

fn clone<P: Vsp226x>(
    board: &Board<'_>,
    offer_own: impl FnOnce(&mut Chain<Config<P>>, Config<P>),
) -> Result<Module<Config<P>>, Invalid> {
    let (field, remarks) = field_timing(board);
    let start = Config::builder(board.pixel_clock, field);
    let mut chain = Chain::<Config<P>>::new(start, board.settings(&COMMANDS));
    // The reset value is too much for a short field, and the settings must build by themselves.
    if start.build().is_err() {
        let count = 0_u16;
        chain.offer([call!(shutter_count(count))]);
    }
    let goal = chain.goal()?;
    let gain = rounded(goal.gain(), P::GAIN);
    chain.offer([call!(gain(gain))]);
    let edges = [Edge::H1, Edge::H2, Edge::RFall, Edge::Shp, Edge::Shd, Edge::Adcck];
    copy!(chain, goal, Some:
        gain_code, black_level, sampling_polarity, ob_clamp_polarity, dummy_clamp_polarity,
        output_delay, standby, power_save, drive_mode, field_select, sync_polarity,
        shutter_count, long_integration, subsw_position, fast_transfer_delay,
        edge_offset for edges, edge_code for edges, adc_phase,
        routing for [Clock::SHP, Clock::SHD, Clock::ADCCK],
        signal_external for [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank], test_pins,
    );
    offer_own(&mut chain, goal);
    let (argument, commands) = (Some(Argument::Field(field)), COMMANDS.into());
    Ok(Module { recipe: chain.finish()?, argument, commands, remarks })
}

fn field_timing(board: &Board<'_>) -> (FieldTiming, Vec<String>) {
    let mut remarks = Vec::new();
    let lines = board.system.field_lines.unwrap_or_else(|| {
        remarks.push(format!(
            "A capture does not show VD, so FIELD's {LONGEST_FIELD} lines are a stand-in: the \
             longest field, in which the most values are legal. Put in your camera's, or give \
             --field-lines, before you set an exposure."
        ));
        LONGEST_FIELD
    });
    let time =
        |pixels| u64::from(pixels) * 1_000_000_000 / u64::from(board.pixel_clock.get().max(1));
    let line_time = board.system.line_pixels.map(|pixels| Nanos::new(time(pixels) as u32));
    if line_time.is_none() {
        remarks.push(format!(
            "A capture does not show HD, so FIELD's line time of {ANY_LINE} is a stand-in. Put in \
             your camera's, or give --line-pixels, before you set an exposure."
        ));
    }
    (FieldTiming::new(lines, line_time.unwrap_or(ANY_LINE)), remarks)
}
