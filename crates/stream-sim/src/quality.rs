use crate::error::{Error, positive, require};
use crate::{FrameKind, Reception};

const PEAK_SQUARED: f64 = 255.0 * 255.0;

/// A model of the received quality.
///
/// A frame is decoded if all its packets came in time and the frames that it depends on were
/// decoded. It then has the encoder's PSNR, read from a rate-distortion table. Otherwise the last
/// decoded picture stays on screen, and the squared error grows with each frame that it stays.
#[derive(Clone, Debug, PartialEq)]
pub struct Quality {
    table: Vec<(f64, f64)>,
    freeze_step: f64,
    freeze_limit: f64,
}

impl Quality {
    /// From the encoder's PSNR in dB at two or more ascending rates. Between them, PSNR is linear in
    /// the logarithm of the rate. The default freeze adds 100 a frame to the squared error, up to
    /// 2,000: a modelling choice, which puts one repeated frame near 28 dB and a long freeze at 15.
    pub fn new(table: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        let table: Vec<_> = table.into_iter().collect();
        require(
            table.len() >= 2,
            "the number of rates in the table",
            table.len() as f64,
            "at least 2",
        )?;
        for &(rate, psnr) in &table {
            positive("a rate in the table", rate)?;
            require(
                psnr > 0.0 && psnr <= 100.0,
                "a PSNR in the table",
                psnr,
                "above 0 and at most 100 dB",
            )?;
        }
        for pair in table.windows(2) {
            require(
                pair[0].0 < pair[1].0,
                "a rate in the table",
                pair[1].0,
                "above the one before",
            )?;
        }
        Ok(Self {
            table,
            freeze_step: 100.0,
            freeze_limit: 2000.0,
        })
    }

    /// Each frame of a freeze adds `step` to the mean squared error, and all of them `limit` at most.
    pub fn with_freeze(self, step: f64, limit: f64) -> Result<Self, Error> {
        positive("the error of a frozen frame", step)?;
        positive("the error of a long freeze", limit)?;
        Ok(Self {
            freeze_step: step,
            freeze_limit: limit,
            ..self
        })
    }

    /// The PSNR with no loss. A rate more than 1% outside the table is an error.
    pub fn encoder_psnr(&self, rate: f64) -> Result<f64, Error> {
        let (least, most) = (self.table[0].0, self.table[self.table.len() - 1].0);
        // Frames are whole bytes, so a video made for the table's last rate may exceed it slightly.
        let covered = (0.99 * least..=1.01 * most).contains(&rate);
        require(
            covered,
            "the video's rate",
            rate,
            &format!("within the table's {least} to {most} kbit/s"),
        )?;
        let above = self
            .table
            .partition_point(|&(known, _)| known < rate)
            .clamp(1, self.table.len() - 1);
        let ((low, low_psnr), (high, high_psnr)) = (self.table[above - 1], self.table[above]);
        Ok(low_psnr + (high_psnr - low_psnr) * libm::log(rate / low) / libm::log(high / low))
    }

    /// The mean over the frames of their PSNR. It fails as [`Quality::encoder_psnr`] does.
    pub fn psnr(&self, reception: &Reception) -> Result<f64, Error> {
        let encoder = PEAK_SQUARED / libm::pow(10.0, self.encoder_psnr(reception.rate)? / 10.0);
        let mut freeze = self.freeze_limit;
        let psnrs = decoded_as_shown(&reception.frames)
            .into_iter()
            .map(|decoded| {
                freeze = if decoded {
                    0.0
                } else {
                    (freeze + self.freeze_step).min(self.freeze_limit)
                };
                10.0 * libm::log10(PEAK_SQUARED / (encoder + freeze))
            });
        Ok(psnrs.sum::<f64>() / reception.frames.len() as f64)
    }
}

/// Whether each frame can be decoded, in the order of showing.
fn decoded_as_shown(frames: &[(FrameKind, bool)]) -> Vec<bool> {
    let mut shown = Vec::with_capacity(frames.len());
    // An anchor is held back while the B frames sent after it are shown. The stream is taken to
    // continue one that arrived whole.
    let (mut earlier, mut held) = (true, None);
    for &(kind, arrived) in frames {
        let latest = held.unwrap_or(true);
        if kind == FrameKind::Bidirectional {
            shown.push(arrived && earlier && latest);
        } else {
            shown.extend(held.replace(arrived && (kind == FrameKind::Key || latest)));
            earlier = latest;
        }
    }
    shown.extend(held);
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small letters are frames that came late. The result has `#` for each frame decoded.
    fn shown(sent: &str) -> String {
        let frame = |letter: char| {
            let kind = match letter.to_ascii_uppercase() {
                'I' => FrameKind::Key,
                'P' => FrameKind::Predicted,
                _ => FrameKind::Bidirectional,
            };
            (kind, letter.is_uppercase())
        };
        let decoded = decoded_as_shown(&sent.chars().map(frame).collect::<Vec<_>>());
        decoded
            .into_iter()
            .map(|decoded| if decoded { '#' } else { '.' })
            .collect()
    }

    #[test]
    fn a_loss_reaches_exactly_the_frames_that_depend_on_it() {
        // These are shown as I B B P B B P B B I B B P.
        assert_eq!(shown("IPBBPBBIBBPBB"), "#############");
        assert_eq!(shown("IPbBPBBIBBPBB"), "#.###########");
        assert_eq!(shown("IPBBpBBIBBPBB"), "####.....####");
        assert_eq!(shown("IpBBPBBIBBPBB"), "#........####");
        assert_eq!(shown("IPBBPBBiBBPBB"), "#######......");
    }
}
