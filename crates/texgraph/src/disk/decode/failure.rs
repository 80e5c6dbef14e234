//! Why a file gave no picture.

use std::error::Error;
use std::io::{self, ErrorKind};

use image::ImageError;

use crate::OutOfMemory;

pub(crate) enum Failure {
    /// The file may well be sound. The text says why it is not read.
    Refused(String),
    Damaged(Box<dyn Error>),
    OutOfMemory,
    /// No more than this was wanted.
    HeaderRead(crate::ImageInfo),
}

impl Failure {
    pub fn damaged(cause: impl Into<Box<dyn Error>>) -> Self {
        Self::Damaged(cause.into())
    }

    pub fn too_large() -> Self {
        Self::Refused("it is past the limit on image size".to_owned())
    }

    /// `format` is the name of the file's.
    pub fn into_error(self, format: &str) -> io::Error {
        let (kind, message) = match self {
            Self::Refused(why) => (ErrorKind::Unsupported, why),
            Self::Damaged(cause) => (
                ErrorKind::InvalidData,
                format!("the {format} file is cut off or damaged ({cause})"),
            ),
            Self::HeaderRead(_) => (ErrorKind::Other, "only its header was read".to_owned()),
            Self::OutOfMemory => {
                (ErrorKind::OutOfMemory, format!("not enough memory to decode the {format} file"))
            }
        };
        io::Error::new(kind, message)
    }
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(why) => Self::Refused(why.to_string()),
            ImageError::Limits(_) => Self::too_large(),
            ImageError::IoError(error) => error.into(),
            other => Self::damaged(other),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::OutOfMemory {
            Self::OutOfMemory
        } else {
            Self::damaged(error)
        }
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}
