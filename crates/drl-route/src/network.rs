//! The Q-network of section IV-F, and its gradient.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use packet_sim::netmodel::Stream;
use rand::RngExt;

use crate::features::{ACTION, STATE};

pub(crate) const INPUTS: usize = STATE + ACTION;
pub(crate) const WIDE: usize = 10 * INPUTS;
pub(crate) const NARROW: usize = INPUTS / 2;
/// The inputs and outputs of each layer. All but the last end in a ReLU.
pub(crate) const LAYERS: [(usize, usize); 3] = [(INPUTS, WIDE), (WIDE, NARROW), (NARROW, 1)];
pub(crate) const PARAMETERS: usize = (INPUTS + 1) * WIDE + (WIDE + 1) * NARROW + NARROW + 1;

/// For each layer in turn: its weights, output by output, and then its biases.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Network(pub(crate) Vec<f32>);

/// Where a layer's weights and biases are.
pub(crate) fn spans(layer: usize) -> [std::ops::Range<usize>; 2] {
    let start: usize = LAYERS[..layer]
        .iter()
        .map(|(inputs, outputs)| (inputs + 1) * outputs)
        .sum();
    let (inputs, outputs) = LAYERS[layer];
    let middle = start + inputs * outputs;
    [start..middle, middle..middle + outputs]
}

/// Working memory for [`Network::gradient`]. Matrices have one column for each sample.
#[derive(Default)]
pub(crate) struct Tape {
    /// By layer: its outputs, and then the loss's derivatives by them.
    outputs: [Vec<f32>; 3],
    errors: [Vec<f32>; 3],
}

fn matrix(values: &[f32], rows: usize) -> MatRef<'_, f32> {
    MatRef::from_column_major_slice(values, rows, values.len() / rows)
}

fn product(result: &mut [f32], mode: Accum, left: MatRef<f32>, right: MatRef<f32>) {
    let result = MatMut::from_column_major_slice_mut(result, left.nrows(), right.ncols());
    matmul(result, mode, left, right, 1.0, Par::Seq);
}

impl Network {
    /// Glorot-uniform weights, and zero biases.
    pub(crate) fn random(rng: &mut Stream) -> Self {
        let mut parameters = vec![0.0; PARAMETERS];
        for (layer, (inputs, outputs)) in LAYERS.into_iter().enumerate() {
            let ([weights, _], bound) = (spans(layer), (6.0 / (inputs + outputs) as f32).sqrt());
            parameters[weights].fill_with(|| rng.random_range(-bound..bound));
        }
        Self(parameters)
    }

    /// The mean squared error on a batch. Its derivatives by the parameters go to `gradient`.
    pub(crate) fn gradient(
        &self,
        inputs: &[[f32; INPUTS]],
        targets: &[f32],
        tape: &mut Tape,
        gradient: &mut [f32],
    ) -> f32 {
        let inputs = inputs.as_flattened();
        for (layer, (width, _)) in LAYERS.into_iter().enumerate() {
            let ([weights, biases], (done, rest)) =
                (spans(layer), tape.outputs.split_at_mut(layer));
            let output = &mut rest[0];
            output.clear();
            targets
                .iter()
                .for_each(|_| output.extend_from_slice(&self.0[biases.clone()]));
            let input = done.last().map_or(inputs, |previous| previous);
            product(
                output,
                Accum::Add,
                matrix(&self.0[weights], width).transpose(),
                matrix(input, width),
            );
            if layer + 1 < LAYERS.len() {
                output
                    .iter_mut()
                    .for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
            }
        }

        let misses = tape.outputs[2]
            .iter()
            .zip(targets)
            .map(|(estimate, target)| estimate - target);
        let share = 1.0 / targets.len() as f32;
        tape.errors[2].clear();
        tape.errors[2].extend(misses.clone().map(|miss| 2.0 * share * miss));
        for (layer, (width, outputs)) in LAYERS.into_iter().enumerate().rev() {
            let ([weights, biases], (earlier, rest)) =
                (spans(layer), tape.errors.split_at_mut(layer));
            let (input, error) = (
                layer
                    .checked_sub(1)
                    .map_or(inputs, |previous| &tape.outputs[previous]),
                &rest[0],
            );
            product(
                &mut gradient[weights.clone()],
                Accum::Replace,
                matrix(input, width),
                matrix(error, outputs).transpose(),
            );
            let biases = &mut gradient[biases];
            biases.fill(0.0);
            for sample in error.chunks_exact(outputs) {
                biases
                    .iter_mut()
                    .zip(sample)
                    .for_each(|(sum, error)| *sum += error);
            }
            if let Some(before) = earlier.last_mut() {
                before.resize(input.len(), 0.0);
                product(
                    before,
                    Accum::Replace,
                    matrix(&self.0[weights], width),
                    matrix(error, outputs),
                );
                before
                    .iter_mut()
                    .zip(input)
                    .for_each(|(error, &value)| *error = if value > 0.0 { *error } else { 0.0 });
            }
        }
        share * misses.map(|miss| miss * miss).sum::<f32>()
    }
}

