//! The table of ratios, and the verdict.

use anyhow::{Result, ensure};

/// A figure's limit and aim, as fractions of its baseline.
#[derive(Clone, Copy)]
pub struct Budget {
    limit: f64,
    aim: Option<f64>,
}

pub const DRIVER_FLASH: Budget = Budget { limit: 0.75, aim: Some(0.5) };
pub const STREAM_FLASH: Budget = Budget { limit: 1.0, aim: Some(0.6) };
pub const CONVERSION: Budget = Budget { limit: 0.1, aim: Some(0.03) };
pub const GAIN_UPDATE: Budget = Budget { limit: 0.25, aim: Some(0.1) };
pub const POWER_UP_CLOCKS: Budget = Budget { limit: 0.45, aim: None };
pub const FEWEST_CLOCKS: Budget = Budget { limit: 1.0, aim: None };
pub const GROWTH: Budget = Budget { limit: 1.0, aim: None };
pub const DRIVER_RAM_BYTES: u64 = 256;

/// Prints each row as it comes, and keeps the score.
#[derive(Default)]
pub struct Table {
    rows: usize,
    missed: Vec<String>,
    aims: usize,
    aims_reached: usize,
}

impl Table {
    pub fn heading(title: &str) {
        println!();
        print_row(title, ["ours", "baseline", "ratio", "budget", "aim"].map(String::from), "");
    }

    pub fn ratio(&mut self, what: &str, ours: u64, baseline: u64, budget: Budget) {
        let ratio = ours as f64 / baseline as f64;
        let reached = budget.aim.is_some_and(|aim| ratio <= aim);
        self.aims += usize::from(budget.aim.is_some());
        self.aims_reached += usize::from(reached);
        let cells = [
            ours.to_string(),
            baseline.to_string(),
            format!("{ratio:.3}"),
            budget.limit.to_string(),
            budget.aim.map(|aim| aim.to_string()).unwrap_or_default(),
        ];
        let mark = self.score(what, ratio <= budget.limit);
        print_row(what, cells, if reached { "ok, aim reached" } else { mark });
    }

    pub fn at_most(&mut self, what: &str, ours: u64, limit: u64) {
        let blank = String::new;
        let cells = [ours.to_string(), blank(), blank(), limit.to_string(), blank()];
        print_row(what, cells, self.score(what, ours <= limit));
    }

    fn score(&mut self, what: &str, holds: bool) -> &'static str {
        self.rows += 1;
        if holds {
            return "ok";
        }
        self.missed.push(what.to_owned());
        "MISSED"
    }

    pub fn verdict(self) -> Result<()> {
        let Self { rows, missed, aims, aims_reached } = self;
        println!();
        ensure!(
            missed.is_empty(),
            "{} of {rows} budgets missed: {}",
            missed.len(),
            missed.join("; ")
        );
        println!("All {rows} budgets hold, and {aims_reached} of {aims} aims are reached.");
        Ok(())
    }
}

fn print_row(what: &str, cells: [String; 5], mark: &str) {
    let cells = cells.map(|cell| format!("{cell:>9}")).concat();
    println!("{}", format!("{what:<52}{cells}  {mark}").trim_end());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_just_over_its_budget_fails_the_run_by_name() {
        let mut table = Table::default();
        table.ratio("on the line", 75, 100, DRIVER_FLASH);
        table.ratio("flash", 76, 100, DRIVER_FLASH);
        table.at_most("RAM", 257, DRIVER_RAM_BYTES);
        assert_eq!(table.verdict().unwrap_err().to_string(), "2 of 3 budgets missed: flash; RAM");
    }
}
