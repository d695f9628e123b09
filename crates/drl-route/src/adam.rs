//! The Adam optimizer, with a step of 10⁻³ and the usual decays.

const STEP: f32 = 1e-3;
const DECAYS: [f32; 2] = [0.9, 0.999];
const EPSILON: f32 = 1e-7;

pub(crate) struct Adam {
    /// Running means of the gradient and of its square.
    moments: [Vec<f32>; 2],
    /// How much of the starting zeros is left in each.
    bias: [f32; 2],
}

impl Adam {
    pub(crate) fn new(parameters: usize) -> Self {
        Self {
            moments: [vec![0.0; parameters], vec![0.0; parameters]],
            bias: [1.0; 2],
        }
    }

    pub(crate) fn step(&mut self, parameters: &mut [f32], gradient: &[f32]) {
        self.bias = [0, 1].map(|moment| flushed(self.bias[moment] * DECAYS[moment]));
        let rate = STEP * (1.0 - self.bias[1]).sqrt() / (1.0 - self.bias[0]);
        let [means, squares] = &mut self.moments;
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (((parameter, slope), mean), square) in
                    parameters.iter_mut().zip(gradient).zip(means).zip(squares)
                {
                    *mean = flushed(DECAYS[0] * *mean + (1.0 - DECAYS[0]) * slope);
                    *square = flushed(DECAYS[1] * *square + (1.0 - DECAYS[1]) * slope * slope);
                    *parameter -= rate * *mean / (square.sqrt() + EPSILON);
                }
            },
        );
    }
}

/// The moments of an idle unit decay for ever, and many processors are slow on subnormal numbers.
#[inline(always)]
fn flushed(value: f32) -> f32 {
    if value.abs() < 1e-30 { 0.0 } else { value }
}
