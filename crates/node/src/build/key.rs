//! Cache keys: hashes of everything that a step's pixels depend on.

use blake3::Hasher;

use super::Setup;
use crate::declare::Value;
use crate::signal::Signal;
use crate::steps::{Input, Key, Step};
use crate::{Format, Frame};

/// What stands for a node's name and settings in steps that different nodes share.
pub(super) fn of_identity(identity: &str) -> Hasher {
    let mut hasher = Hasher::new();
    hasher.update(b"shared ").update(blake3::hash(identity.as_bytes()).as_bytes());
    hasher
}

/// `hasher` holds what the kernel captures.
pub(super) fn of_step(
    mut hasher: Hasher,
    setup: &Setup,
    format: Format,
    frame: Frame,
    inputs: &[Input],
    steps: &[Step],
) -> Key {
    for Frame { width, height, wrap } in [frame, setup.frame] {
        for number in [width, height, wrap[0].into(), wrap[1].into()] {
            hasher.update(&(number as u64).to_le_bytes());
        }
    }
    hasher.update(&setup.seed.to_le_bytes()).update(&[format as u8]);
    for input in inputs {
        let borders = input.around.as_ref().map(|(_, borders)| borders.map(|border| border as u8));
        hasher.update(&steps[input.step].key.0).update(&borders.unwrap_or([u8::MAX; 2]));
    }
    Key(hasher.finalize().into())
}

/// Each value is tagged and sized, so that no two lists of values give the same bytes.
pub(super) fn add_value(hasher: &mut Hasher, value: &Value, steps: &[Step]) {
    let mut put = |tag: u8, bytes: &[u8]| {
        hasher.update(&[tag]).update(&(bytes.len() as u64).to_le_bytes()).update(bytes);
    };
    match value {
        // What comes of these has keys of its own.
        Value::Absent | Value::Arguments(_) | Value::Deferred(_) => put(0, &[]),
        Value::Number(number) => put(1, &number.to_le_bytes()),
        Value::Bool(flag) => put(2, &[u8::from(*flag)]),
        Value::Color(color) => put(3, color.0.map(f32::to_le_bytes).as_flattened()),
        Value::Text(text) => put(4, text.as_bytes()),
        Value::Choice(index) => put(5, &(*index as u64).to_le_bytes()),
        Value::Signal(signal) => {
            // A graph that is only being checked has no steps.
            put(6, steps.get(signal.0.step).map_or(&[], |step| &step.key.0));
            put(6, &signal.slope().unwrap_or(0.0).to_le_bytes());
        }
        Value::List(items) => {
            put(7, &(items.len() as u64).to_le_bytes());
            items.iter().for_each(|item| add_value(hasher, item, steps));
        }
        Value::Signals(signals) => add_signals(hasher, signals, steps),
        Value::Maps(maps) => {
            put(9, format!("{} {} {}", maps.relief, maps.declared, maps.main).as_bytes());
            add_signals(hasher, &maps.present(), steps);
        }
        Value::Code(code) => {
            let terms: Vec<_> = code.terms.iter().map(|(term, _)| term).collect();
            put(10, format!("{terms:?}").as_bytes());
            add_signals(hasher, &code.reads, steps);
        }
    }
}

fn add_signals(hasher: &mut Hasher, signals: &[(impl ToString, Signal)], steps: &[Step]) {
    hasher.update(&[8]).update(&(signals.len() as u64).to_le_bytes());
    for (name, signal) in signals {
        add_value(hasher, &Value::Text(name.to_string()), steps);
        add_value(hasher, &Value::Signal(*signal), steps);
    }
}
