//! The table of figures, and the verdict.

use super::budgets::NONE;
use anyhow::{Result, ensure};

/// Prints each row as it comes, and keeps the score.
#[derive(Default)]
pub struct Report {
    budgets: usize,
    failures: Vec<String>,
    section: String,
}

impl Report {
    pub fn heading(&mut self, title: &str, baseline: Option<&str>) {
        println!();
        print_row(title, ["ours", "budget", baseline.unwrap_or("")].map(String::from), "");
        title.clone_into(&mut self.section);
    }

    pub fn row(&mut self, what: &str, ours: u32, budget: u32, baseline: Option<u32>) {
        let budget = (budget != NONE).then_some(budget);
        let is_missed = budget.is_some_and(|budget| ours > budget);
        let cells =
            [Some(ours), budget, baseline].map(|n| n.map_or(String::new(), |n| n.to_string()));
        print_row(what, cells, if is_missed { "MISSED" } else { "" });
        self.budgets += usize::from(budget.is_some());
        if is_missed {
            self.failures.push(format!("{}: {what}", self.section));
        }
    }

    /// Notes a failed check and carries on, so that one run shows every figure.
    pub fn check(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            println!("WRONG: {error:#}");
            self.failures.push(format!("{error:#}"));
        }
    }

    pub fn verdict(self) -> Result<()> {
        println!();
        ensure!(self.failures.is_empty(), "failed:\n  {}", self.failures.join("\n  "));
        println!("All {} budgets hold, and the chip models accept every call.", self.budgets);
        Ok(())
    }
}

fn print_row(what: &str, cells: [String; 3], mark: &str) {
    let cells = cells.map(|cell| format!("{cell:>9}")).concat();
    println!("{}", format!("{what:<52}{cells}  {mark}").trim_end());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_just_over_its_budget_fails_the_run_by_name() {
        let mut report = Report::default();
        report.heading("camera", None);
        report.row("on the line", 700, 700, None);
        report.row("only reported", 9_000, NONE, None);
        report.row("set_edge", 701, 700, None);
        assert_eq!(report.verdict().unwrap_err().to_string(), "failed:\n  camera: set_edge");
    }
}