#[cfg(test)]
mod tests {
    use packet_sim::netmodel::Streams;

    use super::*;
    use crate::evaluate::Evaluator;

    /// The network written out plainly, in double precision.
    fn plain(parameters: &[f64], input: &[f32; INPUTS]) -> f64 {
        let mut values: Vec<f64> = input.iter().map(|&value| value.into()).collect();
        for layer in 0..3 {
            let [weights, biases] = spans(layer);
            let rows = parameters[weights]
                .chunks(values.len())
                .zip(&parameters[biases]);
            let sums = rows
                .map(|(row, bias)| bias + row.iter().zip(&values).map(|(w, x)| w * x).sum::<f64>());
            values = sums
                .map(|sum| if layer < 2 { sum.max(0.0) } else { sum })
                .collect();
        }
        values[0]
    }

    fn sample() -> (Network, Vec<f64>, Vec<[f32; INPUTS]>) {
        let mut rng = Streams::new(2).rng(0, "network");
        let mut network = Network::random(&mut rng);
        network
            .0
            .iter_mut()
            .for_each(|parameter| *parameter += rng.random_range(-0.02..0.05));
        let wide = network
            .0
            .iter()
            .map(|&parameter| parameter.into())
            .collect();
        (
            network,
            wide,
            (0..5)
                .map(|_| std::array::from_fn(|_| rng.random()))
                .collect(),
        )
    }

    #[test]
    fn the_gradient_matches_finite_differences() {
        let (network, mut wide, inputs) = sample();
        let (targets, mut gradient) = ([0.0, -1.0, -0.3, -0.5, -0.1], vec![f32::NAN; PARAMETERS]);
        let loss = |wide: &[f64]| {
            inputs
                .iter()
                .zip(targets)
                .map(|(x, y)| (plain(wide, x) - f64::from(y)).powi(2))
                .sum::<f64>()
                / 5.0
        };
        let found = network.gradient(&inputs, &targets, &mut Tape::default(), &mut gradient);
        approx::assert_relative_eq!(f64::from(found), loss(&wide), max_relative = 1e-5);
        let before = loss(&wide);
        for at in (0..PARAMETERS - 30)
            .step_by(7)
            .chain(PARAMETERS - 30..PARAMETERS)
        {
            wide[at] += 1e-7;
            let slope = (loss(&wide) - before) / 1e-7;
            wide[at] -= 1e-7;
            approx::assert_relative_eq!(
                f64::from(gradient[at]),
                slope,
                epsilon = 1e-4,
                max_relative = 1e-3
            );
        }
        assert!(gradient.iter().filter(|slope| slope.abs() > 1e-3).count() > PARAMETERS / 4);
    }

    #[test]
    fn the_vectorized_evaluator_picks_what_the_plain_network_does() {
        let (network, wide, inputs) = sample();
        let state: [f32; STATE] = inputs[0][..STATE].try_into().unwrap();
        let actions: Vec<[f32; ACTION]> = inputs
            .iter()
            .map(|input| input[STATE..].try_into().unwrap())
            .collect();
        let values: Vec<f64> = actions
            .iter()
            .map(|action| plain(&wide, &[&state[..], action].concat().try_into().unwrap()))
            .collect();
        for count in 1..=actions.len() {
            let (best, value) = Evaluator::new(&network).best(&state, &actions[..count]);
            assert!(values[..count].iter().all(|&other| other <= values[best]));
            approx::assert_abs_diff_eq!(f64::from(value), values[best], epsilon = 1e-5);
        }
    }
}
