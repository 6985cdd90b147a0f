//! Has sigrok's SPI decoder, which shares nothing with this project, read the example's waveforms.

use crate::toolchain::{build_dir, output, root};
use afe_sim::PartId;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use std::process::Command;

/// An address and its data.
type Write = (u16, u16);

pub fn run() -> Result<()> {
    std::fs::create_dir_all(build_dir())?;
    for &part in PartId::ALL {
        for via in ["spi", "bitbang"] {
            let writes = check(part, via).with_context(|| format!("{part} over {via}"))?;
            println!("{part} over {via}: sigrok reads the same {writes} writes");
        }
    }
    Ok(())
}

fn check(part: PartId, via: &str) -> Result<usize> {
    let vcd = build_dir().join(format!("{}-{via}.vcd", part.id()));
    let report = output(
        Command::new("cargo")
            .args(["run", "--quiet", "--example", "bringup", "--", part.id(), "--via", via])
            .arg("--vcd")
            .arg(&vcd)
            .current_dir(root()),
    )?;
    let reported: Vec<Write> = report.lines().filter_map(reported_write).collect();
    ensure!(!reported.is_empty(), "bringup reports no writes");

    let frames = decode(&vcd)?;
    let clocks: usize = frames.iter().map(Vec::len).sum();
    let totals = format!(" in {} frames and {clocks} clocks", frames.len());
    ensure!(report.contains(&totals), "sigrok reads them{totals}, and bringup does not");

    let mut decoded = Vec::new();
    for frame in &frames {
        decoded.extend(writes_in(part, frame)?);
    }
    ensure!(decoded == reported, "sigrok reads {decoded:x?}, but bringup reports {reported:x?}");
    Ok(decoded.len())
}

/// Reads `0x026 0x001  tgcore_rstb ...`.
fn reported_write(line: &str) -> Option<Write> {
    let mut numbers =
        line.split(' ').map(|word| u16::from_str_radix(word.strip_prefix("0x")?, 16).ok());
    Some((numbers.next()??, numbers.next()??))
}

/// The bits of each frame. With one-bit words the decoder drops no tail, whatever the length.
fn decode(vcd: &Path) -> Result<Vec<Vec<bool>>> {
    let transfers = output(
        Command::new("sigrok-cli")
            .args(["--input-format", "vcd", "--input-file"])
            .arg(vcd)
            .args(["-P", "spi:clk=sck:mosi=sdata:cs=sl:cpol=0:cpha=0:wordsize=1"])
            .args(["-A", "spi=mosi-transfer"]),
    )?;
    let bits = |line: &str| line.split_whitespace().skip(1).map(|word| word == "01").collect();
    Ok(transfers.lines().map(bits).collect())
}

/// Cuts a frame up as the part's datasheet does.
fn writes_in(part: PartId, frame: &[bool]) -> Result<Vec<Write>> {
    match part {
        PartId::Ad9848 | PartId::Ad9849 => burst(frame, 8),
        PartId::Ad9891 | PartId::Ad9895 => burst(frame, 10),
        PartId::Vsp2264 | PartId::Vsp2265 | PartId::Tlv990 => {
            ensure!(frame.len() == 16, "a frame of {} bits", frame.len());
            let (address, data) = frame.split_at(6);
            Ok(vec![(msb_first(address), msb_first(data))])
        }
        _ => bail!("the frame format is not known"),
    }
}

fn burst(frame: &[bool], address_bits: usize) -> Result<Vec<Write>> {
    let (address, data) = frame.split_at_checked(address_bits).context("a frame is too short")?;
    let (words, padding) = data.as_chunks::<6>();
    ensure!(!padding.contains(&true), "a frame ends in padding that is not zero");
    let lsb_first = |bits: &[bool]| msb_first(bits.iter().rev());
    Ok((lsb_first(address)..).zip(words.iter().map(|word| lsb_first(word))).collect())
}

fn msb_first<'a>(bits: impl IntoIterator<Item = &'a bool>) -> u16 {
    bits.into_iter().fold(0, |number, &bit| 2 * number + u16::from(bit))
}
