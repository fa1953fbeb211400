//! What the commands control.

use crate::commands::Command;
use crate::console::{say, say_number};

/// A tool head with a light.
#[derive(Default)]
pub struct Machine {
    place: [i16; 3],
    speed: i16,
    is_lit: bool,
}

impl Machine {
    /// Carries `command` out, and reports the new state.
    pub fn obey(&mut self, command: &Command) {
        match command {
            Command::Light(is_lit) => self.is_lit = *is_lit,
            Command::Move { is_absolute, axes } => {
                for (place, value) in self.place.iter_mut().zip(axes) {
                    let origin = if *is_absolute { 0 } else { *place };
                    *place = value.map_or(*place, |value| origin.saturating_add(value));
                }
            }
            Command::Speed(speed) => self.speed = *speed,
            Command::Status => {}
        }
        say("ok: at");
        self.place.iter().for_each(|&place| say_number(" ", place.into()));
        say_number(", speed ", self.speed.into());
        say(if self.is_lit { ", light on" } else { ", light off" });
    }
}
