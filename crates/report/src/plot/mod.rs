//! Figures. Each kind of panel draws itself into a rectangle of one canvas, which kuva turns
//! into SVG or PNG, so both formats show the same shapes.

mod axis;
mod canvas;
mod chart;
mod figure;
mod legend;
mod network;
mod scale;
mod series;
mod style;

pub use axis::Axis;
pub(crate) use canvas::font_style;
pub use chart::Chart;
pub use figure::{Figure, Panel, RenderError};
pub use network::NetworkMap;
pub use scale::ColorScale;
pub use series::Series;
pub use style::{Dash, Marker};
