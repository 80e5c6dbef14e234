//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

pub struct Finished {
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Finished {
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }
}

/// A decoded PNG.
#[derive(Debug, PartialEq)]
pub struct Picture {
    pub size: (u32, u32),
    pub channels: usize,
    pub bits: u8,
    pub srgb: bool,
    pub samples: Vec<u16>,
}

impl Picture {
    pub fn decode(bytes: &[u8]) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut data).unwrap();
        let bits = frame.bit_depth as u8;
        let sample = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| sum << 8 | u16::from(byte));
        Self {
            size: (frame.width, frame.height),
            channels: frame.color_type.samples(),
            bits,
            srgb: reader.info().srgb.is_some(),
            samples: data.chunks(usize::from(bits / 8)).map(sample).collect(),
        }
    }
}

impl Folder {
    /// A new folder with these files and their texts.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::decode(&self.read(name))
    }

    /// The names in a subfolder, sorted.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The binary with arguments split at spaces; `~` stands for a space within one.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_texgraph"));
        command
            .args(arguments.split_whitespace().map(|word| word.replace('~', " ")))
            .current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn pipe(&self, arguments: &str, input: &str) -> Finished {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        Finished {
            code: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Finished {
        let finished = self.pipe(arguments, "");
        assert_eq!(finished.code, Some(code), "{arguments}: {}", finished.stderr);
        finished
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Finished {
        self.exits(0, arguments)
    }

    /// Expects bad input, and a message with `fragment` in it.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, fragment: &str) {
        let stderr = self.exits(2, arguments).stderr;
        assert!(stderr.contains(fragment), "{arguments}: no {fragment:?} in {stderr}");
    }
}
