//! A line on the terminal that says what is taking long.

use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const SHOW_AFTER: Duration = Duration::from_millis(500);
const REDRAW_EVERY: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Status {
    task: Option<(&'static str, Instant)>,
    is_drawn: bool,
}

/// Shows nothing unless standard error is a terminal.
pub struct Progress(Arc<Mutex<Status>>);

impl Progress {
    pub fn new() -> Self {
        let status = Arc::<Mutex<Status>>::default();
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        if std::io::stderr().is_terminal() && !is_dumb {
            let weak = Arc::downgrade(&status);
            std::thread::spawn(move || {
                while let Some(status) = weak.upgrade() {
                    lock(&status).draw();
                    std::thread::sleep(REDRAW_EVERY);
                }
            });
        }
        Self(status)
    }

    /// Runs `work`, which must print nothing, and names it if it lasts.
    pub fn during<T>(&self, task: &'static str, work: impl FnOnce() -> T) -> T {
        lock(&self.0).task = Some((task, Instant::now()));
        let result = work();
        if std::mem::take(&mut *lock(&self.0)).is_drawn {
            _ = write!(std::io::stderr(), "\r\x1b[K");
        }
        result
    }
}

impl Status {
    fn draw(&mut self) {
        if let Some((task, since)) = self.task.filter(|(_, since)| since.elapsed() >= SHOW_AFTER) {
            _ = write!(std::io::stderr(), "\r\x1b[K{task}… {:.1} s", since.elapsed().as_secs_f32());
            self.is_drawn = true;
        }
    }
}

fn lock(status: &Mutex<Status>) -> MutexGuard<'_, Status> {
    status.lock().unwrap_or_else(PoisonError::into_inner)
}
