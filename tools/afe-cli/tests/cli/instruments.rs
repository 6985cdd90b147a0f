//! The same traffic as scopes, FPGAs, other analysers and protocol decoders export it. The benchmark
//! uses it too.

use std::io::{self, Write};

use crate::analyser::{CLOCK, DATA, Recording, SELECT, Save, archive, digits, text};

/// A layout's name, its writer, and the flags that name its wires.
pub type Layout = (&'static str, Save, &'static str);

pub const LEVELS: [Layout; 8] = [
    ("DSView session", Recording::dsview_session, ""),
    ("DSView CSV", Recording::dsview_csv, "--sck 4 --sdata 1 --sl 0"),
    ("packed", Recording::packed, "--sck 4 --sdata 5 --sl 6"),
    ("times with units", Recording::with_units, ""),
    ("ISO 8601", Recording::with_dates, ""),
    ("Vivado CSV", Recording::vivado, ""),
    ("Vivado CSV, a vector", Recording::vivado, "--sck bus[4] --sdata bus[5] --sl bus[6]"),
    ("SignalTap", Recording::signal_tap, ""),
];

pub const SCOPES: [Layout; 8] = [
    ("analog session", Recording::analog_session, ""),
    ("Rigol", Recording::rigol, "--sck CH3 --sdata CH1 --sl CH2"),
    ("Rigol with no times", Recording::rigol_untimed, "--sck CH3 --sdata CH1 --sl CH2"),
    ("Keysight", Recording::keysight, "--sck 3 --sdata 1 --sl 2"),
    ("Siglent", Recording::siglent, "--sck CH3 --sdata CH1 --sl CH2"),
    ("Tektronix", Recording::tektronix, "--sck CH3 --sdata CH1 --sl CH2"),
    ("Tektronix, by its labels", Recording::tektronix, ""),
    ("Pico", Recording::pico, "--sck C --sdata A --sl B"),
];

pub const LISTS: [Layout; 5] = [
    ("Logic 1", Recording::logic1_table, ""),
    ("Logic 2", Recording::logic2_table, ""),
    ("DSView", Recording::dsview_table, ""),
    ("PulseView", Recording::annotations, ""),
    ("Bus Pirate", Recording::bus_pirate, ""),
];

fn lines<T>(
    header: &str,
    items: impl IntoIterator<Item = T>,
    mut row: impl FnMut(&mut Vec<u8>, T) -> io::Result<()>,
) -> Vec<u8> {
    text(|out| {
        out.write_all(header.as_bytes())?;
        items.into_iter().try_for_each(|item| row(out, item))
    })
}

/// # Levels
impl Recording {
    pub fn dsview_session(&self) -> Vec<u8> {
        let samples: Vec<_> = self.samples().collect();
        let header = format!(
            "[version]\nversion = 3\n[header]\ntotal samples = {}\nsamplerate = {} MHz\n\
             probe0 = CS#\nprobe2 = CLK\nprobe11 = MOSI\n",
            samples.len(),
            self.megahertz
        );
        let mut files = vec![("header".into(), header.into())];
        for (folder, wire) in [(0, SELECT), (2, CLOCK), (11, DATA)] {
            let byte =
                |eight: &[u8]| eight.iter().rfold(0, |b, s| b << 1 | u8::from(s & wire != 0));
            let plane: Vec<_> = samples.chunks(8).map(byte).collect();
            let blocks = plane.chunks(plane.len().div_ceil(12)).enumerate();
            files.extend(blocks.map(|(n, block)| (format!("L-{folder}/{n}"), block.to_vec())));
        }
        archive(files)
    }

    pub fn dsview_csv(&self) -> Vec<u8> {
        let rate = self.megahertz;
        let header = format!("; Channels (3/16)\n; Sample rate: {rate} MHz\nTime(s), 0, 1, 4\n");
        lines(&header, self.changes(), |out, (nanos, [clock, data, select])| {
            writeln!(out, "{:e},{select},{data},{clock}", nanos as f64 / 1e9)
        })
    }

    pub fn packed(&self) -> Vec<u8> {
        lines("Time[s], Data[Hex]\n", self.changes(), |out, (nanos, [clock, data, select])| {
            let value = 0x8A | clock << 4 | data << 5 | select << 6;
            writeln!(out, "{:.15}, {value:X}", nanos as f64 / 1e9)
        })
    }

    pub fn with_units(&self) -> Vec<u8> {
        let header = "Times;CH1 MOSI;CH2 CLK;CH3 CS#\n";
        lines(header, self.changes(), |out, (nanos, [clock, data, select])| {
            let (micros, rest) = (nanos / 1000, nanos % 1000);
            match nanos {
                ..1000 => write!(out, "{nanos} ns"),
                1000..10_000 => write!(out, "{micros}.{rest:03} µs"),
                _ => write!(out, "{}.{:03} {rest:03} ms", micros / 1000, micros % 1000),
            }?;
            writeln!(out, ";{data};{clock};{select}")
        })
    }

