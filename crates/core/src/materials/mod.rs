//! Sets of maps that travel on one wire.

mod derived;
mod layer;
mod material;
mod mixing;

family! {
    material::Material,
    layer::Layer,
}
