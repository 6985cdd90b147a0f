//! Links every call that takes a user's values, so that the image shows whether any can panic.
//! It is never run.

#![no_std]
#![no_main]

use afe_common::*;
use bench_afe::Sink;
use core::hint::black_box;
use core::str::FromStr;

type Bus = Spi<Sink>;

macro_rules! link {
    ($type:ty: $($function:ident)*) => {
        $(black_box(<$type>::$function as *const ());)*
    };
}

fn front_end<A: FrontEnd<Transport = Bus>>() {
    link!(A:
        power_up poll config set_config gain set_gain set_gain_saturating set_gain_code black_level
        set_black_level set_black_level_code standby wake write_register hold_updates
        release_updates);
}

fn common() {
    link!(Gain: from_db from_ratio amplify retarget);
    link!(GainLaw: code gain saturate);
    link!(BlackLevelScale: code level);
    link!(Exposure: split split_saturating);
    link!(LongExposure: split split_saturating);
    link!(Gain: from_str);
    link!(Lsb: from_str);
    link!(Micros: from_str);
    black_box(Script::new::<ad984x::Ad9849> as *const ());
    black_box(Script::send::<Bus> as *const ());
}

fn ad984x() {
    use ad984x::*;
    front_end::<Driver<Ad9849, Bus>>();
    link!(Builder<Ad9849>:
        build gain gain_code black_level black_level_code black_clamp pxga_gains pxga_codes
        pxga_enabled steering power_mode outputs_enabled data_output dc_restore_in_blanking
        sync_polarity next_field update_line edge edge_time h1_inverted rg_inverted drive drive_code
        pulse pulse_regions pulse_external blanking blanking_regions blanking_external
        blanking_retimed ccd_layout);
    link!(Config<Ad9849>:
        builder to_builder pixel_clock gain black_level pxga_gains drive edge edge_time
        legal_positions to_bytes from_bytes pulse_regions blanking_regions steering);
    link!(Driver<Ad9849, Bus>:
        new set_edge set_edge_time set_drive set_pxga_gains white_balance set_power_mode
        set_next_field set_pixel_clock white_balance_saturating save restore read_named write_named);
}

fn ad989x() {
    use ad989x::*;
    front_end::<Driver<Ad9895, Bus>>();
    link!(Builder<Ad9895>:
        gain gain_code black_level black_level_code pxga_gains pxga_codes power_mode outputs_enabled
        black_clamp pxga_enabled steering data_output clamp_regions separate_clamp_regions
        pre_blank_regions ccd_layout build missing field register boot_script edge edge_time
        h1_inverted h3_inverted rg_inverted drive drive_code output_delay data_clock_fixed
        clock_divided sync_polarity_bit sync_suspends_clocks);
    link!(Config<Ad9895>:
        builder to_builder pixel_clock map gain black_level pxga_gains drive edge edge_time
        legal_positions register to_bytes from_bytes separate_clamp_regions pre_blank_regions);
    link!(Driver<Ad9895, Bus>:
        new set_edge set_edge_time set_drive set_pxga_gains white_balance set_power_mode set_field
        set_register write_once set_pixel_clock white_balance_saturating save restore read_named write_named);
    link!(Builder<Ad9895>:
        shutter_pulse shutter_suppression exposure exposure_lines shutter_count precise_exposure
        long_exposure long_exposure_lines long_exposure_stops_sync pin_polarity pin_on master slave
        field_lines vd_hd_polarity designator strobe_pulse mechanical_shutter_pulse vsub_line);
    link!(Config<Ad9895>:
        shutter_pulse exposure exposure_lines exposure_lines_range long_exposure long_exposure_lines
        pin_polarity pin_on master field_lines strobe_pulse mechanical_shutter_pulse vsub_line);
    link!(Driver<Ad9895, Bus>:
        set_exposure set_exposure_lines set_shutter_count set_precise_exposure set_long_exposure
        set_long_exposure_lines set_pin_on set_strobe_pulse set_mechanical_shutter_pulse
        set_vsub_line trigger start_still report_vd abort_still);
    black_box(Still::new::<Ad9895> as *const ());
    link!(Map: new);
    link!(Field: pixels duration rate_millihertz);
    link!(Sequence: toggling multiplied);
    link!(SensorGates: pulse masked);
}

fn tlv990() {
    use tlv990::*;
    front_end::<Driver<Bus>>();
    link!(Builder:
        build gain gain_code black_level black_level_code standby user_dac user_dac_code
        user_dac_enabled offset_correction first_offset_dac ob_pixels filter_divisor
        start_frame_weight auto_start_frame hysteresis hot_cold_filter ob_test_offset output_mux
        blanking_data sampling_polarity edge_code edge_offset bias_current bias_code
        external_reference pixel_clock);
    link!(Config:
        builder to_builder pixel_clock gain black_level user_dac_code user_dac offset_correction
        split_offset edge_code edge_offset bias_current gain_code black_level_code standby
        user_dac_enabled first_offset_dac ob_pixels filter_divisor start_frame_weight
        auto_start_frame hysteresis hot_cold_filter ob_test_offset output_mux blanking_data
        sampling_polarity bias_code external_reference to_bytes from_bytes from_bytes_lenient);
    link!(Driver<Bus>:
        new set_user_dac set_user_dac_code set_offset_correction set_edge_code set_edge_offset reset
        reset_averager start_frame set_pixel_clock);
    link!(DacReading: decode value);
}

fn vsp226x() {
    use vsp226x::*;
    front_end::<Driver<Vsp2265, Bus>>();
    link!(Builder<Vsp2265>:
        build gain gain_code black_level black_level_code sampling_polarity ob_clamp_polarity
        dummy_clamp_polarity output_delay standby power_save drive_mode field_select sync_polarity
        field_timing exposure exposure_lines shutter_count long_integration subsw_position
        fast_transfer_delay edge_code edge_offset adc_phase routing signal_external test_pins
        ccd_model sub_position subsw2 strobe strobe_off zoom zoom_off h2_external test_pin_1
        pixel_clock);
    link!(Builder<Vsp2264>:
        build vertical_ob_clamp continuous_dummy_clamp field_index);
    link!(Config<Vsp2265>:
        builder to_builder pixel_clock field_timing gain black_level shutter_count exposure_lines
        exposure exposure_lines_range edge_code edge_offset gain_code black_level_code
        sampling_polarity ob_clamp_polarity dummy_clamp_polarity output_delay standby power_save
        drive_mode field_select sync_polarity long_integration subsw_position fast_transfer_delay
        adc_phase routing signal_external test_pins ccd_model sub_position subsw2 strobe zoom
        h2_external test_pin_1 to_bytes from_bytes from_bytes_lenient);
    link!(Config<Vsp2264>: vertical_ob_clamp continuous_dummy_clamp field_index from_bytes);
    link!(Driver<Vsp2265, Bus>:
        new set_exposure set_exposure_lines set_shutter_count set_edge_code set_edge_offset
        set_power_save start_still report_vd abort_still still_step start_triggered_still report_trg
        report_readout set_pixel_clock);
    link!(ClampLoop: new time_constant slew_volts_per_second);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    common();
    ad984x();
    ad989x();
    tlv990();
    vsp226x();
    bench_afe::finish()
}