    /// The year turns 10 µs in.
    pub fn with_dates(&self) -> Vec<u8> {
        let rows = lines("Time [s],CLK,MOSI,CS\n", self.changes(), |out, (nanos, [a, b, c])| {
            match nanos.checked_sub(10_000) {
                None => write!(out, "2023-12-31T23:59:59.{}", 999_990_000 + nanos),
                Some(nanos) => write!(out, "2024-01-01T00:00:00.{nanos:09}"),
            }?;
            writeln!(out, "+01:00,{a},{b},{c}")
        });
        [rows, b"2024-01-01T00:00:01.000000000+01:00,X,X,X\n".into()].concat()
    }

    pub fn vivado(&self) -> Vec<u8> {
        let header = "Sample in Buffer,Sample in Window,TRIGGER,top/clk,top/afe/sclk_OBUF,\
                      top/afe/o_mosi,top/afe/cs_n[0:0],top/bus[7:0]\n\
                      Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX,HEX,UNSIGNED\n";
        lines(header, self.samples().enumerate(), |out, (n, levels)| {
            let [clock, data, select] = digits(levels);
            writeln!(out, "{n},{n},0,{},{clock},{data},{select},{}", n % 2, levels << 4 | 9)
        })
    }

    pub fn signal_tap(&self) -> Vec<u8> {
        let header = "Groups:\nn[1..0] =, n[1], n[0],  hex\n\nData:\n\
                      time unit: ns, n[1..0], n[1], n[0], afe:u|sload, afe:u|sclk, afe:u|sdata, \n\
                      0, X, X, X, X, X, X, \n";
        lines(header, self.samples().enumerate().skip(1), |out, (n, levels)| {
            let [clock, data, select] = digits(levels);
            writeln!(out, "{n}, 2, 1, 0, {select}, {clock}, {data}, ")
        })
    }
}

/// # Voltages
impl Recording {
    /// Each sample's seconds, and the volts of data, latch and clock. The clock swings to 1.8 V and
    /// the others to 5 V, with noise and overshoot.
    pub fn volts(&self) -> impl Iterator<Item = (f64, [f32; 3])> {
        let (mut random, mut before) = (fastrand::Rng::with_seed(2), SELECT);
        self.samples().enumerate().map(move |(n, levels)| {
            let volts = [(DATA, 5.0), (SELECT, 5.0), (CLOCK, 1.8)].map(|(wire, high)| {
                let [now, then] = [levels, before].map(|levels| f32::from(levels & wire != 0));
                high * (now + 0.25 * (now - then) + 0.1 * (random.f32() - 0.5))
            });
            before = levels;
            (self.period() * n as f64, volts)
        })
    }

    fn period(&self) -> f64 {
        1e-6 / self.megahertz as f64
    }

    pub fn analog_session(&self) -> Vec<u8> {
        let metadata = format!(
            "[device 1]\nsamplerate={} MHz\ntotal analog=3\nanalog1=MOSI\nanalog2=CS\nanalog3=CLK\n",
            self.megahertz
        );
        let mut files = vec![("metadata".into(), metadata.into())];
        for channel in 1..=3 {
            let bytes: Vec<_> =
                self.volts().flat_map(|(_, v)| v[channel - 1].to_le_bytes()).collect();
            let chunks = (1..).zip(bytes.chunks(bytes.len().div_ceil(10 + channel)));
            files.extend(chunks.map(|(n, c)| (format!("analog-1-{channel}-{n}"), c.to_vec())));
        }
        archive(files)
    }

    pub fn rigol(&self) -> Vec<u8> {
        let header = "X,CH1,CH2,CH3,Start,Increment,\nSequence,Volt,Volt,Volt,0.000000e+00";
        let header = format!("{header},{:.6e}\n", self.period());
        lines(&header, self.volts().enumerate(), |out, (n, (_, [a, b, c]))| {
            writeln!(out, "{n},{a:.2e},{b:.2e},{c:.2e},")
        })
    }

    pub fn rigol_untimed(&self) -> Vec<u8> {
        let header = format!("CH1V,CH2V,CH3V,t0 =0.0e+00, tInc = {:.6e},\n", self.period());
        lines(&header, self.volts(), |out, (_, [a, b, c])| writeln!(out, "{a:.3},{b:.3},{c:.3},,"))
    }

