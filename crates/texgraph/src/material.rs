//! Sets of maps, packed for a game engine.
