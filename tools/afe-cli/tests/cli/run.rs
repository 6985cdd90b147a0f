//! Running the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_afe"));
        command.args(arguments.split(' ').filter(|word| !word.is_empty())).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn afe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            // The command may refuse its input without reading it all.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let [out, err] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        Outcome { status: output.status.code().unwrap(), out, err }
    }
}

pub fn afe(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    Folder::with(&[]).afe(arguments, input)
}

impl Outcome {
    /// The output of a run that had nothing to remark.
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""));
        self.out
    }

    #[track_caller]
    pub fn is_refused(&self, cause: &str) {
        assert!(self.status == 2 && self.err.contains(cause), "no {cause:?} in {self:?}");
    }

    /// As [`is_refused`](Self::is_refused), before any output.
    #[track_caller]
    pub fn is_refused_outright(&self, cause: &str) {
        self.is_refused(cause);
        assert_eq!(self.out, "");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// One field of each event of a type, from JSON output.
    #[track_caller]
    pub fn each(&self, event_type: &str, field: &str) -> Vec<Value> {
        let json = self.json();
        let events = json["events"].as_array().unwrap().iter();
        events
            .filter(|event| event["type"] == event_type)
            .map(|event| event[field].clone())
            .collect()
    }

    /// Each write's address and data, from JSON output.
    #[track_caller]
    pub fn words(&self) -> Vec<(u16, u16)> {
        let numbers =
            |field| self.each("write", field).into_iter().map(|n| n.as_u64().unwrap() as u16);
        numbers("address").zip(numbers("data")).collect()
    }
}

/// Decodes to JSON. `options` start with the part.
pub fn decode(options: &str, capture: impl AsRef<[u8]>) -> Outcome {
    afe(&format!("decode --format json --part {options} -"), capture)
}

/// The same text as editors and spreadsheets may save it.
pub fn resaved(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{windows}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{windows}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("\n\n{}", text.replace('\n', " \n\n")).into(),
        text.to_uppercase().into(),
        text.to_lowercase().into(),
    ]
}
