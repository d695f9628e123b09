use std::cmp::Reverse;
use std::collections::BinaryHeap;

use netmodel::Streams;

use crate::channel::{BACKGROUND_BYTES, BYTES_PER_KBIT, Queue};
use crate::error::{Error, positive, require};
use crate::{Background, Channel, FrameKind, Video};

const MAX_PACKETS: f64 = 1e9;
const MAX_SECONDS: f64 = 1e6;

/// Links, the paths of a stream over them, and how long it runs.
///
/// A frame is cut into packets as soon as it is due. Each packet takes the path that is furthest
/// behind its share of the bytes, and is lost if it arrives after the frame's time plus the deadline.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Simulation {
    channels: Vec<Channel>,
    paths: Vec<(Vec<usize>, f64)>,
    seconds: f64,
    deadline: f64,
    packet_bytes: u32,
    background: Background,
}

/// A video packet on its way. The order is that of events: by time, then by age.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Packet {
    /// When it reaches its next hop. Times are not negative, so their bits order as they do.
    time_bits: u64,
    number: u64,
    frame: usize,
    bytes: u32,
    path: usize,
    hop: usize,
}

/// What arrived.
#[derive(Clone, Debug, PartialEq)]
pub struct Reception {
    pub(crate) rate: f64,
    /// In the order of sending: each frame's kind, and whether all its packets came in time.
    pub(crate) frames: Vec<(FrameKind, bool)>,
    sent: u64,
    late: u64,
    delays: f64,
    background_delays: Vec<Option<f64>>,
}

impl Reception {
    /// The share of video packets that missed the deadline.
    pub fn loss_ratio(&self) -> f64 {
        self.late as f64 / self.sent as f64
    }

    /// The mean time from source to receiver of all video packets, late ones too.
    pub fn mean_delay(&self) -> f64 {
        self.delays / self.sent as f64
    }

    /// The mean time that background packets spent on this channel, if there were any.
    pub fn background_delay(&self, channel: usize) -> Option<f64> {
        *self.background_delays.get(channel)?
    }
}

impl Simulation {
    /// No paths yet, 500 seconds, a deadline of 0.5 seconds and packets of 1,000 bytes at most.
    pub fn new(channels: impl IntoIterator<Item = Channel>) -> Self {
        Self {
            channels: channels.into_iter().collect(),
            paths: Vec::new(),
            seconds: 500.0,
            deadline: 0.5,
            packet_bytes: 1000,
            background: Background::Fixed,
        }
    }

    /// Adds a path over the channels with these numbers. Only the proportions of shares matter.
    pub fn path(mut self, channels: impl IntoIterator<Item = usize>, share: f64) -> Self {
        self.paths.push((channels.into_iter().collect(), share));
        self
    }

