use netmodel::Stream;
use rand::RngExt;
use rand_distr::Exp1;

use crate::error::{Error, positive, require};

pub(crate) const BYTES_PER_KBIT: f64 = 125.0;
/// The mean size of a background packet.
pub(crate) const BACKGROUND_BYTES: f64 = 500.0;

/// A link: its capacity, and the background traffic that crosses it alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel {
    capacity: f64,
    pub(crate) background: f64,
}

impl Channel {
    /// Both are rates. The simulation refuses a background that fills the capacity.
    pub fn new(capacity: f64, background: f64) -> Self {
        Self {
            capacity,
            background,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        positive("a link's capacity", self.capacity)?;
        let fits = (0.0..self.capacity).contains(&self.background);
        require(
            fits,
            "a link's background traffic",
            self.background,
            "from 0 to below its capacity",
        )
    }
}

/// The sizes of background packets, which arrive as a Poisson process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// 500 bytes each, as in the paper. A link with no video is an M/D/1 queue.
    #[default]
    Fixed,
    /// Exponential with that mean. A link with no video is an M/M/1 queue.
    Exponential,
}

/// A channel's queue. Background packets end here, so they need no events of their own: they are
/// served, in order, whenever the queue is next looked at.
pub(crate) struct Queue {
    channel: Channel,
    sizes: Background,
    rng: Stream,
    next_background: f64,
    /// When all that has arrived will have been sent.
    free_at: f64,
    background_delays: f64,
    background_packets: u64,
}

impl Queue {
    pub(crate) fn new(channel: Channel, sizes: Background, rng: Stream) -> Self {
        let mut queue = Self {
            channel,
            sizes,
            rng,
            next_background: 0.0,
            free_at: 0.0,
            background_delays: 0.0,
            background_packets: 0,
        };
        queue.draw_arrival();
        queue
    }

    /// Queues the background packets that arrive before `now`.
    pub(crate) fn advance(&mut self, now: f64) {
        while self.next_background < now {
            let share = match self.sizes {
                Background::Fixed => 1.0,
                Background::Exponential => self.rng.sample(Exp1),
            };
            self.background_delays +=
                self.serve(self.next_background, share * BACKGROUND_BYTES) - self.next_background;
            self.background_packets += 1;
            self.draw_arrival();
        }
    }

    pub(crate) fn background_delay(&self) -> Option<f64> {
        (self.background_packets > 0)
            .then(|| self.background_delays / self.background_packets as f64)
    }

    /// Queues a packet at `now`, which never falls between calls. Returns when it has been sent.
    pub(crate) fn serve(&mut self, now: f64, bytes: f64) -> f64 {
        self.free_at = self.free_at.max(now) + bytes / (self.channel.capacity * BYTES_PER_KBIT);
        self.free_at
    }

    fn draw_arrival(&mut self) {
        let mean_gap = BACKGROUND_BYTES / (self.channel.background.abs() * BYTES_PER_KBIT);
        self.next_background += mean_gap * self.rng.sample::<f64, _>(Exp1);
    }
}
