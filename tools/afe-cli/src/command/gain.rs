//! `afe gain`

use std::io::Write;

use anyhow::{Result, ensure};

use crate::arguments::{Gain, System};
use crate::console::Console;
use crate::number;
use crate::target::Target;

pub fn run(arguments: &Gain, console: &mut Console) -> Result<()> {
    let law = Target::new(&arguments.device, &System::default(), None, console)?.driver.gain;
    let top = law.max_code();
    let codes = match (&arguments.gain, arguments.code) {
        (Some(gain), _) => {
            let code = law.code(number::gain(gain)?)?;
            code..=code
        }
        (_, Some(code)) => {
            ensure!(code <= top.into(), "gain code is {code}; allowed: 0 to {top}");
            code as u16..=code as u16
        }
        _ => 0..=top,
    };
    for code in codes {
        writeln!(console, "{code}\t{:.3}", f64::from(law.gain(code)?.millidb()) / 1000.0)?;
    }
    Ok(())
}