    /// For how long frames are sent. The run goes on until the last has arrived.
    pub fn seconds(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// How long a packet may take.
    pub fn deadline(self, deadline: f64) -> Self {
        Self { deadline, ..self }
    }

    /// The size of a full video packet.
    pub fn packet_bytes(self, packet_bytes: u32) -> Self {
        Self {
            packet_bytes,
            ..self
        }
    }

    /// The sizes of background packets.
    pub fn background(self, background: Background) -> Self {
        Self { background, ..self }
    }

    /// Sends `video`. Each channel's background depends only on `streams`, `trial` and the
    /// channel's number, so different paths and rates meet the same background.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] for any impossible setting, or a run of more than 10⁹ packets.
    pub fn run(&self, video: &Video, streams: &Streams, trial: u64) -> Result<Reception, Error> {
        self.check(video)?;
        let queue = |(number, &channel)| {
            Queue::new(
                channel,
                self.background,
                streams.rng(trial, &format!("background/{number}")),
            )
        };
        let mut queues: Vec<Queue> = self.channels.iter().enumerate().map(queue).collect();
        let mut reception = Reception {
            rate: video.rate(),
            frames: Vec::new(),
            sent: 0,
            late: 0,
            delays: 0.0,
            background_delays: Vec::new(),
        };
        let mut events = BinaryHeap::new();
        let mut carried = vec![0.0; self.paths.len()];

        let frames = video.frames.iter().cycle().enumerate();
        for (index, frame) in frames.take_while(|&(index, _)| due(index) < self.seconds) {
            reception.frames.push((frame.kind, true));
            for offset in (0..frame.bytes).step_by(self.packet_bytes as usize) {
                let bytes = self.packet_bytes.min(frame.bytes - offset);
                let lead = |&path: &usize| (carried[path] + f64::from(bytes)) / self.paths[path].1;
                let path = (0..self.paths.len())
                    .min_by(|a, b| lead(a).total_cmp(&lead(b)))
                    .expect("there is a path");
                carried[path] += f64::from(bytes);
                let time_bits = due(index).to_bits();
                events.push(Reverse(Packet {
                    time_bits,
                    number: reception.sent,
                    frame: index,
                    bytes,
                    path,
                    hop: 0,
                }));
                reception.sent += 1;
            }
            self.forward(due(index + 1), &mut events, &mut queues, &mut reception);
        }
        self.forward(f64::INFINITY, &mut events, &mut queues, &mut reception);
        queues
            .iter_mut()
            .for_each(|queue| queue.advance(self.seconds));
        reception.background_delays = queues.iter().map(Queue::background_delay).collect();
        Ok(reception)
    }

    /// Handles the events up to the time `until`.
    fn forward(
        &self,
        until: f64,
        events: &mut BinaryHeap<Reverse<Packet>>,
        queues: &mut [Queue],
        reception: &mut Reception,
    ) {
        while let Some(&Reverse(packet)) = events
            .peek()
            .filter(|next| next.0.time_bits <= until.to_bits())
        {
            events.pop();
            let now = f64::from_bits(packet.time_bits);
            if let Some(&channel) = self.paths[packet.path].0.get(packet.hop) {
                // The background ends with the last deadline, however long an overloaded path takes.
                let queue = &mut queues[channel];
                queue.advance(now.min(self.seconds + self.deadline));
                let time_bits = queue.serve(now, packet.bytes.into()).to_bits();
                events.push(Reverse(Packet {
                    time_bits,
                    hop: packet.hop + 1,
                    ..packet
                }));
                continue;
            }
            let delay = now - due(packet.frame);
            reception.delays += delay;
            if delay > self.deadline {
                reception.late += 1;
                reception.frames[packet.frame].1 = false;
            }
        }
    }

    fn check(&self, video: &Video) -> Result<(), Error> {
        self.channels.iter().try_for_each(Channel::check)?;
        for (name, time) in [
            ("the duration", self.seconds),
            ("the deadline", self.deadline),
        ] {
            require(
                time > 0.0 && time <= MAX_SECONDS,
                name,
                time,
                "above 0 and at most 1000000 s",
            )?;
        }
        positive("the packet size", self.packet_bytes.into())?;
        positive("the number of paths", self.paths.len() as f64)?;
        for (channels, share) in &self.paths {
            positive("a path's share", *share)?;
            positive("a path's length", channels.len() as f64)?;
            let last = channels.iter().copied().fold(0, usize::max);
            require(
                last < self.channels.len(),
                "a path's channel",
                last as f64,
                "one of the channels",
            )?;
        }
        let background: f64 = self
            .channels
            .iter()
            .map(|channel| channel.background / BACKGROUND_BYTES)
            .sum();
        let packets = (background + video.rate() / f64::from(self.packet_bytes))
            * BYTES_PER_KBIT
            * (self.seconds + self.deadline);
        require(
            packets <= MAX_PACKETS,
            "the number of packets",
            packets.round(),
            "at most 1000000000",
        )
    }
}

/// When a frame is sent.
fn due(frame: usize) -> f64 {
    frame as f64 / Video::FRAME_RATE
}
