use crate::error::{Error, positive, require};

/// What a frame needs in order to be decoded. Key and predicted frames are the anchors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    /// An I frame: nothing.
    Key,
    /// A P frame: the anchor before it.
    Predicted,
    /// A B frame: the two anchors sent before it. It is shown between them.
    Bidirectional,
}

/// One coded picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// What it depends on.
    pub kind: FrameKind,
    /// Its size.
    pub bytes: u32,
}

impl Frame {
    /// A frame of this kind and size.
    pub const fn new(kind: FrameKind, bytes: u32) -> Self {
        Self { kind, bytes }
    }
}

/// Frames in the order of sending, played in a loop at 30 a second.
#[derive(Clone, Debug, PartialEq)]
pub struct Video {
    pub(crate) frames: Vec<Frame>,
}

impl Video {
    pub(crate) const FRAME_RATE: f64 = 30.0;

    /// These frames, from the first key frame on. Those before it follow the last.
    ///
    /// # Errors
    ///
    /// No key frame, or an empty frame.
    pub fn new(frames: impl IntoIterator<Item = Frame>) -> Result<Self, Error> {
        let mut frames: Vec<Frame> = frames.into_iter().collect();
        let first = frames
            .iter()
            .position(|frame| frame.kind == FrameKind::Key)
            .ok_or(Error::NoKeyFrame)?;
        frames
            .iter()
            .try_for_each(|frame| positive("a frame's size", frame.bytes.into()))?;
        frames.rotate_left(first);
        Ok(Self { frames })
    }

    /// A group of 15 pictures, IBBPBB…, at `rate`. I, P and B frames have the sizes 8 : 3 : 1.
    ///
    /// These proportions are a modelling choice, not a measurement.
    pub fn synthetic(rate: f64) -> Result<Self, Error> {
        let frame = |index: u32| match index {
            0 => Frame {
                kind: FrameKind::Key,
                bytes: 8,
            },
            _ if index.is_multiple_of(3) => Frame {
                kind: FrameKind::Predicted,
                bytes: 3,
            },
            _ => Frame {
                kind: FrameKind::Bidirectional,
                bytes: 1,
            },
        };
        Self::new((0..15).map(frame))?.at_rate(rate)
    }

    /// The same frames, all scaled to a mean of `rate`, which is from 1 to 10⁶ kbit/s.
    pub fn at_rate(&self, rate: f64) -> Result<Self, Error> {
        require(
            (1.0..=1e6).contains(&rate),
            "the video's rate",
            rate,
            "from 1 to 1000000 kbit/s",
        )?;
        let factor = rate / self.rate();
        let scale = |frame: &Frame| Frame {
            bytes: ((f64::from(frame.bytes) * factor).round() as u32).max(1),
            ..*frame
        };
        Ok(Self {
            frames: self.frames.iter().map(scale).collect(),
        })
    }

    /// The mean rate.
    pub fn rate(&self) -> f64 {
        let bytes: f64 = self.frames.iter().map(|frame| f64::from(frame.bytes)).sum();
        bytes / self.frames.len() as f64 * Self::FRAME_RATE / crate::channel::BYTES_PER_KBIT
    }
}