    pub fn keysight(&self) -> Vec<u8> {
        let header = format!("x-axis,1,2,3\nsecond,Volt,Volt,Volt\n{:E},,,\n", -self.period());
        lines(&header, self.volts(), |out, (time, [a, b, c])| {
            writeln!(out, "{time:+.6E},{a:+.3E},{b:+.3E},{c:+.3E}")
        })
    }

    pub fn siglent(&self) -> Vec<u8> {
        let header = "Record Length,Analog:1400\nVertical Scale,CH1:1.00,CH2:1.00,CH3:1.00,\n\
                      Horizontal Units,us,,,\nSecond,Volt,Volt,Volt\n";
        lines(header, self.volts(), |out, (time, [a, b, c])| {
            writeln!(out, " {time:.11},{a:.5},{b:.5},{c:.5}")
        })
    }

    pub fn tektronix(&self) -> Vec<u8> {
        let header = "Model,MSO2024\n\nProbe Attenuation,1,1,1\nVertical Units,V,V,V\n\
                      Vertical Offset,0,0,0\n,,,\nLabel,SDATA,SL,SCK\nTIME,CH1,CH2,CH3\n";
        lines(header, self.volts(), |out, (time, [a, b, c])| {
            writeln!(out, "{time:.8e},{a:.2},{b:.2},{c:.2}")
        })
    }

    /// In German, and with the clock's overshoot off the screen.
    pub fn pico(&self) -> Vec<u8> {
        let header = "Zeit;Kanal A;Kanal B;Kanal C\n(us);(V);(V);(mV)\n\n";
        lines(header, self.volts(), |out, (time, [a, b, c])| {
            let c = if c > 2.0 { "∞".into() } else { format!("{:.1}", c * 1e3) };
            writeln!(out, "{}", format!("{:.5};{a:.3};{b:.3};{c}", time * 1e6).replace('.', ","))
        })
    }
}

/// # Decoded words
impl Recording {
    /// The nanoseconds at which each frame ends, and its bytes, MSB first.
    fn transfers(&self) -> impl Iterator<Item = (u64, Vec<u8>)> {
        let mut bits = Vec::new();
        self.changes().filter_map(move |(nanos, [clock, data, select])| {
            bits.extend((clock == 1).then_some(data));
            let bits = (select == 1 && !bits.is_empty()).then(|| std::mem::take(&mut bits))?;
            Some((nanos, bits.chunks(8).map(|b| b.iter().fold(0, |v, bit| v << 1 | bit)).collect()))
        })
    }

    pub fn logic1_table(&self) -> Vec<u8> {
        let header = "Time [s],Packet ID,MOSI,MISO\n";
        lines(header, self.transfers().enumerate(), |out, (id, (nanos, bytes))| {
            let time = nanos as f64 / 1e9;
            bytes.iter().try_for_each(|byte| writeln!(out, "{time:.15},{id},0x{byte:02X},0xFF"))
        })
    }

    pub fn logic2_table(&self) -> Vec<u8> {
        let header = "name,type,start_time,duration,\"miso\",\"mosi\"\n";
        lines(header, self.transfers(), |out, (nanos, bytes)| {
            let time = nanos as f64 / 1e9;
            writeln!(out, "\"SPI\",\"enable\",{time},0.00000004,,")?;
            for byte in bytes {
                writeln!(out, "\"SPI\",\"result\",{time},0.0000075,0x00,0x{byte:02X}")?;
            }
            writeln!(out, "\"SPI\",\"disable\",{time},0.00000004,,")
        })
    }

    pub fn dsview_table(&self) -> Vec<u8> {
        let header = "Id,Time[ns],0:SPI: MOSI transfer\n";
        lines(header, self.transfers().enumerate(), |out, (id, (nanos, bytes))| {
            writeln!(out, "{id},{nanos}.00,{}", spaced(&bytes))
        })
    }

    pub fn annotations(&self) -> Vec<u8> {
        lines("", self.transfers(), |out, (nanos, bytes)| {
            let end = nanos * self.megahertz / 1000;
            writeln!(out, "{}-{end} SPI: MOSI data: {:02X}", end - 9, bytes[0])?;
            writeln!(out, "{}-{end} SPI: MISO transfer: FF FF", end - 9)?;
            writeln!(out, "{}-{end} SPI: MOSI transfer: {}", end - 9, spaced(&bytes))
        })
    }

    pub fn bus_pirate(&self) -> Vec<u8> {
        lines("SPI>(1)\nSniffer\nAny key to exit\n", self.transfers(), |out, (_, bytes)| {
            let words: String = bytes.iter().map(|byte| format!("0x{byte:02X}(0xFF)")).collect();
            write!(out, "[{words}]")
        })
    }
}

fn spaced(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
