use rand::SeedableRng;

/// The generator behind every random choice: ChaCha with 8 rounds.
pub type Stream = rand_chacha::ChaCha8Rng;

/// Independent random streams from one seed, one for each trial and purpose.
///
/// What one purpose draws never shifts another, so all methods in a trial can see the same
/// network, and trials can run in any order on any number of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Streams {
    seed: u64,
}

impl Streams {
    /// The streams of `seed`.
    pub fn new(seed: u64) -> Self {
        Self { seed }
    }

    /// The stream of `trial` for `purpose`, such as `"topology"`, from its start.
    pub fn rng(&self, trial: u64, purpose: &str) -> Stream {
        // FNV-1a: the standard library's hash may change between releases.
        let purpose = purpose
            .bytes()
            .fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| {
                (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
            });
        let mut key = [0; 32];
        for (bytes, word) in key.chunks_exact_mut(8).zip([self.seed, trial, purpose]) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        Stream::from_seed(key)
    }
}
