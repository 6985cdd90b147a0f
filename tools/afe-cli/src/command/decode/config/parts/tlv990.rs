//! The TLV990-40.

use ::tlv990::*;

use super::*;

const COMMANDS: [Command; 3] =
    [Command::new("RTSY", 0x0, 0), Command::new("RTOB", 0x0, 1), Command::new("SOF", 0xA, 9)];

impl Settings for Config {
    type Builder = Builder;

    fn build(builder: Builder, raw: &[Word]) -> Result<Self, Invalid> {
        builder.build_with_raw(raw)
    }

    fn driver(self) -> impl FrontEnd {
        Driver::new((), self)
    }

    fn words(self) -> Words {
        whole_words(&self.driver())
    }
}

pub fn clone(board: &Board<'_>) -> Result<Module<Config>, Invalid> {
    let mut chain =
        Chain::<Config>::new(Config::builder(board.pixel_clock), board.settings(&COMMANDS));
    let goal = chain.goal()?;
    let gain = rounded(goal.gain(), Tlv990::GAIN);
    chain.offer([call!(gain(gain))]);
    let dacs = [UserDac::Dac1, UserDac::Dac2];
    copy!(chain, goal, Some:
        black_level, standby, user_dac_code for dacs, user_dac_enabled for dacs,
        offset_correction, first_offset_dac, ob_pixels, filter_divisor, start_frame_weight,
        auto_start_frame, hysteresis, hot_cold_filter, ob_test_offset, output_mux, blanking_data,
        sampling_polarity, edge_offset for [Edge::Adcclk, Edge::Sr, Edge::Sv],
        bias_current, external_reference,
    );
    let mut remarks = Vec::new();
    if board.target.chip.never_written().any(|register| register.name() == "Control2") {
        let doubt = "The datasheet prints Control2's reset value as zero, which is taken here, but \
                     its filter's as 1/128. For that, leave `.filter_divisor` out.";
        remarks.push(doubt.into());
    }
    let commands = COMMANDS.into();
    Ok(Module { recipe: chain.finish()?, argument: None, commands, remarks })
}
