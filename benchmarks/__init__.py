"""Each module measures some rows of docs/performance.md beside their baselines. `scripts/benchmark` runs them."""
